"""Titles, composers and tempos: from the mirror's song list, an index, or a user's corrections."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

from gttm2dm.common.errors import InputError, suggestion, warn
from gttm2dm.common.reading import PathLike
from gttm2dm.common.tables import Row, Table, read_table
from gttm2dm.common.text import plain_text
from gttm2dm.site.database.layout import Piece

INDEX_COLUMNS = ("number", "title", "composer", "files")

_CORRECTABLE = ("title", "composer", "tempo")
_SLOWEST_QPM, _FASTEST_QPM = 10, 1000
_SONG = re.compile(r"\{[^{}]*\btitle[\"']?\s*:[^{}]*\}")
_SONG_FIELD = re.compile(r'\b(title|author)"?\s*:\s*("(?:[^"\\]|\\.)*")')


@dataclass(frozen=True, slots=True)
class Details:
    """What is known of a piece. An empty field says nothing."""

    title: str = ""
    composer: str = ""
    quarters_per_minute: Fraction | None = None

    def __or__(self, fallback: "Details") -> "Details":
        return Details(
            self.title or fallback.title,
            self.composer or fallback.composer,
            self.quarters_per_minute or fallback.quarters_per_minute,
        )


def look_up(catalogue: Mapping[Piece, Details], piece: Piece) -> Details:
    """Return a piece's details. What is said of ``268`` holds for ``268_1`` and ``268_2``."""
    return catalogue.get(piece, Details()) | catalogue.get(Piece(piece.number), Details())


def parse_song_list(text: str, source: str) -> dict[Piece, Details]:
    """Read the mirror's TypeScript array, in which the entry at index n describes piece n."""
    songs = [dict(_SONG_FIELD.findall(entry)) for entry in _SONG.findall(text)]
    try:
        names = [(json.loads(song["title"]), json.loads(song["author"])) for song in songs]
    except (KeyError, ValueError):
        names = []
    # One entry passed over would put the wrong name on every later piece.
    if not names or len(names) != len(re.findall(r"\bauthor[\"']?\s*:", text)):
        warn(f"{source}: this list of titles cannot be read. Give them with --corrections.")
        return {}
    return {
        Piece(number): Details(plain_text(title), plain_text(composer))
        for number, (title, composer) in enumerate(names)
    }


def read_index(path: PathLike) -> dict[Piece, Details]:
    """Read an installed database's ``index.csv``."""
    return _details_in(read_table(path, "the database's index", ["number", "title"]))


def parse_index(data: bytes, source: str) -> dict[Piece, Details]:
    """Read an ``index.csv`` that was found in a source, where it may be about something else."""
    with TemporaryDirectory() as scratch:
        copy = Path(scratch, "index")
        copy.write_bytes(data)
        try:
            return read_index(copy)
        except InputError as error:
            warn(f"{str(error).replace(str(copy), source)} No titles are taken from it.")
            return {}


def read_corrections(path: PathLike) -> dict[Piece, Details]:
    """Read a table with the column ``number`` and any of ``title``, ``composer`` and ``tempo``."""
    table = read_table(path, "corrections", ["number"])
    known = (*INDEX_COLUMNS, *_CORRECTABLE)
    for name in table.header.cells:
        if name and name.casefold() not in known:
            warn(f"{path}: the column {name!r} is not used.{suggestion(name, known)}")
    if all(table.find_column(name) is None for name in _CORRECTABLE):
        raise InputError(
            f"{path}:{table.header.line}: there is nothing to correct. "
            "Add a column title, composer or tempo."
        )
    return _details_in(table)


def _details_in(table: Table) -> dict[Piece, Details]:
    number = table.column("number")
    title, composer, tempo = map(table.find_column, _CORRECTABLE)
    catalogue: dict[Piece, Details] = {}
    for row in table.rows:
        piece = Piece.parse(row.cell(number))
        if piece is None or piece in catalogue:
            fault = "has a row already" if piece else "is not a piece's number"
            raise InputError(
                f"{table.source}:{row.line}: {row.cell(number)[:40]!r} {fault}. "
                "Give each piece one row, under a number such as 49 or 268_1."
            )
        catalogue[piece] = Details(_name(row, title), _name(row, composer), _qpm(table, row, tempo))
    return catalogue


def _name(row: Row, column: int | None) -> str:
    return "" if column is None else plain_text(row.cell(column))


def _qpm(table: Table, row: Row, column: int | None) -> Fraction | None:
    if column is None or not row.cell(column):
        return None
    tempo = table.number(row, column)
    if not _SLOWEST_QPM <= tempo <= _FASTEST_QPM:
        raise InputError(
            f"{table.source}:{row.line}: the tempo is {row.cell(column)}. "
            f"Give quarter notes per minute, from {_SLOWEST_QPM} to {_FASTEST_QPM}."
        )
    return tempo
