"""Reading a score in any format."""

import os
from typing import TYPE_CHECKING

from gttm2dm.common.reading import PathLike, read_bytes
from gttm2dm.score.assemble import assemble
from gttm2dm.score.formats import KIND, unpack
from gttm2dm.score.model import Score
from gttm2dm.score.musicxml.document import read_musicxml

if TYPE_CHECKING:
    from music21.stream import Stream


def read_score(
    source: "PathLike | Stream", *, repeats: bool = True, tune: int | str | None = None
) -> Score:
    """Return the score in a file or a music21 stream, as it is played."""
    name = os.fspath(source)
    return parse_score(read_bytes(name, KIND), name, repeats=repeats, tune=tune)


def parse_score(
    data: bytes, source: str, *, repeats: bool = True, tune: int | str | None = None
) -> Score:
    """Return the score in a file's content. `source` names it in messages."""
    found, data = unpack(data, source)
    return assemble(read_musicxml(data, source), repeats=repeats)
