"""Rules that bend the pitch, for instruments that can."""

from gttm2dm.rendering.engine.harmony import chords_in_force
from gttm2dm.rendering.engine.registry import rule
from gttm2dm.rendering.engine.working import Tracks

# By the semitones from the chord's root up to the note.
_CENTS = (0, -7, 3, -4, 4, 2, 10, 1, -6, 4, -4, 9)
_LEADING_NOTE_CENTS = {1: 7, 3: 4, 8: 6}


@rule("HIGH-SHARP")
def high_sharp(tracks: Tracks, k: float) -> None:
    """Stretch the tuning by 4k cents an octave around middle C."""
    for track in tracks:
        for i in track.notes:
            track.cents[i] = round(track.cents.get(i, 0) + k * (track.pitches[i][0] - 60) / 3)


@rule("MELODIC-INTONATION")
def melodic_intonation(tracks: Tracks, k: float) -> None:
    """Tune each note by its place in the chord, up to 10k cents, with leading notes sharp.

    Needs chord symbols.
    """
    latest = 0
    for track, chords in chords_in_force(tracks):
        for i in track.notes:
            degree = track.semitones_above(i, chords[i][0])
            leads_up = track.intervals[i] == 1 and track.intervals[i - 1] not in (None, 1)
            cents = _LEADING_NOTE_CENTS.get(degree, _CENTS[degree]) if leads_up else _CENTS[degree]
            track.cents[i] = track.cents.get(i, 0) + round(k * cents)
            # DM drops a bend that repeats the latest, and overlooks a track's first in doing so.
            if i > 0 and track.cents[i] == latest:
                del track.cents[i]
            elif i > 0:
                latest = track.cents[i]
