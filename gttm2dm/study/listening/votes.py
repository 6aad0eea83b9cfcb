"""Vote files: one CSV row for each pair of renderings that a listener compared."""

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from gttm2dm.common.errors import InputError, warn
from gttm2dm.common.reading import PathLike
from gttm2dm.common.tables import Row, Table, read_table
from gttm2dm.common.text import plain_text

COLUMNS = (
    "listener", "piece", "a_tree", "a_alg", "a_palette", "b_tree", "b_alg", "b_palette", "choice",
)  # fmt: skip

_ALG = re.compile(r"(?:alg\.? ?)?0{0,9}(\d{1,9})(?:[.,]0+)?", re.ASCII)  # Some programs write 2.0.


@dataclass(frozen=True, slots=True, order=True)
class Variant:
    """One way to render a piece, in labels such as ``ts``, ``Alg.2`` and ``paper``."""

    tree: str
    alg: str
    palette: str

    @property
    def is_phrased(self) -> bool:
        return bool(self.tree or self.alg)


@dataclass(frozen=True, slots=True)
class Vote:
    """A listener's verdict on two variants. `preferred` is `None` if neither was."""

    listener: str
    piece: str
    pair: frozenset[Variant]
    preferred: Variant | None


def read_votes(paths: Iterable[PathLike]) -> list[Vote]:
    """Return the votes in some files. Of a listener's votes on one pair, only the last counts."""
    files = list(paths)
    votes = [vote for path in files for vote in _file_votes(path)]
    if not votes:
        raise InputError(
            f"{', '.join(map(str, files))}: there are no votes. "
            "Save them from the listening test after voting."
        )
    latest = {(vote.listener, vote.piece.casefold(), vote.pair): vote for vote in votes}
    if repeats := len(votes) - len(latest):
        warn(
            f"{repeats} of {len(votes)} votes repeat a listener, piece and pair; the last counts. "
            "If two listeners share a name, change one."
        )
    return list(latest.values())


def _file_votes(path: PathLike) -> Iterator[Vote]:
    table = read_table(path, "votes", COLUMNS)
    columns = [table.column(name) for name in COLUMNS]
    for row in table.rows:
        if row.cells != table.header.cells:  # Files that were joined repeat their header.
            yield _vote(table, row, [plain_text(row.cell(column)) for column in columns])


def _vote(table: Table, row: Row, cells: list[str]) -> Vote:
    listener, piece, *sides, choice = cells
    place = f"{table.source}:{row.line}"
    a, b = _variant(place, *sides[:3]), _variant(place, *sides[3:])
    choices = {"a": a, "b": b, "same": None}
    if not (piece and a.palette and b.palette):
        raise InputError(f"{place}: the piece or a palette is not named. Fill it in.")
    if a == b:
        raise InputError(f"{place}: both sides are the same variant. Mend the row or remove it.")
    if choice.casefold() not in choices:
        raise InputError(f"{place}: the choice is {choice[:40]!r}. Write a, b or same.")
    name = listener.casefold() or os.path.realpath(table.source)
    return Vote(name, piece, frozenset((a, b)), choices[choice.casefold()])


def _variant(place: str, tree: str, alg: str, palette: str) -> Variant:
    number = _ALG.fullmatch(alg.casefold())
    if alg and not number:
        raise InputError(f"{place}: the Alg is {alg[:40]!r}. Write its number, such as 2.")
    return Variant(tree.casefold(), f"Alg.{number[1]}" if number else "", palette.casefold())
