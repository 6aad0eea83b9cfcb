"""MEI, read by converter21 once it is known to be safe XML."""

from typing import Any

from lxml import etree

from gttm2dm.common.safe_xml import Element
from gttm2dm.score.formats import parse_score_xml
from gttm2dm.score.readers.library import converting
from gttm2dm.score.readers.mei_shorthand import simplify
from gttm2dm.score.readers.tunes import Tune, choose_tune
from gttm2dm.score.written import WrittenScore

_NAMESPACE = "{http://www.music-encoding.org/ns/mei}"
_ID = "{http://www.w3.org/XML/1998/namespace}id"


def read_mei(data: bytes, source: str, tune: int | str | None) -> WrittenScore:
    """Return one movement of an MEI file."""
    movement = choose_tune(mei_movements(data, source), tune, source)
    root = movement.getroottree().getroot()
    simplify(movement, source)
    text = mei_document(movement)
    with converting(source, "MEI"):
        from converter21 import MEIConverter

        from gttm2dm.score.readers.streams.score import read_stream

        stream = MEIConverter().parseData(text)
        _imply_accidentals(stream)
    score = read_stream(stream, source, None)
    _follow_expansion(score, movement)
    score.title = _text(root, ".//{*}titleStmt/{*}title")
    score.composer = _text(root, ".//{*}composer") or _text(root, ".//*[@role='composer']")
    return score


def mei_movements(data: bytes, source: str) -> list[Tune[Element]]:
    """Return the ``<score>`` of each movement."""
    # Older files have ids that start with a digit, which lxml refuses under their proper name.
    root = parse_score_xml(data.replace(b" xml:id=", b" xml-id="), source)
    for element in root.iter("{}*"):
        element.tag = _NAMESPACE + element.tag
    movements = root.findall(".//{*}music//{*}score")
    return [Tune(number, _label(each), each) for number, each in enumerate(movements, 1)]


def mei_document(movement: Element) -> str:
    """Move a movement into a document of its own, in version 5, which converter21 accepts."""
    for element in movement.iterfind(".//*[@key.sig]"):
        element.set("keysig", str(element.attrib.pop("key.sig", "")))
    document = parent = etree.Element(
        f"{_NAMESPACE}mei",
        meiversion="5.0",
        nsmap={None: _NAMESPACE.strip("{}")},  # type: ignore[dict-item]
    )
    for tag in ("music", "body", "mdiv"):
        parent = etree.SubElement(parent, _NAMESPACE + tag)
    parent.append(movement)
    return etree.tostring(document, encoding="unicode").replace(" xml-id=", " xml:id=")


def _imply_accidentals(stream: Any) -> None:
    """converter21 leaves a note natural unless it says otherwise, whatever the key or the bar."""
    for part in stream.parts:
        key = None
        for measure in part.getElementsByClass("Measure"):
            earlier: dict[int, float] = {}
            for element in measure.flatten():
                if "KeySignature" in element.classes:
                    key = element
                elif "Note" in element.classes or type(element).__name__ == "Chord":
                    for note in getattr(element, "notes", (element,)):
                        _imply_accidental(note, key, earlier)


def _imply_accidental(note: Any, key: Any, earlier: dict[int, float]) -> None:
    pitch = note.pitch
    if pitch.accidental is None:
        in_key = key.accidentalByStep(pitch.step) if key else None
        pitch.accidental = earlier.get(pitch.diatonicNoteNum, in_key.alter if in_key else 0)
    elif note.tie is None or note.tie.type == "start":
        earlier[pitch.diatonicNoteNum] = pitch.alter


def _label(movement: Element) -> str:
    mdiv = movement.getparent()
    return "" if mdiv is None else mdiv.get("label", "")


def _text(root: Element, path: str) -> str:
    found = root.find(path)
    return "" if found is None else " ".join("".join(map(str, found.itertext())).split())


def _follow_expansion(score: WrittenScore, movement: Element) -> None:
    """Play the sections that the first ``<expansion>`` lists, if they hold every bar."""
    expansion = movement.find(".//{*}expansion[@plist]")
    measures = {measure: index for index, measure in enumerate(movement.iter("{*}measure"))}
    if expansion is None or len(measures) != len(score.bars):
        return
    spans = {}
    for section in movement.iter("{*}section", "{*}ending"):
        if inside := [measures[measure] for measure in section.iter("{*}measure")]:
            spans[f"#{section.get('xml-id') or section.get(_ID)}"] = range(
                inside[0], inside[-1] + 1
            )
    sections = [spans.get(name, range(0)) for name in expansion.get("plist", "").split()]
    if all(sections) and len(set().union(*set(sections))) == len(measures):
        score.sections, score.sections_list_repeats = sections, True
