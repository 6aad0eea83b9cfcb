"""Reading a score in any format."""

import os
from typing import TYPE_CHECKING, Any

from gttm2dm.common.reading import PathLike, read_bytes
from gttm2dm.score.formats import KIND, Format, unpack
from gttm2dm.score.model import Score
from gttm2dm.score.playing.assemble import assemble
from gttm2dm.score.readers.musicxml.document import read_musicxml
from gttm2dm.score.readers.tunes import Tune, choose_tune
from gttm2dm.score.written import WrittenScore

if TYPE_CHECKING:
    from music21.stream import Stream


def read_score(
    source: "PathLike | Stream[Any]", *, repeats: bool = True, tune: int | str | None = None
) -> Score:
    """Return the score in a file or a music21 stream, as it is played.

    A file may be MusicXML, ``.mxl``, kern, MEI, ABC or quantised MIDI, whatever its name. Without
    `repeats` every bar is played once, in the order of the page. `tune` chooses among several
    pieces in one file, by number or by title.
    """
    if isinstance(source, str | os.PathLike):
        name = os.fspath(source)
        return parse_score(read_bytes(name, KIND), name, repeats=repeats, tune=tune)
    from gttm2dm.score.readers.streams.score import read_stream

    return assemble(read_stream(source, "<stream>", tune), repeats=repeats)


def parse_score(
    data: bytes, source: str, *, repeats: bool = True, tune: int | str | None = None
) -> Score:
    """Return the score in a file's content. `source` names it in messages."""
    return assemble(_written(*unpack(data, source), source, tune), repeats=repeats)


def _written(found: Format, data: bytes, source: str, tune: int | str | None) -> WrittenScore:
    if found == "kern":
        from gttm2dm.score.readers.kern import read_kern

        return read_kern(data, source, tune)
    if found == "mei":
        from gttm2dm.score.readers.mei import read_mei

        return read_mei(data, source, tune)
    if found == "abc":
        from gttm2dm.score.readers.abc import read_abc

        return read_abc(data, source, tune)
    if found == "midi":
        from gttm2dm.score.readers.midi.score import read_midi

        score = read_midi(data, source)
    else:
        score = read_musicxml(data, source)
    return choose_tune([Tune(1, score.title, score)], tune, source)
