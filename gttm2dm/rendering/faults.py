"""What in a user's own ``.mus`` tracks would stop DM or leave a note hanging."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from gttm2dm.dm.names import midi_number
from gttm2dm.dm.palette import Palette
from gttm2dm.dm.phrase_marks import marked
from gttm2dm.dm.tracks import Track
from gttm2dm.rendering.phrase_marks import turning_notes


def first_fault(tracks: Sequence[Track], palette: Palette) -> str | None:
    """Return a few words on the first fault, or `None` if DM plays these tracks to the end."""
    return next((fault for track in tracks for fault in _faults(track, palette)), None)


def _faults(track: Track, palette: Palette) -> Iterator[str]:
    segments = track.segments
    rules = {entry.rule for entry in palette.entries if entry.quantity}
    if any(not segment.length_wholes for segment in segments):
        yield "notes of no length"
    for segment, following in pairwise(segments):
        held, next_held = (set(map(midi_number, each.note_names)) for each in (segment, following))
        if segment.tie and held != next_held:
            yield "a tie to other pitches"
    if len(segments) == 1 and "FINAL-RITARD" in rules:
        yield "a track of one segment"
    if not any(each.note_names for each in segments) and rules & {"HIGH-LOUD", "NORMALIZE-SL"}:
        yield "a track of rests alone"
    for level in turning_notes(palette):
        starts = marked([segment.phrase_start for segment in segments], level)
        ends = marked([segment.phrase_end for segment in segments], level)
        if starts and starts[-1] >= max(ends, default=0):
            yield f"a phrase of level {level} that never ends"
