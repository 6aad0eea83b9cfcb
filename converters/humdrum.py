"""Humdrum text as the original kern2dm reads it: lines, spines, and a time for each line."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import groupby

from gttm2dm.common.errors import InputError

KERN = "**kern"

_TIMED = (KERN, "**recip")
_RATIONAL_RHYTHM = re.compile(r"([0-9]{1,9})[^0-9]([0-9]{1,9})")
_RHYTHM = re.compile(r"[0-9]{1,10}")


@dataclass(frozen=True, slots=True)
class Spine:
    """A column. The parts of a split spine share its number, counted from 1 on the left."""

    number: int
    kind: str


@dataclass(frozen=True, slots=True)
class Line:
    """A line that is not empty. A global comment has one token and no spines."""

    number: int
    tokens: list[str]
    spines: tuple[Spine, ...]
    onset_quarters: Fraction

    @property
    def is_data(self) -> bool:
        return not self.tokens[0].startswith(("!", "*", "="))


@dataclass(frozen=True, slots=True)
class _Column:
    """A spine, with its latest note's length and the time at which that note is reckoned from."""

    spine: Spine
    length: Fraction = Fraction(0)
    start: Fraction = Fraction(0)


def parse_humdrum(text: str, source: str) -> tuple[list[Line], Fraction]:
    """Return the lines of a Humdrum file, and its length in quarters."""
    lines: list[Line] = []
    columns: list[_Column] = []
    spine_count, now = 0, Fraction(0)
    for number, row in enumerate(text.split("\n"), start=1):
        if row.startswith("!!"):
            lines.append(Line(number, [row], (), now))
        elif row.strip():
            tokens, place = _tokens(row), f"{source}:{number}"
            if not spine_count and row.startswith("**"):
                columns = [_Column(Spine(0, "")) for _ in tokens]
            _check_width(tokens, columns, place, opened=spine_count > 0)
            for i, token in enumerate(tokens):
                if token.startswith("**") and not columns[i].spine.number:
                    spine_count += 1
                    columns[i] = _Column(Spine(spine_count, token), start=now)
            lines.append(Line(number, tokens, tuple(column.spine for column in columns), now))
            if row.startswith("*"):
                columns = list(_rearranged(tokens, columns))
            elif lines[-1].is_data:
                now = _advance(tokens, columns, now, place)
    if not spine_count:
        raise InputError(f"{source}:1: there is no {KERN} line. Give a Humdrum file.")
    return lines, now


@lru_cache(maxsize=4096)
def quarters(token: str) -> Fraction:
    """Return a token's length: that of a chord's first note, and none for a grace note.

    >>> quarters("4.cc#"), quarters("3%2c")
    (Fraction(3, 2), Fraction(8, 3))
    """
    digits = _RHYTHM.search(token)
    if digits is None or "q" in token or "Q" in token:
        return Fraction(0)
    if (ratio := _RATIONAL_RHYTHM.search(token)) and int(ratio[1]):
        plain = Fraction(4 * int(ratio[2]), int(ratio[1]))
    elif int(digits[0]):
        plain = Fraction(4, int(digits[0]))
    else:
        plain = Fraction(4 * 2 ** len(digits[0]))  # 0 is a breve, 00 a long.
    return plain * (2 - Fraction(1, 2 ** min(token.partition(" ")[0].count("."), 30)))


def _tokens(row: str) -> list[str]:
    """Split a line. Stray spaces, which the original takes for notes, stay only in comments."""
    if row.startswith("!"):
        return row.split("\t")
    return [token.strip(" ") for token in row.rstrip(" \t").split("\t")]


def _check_width(tokens: list[str], columns: list[_Column], place: str, *, opened: bool) -> None:
    if opened and not columns:
        raise InputError(f"{place}: every spine has ended with *-. Put each piece in its own file.")
    if not columns:
        raise InputError(f"{place}: this comes before any {KERN} line. Give a Humdrum file.")
    if len(tokens) != len(columns):
        raise InputError(
            f"{place}: the line has {len(tokens)} fields, but there are {len(columns)} spines. "
            "Give each spine one token, with a single tab between them."
        )


def _rearranged(tokens: Sequence[str], columns: Sequence[_Column]) -> Iterator[_Column]:
    """Yield the columns that follow a line of interpretations."""
    exchanged = [column for token, column in zip(tokens, columns, strict=True) if token == "*x"]
    for token, run in groupby(zip(tokens, columns, strict=True), key=lambda pair: pair[0]):
        members = [column for _, column in run]
        for column in members[:1] if token == "*v" else members:
            if token != "*-":
                yield exchanged.pop() if token == "*x" else column
            if token == "*^":
                yield column
            elif token == "*+":
                yield _Column(Spine(0, ""))


def _advance(tokens: Sequence[str], columns: list[_Column], now: Fraction, place: str) -> Fraction:
    """Start a data line's notes in `columns`, and return the time at which the first one ends."""
    timed = [i for i, column in enumerate(columns) if column.spine.kind in _TIMED]
    if all(tokens[i] == "." for i in timed):
        return now
    ends = []
    for i in timed:
        column = columns[i]
        start = now if column.start + column.length == now else column.start
        length = column.length if tokens[i] == "." else quarters(tokens[i])
        columns[i] = _Column(column.spine, length, start)
        ends.append(start + length)
        if ends[-1] < now:
            raise InputError(
                f"{place}: in field {i + 1} a note starts before the last one has ended. "
                "Correct the lengths in this bar."
            )
    return min(ends)
