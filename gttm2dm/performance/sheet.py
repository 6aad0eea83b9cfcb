"""The layout of a beat list or a table of curves: where its data start and what each column is.

This covers MazurkaBL tables, ASAP annotations, the labels of Sonic Visualiser and Audacity, and
plain columns with or without a header.
"""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice, pairwise

import numpy as np

from gttm2dm.common.errors import InputError, suggestion, warn
from gttm2dm.common.limits import MAX_CURVE_ROWS
from gttm2dm.common.reading import PathLike
from gttm2dm.common.tables import (
    Row,
    Table,
    column_key,
    is_number,
    parse_number,
    read_rows,
    refuse_surplus_cells,
    seeming_of,
)
from gttm2dm.performance.curve import MAX_BEATS_PER_BAR, MAX_MAGNITUDE, Floats

_COUNTERS = ("", "row", "index", "beat", "beat number", "unnamed: 0")
_ROLES = {
    "time": ("time", "times", "seconds", "sec", "t", "onset", "onsets", "beat time", "beat times",
             "timestamp", "start", "start time"),
    "tempo": ("tempo", "bpm"),
    "loudness": ("loudness", "velocity", "sone", "sones"),
    "credence": ("credence",),
    "quarter": ("quarter", "quarters"),
    "bar": ("bar", "measure", "bar number", "measure number"),
    "index": (*_COUNTERS, "label", "end", "duration"),
}  # fmt: skip
_ROLE_OF = {name: role for role, names in _ROLES.items() for name in names}
_UNIT = re.compile(r"[ (\[/]+(?:in )?(s|secs?|seconds|ms|milliseconds|bpm|sones?)[)\]]?$")
_CLOCK = re.compile(r"(?:(\d{1,2}):)?(\d{1,3}):(\d\d(?:[.,]\d{1,20})?)", re.ASCII)
_MISSING = re.compile(r"[-+]?(nan|inf)|n/?a|null|none|#\S+[!?a]|\?", re.IGNORECASE)
# Such as "about 1.5", "1.5s", "1..5" or "O.5".
_SPOILT = re.compile(r"(?=.*\d)(\w{1,8} |[~≈])?[\dOol]{1,9}[.,]{1,2}[\dOol]{1,20} ?\D{0,4}")
_YEAR = re.compile(r"(1[89]|20)[0-9][0-9]")
_DOWNBEAT = re.compile(r"db\b.*|\d+[.,]1")
_MOST_LABEL_COLUMNS = 4


@dataclass(frozen=True)
class Sheet:
    """A table whose header has no cells if the file has none."""

    table: Table

    def find(self, role: str) -> int | None:
        """Return the column whose name gives it a role, such as ``time`` for "Onset (s)"."""
        named = [i for i, name in enumerate(self.table.header.cells) if _role(name) == role]
        if len(named) > 1:
            names = " and ".join(repr(self.table.header.cells[i]) for i in named)
            raise InputError(
                f"{self.table.source}:{self.table.header.line}: {names} could each be the {role}. "
                "Rename or remove all but one."
            )
        return named[0] if named else None

    def role(self, column: int) -> str | None:
        name = self.table.header.cell(column)
        return None if _role(name) == "index" else _role(name)

    def is_known(self, column: int) -> bool:
        """Tell whether a column's name gives it any role, if only that of counting the rows."""
        name = self.table.header.cell(column)
        return bool(name and _role(name))

    def name(self, column: int) -> str:
        return self.table.header.cell(column) or f"column {column + 1}"

    @cached_property
    def performance_columns(self) -> list[int]:
        """The columns that have no known role and hold numbers: one for each performance."""
        rows, header = self.table.rows, self.table.header
        width = max(_width(header), _width(rows[0]))
        numeric = [i for i in range(width) if self._holds_values(i)]
        if header.cells:
            return [i for i in numeric if not _role(header.cell(i))] or numeric[-1:]
        if len(numeric) > 1 and _counts(self.table, numeric[0]):
            del numeric[0]
        # The other columns of a label file hold end times and labels, which may be numbers.
        return numeric if len(numeric) > _MOST_LABEL_COLUMNS else numeric[:1]

    def choose(self, wanted: str) -> int:
        """Return the column of that name, or else of that number from 1."""
        names = self.table.header.cells
        for name in (wanted, f"pid{wanted}"):
            if (column := self.table.find_column(name)) is not None:
                return column
        if re.fullmatch("[1-9][0-9]{0,5}", wanted) and int(wanted) <= _width(self.table.rows[0]):
            self._refuse_counter(int(wanted) - 1)
            return int(wanted) - 1
        raise InputError(
            f"{self.table.source}:{self.table.header.line}: there is no column {wanted!r}."
            f"{suggestion(wanted, names)} Give a column's name, or its number from 1."
        )

    def numbers(self, column: int) -> Floats:
        """Return a column. Times may be written as minutes:seconds, or in ms if the header says."""
        values = np.array([self._number(row, column) for row in self.table.rows])
        unit = _UNIT.search(column_key(self.table.header.cell(column)[:100]))
        return values / 1000 if unit and unit[1].startswith("m") else values

    def beats_per_bar(self) -> int | None:
        """Return the usual length of a bar, from bar numbers or from labels of downbeats."""
        rows = self.table.rows
        if (bar := self.find("bar")) is not None:
            bars = [row.cell(bar) for row in rows]
            starts = [k for k, number in enumerate(bars) if k == 0 or number != bars[k - 1]]
        elif self.table.header.cells and self.table.find_column("label") is None:
            return None
        else:  # ASAP writes "db", and Sonic Visualiser counts "bar.beat".
            labels = [row.cells[_width(row) - 1] if _width(row) > 1 else "" for row in rows]
            starts = [k for k, label in enumerate(labels) if _DOWNBEAT.fullmatch(label)]
        lengths = Counter(b - a for a, b in pairwise(starts)).most_common(1)
        usual, count = lengths[0] if lengths else (0, 0)
        return usual if 2 <= usual <= MAX_BEATS_PER_BAR and 2 * usual * count >= len(rows) else None

    def blank_lines(self) -> dict[int, int]:
        """Return the lines that may be missing values, by the index of the row that follows.

        In a single column, an empty line cannot be told from an empty cell.
        """
        rows = self.table.rows
        steps = [below.line - above.line for above, below in pairwise(rows)]
        if any(_width(row) > 1 for row in rows) or not steps:
            return {}
        usual = min(steps)  # More than 1 in a file that is double-spaced throughout.
        header = self.table.header
        if _names_data(header) and rows[0].line - header.line > usual:
            warn(
                f"{self.table.source}:{header.line + usual}: the row is empty, so beat 0 is taken "
                f"from row {rows[0].line}. If a value is missing, write it there."
            )
        return {k + 1: rows[k].line + usual for k, step in enumerate(steps) if step > usual}

    def _refuse_counter(self, column: int) -> None:
        """Someone who asks for column 1 may mean the first pianist, not the row numbers."""
        header = self.table.header
        counts = column_key(header.cell(column)) in (*_COUNTERS, *_ROLES["bar"])
        whole = all(row.cell(column).isdigit() for row in self.table.rows)
        later = [each for each in self.performance_columns if each > column]
        if header.cells and counts and whole and later:
            raise InputError(
                f"{self.table.source}:{header.line}: column {column + 1} only counts beats or "
                f"bars. The first performance is column {later[0] + 1}, {self.name(later[0])}."
            )

    def _holds_values(self, column: int) -> bool:
        """Judge by the first three cells that are filled, or without a name by the first rows."""
        rows = self.table.rows if self.table.header.cell(column) else self.table.rows[:3]
        return any(map(_is_value, islice(filter(None, (row.cell(column) for row in rows)), 3)))

    def _number(self, row: Row, column: int) -> float:
        text = row.cell(column)
        if is_number(text):
            value = float(text.replace(",", "."))
        elif clock := _CLOCK.fullmatch(text):
            value = (
                3600 * int(clock[1] or 0) + 60 * int(clock[2]) + float(clock[3].replace(",", "."))
            )
        else:
            value = np.inf
        if abs(value) > MAX_MAGNITUDE:
            found = f"{text[:40]!r}, which is no usable number" if text else "a gap"
            raise InputError(
                f"{self.table.source}:{row.line}: {self.name(column)} has {found}. "
                "Write a number there, such as 12.5."
            )
        return value


def read_sheet(
    path: PathLike, *, kind: str = "a performance", most_rows: int = MAX_CURVE_ROWS
) -> Sheet:
    """Return a file's rows of data, with the header above them if there is one."""
    # Audacity gives a label's frequencies in a row that starts with a backslash.
    rows = [row for row in read_rows(path, kind, most_rows=most_rows) if row.cells[0] != "\\"]
    start = _first_data_row(rows)
    data = tuple(row for row in rows[start:] if not row.cells[0].startswith("# "))
    if not data:
        raise InputError(
            f"{path}:{rows[-1].line if rows else 1}: there are no rows of numbers"
            f"{seeming_of(rows)}. "
            "Give beat times in seconds, one a row, or a column named tempo or loudness."
        )
    above = rows[start - 1] if start else None
    if above and (_names_data(above) or _width(above) >= _width(data[0])):
        table = Table(str(path), above, data)
        refuse_surplus_cells(table)
    else:
        table = Table(str(path), Row(data[0].line, ()), data)
    _refuse_skipped_rows(table)
    return Sheet(table)


def _counts(table: Table, column: int) -> list[int]:
    """Return a column's whole numbers if they count the rows through the piece, or else none."""
    cells = [row.cell(column) for row in table.rows]
    if len(cells) < 2 or not all(re.fullmatch("[0-9]{1,9}", cell) for cell in cells):
        return []
    counts = list(map(int, cells))
    return counts if np.diff(counts).min() == np.median(np.diff(counts)) == 1 else []


def _refuse_skipped_rows(table: Table) -> None:
    unnamed = [""] if _width(table.rows[0]) > 1 else []
    for column, name in enumerate(table.header.cells or unnamed):
        counts = _counts(table, column) if column_key(name) in _COUNTERS else []
        for row, (before, count) in zip(table.rows[1:], pairwise(counts), strict=False):
            if count > before + 1:
                raise InputError(
                    f"{table.source}:{row.line}: the count jumps from {before} to {count}, "
                    "which leaves a gap. Give a row for every beat."
                )


def _first_data_row(rows: list[Row]) -> int:
    first = _first_values(rows, 0)
    if first + 1 < len(rows) and _names_years(rows[first], rows[first + 1]):
        first = _first_values(rows, first + 1)
    # A title may hold a number, so a header that we know settles the matter.
    known = [k for k, row in enumerate(rows[: first + 4]) if _names_data(row)]
    header = max((k for k in known if k < first), default=min(known, default=first - 1))
    # It may also be a word that we know, such as "Tempo" above a column for each pianist.
    if 0 <= header < first - 1 < len(rows) - 1:
        title, names, values = (_width(rows[k]) for k in (header, first - 1, first))
        header = first - 1 if title == 1 < names == values else header
    return header + 1


def _first_values(rows: list[Row], start: int) -> int:
    return next(
        (k for k in range(start, len(rows)) if any(map(_is_value, _outer(rows[k])))), len(rows)
    )


def _names_years(row: Row, below: Row) -> bool:
    """Tell a title or a header such as "Rubinstein, 1966" from a row of data."""
    years = all(_YEAR.fullmatch(cell) for cell in row.cells if _is_value(cell))
    numbers = [number for number in map(parse_number, below.cells) if number is not None]
    return years and all(number < 1000 for number in numbers)


def _names_data(row: Row) -> bool:
    named = any(_role(cell) not in (None, "index") for cell in row.cells)
    return named and not any(map(is_number, row.cells))


def _outer(row: Row) -> list[str]:
    """Return the first and the last cell that are not empty."""
    filled = list(filter(None, row.cells))
    return [filled[0], filled[-1]]


def _is_value(text: str) -> bool:
    """Tell whether a cell is meant as a value, if only as a missing or a mistyped one."""
    return is_number(text) or any(each.fullmatch(text) for each in (_CLOCK, _MISSING, _SPOILT))


def _width(row: Row) -> int:
    return max((i + 1 for i, cell in enumerate(row.cells) if cell), default=0)


@lru_cache(maxsize=4096)  # Each of many columns is looked for among all the others.
def _role(name: str) -> str | None:
    return _ROLE_OF.get(_UNIT.sub("", column_key(name[:100])))
