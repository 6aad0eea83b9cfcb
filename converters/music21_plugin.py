"""The music21 plug-in: ``.mus`` files in and out, and expressive MIDI out.

from gttm2dm.converters.music21_plugin import register

register()
music = converter.parse("piece.mus")
music.write("dm", "copy.mus")
music.write("dm.midi", "played.mid", palette="paper")
"""

# ruff: noqa: N802, N803, N815 (the names are music21's)

import os
from collections.abc import Iterable
from io import IOBase, TextIOBase
from pathlib import Path
from typing import Any

from music21 import base, converter, stream
from music21.converter.subConverters import SubConverter

from gttm2dm import api
from gttm2dm.common.errors import InputError, suggestion
from gttm2dm.common.writing import refuse_overwriting, write_file
from gttm2dm.dm.mus_reader import decode_mus, parse_mus, read_mus
from gttm2dm.dm.to_score import score_from_tracks
from gttm2dm.rendering.export import export_mus
from gttm2dm.rendering.sources import DEFAULT_PALETTE

from .music21_stream import FORMAT, marked_phrases, to_stream

_TEXT_SOURCE = "<text>"
_KEYWORDS = ("tree", "alg", "phrases", "melody", "repeats", "tempo", "palette")


def register() -> None:
    """Teach music21 the format ``dm``, for the rest of this process."""
    if ConverterDM not in converter.Converter().subConvertersList():
        converter.registerSubConverter(ConverterDM)


class ConverterDM(SubConverter):
    """Director Musices' scores, and with the subformat ``midi`` their performance."""

    registerFormats = (FORMAT,)
    registerInputExtensions = ("mus",)
    registerOutputExtensions = ("mus",)
    registerOutputSubformatExtensions = {"midi": "mid"}  # noqa: RUF012

    def parseFile(
        self,
        filePath: str | Path,
        number: int | None = None,
        **keywords: Any,
    ) -> stream.Score:
        self.stream = music = to_stream(score_from_tracks(read_mus(filePath), str(filePath)))
        return music

    def parseData(self, dataString: str | bytes, number: int | None = None) -> None:
        data = dataString.encode() if isinstance(dataString, str) else dataString
        tracks = parse_mus(decode_mus(data, _TEXT_SOURCE), _TEXT_SOURCE)
        self.stream = to_stream(score_from_tracks(tracks, _TEXT_SOURCE))

    def write(
        self,
        obj: base.Music21Object,
        fmt: str | None,
        fp: str | Path | IOBase | None = None,
        subformats: Iterable[str] = (),
        **keywords: Any,
    ) -> Path | IOBase:
        """Write ``.mus``; or MIDI, for the subformat ``midi`` or a name that ends in ``.mid``."""
        subformats = list(subformats)
        if subformats not in ([], ["midi"]):
            raise InputError(f"There is no format dm.{'.'.join(subformats)}. Use dm or dm.midi.")
        named = Path(fp).suffix.lower() if isinstance(fp, str | os.PathLike) else ""
        data = _written(obj, keywords, as_midi=bool(subformats) or named in (".mid", ".midi"))
        if isinstance(fp, IOBase):
            fp.write(data.decode() if isinstance(fp, TextIOBase) else data)
            return fp
        path = Path(fp or self.getTemporaryFile(subformats))
        inputs = (keywords.get(name) for name in ("tree", "palette"))
        refuse_overwriting([path], [each for each in inputs if isinstance(each, str | os.PathLike)])
        write_file(path, data)
        return path


def _written(music: base.Music21Object, keywords: dict[str, Any], *, as_midi: bool) -> bytes:
    known = _KEYWORDS if as_midi else _KEYWORDS[:-1]
    if name := next((each for each in keywords if each not in known), None):
        raise InputError(
            f"There is no option {name}.{suggestion(name, known)} Use {', '.join(known)}."
        )
    if not isinstance(music, stream.Stream):
        raise InputError(f"{music!r} is not a stream. Put it into one to write it.")
    tree, alg, phrases, melody = map(keywords.get, ("tree", "alg", "phrases", "melody"))
    score = api.read_score(
        music, repeats=keywords.get("repeats", True), tempo=keywords.get("tempo")
    )
    if phrases is None:
        phrases = marked_phrases(music)
        is_from_mus = phrases or (music.metadata and music.metadata.fileFormat == FORMAT)
        if not is_from_mus or tree is not None or alg is not None:
            phrases = api.find_phrases(score, tree, alg=alg, melody=melody)
    if as_midi:
        palette = keywords.get("palette", DEFAULT_PALETTE)
        return api.render(score, phrases, palette=palette, melody=melody).midi_bytes()
    return export_mus(score, tuple(phrases), melody=melody).encode()
