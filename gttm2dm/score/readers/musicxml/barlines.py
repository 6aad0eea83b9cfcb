"""The barlines of MusicXML: repeat signs, endings, and the signs that stand on them."""

import re
from fractions import Fraction

from gttm2dm.common.safe_xml import Element
from gttm2dm.score.marks import Fermata
from gttm2dm.score.playing.repeats import ending_passes
from gttm2dm.score.readers.musicxml.values import keyword, optional_number, text_of
from gttm2dm.score.written import ZERO, Signpost, WrittenBar


def read_barline(barline: Element, bar: WrittenBar, here: Fraction, end: Fraction) -> None:
    """Add a barline to its bar. It stands `here`, and the bar has been read up to `end`."""
    location = keyword(barline, "location") or "right"
    position = {"left": ZERO, "middle": here}.get(location, end)
    signs = bar
    if location == "middle":
        signs = bar.inner_barlines.get(here) or WrittenBar(bar.number)
    for sign in barline:
        if sign.tag == "bar-style" and location != "left":
            signs.double_barline |= bool(re.fullmatch(r"\w+-\w+", text_of(sign)))
        elif sign.tag == "repeat":
            _read_repeat(sign, signs)
        elif sign.tag == "ending" and keyword(sign, "type") == "start":
            signs.ending = ending_passes(sign.get("number", "")) or ending_passes(text_of(sign))
        elif sign.tag == "ending":
            signs.stops_ending = True
        elif sign.tag == "fermata":
            bar.marks.append(Fermata(position, position))
        elif sign.tag == "segno":
            bar.marks.append(Signpost(position, "segno", keyword(barline, "segno")))
        elif sign.tag == "coda":
            bar.marks.append(Signpost(position, "coda", keyword(barline, "coda")))
    if location == "middle" and signs != WrittenBar(bar.number):
        bar.inner_barlines[here] = signs


def _read_repeat(sign: Element, bar: WrittenBar) -> None:
    if keyword(sign, "direction") == "forward":
        bar.starts_repeat = True
    else:
        times = optional_number(sign.get("times"))
        bar.repeat_times = bar.repeat_times or 2 if times is None else int(times)
        bar.repeats_after_jump |= keyword(sign, "after-jump") == "yes"
