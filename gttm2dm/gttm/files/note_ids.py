"""The GTTM database's names for notes: ``P1-9-2`` is the second note or rest in bar 9 of P1."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from gttm2dm.score.model import Note, Score

_ID = re.compile(r"(.*)-([^-]+)-([0-9]{1,9})", re.DOTALL)


class NoteId(NamedTuple):
    """The name of a note as it is played."""

    part: str
    bar: str
    number: int
    playing: int = 1
    """2 when the bar is played for the second time. Files give it as the attribute ``pass``."""

    def __str__(self) -> str:
        return f"{self.part}-{self.bar}-{self.number}"


def parse_note_id(text: str, playing: str = "1") -> NoteId | None:
    """Return the id of that text and ``pass`` attribute in upper case, or `None` if malformed."""
    match = _ID.fullmatch(text.strip())
    if match is None or not re.fullmatch(r"[1-9][0-9]{0,5}", playing):
        return None
    return NoteId(match[1].upper(), match[2].upper(), int(match[3]), int(playing))


def note_ids(score: Score, notes: Sequence[Note], *, compact: bool = False) -> list[NoteId]:
    """Name notes. Under the `compact` convention, runs of rests count once and graces never."""
    parts = _distinct([part.id for part in score.parts])
    bars = bar_ids(score)
    return [
        NoteId(
            parts[note.part],
            bars[note.bar][0],
            note.compact_number_in_bar if compact else note.number_in_bar,
            bars[note.bar][1],
        )
        for note in notes
    ]


def bar_ids(score: Score) -> list[tuple[str, int]]:
    """Return each played bar's name in ids, and which playing of it this is."""
    numbers = dict(sorted({bar.written_index: bar.number for bar in score.bars}.items()))
    labels = _distinct([number.replace("-", "_") for number in numbers.values()])
    names = dict(zip(numbers, labels, strict=True))
    playings: Counter[int] = Counter()
    result = []
    for bar in score.bars:
        playings[bar.written_index] += 1
        result.append((names[bar.written_index], playings[bar.written_index]))
    return result


def _distinct(labels: Sequence[str]) -> list[str]:
    """Make labels printable and unique: where two bars are numbered 12, the second is ``12#2``."""
    seen: Counter[str] = Counter()
    result = []
    for label in labels:
        name = re.sub(r"[^\w.-]", "_", label) or "_"
        seen[name.upper()] += 1
        result.append(name if seen[name.upper()] == 1 else f"{name}#{seen[name.upper()]}")
    return result
