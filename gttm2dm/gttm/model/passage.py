"""A stretch of melody as arrays, which is all that the model sees of it."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from gttm2dm.gttm.grid import divisions, grid_bars
from gttm2dm.gttm.model.arrays import EPSILON, Array, Floats, Ints, following, is_whole
from gttm2dm.score.model import Note, Score

_SHORTEST_BARS = 1e-3
_EARLIEST_UPBEAT_BARS = 0.3
_SHORT = frozenset(("staccato", "staccatissimo"))
_STRESSED = frozenset(("accent", "marcato", "tenuto"))


@dataclass(frozen=True)
class Passage:
    """One value for each note. Time is in bars, and downbeats are at whole numbers."""

    onset: Floats
    duration: Floats
    pitch: Ints
    level: Floats
    """log2 of the longest metrical unit that starts with the note, in bars: 0 on a downbeat."""
    bar_quarters: Floats
    beats_per_bar: Floats
    key_fifths: Ints
    starts_slur: Array
    ends_slur: Array
    slurred_on: Array
    """Whether a slur carries on to the next note."""
    staccato: Array
    stressed: Array
    pauses: Array
    """Whether a fermata or a breath mark follows the note's attack, before the next."""

    def __len__(self) -> int:
        return len(self.onset)

    def part(self, first: int, stop: int) -> "Passage":
        """Return some of the notes, with time counted from their first downbeat."""
        values = {field.name: getattr(self, field.name)[first:stop] for field in fields(self)}
        values["onset"] = values["onset"] - np.ceil(values["onset"][0] - _EARLIEST_UPBEAT_BARS)
        return Passage(**values)

    @cached_property
    def edges(self) -> Floats:
        """Every onset, then the end: the first place after the last note that completes a bar."""
        release = self.onset[-1] + self.duration[-1]
        completed = self.onset[0] + np.ceil(self.onset[-1] - self.onset[0] + EPSILON)
        return np.append(self.onset, max(release, completed))

    @cached_property
    def interval_to_next(self) -> Floats:
        """The time from each onset to the next."""
        return np.maximum(np.diff(self.edges), _SHORTEST_BARS)

    @cached_property
    def is_before_rest(self) -> Array:
        return self.duration < self.interval_to_next - EPSILON

    def without_slurs(self) -> "Passage":
        none = np.zeros(len(self), bool)
        return replace(self, starts_slur=none, ends_slur=none, slurred_on=none)


def positions_in_bars(score: Score, notes: Sequence[Note]) -> tuple[Floats, Floats]:
    """Return the notes' onsets and durations in bars, with downbeats at whole numbers."""
    grid = np.array(
        [(b.count, b.downbeat_quarters, b.full_quarters) for b in grid_bars(score)], dtype=float
    )
    count, downbeat, full = grid[[note.bar for note in notes]].T
    onset = count + (np.array([float(n.onset_quarters) for n in notes]) - downbeat) / full
    duration = np.array([float(note.duration_quarters) for note in notes]) / full
    return np.where(is_whole(onset), np.rint(onset), onset), np.maximum(duration, _SHORTEST_BARS)


def passage_of(score: Score, melody: Sequence[Note]) -> Passage:
    """Return a whole melody as a passage."""
    grid = grid_bars(score)
    onset, duration = positions_in_bars(score, melody)
    meters = np.array([bar.meter for bar in grid])[[note.bar for note in melody]]
    count, unit = meters.T
    onsets_quarters = np.array([float(note.onset_quarters) for note in melody])
    starts_slur, ends_slur, slurred_on = _slurs(score, melody, onsets_quarters)
    return Passage(
        onset=onset,
        duration=np.minimum(duration, np.maximum(following(onset, np.inf) - onset, _SHORTEST_BARS)),
        pitch=np.array([note.pitch for note in melody]),
        level=_levels(onset, meters),
        bar_quarters=4 * count / unit,
        beats_per_bar=np.where((count > 3) & (count % 3 == 0), count / 3, count),
        key_fifths=np.array([score.bars[note.bar].key_fifths for note in melody]),
        starts_slur=starts_slur,
        ends_slur=ends_slur,
        slurred_on=slurred_on,
        staccato=np.array([not _SHORT.isdisjoint(note.articulations) for note in melody]),
        stressed=np.array([not _STRESSED.isdisjoint(note.articulations) for note in melody]),
        pauses=_pauses(score, melody, onsets_quarters),
    )


def _levels(onset: Floats, meters: Ints) -> Floats:
    """A tuplet's notes stand at the level of a third of the unit that they divide."""
    level = np.full(len(onset), -7.0)
    for meter in set(map(tuple, meters.tolist())):
        in_meter = (meters == meter).all(axis=1)
        plain = divisions(meter)
        for parts in *reversed([3 * parts for parts in plain]), *reversed(plain):
            level[in_meter & is_whole(onset * parts)] = max(-np.log2(parts), -7)
    return level


def _pauses(score: Score, melody: Sequence[Note], onsets: Floats) -> Array:
    ends = np.array([fermata.end_quarters for fermata in score.fermatas], dtype=float)
    held = np.isin(np.arange(len(melody)), np.searchsorted(onsets, ends - EPSILON) - 1)
    held[[i for i, note in enumerate(melody) if "breath" in note.articulations]] = True
    return held


def _slurs(score: Score, melody: Sequence[Note], onsets: Floats) -> tuple[Array, Array, Array]:
    """Mark where the slurs of the melody's own voices start and end, and what lies under them."""
    starts, ends, under = np.zeros((3, len(melody)), bool)
    spans = np.array([(s.onset_quarters, s.last_onset_quarters) for s in score.slurs], dtype=float)
    notes = np.searchsorted(onsets, spans.reshape(-1, 2) + EPSILON) - 1
    for slur, (first, last) in zip(score.slurs, notes.tolist(), strict=True):
        if 0 <= first < last and any(
            (melody[i].part, melody[i].voice) == (slur.part, slur.voice) for i in (first, last)
        ):
            starts[first] = ends[last] = under[first:last] = True
    return starts, ends, under
