"""The pieces of a Humdrum file and their lines, tidied and checked."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import TypeAlias

from gttm2dm.common.errors import InputError
from gttm2dm.common.limits import MAX_NOTES, check_grid
from gttm2dm.score.formats import score_as_text
from gttm2dm.score.readers.tunes import Tune, choose_tune
from gttm2dm.score.size import check_size

Lines: TypeAlias = list[tuple[int, str]]
"""Each with its number in the file."""

_NOTE = re.compile(r"(?<![^\t\n ])[\[({&]*+[0-9][0-9.%]*+[^\t\n a-gA-Gr]{0,8}+[a-gA-Gr]")
_FIRST_SPINE_VALUE = re.compile(r"^[\[({&]*+([0-9]{1,6})(?:%([0-9]{1,4}))?", re.MULTILINE)
_VALUE = re.compile(r"(?<![^\t\n ])[\[({&]*+([0-9]{1,300})[0-9.%]*+[a-gA-Gr]")
_TITLE = re.compile(r"^!!!OTL[^:\n]*:(.*)", re.MULTILINE)
_CLOSING = re.compile(r"^ *\*-(\t+\*-)*+[ \t]*$", re.MULTILINE)


def kern_pieces(data: bytes, source: str) -> list[Tune[tuple[int, str]]]:
    """Return each piece with the number of its first line. Comments go with the piece below."""
    text = score_as_text(data, source)
    check_size(source, bars=text.count("\n="), lines=text.count("\n"))
    check_size(source, notes=sum(1 for _ in islice(_NOTE.finditer(text), MAX_NOTES + 1)))
    closings = [*(found.end() for found in _CLOSING.finditer(text)), len(text)]
    ends = [end for end, after in pairwise(closings) if "\n**" in text[end:after]]
    pieces, line = [], 1
    for number, (start, end) in enumerate(pairwise([0, *ends, len(text)]), 1):
        piece = text[start:end]
        title = _TITLE.search(piece)
        pieces.append(Tune(number, title[1].strip() if title else "", (line, piece)))
        line += piece.count("\n")
    return pieces


def kern_lines(data: bytes, source: str, tune: int | str | None) -> Lines:
    """Return the lines of one piece, without empty ones or a title above its header."""
    first_line, piece = choose_tune(kern_pieces(data, source), tune, source)
    check_size(source, quarters=_rough_quarters(piece))
    check_grid(source, map(int, {found[1] for found in _VALUE.finditer(piece)}))
    return list(_tidy(piece, first_line, source))


def _rough_quarters(piece: str) -> float:
    """Return the length of the first spine, without its dots. ``0`` is a breve, ``00`` a long."""
    return sum(
        count * 4 * int(times or 1) / (int(value) or 0.5 ** len(value))
        for (value, times), count in Counter(_FIRST_SPINE_VALUE.findall(piece)).items()
    )


def _tidy(piece: str, first_line: int, source: str) -> Iterator[tuple[int, str]]:
    """Yield the lines that count, with their numbers, after checking their fields."""
    spines: int | None = None
    number = first_line
    for number, raw in enumerate(piece.split("\n"), first_line):
        line = raw.strip()
        if line.startswith("!!"):
            yield number, line
        elif line and (spines or (spines is None and line.startswith("**"))):
            fields = [field.strip() for field in re.split(r"\t[\t ]*", line)]
            if spines is None:
                fields = [
                    re.sub(r"(?i)kern|dynam", lambda name: name[0].lower(), f) for f in fields
                ]
            if len(fields) != (spines or len(fields)) or " **" in line:
                raise InputError(
                    f"{source}:{number}: the line does not have a field for each spine. "
                    "Part its fields with tabs, and write . where a spine has nothing."
                )
            spines = _spines_after(fields) if line.startswith("*") else spines
            yield number, "\t".join(fields)
        elif line and spines == 0:
            raise InputError(f"{source}:{number}: this follows the closing *-. Move or remove it.")
    if spines:
        raise InputError(
            f"{source}:{number}: the file ends without *- in every spine, so it may be cut short. "
            "Add that line if the music is complete."
        )


def _spines_after(fields: list[str]) -> int:
    joined = sum(pair == ("*v", "*v") for pair in pairwise(fields))
    return len(fields) + fields.count("*^") + fields.count("*+") - fields.count("*-") - joined
