"""MEI, read by converter21 once it is known to be safe XML."""

from lxml import etree

from gttm2dm.common.safe_xml import Element
from gttm2dm.score.formats import parse_score_xml
from gttm2dm.score.readers.library import converting
from gttm2dm.score.readers.tunes import Tune, choose_tune
from gttm2dm.score.written import WrittenScore

_NAMESPACE = "{http://www.music-encoding.org/ns/mei}"
_REPEAT_MARKS = {
    "segno": "segno", "coda": "coda", "fine": "Fine", "dalSegno": "D.S.", "daCapo": "D.C.",
}  # fmt: skip


def read_mei(data: bytes, source: str, tune: int | str | None) -> WrittenScore:
    """Return one movement of an MEI file."""
    root = parse_score_xml(data, source)
    for element in root.iter("{}*"):
        element.tag = _NAMESPACE + element.tag
    movements = root.findall(".//{*}music//{*}mdiv/{*}score")
    tunes = [Tune(number, _label(each), each) for number, each in enumerate(movements, 1)]
    chosen = choose_tune(tunes, tune, source)
    _spell_out_repeat_marks(chosen)
    _sound_gestural_octaves(chosen)
    document = etree.Element(f"{_NAMESPACE}mei", meiversion=root.get("meiversion", "5.0"))
    parent = document
    for tag in ("music", "body", "mdiv"):
        parent = etree.SubElement(parent, _NAMESPACE + tag)
    parent.append(chosen)
    with converting(source, "MEI"):
        from converter21 import MEIConverter

        from gttm2dm.score.readers.streams.score import read_stream

        stream = MEIConverter().parseData(etree.tostring(document, encoding="unicode"))
    score = read_stream(stream, source, None)
    score.title = _text(root, ".//{*}titleStmt/{*}title")
    score.composer = _text(root, ".//{*}composer") or _text(root, ".//*[@role='composer']")
    return score


def _label(movement: Element) -> str:
    mdiv = movement.getparent()
    return "" if mdiv is None else mdiv.get("label", "")


def _text(root: Element, path: str) -> str:
    found = root.find(path)
    return "" if found is None else " ".join("".join(map(str, found.itertext())).split())


def _spell_out_repeat_marks(movement: Element) -> None:
    """converter21 skips ``<repeatMark>``, so each becomes a direction in words."""
    for mark in movement.iter(f"{_NAMESPACE}repeatMark"):
        mark.tag = f"{_NAMESPACE}dir"
        if not _text(mark, "."):
            mark.text = _REPEAT_MARKS.get(mark.get("func", ""))


def _sound_gestural_octaves(movement: Element) -> None:
    """Where notes give their sounding octave, that settles what octave lines do."""
    notes = movement.findall(f".//{_NAMESPACE}note[@oct.ges]")
    for note in notes:
        note.set("oct", str(note.attrib.pop("oct.ges", "")))
    if notes:
        etree.strip_elements(movement, f"{_NAMESPACE}octave")
