"""Switches that bring level and length back to the written ones, on average."""

from itertools import pairwise
from statistics import fmean

from gttm2dm.rendering.engine.registry import rule
from gttm2dm.rendering.engine.working import Tracks, WorkingTrack


@rule("NORMALIZE-SL")
def normalize_sl(tracks: Tracks) -> None:
    """Shift each track's level so that the earlier rules leave its mean unchanged."""
    for track in tracks:
        if track.notes:
            excess_db = fmean(track.sl[i] - track.written_sl[i] for i in track.notes)
            track.sl[:] = [level - excess_db for level in track.sl]


@rule("NORMALIZE-DR")
def normalize_dr(tracks: Tracks) -> None:
    """Scale each track's timing so that it takes its written time."""
    for track in tracks:
        factor = _factor(track, 0, len(track))
        track.dr[:] = [duration * factor for duration in track.dr]


@rule("NORMALIZE-DR-BAR")
def normalize_dr_bar(tracks: Tracks) -> None:
    """Scale each bar's timing so that it takes its written time.

    The last bar is scaled like the one before it.
    """
    factor = 1.0
    for track in tracks:
        bars = [i for i, marked in enumerate(track.bars) if marked]
        factors = {first: _factor(track, first, stop) for first, stop in pairwise(bars)}
        for i in range(len(track)):
            factor = factors.get(i, factor)
            track.dr[i] *= factor


def _factor(track: WorkingTrack, first: int, stop: int) -> float:
    performed_ms = sum(track.dr[first:stop])
    return sum(track.ndr[first:stop]) / performed_ms if performed_ms else 1.0
