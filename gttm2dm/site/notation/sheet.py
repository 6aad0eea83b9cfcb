"""A score laid out in systems, as plain data that can be cached as JSON.

Lengths are verovio's: a staff space is 180. Notes are placed as they are written, so a repeated
bar is there once.
"""

from collections.abc import Iterator
from typing import TypeAlias, TypedDict

from gttm2dm.score.model import Note, Score

WIDTHS = {"wide": 24_000, "narrow": 10_500}
"""A layout for desks and paper, and one for phones."""

MARGIN = 400
DECIMALS = 4
"""Of positions in quarters, which are compared after rounding."""

Written: TypeAlias = tuple[int, float, float]
"""A note's bar, by `Bar.written_index`, and its start and end in quarters from the barline."""

Head: TypeAlias = tuple[int, int, int]
"""An index into `Sheet.notes`, and that note's left and right edge."""


class System(TypedDict):
    svg: str
    """Safe markup, in which each note has its index as ``data-note``."""
    height: int
    right: int
    heads: list[Head]


class Sheet(TypedDict):
    is_engraved: bool
    symbols: str
    """The glyphs that the systems use, as the content of an SVG ``<defs>``."""
    notes: list[Written]
    layouts: dict[str, list[System]]
    """By the names in `WIDTHS`."""


def written_notes(score: Score) -> Iterator[tuple[Written, Note]]:
    """Yield the notes of each bar's first playing, without grace notes and unprinted ones."""
    first_playing: dict[int, int] = {}
    for index, bar in enumerate(score.bars):
        first_playing.setdefault(bar.written_index, index)
    for note in score.notes:
        bar = score.bars[note.bar]
        if note.grace is None and not note.hidden and first_playing[bar.written_index] == note.bar:
            start, end = (
                round(float(each - bar.start_quarters), DECIMALS)
                for each in (note.onset_quarters, note.end_quarters)
            )
            yield (bar.written_index, start, end), note
