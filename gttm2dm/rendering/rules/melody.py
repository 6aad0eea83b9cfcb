"""Rules that follow the line of the melody: its height, its leaps and its runs."""

from math import sqrt

from gttm2dm.rendering.engine.registry import rule
from gttm2dm.rendering.engine.working import Tracks, WorkingTrack

_OPENINGS = frozenset({"phrase", "subph", "motive"})


@rule("HIGH-LOUD")
def high_loud(tracks: Tracks, k: float) -> None:
    """Play higher notes louder, by 3k dB an octave around each track's mean pitch."""
    for track in tracks:
        tops = {i: track.pitches[i][0] for i in track.notes}
        mean = sum(tops.values()) / max(len(tops), 1)
        for i, pitch in tops.items():
            track.sl[i] += k * (pitch - mean) / 4


@rule("LEAP-TONE-DURATION")
def leap_tone_duration(tracks: Tracks, k: float) -> None:
    """Arrive early after a leap up, and late after a leap down.

    The shift grows with the square root of the leap: 4.2k ms for each unit of it.
    """
    for track in tracks:
        for i in range(1, len(track) - 1):
            leap = track.intervals[i - 1] or 0
            opens = track.phrase_start[i] or track.segments[i].flags & _OPENINGS
            if abs(leap) < 3 or opens or _zigzags(track, i, leap):
                continue
            size = k * sqrt(abs(leap))
            if leap > 0:
                track.take_from_previous(i, 4.2 * size)
            else:
                track.dr[i] -= 4.2 * size
                track.dr[i - 1] += 2.4 * size


@rule("FASTER-UPHILL")
def faster_uphill(tracks: Tracks, k: float) -> None:
    """Hurry through rising runs of three notes or more, by 2k ms a note."""
    for track in tracks:
        rises = [(interval or 0) > 0 for interval in track.intervals]
        for i, rising in enumerate(rises):
            if rising and (rises[i - 1] or rises[i + 1]):
                track.dr[i] -= 2 * k


def _zigzags(track: WorkingTrack, i: int, leap: int) -> bool:
    """Tell whether the leap into note `i` is followed by one back and another forth."""
    direction = 1 if leap > 0 else -1
    back, forth = (direction * (interval or 0) for interval in track.intervals[i : i + 2])
    return back <= -3 and forth >= 3
