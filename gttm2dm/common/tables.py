"""Tables as spreadsheets save them, and CSV that spreadsheets open safely.

Cells may be parted by commas, semicolons, tabs or spaces. Where commas do not part them, a
number may have a decimal comma. Rows keep their line numbers, for messages.
"""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

from gttm2dm.common.errors import InputError, suggestion
from gttm2dm.common.file_kinds import seeming
from gttm2dm.common.limits import MAX_LINES, MAX_TABLE_CELLS, check_limit
from gttm2dm.common.reading import PathLike, read_text
from gttm2dm.common.text import printable

_NUMBER = re.compile(r"[+-]?(\d{1,30}([.,]\d{0,40})?|[.,]\d{1,40})([eE][+-]?\d{1,2})?", re.ASCII)
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_SAMPLED_LINES = 200
_SAMPLED_LENGTH = 2000
_SPLIT = "Split it into smaller files."
_NARROW = {0xFEE0 + ord(each): each for each in "0123456789.,+-"}  # From full-width forms.


@dataclass(frozen=True, slots=True)
class Row:
    """The trimmed cells of one row, and the line of the file on which it ends."""

    line: int
    cells: tuple[str, ...]

    def cell(self, column: int) -> str:
        """Return a cell, or nothing where the row stops short of it."""
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True, slots=True)
class Table:
    """A header and the rows below it. Titles above it and empty rows are gone."""

    source: str
    header: Row
    rows: tuple[Row, ...]

    def find_column(self, name: str) -> int | None:
        """Return the index of the column of that name, in any letter case."""
        matches = [
            i for i, cell in enumerate(self.header.cells) if column_key(cell) == column_key(name)
        ]
        if len(matches) > 1:
            raise InputError(
                f"{self.source}:{self.header.line}: two columns are called {name!r}. Rename one."
            )
        return matches[0] if matches else None

    def column(self, name: str) -> int:
        """Return the index of a column that must be there."""
        index = self.find_column(name)
        if index is None:
            raise InputError(
                f"{self.source}:{self.header.line}: there is no column {name!r}."
                f"{suggestion(name, self.header.cells)} Check the header row."
            )
        return index

    def number(self, row: Row, column: int) -> Fraction:
        """Return a cell as an exact number."""
        value = parse_number(row.cell(column))
        if value is None:
            found = repr(row.cell(column)[:40]) if row.cell(column) else "empty"
            raise InputError(
                f"{self.source}:{row.line}: {self.header.cell(column) or 'the value'} is {found}. "
                "Write a number there, such as 12.5."
            )
        return value


def is_number(text: str) -> bool:
    """Tell whether `text` is a finite decimal number, with a point or a comma."""
    return _NUMBER.fullmatch(text) is not None


def parse_number(text: str) -> Fraction | None:
    """Return a decimal number exactly, or `None` if `text` is not one.

    >>> parse_number("1,25")
    Fraction(5, 4)
    """
    return Fraction(text.replace(",", ".")) if is_number(text) else None


def read_rows(path: PathLike, kind: str, *, most_rows: int = MAX_LINES) -> list[Row]:
    """Return every row that is not empty, titles and header included."""
    text = read_text(path, kind).replace("\u2212", "-")
    check_limit(path, text.count("\n"), MAX_LINES, "lines", _SPLIT)
    # A table that was copied from a page may bring its code fence along.
    lines = ["" if line.startswith("```") else line for line in text.split("\n")]
    check_limit(path, len(lines) - lines.count(""), most_rows, f"rows for {kind}", _SPLIT)
    if declared := re.fullmatch(r'"?sep=([^"\w])"?', lines[0], re.IGNORECASE):  # Excel's hint
        delimiter, lines[0] = declared[1], ""
    else:
        sample = islice(filter(str.strip, lines), _SAMPLED_LINES)
        delimiter = _delimiter([line[:_SAMPLED_LENGTH].rstrip() for line in sample])
    partings = text.count(delimiter) - (text.count("  ") if delimiter == " " else 0)
    check_limit(path, partings + len(lines) - 1, MAX_TABLE_CELLS, "cells", _SPLIT)
    # The empty line at the end makes a row of its own unless a quotation is still open.
    ended = (line + "\n" for line in [*lines, ""])
    reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [Row(reader.line_num, tuple(map(_clean, cells))) for cells in reader]
    except csv.Error as error:
        raise InputError(
            f"{path}:{reader.line_num}: this is not a table ({error}). Save {kind} as CSV."
        ) from None
    if rows[-1].cells:
        raise InputError(
            f"{path}:{rows[-2].line + 1 if len(rows) > 1 else 1}: a quotation mark is never "
            "closed, so it hides the rest of the file. Close it or remove it."
        )
    return [row for row in rows if any(row.cells)]


def read_table(path: PathLike, kind: str, columns: Sequence[str]) -> Table:
    """Return the table under the first row that names all of `columns`."""
    rows = read_rows(path, kind)
    wanted = set(map(column_key, columns))
    for index, header in enumerate(rows):
        if wanted <= set(map(column_key, header.cells)):
            table = Table(str(path), header, tuple(rows[index + 1 :]))
            refuse_surplus_cells(table)
            return table
    raise InputError(
        f"{path}:1: no row names the columns {', '.join(columns)}{seeming_of(rows)}. "
        f"Give {kind} as CSV with that header."
    )


def seeming_of(rows: Sequence[Row]) -> str:
    """Return a clause that says what a file which is no table seems to be, or nothing."""
    return seeming("\n".join(" ".join(row.cells) for row in rows[:_SAMPLED_LINES]), tables=False)


def refuse_surplus_cells(table: Table) -> None:
    """Raise `InputError` at a row that runs on past the header, as decimal commas make it do."""
    header = table.header.cells
    named = max(index for index, name in enumerate(header) if name) + 1
    # A header that ends in a comma has room for decimals, unless that column numbers the rows.
    has_room = not any(
        all(row.cell(named) == str(k) for k, row in enumerate(table.rows, first))
        for first in (0, 1)
    )
    for row in table.rows:
        whole, decimals = row.cell(named - 1).lstrip("-"), row.cell(named)
        split_number = has_room and whole.isdigit() and decimals.isdigit()
        if split_number or (len(row.cells) > len(header) and any(row.cells[named:])):
            raise InputError(
                f"{table.source}:{row.line}: the row has more cells than the header. If its "
                "numbers have decimal commas, part the cells with semicolons or use points."
            )


def column_key(name: str) -> str:
    """Return a column's name without what people vary: letter case, underscores, a leading #.

    >>> column_key("# Beat_Time")
    'beat time'
    """
    return re.sub(r"[\s_]+", " ", name).strip("# ").casefold()


def format_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Return CSV text. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_inert, header))
    writer.writerows(map(_inert, row) for row in rows)
    return text.getvalue()


def format_number(value: float | Fraction, decimals: int = 6) -> str:
    """Return a decimal without trailing zeros.

    >>> format_number(Fraction(4, 3)), format_number(12.0)
    ('1.333333', '12')
    """
    text = f"{float(value):z.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def _delimiter(lines: Sequence[str]) -> str:
    """Choose the delimiter that most lines have, so that a title does not decide."""
    unquoted = [re.sub(r'"[^"]*"', "x", line) for line in lines]
    for delimiter in "\t;":
        if 2 * sum(delimiter in line for line in unquoted) > len(lines):
            return delimiter
    words = [line.split() for line in unquoted]
    if 2 * sum(map(_is_parted_by_spaces, words)) > len(lines):
        return " "
    return "\t" if _is_one_column_with_decimal_commas(unquoted) else ","


def _is_parted_by_spaces(words: Sequence[str]) -> bool:
    """Tell whether a line opens with two numbers, or with a decimal and a label."""
    if len(words) < 2 or not _is_bare_number(words[0]):
        return False
    return _is_bare_number(words[1]) or ("." in words[0] and words[1][0].isalpha())


def _is_bare_number(text: str) -> bool:
    return is_number(text) and not text.endswith(",")


def _is_one_column_with_decimal_commas(lines: Sequence[str]) -> bool:
    """Tell ``tempo / 81,5 / 79`` from two columns of whole numbers, whose header has two names."""
    cells = [line.strip() for line in lines]
    first_number = next((i for i, cell in enumerate(cells) if _is_bare_number(cell)), None)
    if first_number is None or (first_number > 0 and "," in cells[first_number - 1]):
        return False
    return Counter(map(_is_bare_number, cells[first_number:])).most_common(1)[0][0]


def _clean(cell: str) -> str:
    cell = cell.strip()
    if not cell.isascii() and is_number(plain := cell.translate(_NARROW)):
        return plain
    return cell[1:] if cell.startswith("'") and cell[1:].startswith(_FORMULA_STARTS) else cell


def _inert(cell: object) -> object:
    if not isinstance(cell, str):
        return cell
    is_formula = cell.lstrip(" ").startswith(_FORMULA_STARTS) and not is_number(cell.strip())
    return "'" * is_formula + printable(cell)
