"""Keeping DM's rounding from taking simultaneous segments apart.

DM compares times in whole milliseconds. Where a round tempo puts a duration on an exact half, the
last bit decides, and two tracks may enter one after the other. If the second enters with a tied
note or a rest, its whole length is added to the piece.
"""

from collections.abc import Sequence

from gttm2dm.dm.tracks import Track
from gttm2dm.rendering.engine.sync import walk
from gttm2dm.rendering.engine.working import start
from gttm2dm.rendering.written.signatures import faster

_NUDGES = (1.000_02, 1.000_05, 1.000_11)  # At most 7 ms in a minute.
_NOISE_MS = 0.01


def clear_of_rounding_ties(tracks: tuple[Track, ...]) -> tuple[Track, ...]:
    """Return the tracks, with every tempo raised by a hair if that is what it takes."""
    best, fewest = tracks, _false_events(tracks) if len(tracks) > 1 else 0
    for ratio in _NUDGES:
        if fewest == 0:
            break
        nudged = tuple(faster(track, ratio) for track in tracks)
        if (count := _false_events(nudged)) < fewest:
            best, fewest = nudged, count
    return best


def _false_events(tracks: Sequence[Track]) -> int:
    return sum(step_ms < _NOISE_MS for _, _, step_ms in walk(start(tracks, "")))
