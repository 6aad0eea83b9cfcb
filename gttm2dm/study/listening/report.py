"""A tally as a table to read, laid out like the paper's, or as CSV."""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import astuple

from gttm2dm.common.tables import format_csv
from gttm2dm.study.listening.tally import Comparison, Count

_COMPARISONS_ABREAST = 4
_GUTTER = "    "


def tally_text(comparisons: Sequence[Comparison]) -> str:
    """Return a row for each piece, and a group of columns for each comparison."""
    starts = range(0, len(comparisons), _COMPARISONS_ABREAST)
    return "\n".join(_block(comparisons[at : at + _COMPARISONS_ABREAST]) for at in starts)


def tally_csv(comparisons: Sequence[Comparison]) -> str:
    """Return a row for each comparison and piece, and one with no piece for each sum."""
    header = "given,first,second,piece,for_first,for_second,same,p_votes,p_listeners"
    return format_csv(header.split(","), (row for each in comparisons for row in _rows(each)))


def _rows(comparison: Comparison) -> Iterator[tuple[object, ...]]:
    names = comparison.given, comparison.first, comparison.second
    for piece, count in [*comparison.by_piece.items(), ("", comparison.total)]:
        p_listeners = "" if piece else f"{comparison.p_listeners:.6g}"
        yield *names, piece, *astuple(count), f"{count.p_votes:.6g}", p_listeners


def _block(comparisons: Sequence[Comparison]) -> str:
    pieces = sorted({piece for each in comparisons for piece in each.by_piece}, key=str.casefold)
    names = ["", "", *pieces, "sum", "share", "p (votes)", "p (listeners)"]
    columns = [_aligned(names, right=False), *(_columns(each, pieces) for each in comparisons)]
    return "".join(_GUTTER.join(row).rstrip() + "\n" for row in zip(*columns, strict=True))


def _columns(comparison: Comparison, pieces: Sequence[str]) -> list[str]:
    """Return one comparison's part of each line, all of one width."""
    total = comparison.total
    counts = [*(comparison.by_piece.get(piece) for piece in pieces), total]
    rows = [
        (comparison.first, comparison.second, "same"),
        *(tuple(map(str, astuple(count))) if count else ("-",) * 3 for count in counts),
        _shares(total),
    ]
    columns = [_aligned(cells) for cells in zip(*rows, strict=True)][: 3 if total.same else 2]
    lines = ["  ".join(cells) for cells in zip(*columns, strict=True)]
    tests = (f"{p:.2g}" for p in (total.p_votes, comparison.p_listeners))
    return _aligned([comparison.given, *lines, *tests])


def _shares(count: Count) -> tuple[str, ...]:
    decided = count.first + count.second
    return (*(f"{n / decided:.0%}" if decided else "-" for n in (count.first, count.second)), "")


def _aligned(cells: Sequence[str], *, right: bool = True) -> list[str]:
    widest = max(map(_width, cells))
    padded = ((cell, " " * (widest - _width(cell))) for cell in cells)
    return [space + cell if right else cell + space for cell, space in padded]


def _width(text: str) -> int:
    """Return the columns that `text` takes in a terminal, where a Japanese letter takes two."""
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)
