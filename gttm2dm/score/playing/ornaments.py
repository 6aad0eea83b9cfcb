"""Finding the neighbours of an ornament from its accidentals, the bar and the key."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from gttm2dm.score.model import Ornament
from gttm2dm.score.spelling import Spelling
from gttm2dm.score.written import OrnamentSign, WrittenNote

_Lines = dict[tuple[int, int, int], list[WrittenNote]]
"""The notes on each line or space of each staff, in order: by part, staff and degree."""


def resolve_ornaments(notes: Sequence[WrittenNote]) -> list[Ornament | None]:
    """Return the ornament of each note of a bar. The notes are in order of time."""
    if not any(note.sign for note in notes):
        return [None] * len(notes)
    lines: _Lines = defaultdict(list)
    for note in notes:
        if not note.ends_tie:  # An accidental that is tied over does not hold for the new bar.
            lines[note.part, note.staff, note.sounding.degree].append(note)
    return [_resolve(note, note.sign, lines) if note.sign else None for note in notes]


def tremolo_stroke(note_value_quarters: Fraction, strokes: int) -> Fraction:
    """Return the length of a tremolo's notes. The note's own flags count as strokes too."""
    plain = Fraction(1)
    while plain > max(note_value_quarters, Fraction(1, 16)):
        plain /= 2
    return plain / (1 << min(max(strokes, 1), 5))


def _resolve(note: WrittenNote, sign: OrnamentSign, lines: _Lines) -> Ornament | None:
    if _is_written_out(note, lines):
        return None
    return replace(
        sign.ornament,
        semitones_above=_semitones(note, sign, lines, 1, sign.alter_above),
        semitones_below=_semitones(note, sign, lines, -1, sign.alter_below),
    )


def _semitones(
    note: WrittenNote, sign: OrnamentSign, lines: _Lines, step: int, alter: int | None
) -> int:
    line = lines[note.part, note.staff, note.sounding.degree + step]
    if alter is None and (earlier := _count_until(line, note.onset_quarters)):
        distance = line[earlier - 1].sounding.pitch - note.sounding.pitch
    else:
        degree = sign.spelling.degree + step
        neighbour = Spelling(degree, sign.key[degree % 7] if alter is None else alter)
        distance = neighbour.pitch - sign.spelling.pitch
    # An augmented second is played only where an accidental on the sign asks for it.
    return min(max(step * distance, 1), 2 if alter is None else 3)


def _is_written_out(note: WrittenNote, lines: _Lines) -> bool:
    """Engravers add hidden notes to make an ornament sound, and it must not sound twice."""
    for step in (1, -1):
        line = lines[note.part, note.staff, note.sounding.degree + step]
        until = _count_until(line, note.onset_quarters + note.duration_quarters)
        for other in line[max(until - 2, 0) : until]:
            offset = other.onset_quarters - note.onset_quarters
            if other.hidden and 0 <= offset < note.duration_quarters:
                return True
    return False


def _count_until(line: Sequence[WrittenNote], position: Fraction) -> int:
    return bisect_right(line, position, key=lambda note: note.onset_quarters)
