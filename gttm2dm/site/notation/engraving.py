"""Engraving a score with verovio, a system at a time."""

import faulthandler
import re
from collections.abc import Iterator
from typing import Any

from gttm2dm.common.errors import InputError
from gttm2dm.common.safe_xml import Element, parse_xml
from gttm2dm.score.model import Score
from gttm2dm.site.notation.cleaning import classes_of, clean_markup, clean_symbols
from gttm2dm.site.notation.completing import completed
from gttm2dm.site.notation.matching import Engraved, match_notes
from gttm2dm.site.notation.sheet import MARGIN, WIDTHS, Head, Sheet, System

_UNITS_PER_PIXEL = 10
_HEAD_WIDTH = 230
_STANDARD_ERROR = 2
_LEAST_PATIENCE_SECONDS, _PATIENCE_SECONDS_PER_NOTE = 120, 0.05
_OPTIONS = {
    "systemMaxPerPage": 1,
    "pageHeight": 60_000,
    "adjustPageHeight": True,
    "pageMarginTop": 10,
    "pageMarginBottom": 10,
    "pageMarginLeft": MARGIN // _UNITS_PER_PIXEL,
    "pageMarginRight": 10,
    "spacingStaff": 8,
    "minLastJustification": 0.5,
    "header": "none",
    "footer": "none",
    "expandNever": True,
    "xmlIdSeed": 1,
    "smuflTextFont": "none",
    "svgFormatRaw": True,
    "svgAdditionalAttribute": ["note@grace", "chord@grace", "note@pname", "note@oct"],
}
_NUMBER = re.compile(r"-?\d+")


def engrave(text: str, score: Score) -> Sheet:
    """Return the sheet for a score file's `text`, or raise `InputError` with the reason.

    verovio can crash or hang on a strange file, so run this in a process that may die.
    """
    seconds = _LEAST_PATIENCE_SECONDS + _PATIENCE_SECONDS_PER_NOTE * len(score.notes)
    faulthandler.dump_traceback_later(seconds, exit=True, file=_STANDARD_ERROR)
    try:
        return _engrave(_loaded(text), score)
    finally:
        faulthandler.cancel_dump_traceback_later()


def _loaded(text: str) -> Any:
    import verovio

    toolkit = verovio.toolkit()
    toolkit.setOptions({**_OPTIONS, "pageWidth": WIDTHS["wide"] // _UNITS_PER_PIXEL})
    if not toolkit.loadData(completed(text)) or not toolkit.getPageCount():
        raise InputError("verovio cannot read the file")
    return toolkit


def _engrave(toolkit: Any, score: Score) -> Sheet:
    wide = _pages(toolkit)
    timemap = toolkit.renderToTimemap({"includeMeasures": True})
    placed = match_notes(*_engraved_notes(wide, timemap), score)
    numbers = {name: number for number, name in enumerate(placed)}
    toolkit.setOptions({"pageWidth": WIDTHS["narrow"] // _UNITS_PER_PIXEL})
    toolkit.redoLayout()
    layouts = {"wide": wide, "narrow": _pages(toolkit)}
    symbols = dict(s for pages in layouts.values() for page in pages for s in clean_symbols(page))
    return Sheet(
        is_engraved=True,
        symbols="".join(symbols[code] for code in sorted(symbols)),
        notes=list(placed.values()),
        layouts={name: [_system(p, numbers) for p in pages] for name, pages in layouts.items()},
    )


def _pages(toolkit: Any) -> list[Element]:
    pages = (toolkit.renderToSVG(number + 1) for number in range(toolkit.getPageCount()))
    return [parse_xml(page.encode(), "verovio's output", "SVG") for page in pages]


def _groups(parent: Element, kind: str) -> Iterator[Element]:
    return (group for group in parent.iter("{*}g") if classes_of(group)[:1] == [kind])


def _engraved_notes(
    pages: list[Element], timemap: list[dict[str, Any]]
) -> tuple[list[Engraved], list[float]]:
    """Return the notes other than grace notes, and where each measure starts."""
    starts, ends = (
        {name: event["qstamp"] for event in timemap for name in event.get(key, ())}
        for key in ("on", "off")
    )
    barlines = {event["measureOn"]: event["qstamp"] for event in timemap if "measureOn" in event}
    notes: list[Engraved] = []
    measure_starts: list[float] = []
    for measure in (measure for page in pages for measure in _groups(page, "measure")):
        graces = {
            note.get("id")
            for group in measure.iterfind(".//*[@data-grace]")
            for note in _groups(group, "note")
        }
        for note in _groups(measure, "note"):
            if (name := note.get("id", "")) in starts and name in ends and name not in graces:
                step = note.get("data-pname", "").upper() + note.get("data-oct", "")
                times = starts[name], ends[name]
                notes.append(Engraved(name, len(measure_starts), *times, step, bool(graces)))
        # A measure of no length shares its event with the next one, and is not named there.
        previous = measure_starts[-1] if measure_starts else 0.0
        measure_starts.append(barlines.get(measure.get("id"), previous))
    return notes, measure_starts


def _system(page: Element, numbers: dict[str, int]) -> System:
    drawing = page.findall("{*}svg")[0]
    heads: list[Head] = []
    for note in _groups(drawing, "note"):
        glyph = note.find("{*}g[@class='notehead']/{*}use")
        if glyph is not None and (name := note.get("id", "")) in numbers:
            left = MARGIN + _numbers(glyph, "transform")[0]
            heads.append((numbers[name], left, left + _HEAD_WIDTH))
    lines = (line for staff in _groups(drawing, "staff") for line in staff.iterfind("{*}path"))
    return System(
        svg="".join(clean_markup(child, numbers) for child in drawing),
        height=_numbers(drawing, "viewBox")[3],
        right=MARGIN + max((_numbers(line, "d")[2] for line in lines), default=0),
        heads=heads,
    )


def _numbers(element: Element, attribute: str) -> list[int]:
    return [int(number) for number in _NUMBER.findall(element.get(attribute, ""))]
