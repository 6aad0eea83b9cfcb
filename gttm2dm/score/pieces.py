"""The separate pieces of a score file, for those who list or engrave them."""

import os
import warnings

from lxml import etree

from gttm2dm.common.errors import InputError
from gttm2dm.common.reading import PathLike, read_bytes
from gttm2dm.score.formats import KIND, parse_score_xml, score_format, unpack
from gttm2dm.score.readers.abc import abc_as_musicxml
from gttm2dm.score.readers.abc_lines import abc_lines, abc_tunes
from gttm2dm.score.readers.kern_lines import kern_lines, kern_pieces
from gttm2dm.score.readers.mei import mei_document, mei_movements
from gttm2dm.score.readers.tunes import choose_tune


def tune_numbers(path: PathLike) -> list[int]:
    """Return what `tune` may be for a file, or nothing for a format that holds only one piece.

    A file that cannot be read has none either; reading it says why.
    """
    found, source = score_format(path), os.fspath(path)
    try:
        if found == "abc":
            return [tune.number for tune in abc_tunes(read_bytes(path, KIND), source)]
        if found == "kern":
            return [tune.number for tune in kern_pieces(read_bytes(path, KIND), source)]
        if found == "mei":
            return [tune.number for tune in mei_movements(read_bytes(path, KIND), source)]
    except InputError:
        pass
    return []


def notation_text(path: PathLike, tune: int | str | None = None) -> str:
    """Return one piece as MusicXML, kern or MEI, unpacked and decoded for an engraver."""
    source = os.fspath(path)
    found, data = unpack(read_bytes(path, KIND), source)
    if found == "midi":
        raise InputError(f"{path}: a MIDI file has no notation. Give the score as MusicXML.")
    if found == "kern":
        return "".join(f"{line}\n" for _, line in kern_lines(data, source, tune))
    if found == "mei":
        return mei_document(choose_tune(mei_movements(data, source), tune, source))
    if found == "abc":
        with warnings.catch_warnings(action="ignore"):  # Reading the score has given them.
            return abc_as_musicxml(abc_lines(data, source, tune), source)
    return etree.tostring(parse_score_xml(data, source), encoding="unicode")
