"""Phrases as a table that can be edited and given back."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

from gttm2dm.common.errors import InputError, warn
from gttm2dm.common.reading import PathLike
from gttm2dm.common.tables import Row, Table, format_csv, format_number, parse_number, read_table
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.score.model import Bar, Score

_COLUMNS = ("level", "start", "end")
_PLACES = ("start_bar", "start_beat", "end_bar", "end_beat")
_MAX_LEVEL = 1000
_SNAP_QUARTERS = Fraction(1, 200)  # Enough for a tuplet that a spreadsheet has cut to two decimals.


def format_phrases(phrases: Iterable[Phrase], score: Score) -> str:
    """Return CSV: ``level,start,end`` in quarters, then both places as a bar and a beat from 1.

    An end on a barline is given in the bar that it closes: beat 5 of a 4/4 bar.
    """
    return format_csv(
        _COLUMNS + _PLACES,
        (
            (p.level, *map(format_number, (p.start_quarters, p.end_quarters)), *_places(p, score))
            for p in phrases
        ),
    )


def read_phrases(path: PathLike, score: Score) -> tuple[Phrase, ...]:
    """Read a table with the columns ``level,start,end``, and sort it by level and then by start.

    Positions are in quarters, as played. A rounded tuplet is put back on its note. Phrases must
    lie inside the score, and those of one level must not overlap.
    """
    table = read_table(path, "a table of phrases", _COLUMNS)
    positions = sorted(
        {Fraction(0)}.union(
            (bar.end_quarters for bar in score.bars),
            *((note.onset_quarters, note.end_quarters) for note in score.notes),
        )
    )
    found = [(_read_row(table, row, score, positions), row) for row in table.rows]
    _warn_of_ignored_places(table, found, score)
    found.sort(key=lambda item: (item[0].level, item[0].start_quarters))
    for (earlier, earlier_row), (later, row) in pairwise(found):
        if earlier.level == later.level and later.start_quarters < earlier.end_quarters:
            raise InputError(
                f"{path}:{row.line}: this phrase starts at {format_number(later.start_quarters)}, "
                f"but the one on line {earlier_row.line}, also of level {later.level}, runs to "
                f"{format_number(earlier.end_quarters)}. Move one of them, or change its level."
            )
    return tuple(phrase for phrase, _ in found)


def _places(phrase: Phrase, score: Score) -> tuple[str, ...]:
    first = score.bars[score.bar_index_at(phrase.start_quarters)]
    closed = bisect_left(score.bars, phrase.end_quarters, key=lambda bar: bar.start_quarters) - 1
    return *_place(first, phrase.start_quarters), *_place(score.bars[closed], phrase.end_quarters)


def _place(bar: Bar, position_quarters: Fraction) -> tuple[str, str]:
    from_downbeat = position_quarters - bar.start_quarters + bar.lead_in_quarters
    return bar.number, format_number(1 + from_downbeat / bar.beat_quarters, 3)


def _read_row(table: Table, row: Row, score: Score, positions: Sequence[Fraction]) -> Phrase:
    level, start, end = (table.number(row, table.column(name)) for name in _COLUMNS)
    start, end = _snapped(start, positions), _snapped(end, positions)
    place = f"{table.source}:{row.line}"
    if level.denominator != 1 or not 1 <= level <= _MAX_LEVEL:
        raise InputError(
            f"{place}: the level is {format_number(level)}. Give a whole number from 1, the "
            f"outermost, to {_MAX_LEVEL}."
        )
    span = f"the phrase runs from {format_number(start)} to {format_number(end)}"
    if end <= start:
        raise InputError(f"{place}: {span}. Give it an end that is after its start.")
    if start < 0 or end > score.length_quarters:
        raise InputError(
            f"{place}: {span}, but {score.source} runs from 0 to "
            f"{format_number(score.length_quarters)}. Count in quarter notes from its start, and "
            "take the same repeats as when the table was made."
        )
    return Phrase(start, end, int(level))


def _snapped(value: Fraction, positions: Sequence[Fraction]) -> Fraction:
    """Return the position in the score that `value` is a rounding of, or else `value`."""
    index = bisect_left(positions, value)
    nearest = min(positions[max(index - 1, 0) : index + 1], key=lambda each: abs(each - value))
    if abs(nearest - value) <= _SNAP_QUARTERS:
        return nearest
    simple = value.limit_denominator(1000)
    return simple if abs(simple - value) <= Fraction(1, 1_000_000) else value


def _warn_of_ignored_places(table: Table, found: list[tuple[Phrase, Row]], score: Score) -> None:
    """Someone who edits only the bars must not be left thinking that the phrase has moved."""
    columns = [table.find_column(name) for name in _PLACES]
    for phrase, row in found:
        for column, expected in zip(columns, _places(phrase, score), strict=True):
            if column is not None and _differs(row.cell(column), expected):
                warn(
                    f"{table.source}:{row.line}: {table.header.cell(column)} does not agree with "
                    "start and end. Only level, start and end are read."
                )
                return


def _differs(cell: str, expected: str) -> bool:
    given, wanted = parse_number(cell), parse_number(expected)
    return given is not None and wanted is not None and abs(given - wanted) > Fraction(1, 50)
