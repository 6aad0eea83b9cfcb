"""One piece's tracks, on which the effect of a single rule can be read at the pianists' beats."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from gttm2dm.dm.palette import Entry, Palette
from gttm2dm.dm.synths import velocity
from gttm2dm.gttm.model.arrays import Floats
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.rendering.arrangement import arrange
from gttm2dm.rendering.engine.registry import all_rules
from gttm2dm.rendering.engine.surface import Surface
from gttm2dm.rendering.engine.sync_track import make_sync_track
from gttm2dm.rendering.engine.working import Tracks, WorkingTrack, start
from gttm2dm.rendering.nested_arches import (
    ARCH_DB,
    ARCH_STRETCH,
    ArchShape,
    Level,
    levels_of,
    slowing,
)
from gttm2dm.study.pianists.blend import over_spans, over_strikes
from gttm2dm.study.pianists.pieces import Piece

Effect = tuple[Floats, Floats]
"""What is added to the log duration of each beat, and to its level in dB."""

BALANCE = Entry("MELODY-BALANCE", 1.0)

_LEVELS_DB = np.arange(-15, 13)
_VELOCITIES = np.polynomial.Polynomial.fit(_LEVELS_DB, list(map(velocity, _LEVELS_DB.tolist())), 3)


class Bench:
    """The tracks are laid out once, and put back as they were after each trial."""

    def __init__(self, piece: Piece, phrases: Sequence[Phrase], *, balanced: bool) -> None:
        palette = Palette((BALANCE,) if balanced else ())
        arrangement = arrange(piece.score, phrases, palette, melody=piece.melody)
        self.context = arrangement.context
        self.quarters = piece.performances.quarters
        self.surface = surface = Surface(piece.score, start(arrangement.tracks, piece.score.source))
        self.over_steps = over_spans(surface.steps, self.quarters)
        self.over_strikes = over_strikes(surface.strikes, self.quarters)
        self.written_paces = self._paces(surface.written_seconds(self.quarters))
        self.written_db = self.over_strikes(surface.at_strikes(lambda track: track.written_sl))
        self.balance_db: Floats = np.zeros(len(self.quarters))
        if balanced:
            self._apply(BALANCE, surface.tracks)
            self.balance_db = self._taken_back()

    @cached_property
    def _levels(self) -> list[Level]:
        return levels_of(self.context.score, self.context.phrases, self.context.melody)

    def arches(self, levels: Sequence[Level], shape: ArchShape) -> Effect:
        """Return the effect of NESTED-ARCH at k = 1, without going through the tracks."""
        return (
            ARCH_STRETCH * self.over_steps(slowing(levels, shape, self.surface.step_middles)),
            -ARCH_DB * self.over_strikes(slowing(levels, shape, self.surface.strikes)),
        )

    def effect(self, entry: Entry) -> Effect:
        """Return what one entry adds to the written marks."""
        if entry.rule == "NESTED-ARCH":
            shape = {name: float(value) for name, value in entry.parameters.items()}
            return self.arches(self._levels, ArchShape(**shape))
        surface, (timer, positions) = self.surface, self._timer
        if entry.rule == "PHRASE-ARCH":  # Its levels reach every track, as accents.
            self._apply(entry, [timer])
            at_strikes = np.searchsorted(positions[:-1], surface.strikes + 1e-6) - 1
            level_db = self.over_strikes(np.subtract(timer.sl, timer.written_sl)[at_strikes])
        else:
            self._apply(entry, list(dict.fromkeys([*surface.tracks, timer])))
            level_db = self._taken_back(keep=timer)
        played, written = (self._paces_of(each, positions) for each in (timer.dr, timer.ndr))
        _put_back(timer)
        return played - written, level_db

    @cached_property
    def _timer(self) -> tuple[WorkingTrack, Floats]:
        """The track that sets the timing, and its positions."""
        tracks = self.surface.tracks
        timer = make_sync_track(tracks, simple=False) if len(tracks) > 1 else tracks[0]
        return timer, Surface(self.context.score, [timer]).positions[0]

    def _apply(self, entry: Entry, tracks: Tracks) -> None:
        rule = all_rules()[entry.rule]
        context = [self.context] if rule.own else []
        rule.function(tracks, *context, entry.quantity, **entry.parameters)

    def _taken_back(self, keep: WorkingTrack | None = None) -> Floats:
        """Return the change of level, and undo every change but in the track to `keep`."""
        level_db = self.over_strikes(self.surface.at_strikes(lambda track: track.sl))
        for track in self.surface.tracks:
            if track is not keep:
                _put_back(track)
        return level_db - self.written_db

    def _paces_of(self, durations: Sequence[float], positions: Floats) -> Floats:
        return self._paces(np.interp(self.quarters, positions, np.cumsum([0, *durations])))

    def _paces(self, times: Floats) -> Floats:
        paces: Floats = np.log((np.diff(times) / np.diff(self.quarters)).clip(1e-6))
        return paces


def velocities(level_db: Floats) -> tuple[Floats, Floats]:
    """Return the velocities of levels, unrounded, and how fast they rise with each dB."""
    return _VELOCITIES(level_db), _VELOCITIES.deriv()(level_db)


def _put_back(track: WorkingTrack) -> None:
    track.dr[:], track.sl[:] = track.ndr, track.written_sl
