"""The tracks as arrays, and shaping them all alike by curves of tempo and level.

A *step* runs from one written onset of the score to the next. Its *stretch* is the natural log
of its performed length over its length so far.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gttm2dm.gttm.model.arrays import EPSILON, Floats, Ints
from gttm2dm.rendering.engine.working import Tracks, WorkingTrack
from gttm2dm.score.model import Score


@dataclass(frozen=True)
class Surface:
    """A score's tracks, with positions in quarters."""

    score: Score
    tracks: Tracks

    @cached_property
    def positions(self) -> list[Floats]:
        """For each track, where each segment starts, and then where the track ends."""
        grids = (track.track.grid() for track in self.tracks)
        return [4 * np.array(onsets, float) / per_whole for per_whole, onsets in grids]

    @cached_property
    def steps(self) -> Floats:
        """The edges of the steps, from 0 to the end."""
        onsets = [float(note.onset_quarters) for note in self.score.notes]
        end = max(EPSILON, *(own[-1] for own in self.positions))
        return np.unique([0.0, *onsets, end])

    @property
    def step_middles(self) -> Floats:
        return (self.steps[:-1] + self.steps[1:]) / 2

    @cached_property
    def struck(self) -> list[Ints]:
        """For each track, the segment of each key that is pressed. The sync track has none."""
        return [np.array(_struck_segments(track), int) for track in self.tracks]

    @cached_property
    def strikes(self) -> Floats:
        """The position of each key that is pressed, track after track."""
        return np.concatenate([own[i] for own, i in zip(self.positions, self.struck, strict=True)])

    def at_strikes(self, values: Callable[[WorkingTrack], list[float]]) -> Floats:
        """Return a quantity of the segments, such as their level, for each of `strikes`."""
        pairs = zip(self.tracks, self.struck, strict=True)
        return np.concatenate([np.array(values(track))[struck] for track, struck in pairs])

    def written_seconds(self, quarters: Floats) -> Floats:
        """Return the time of positions at the written tempo."""
        longest = int(np.argmax([own[-1] for own in self.positions]))
        onsets_ms = self.tracks[longest].nominal_onsets_ms
        return np.interp(quarters, self.positions[longest], onsets_ms) / 1000

    @cached_property
    def step_seconds(self) -> Floats:
        """The written length of each step."""
        return np.diff(self.written_seconds(self.steps)).clip(EPSILON)

    def mean_stretch(self, stretches: Floats, steps: slice = slice(None)) -> float:
        """Return the stretch of several steps together, leaving out the last chord of all."""
        weights = np.append(self.step_seconds[:-1], EPSILON**2)
        return float(np.log(np.average(np.exp(stretches[steps]), weights=weights[steps])))

    def stretch(self, stretches: Floats) -> None:
        """Lengthen each step by its stretch, less their mean, so that the average tempo stays.

        Within a step, added time goes to its parts by the cube of their length. So a grace
        note or a mordent stays quick, and a trill stays even.
        """
        ratios = np.exp(stretches - self.mean_stretch(stretches))
        struck = np.unique(self.strikes.round(9))
        cuts = np.union1d(self.steps, struck[~np.isin(struck, self.steps.round(9))])
        lengths, step = np.diff(cuts), np.searchsorted(self.steps, cuts[:-1], "right") - 1
        step = step.clip(0, len(ratios) - 1)
        shares = lengths ** np.where(ratios[step] > 1, 3, 1)
        shares /= np.bincount(step, shares)[step]
        added = ((ratios - 1) * np.diff(self.steps))[step] * shares
        warped = np.append(0, np.cumsum(lengths + added))
        for track, own in zip(self.tracks, self.positions, strict=True):
            before, after = np.diff(own), np.diff(np.interp(own, cuts, warped))
            factors = np.divide(after, before, out=np.ones_like(after), where=before > 0)
            track.dr[:] = (factors * track.dr).tolist()

    def raise_levels(self, level_db: Callable[[Floats], Floats]) -> None:
        """Add a curve to the level of every track, less its mean over the keys pressed."""
        mean_db = level_db(self.strikes).mean() if len(self.strikes) else 0.0
        for track, own in zip(self.tracks, self.positions, strict=True):
            track.sl[:] = (level_db(own[:-1]) - mean_db + track.sl).tolist()


def _struck_segments(track: WorkingTrack) -> list[int]:
    segments = track.segments
    if track.index is None:
        return []
    return [i for i in track.notes if not (i and segments[i - 1].tie) for _ in track.pitches[i]]
