"""Completing MusicXML that says how its notes sound but not how they look.

verovio draws and times notes by their values, tuplet marks, accidentals and clefs alone, and files
from converters and from text editors often lack them.
"""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby

from lxml import etree

from gttm2dm.common.safe_xml import Element, parse_xml
from gttm2dm.common.tables import parse_number

_MUSICXML = re.compile(r"(<\?xml[^>]*>\s*)?<score-partwise")
_VALUES = {
    name: Fraction(16, 2**halvings)
    for halvings, name in enumerate(
        ["long", "breve", "whole", "half", "quarter", "eighth", "16th", "32nd", "64th", "128th"]
    )
}
_ACCIDENTALS = {-2: "flat-flat", -1: "flat", 0: "natural", 1: "sharp", 2: "double-sharp"}
_ORDER_OF_SHARPS = "FCGDAEB"
_MOST_STAVES = 8


def completed(text: str) -> str:
    """Return a score's text with what verovio needs added, if it is MusicXML."""
    if not _MUSICXML.match(text):
        return text
    root = parse_xml(text.encode(), "the score", "MusicXML")
    for part in root.iterfind("part"):
        for notes in _timed_notes(part):
            for note, quarters in notes:
                _add_value(note, quarters)
            _mark_tuplets(notes)
        if part.find(".//accidental") is None:
            _add_accidentals(part)
        _add_clefs(part)
        _number_endings(part)
    if len(root.findall("part")) == 1:  # Its name would only take room.
        for name in root.iterfind("part-list/score-part/*"):
            name.set("print-object", "no")
    return etree.tostring(root, encoding="unicode")


def _number(parent: Element, path: str) -> Fraction:
    return parse_number(parent.findtext(path, "").strip()) or Fraction(0)


def _timed_notes(part: Element) -> Iterator[list[tuple[Element, Fraction]]]:
    """Yield each bar's notes and rests with their lengths in quarters."""
    divisions = Fraction(1)
    for measure in part.iterfind("measure"):
        notes = []
        for child in measure:
            divisions = _number(child, "divisions") or divisions
            if child.tag == "note" and (duration := _number(child, "duration")) > 0:
                notes.append((child, duration / divisions))
        yield notes


def _odd_factor(quarters: Fraction) -> int:
    return quarters.denominator // (quarters.denominator & -quarters.denominator)


def _add_value(note: Element, quarters: Fraction) -> None:
    """A rest that has no value is taken to fill its bar, which is right if it is alone there."""
    neighbours = (note.getprevious(), note.getnext())
    is_alone = all(each is None or each.tag != "note" for each in neighbours)
    if note.find("type") is not None or (note.find("rest") is not None and is_alone):
        return
    if (actual := _odd_factor(quarters)) > 1 and note.find("time-modification") is None:
        ratio = etree.SubElement(note, "time-modification")
        etree.SubElement(ratio, "actual-notes").text = str(actual)
        etree.SubElement(ratio, "normal-notes").text = str(2 ** (actual.bit_length() - 1))
    written = quarters * _ratio(note)
    name = next((name for name, value in _VALUES.items() if value <= written), "128th")
    etree.SubElement(note, "type").text = name
    for reach in Fraction(3, 2), Fraction(7, 4):
        if written >= reach * _VALUES[name]:
            etree.SubElement(note, "dot")


def _ratio(note: Element) -> Fraction:
    actual, normal = (_number(note, f"time-modification/{n}-notes") for n in ("actual", "normal"))
    return actual / normal if actual and normal else Fraction(1)


def _mark_tuplets(notes: list[tuple[Element, Fraction]]) -> None:
    """Mark the runs that have no mark: a tuplet ends as soon as it makes a plain length."""
    for note, _ in notes:
        # verovio would take these, which may count in different note values, for the ratio.
        etree.strip_elements(note, "tuplet-actual", "tuplet-normal")
    struck = (each for each in notes if each[0].find("chord") is None)
    for (_, ratio), group in groupby(struck, lambda n: (n[0].findtext("voice"), _ratio(n[0]))):
        run = list(group)
        if ratio == 1 or any(note.find("notations/tuplet") is not None for note, _ in run):
            continue
        first, length = 0, Fraction(0)
        for index, (note, quarters) in enumerate(run):
            length += quarters
            if index > first and (_odd_factor(length) == 1 or index == len(run) - 1):
                for end, kind in (run[first][0], "start"), (note, "stop"):
                    etree.SubElement(_notations(end), "tuplet", type=kind)
                first = index + 1


def _notations(note: Element) -> Element:
    notations = note.find("notations")
    return etree.SubElement(note, "notations") if notations is None else notations


def _add_accidentals(part: Element) -> None:
    fifths = 0
    for measure in part.iterfind("measure"):
        in_force: dict[tuple[str | None, ...], int] = {}
        for child in measure:
            if child.find("key/fifths") is not None:
                fifths = int(_number(child, "key/fifths"))
            step = child.findtext("pitch/step", "").strip()
            if not step or child.find("tie[@type='stop']") is not None:
                continue
            line = child.findtext("staff"), step, child.findtext("pitch/octave")
            in_key = (fifths - _ORDER_OF_SHARPS.find(step) + 6) // 7
            alter = round(_number(child, "pitch/alter"))
            if alter != in_force.get(line, in_key) and alter in _ACCIDENTALS:
                etree.SubElement(child, "accidental").text = _ACCIDENTALS[alter]
            in_force[line] = alter


def _add_clefs(part: Element) -> None:
    opening = part.find("measure/attributes")
    if opening is None or part.find("measure[1]/attributes/clef") is not None:
        return
    for staff in range(1, min(int(_number(opening, "staves")) or 1, _MOST_STAVES) + 1):
        notes = (note for note in part.iter("note") if (_number(note, "staff") or 1) == staff)
        octaves = [octave for note in notes if (octave := _number(note, "pitch/octave"))]
        sign, line = ("F", "4") if sum(octaves) < 3.5 * len(octaves) else ("G", "2")
        clef = etree.SubElement(opening, "clef", number=str(staff))
        etree.SubElement(clef, "sign").text = sign
        etree.SubElement(clef, "line").text = line


def _number_endings(part: Element) -> None:
    """verovio drops an ending whose close does not repeat its number."""
    number = ""
    for ending in part.iter("ending"):
        if ending.get("type") == "start":
            number = ending.get("number", "")
        ending.set("number", number)
