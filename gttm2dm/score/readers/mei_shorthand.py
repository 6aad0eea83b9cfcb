"""Rewriting what converter21 would skip in MEI into what it reads."""

import copy
from itertools import islice

from lxml import etree

from gttm2dm.common.errors import warn
from gttm2dm.common.safe_xml import Element
from gttm2dm.common.tables import parse_number
from gttm2dm.score.size import check_size

_REPEAT_MARKS = {
    "segno": "segno", "coda": "coda", "fine": "Fine", "dalSegno": "D.S.", "daCapo": "D.C.",
}  # fmt: skip


def simplify(movement: Element, source: str) -> None:
    """Change a ``<score>`` in place."""
    _spell_out_repeat_marks(movement)
    _spell_out_tempos(movement)
    _settle_gestures(movement)
    _write_out_bar_repeats(movement, source)
    _write_out_rests(movement, source)


def _spell_out_repeat_marks(movement: Element) -> None:
    for mark in movement.findall(".//{*}repeatMark"):
        mark.tag = _sibling_tag(mark, "dir")
        if not "".join(map(str, mark.itertext())).strip():
            mark.text = _REPEAT_MARKS.get(mark.get("func", ""))


def _spell_out_tempos(movement: Element) -> None:
    """Add a metronome mark in words for each tempo that is given in attributes."""
    bar = movement.find(".//{*}measure")
    opening = movement.findall("{*}scoreDef")[:1]
    for mark in (*movement.findall(".//{*}tempo"), *opening):
        tempo, parent = _quarters_per_minute(mark), bar if mark in opening else mark.getparent()
        if tempo and parent is not None:
            place = {name: mark.get(name, "") for name in ("tstamp", "startid") if mark.get(name)}
            words = etree.SubElement(parent, _sibling_tag(mark, "dir"), place or {"tstamp": "1"})
            words.set("staff", (mark.get("staff", "").split() or ["1"])[0])
            words.text = f"quarter = {tempo:.3f}"
            mark.attrib.pop("midi.bpm", "")


def _quarters_per_minute(mark: Element) -> float:
    played, beats, unit, dots = (
        float(parse_number(mark.get(name, "")) or 0)
        for name in ("midi.bpm", "mm", "mm.unit", "mm.dots")
    )
    return played or beats * 4 / (unit or 4) * (1.5 if dots else 1)


def _settle_gestures(movement: Element) -> None:
    """Keep written lengths. Where notes give their sounding octave, drop the octave lines."""
    for element in movement.iterfind(".//*[@dur]"):
        for name in ("dur.ges", "dots.ges"):
            element.attrib.pop(name, "")
    notes = movement.findall(".//{*}note[@oct.ges]")
    for note in notes:
        note.set("oct", str(note.attrib.pop("oct.ges", "")))
    if notes:
        etree.strip_elements(movement, "{*}octave")


def _write_out_bar_repeats(movement: Element, source: str) -> None:
    if (
        next(movement.iter("{*}beatRpt", "{*}halfmRpt", "{*}mRpt2", "{*}multiRpt"), None)
        is not None
    ):
        warn(f"{source}: signs that repeat a beat or several bars are not played. Write them out.")
    before: dict[tuple[str | None, int], Element] = {}
    copied = 0
    for staff in movement.findall(".//{*}staff"):
        for index, layer in enumerate(staff.findall("{*}layer")):
            model = before.get((staff.get("n"), index))
            if model is not None and layer.find("{*}mRpt") is not None:
                copied += sum(1 for _ in model.iter())
                check_size(source, notes=copied)
                layer[:] = map(_anonymous_copy, model)
            before[staff.get("n"), index] = layer


def _write_out_rests(movement: Element, source: str) -> None:
    bars = 0
    for bar in movement.findall(".//{*}measure"):
        rests = bar.findall(".//{*}multiRest")
        count = max((int(parse_number(rest.get("num", "")) or 1) for rest in rests), default=1)
        bars += max(count, 1)
        check_size(source, bars=bars)
        for rest in rests:
            rest.tag = _sibling_tag(rest, "mRest")
        for _ in range(count - 1):
            silent = etree.Element(bar.tag, n=bar.get("n", ""))
            silent.extend(map(_anonymous_copy, bar.findall("{*}staff")))
            bar.addnext(silent)
        if count > 1 and (after := list(islice(bar.itersiblings(), count - 1))):
            after[-1].set("right", str(bar.attrib.pop("right", "single")))


def _anonymous_copy(element: Element) -> Element:
    duplicate = copy.deepcopy(element)
    etree.strip_attributes(duplicate, "xml-id", "{*}id")
    return duplicate


def _sibling_tag(element: Element, name: str) -> str:
    """Return a tag in the same namespace as an element's."""
    return etree.QName(etree.QName(element).namespace, name).text
