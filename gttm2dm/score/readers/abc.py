"""ABC, turned into MusicXML by the abc2xml that comes with converter21."""

import re
import sys
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, pairwise, takewhile
from typing import Any
from xml.etree.ElementTree import tostring

from gttm2dm.common.errors import InputError, warn
from gttm2dm.common.limits import MAX_BARS, MAX_NOTES
from gttm2dm.score.formats import score_as_text
from gttm2dm.score.marks import Words
from gttm2dm.score.readers.library import converting
from gttm2dm.score.readers.musicxml.document import read_musicxml
from gttm2dm.score.readers.tunes import Tune, choose_tune
from gttm2dm.score.size import check_size
from gttm2dm.score.written import WrittenBar, WrittenScore

_FIELD = re.compile(r"[A-Za-z+]:(?![|:])|%")
_OPENING = ("X:1", "U:~=!turn!")
"""A roll is played as a turn, unless the file says otherwise."""
_NOT_NOTES = re.compile(r'"[^"]*"|![^!\s]*!|\[[A-Za-z]:[^\]]*\]|%.*')
_FORM_WORDS = re.compile(r'"(?=(D\.? ?[CS]\b|Da ?capo|Dal ?segno|Fine|Coda)[^"|]*")', re.IGNORECASE)
"""These are often written as chord symbols, and would be read as such."""
_SECTION = "\u2063"
"""An invisible character that marks a part's label on its way through MusicXML."""
_DECORATIONS = {
    "!D.C.alfine!": '"^D.C. al Fine"', "!D.C.alcoda!": '"^D.C. al Coda"',
    "!D.S.alfine!": '"^D.S. al Fine"', "!D.S.alcoda!": '"^D.S. al Coda"',
    "!emphasis!": "!accent!", "!roll!": "!turn!",
}  # fmt: skip
_LOSSES = {
    "**misplaced symbol": "this is not ABC and is skipped",
    "error in M": "the meter is not understood and 4/4 is used",
    "error in broken rhythm": "a > or < has no note before it",
    "illegal unit length": "the L: field is not understood and 1/8 is used",
    "L": "the L: field is not understood and 1/8 is used",
    "duration too small": "a very short note is lengthened",
}


def read_abc(data: bytes, source: str, tune: int | str | None) -> WrittenScore:
    """Return one tune of an ABC file."""
    lines = choose_tune(abc_tunes(data, source), tune, source)
    score = read_musicxml(abc_as_musicxml(lines, source).encode(), source)
    _drop_empty_bars(score)
    header = takewhile(lambda line: not line.startswith("K:"), lines)
    _order_parts(score, next((line[2:] for line in header if line.startswith("P:")), ""))
    return score


def abc_tunes(data: bytes, source: str) -> list[Tune[list[str]]]:
    """Return the lines of each tune, below the fields of the file's own header."""
    text = score_as_text(data, source)
    check_size(source, bars=text.count("\nX:"))
    preamble, *blocks = re.split(r"^[ \t]*[Xx]:(?![|:])", text, flags=re.MULTILINE)
    if not blocks:
        preamble, blocks = "", ["1\n" + preamble]
    shared = [line for line in map(str.strip, preamble.split("\n")) if re.match("[LMIU]:|%%", line)]
    labels = [re.match(r"[ \t]*([0-9]{0,9})", block) for block in blocks]
    numbers = [int(label[1] or 0) if label else 0 for label in labels]
    if len(set(numbers)) < len(numbers):
        numbers = list(range(1, len(blocks) + 1))
    titles = (re.search(r"^[ \t]*T:([^%\n]*)", block, re.MULTILINE) for block in blocks)
    return [
        Tune(number, title[1].strip() if title else "", [*_OPENING, *shared, *_lines(block)])
        for number, title, block in zip(numbers, titles, blocks, strict=True)
    ]


def abc_as_musicxml(lines: list[str], source: str) -> str:
    """Return a tune as MusicXML, with a warning for whatever is skipped."""
    header_length = next((i for i, line in enumerate(lines, 1) if line.startswith("K:")), None)
    if header_length is None:
        raise InputError(f"{source}: the tune has no K: line. End its header with one, as in K:G.")
    header, body = lines[:header_length], lines[header_length:]
    _check_size(body, source)
    with converting(source, "ABC"):
        musicxml, messages = _convert("\n".join([*header, *map(_prepared, body), ""]))
    warned = set()
    for message, context in pairwise(messages):
        cause, _, detail = message.removeprefix("-- ").partition(":")
        if cause in _LOSSES and cause not in warned:
            warned.add(cause)
            place = f" in {context.strip()!r}" if "symbol" in cause else ""
            warn(f"{source}: {_LOSSES[cause]}: {detail.strip()[:40]}{place}")
    return musicxml


def _lines(block: str) -> Iterator[str]:
    """Yield a tune's lines. An empty line ends it, unless what follows has barlines too."""
    in_header = True
    for index, paragraph in enumerate(re.split(r"\n\s*\n", block.partition("\n")[2])):
        if index and not in_header and "|" not in paragraph and not _FIELD.match(paragraph):
            return
        for line in map(str.strip, paragraph.split("\n")):
            if in_header and re.match(r"[klmqt]:", line):
                line = line[0].upper() + line[1:]
            if not in_header or _FIELD.match(line):
                yield line
            in_header &= not line.startswith("K:")


def _check_size(body: list[str], source: str) -> None:
    music = _NOT_NOTES.sub("", "\n".join(line for line in body if not _FIELD.match(line)))
    if absurd := re.search(r"[0-9]{6}|/{12}|[<>]{9}", music):
        raise InputError(f"{source}: {absurd[0]} is beyond the limit for a length. Correct it.")
    voices = len({line[2:].split()[0] for line in body if re.match(r"V:\s*\S", line)}) or 1
    notes = sum(1 for _ in islice(re.finditer("[a-gA-G]", music), MAX_NOTES + 1))
    barlines = sum(1 for _ in islice(re.finditer(r"\|+", music), MAX_BARS * voices + voices))
    rests = sum(int(count) for count in re.findall(r"[ZX]([0-9]+)", music))
    check_size(source, notes=notes, bars=(barlines + rests) // voices)


def _prepared(line: str) -> str:
    if line.startswith("P:"):
        line = f"[{line.partition('%')[0].strip()}]\\"
    if not _FIELD.match(line):
        line = _FORM_WORDS.sub(r'"^', line.replace("`", ""))
        line = re.sub(r"^(?=\w:)", "y", line)  # A spacer keeps "c:|" from being taken for a field.
    for decoration, replacement in _DECORATIONS.items():
        line = line.replace(decoration, replacement)
    return re.sub(r"\[P:\s*([A-Z])\s*\]", rf"[P:{_SECTION}\1]", line)


def _convert(text: str) -> tuple[str, list[str]]:
    """Return MusicXML and abc2xml's messages.

    Its own entry point would read any file that ``%%abc-include`` names, so it is not used.
    """
    from converter21.abc import abc2xml

    module: Any = abc2xml
    module.eval = _sum_of_beats  # It hands the M: field to eval, which would run it as Python.
    module.getInfo()
    depth = sys.getrecursionlimit()
    sys.setrecursionlimit(max(depth, 10_000))
    try:
        root = module.MusicXml().parse(text, rOpt=True)
    finally:
        sys.setrecursionlimit(depth)
    messages = module.getInfo().split("\n")
    if any("cannot parse" in message for message in messages):
        raise ValueError("its notes do not follow the ABC standard")
    for direction in root.iter("direction"):  # It makes up a number for a tempo word.
        if direction.find(".//metronome") is None and direction.find(".//words") is not None:
            for sound in direction.iter("sound"):
                sound.attrib.pop("tempo", None)
    for rehearsal in root.iter("rehearsal"):
        if (rehearsal.text or "").startswith(_SECTION):
            rehearsal.tag = "words"
    return tostring(root, encoding="unicode"), messages


def _sum_of_beats(beats: str) -> int:
    return sum(int(term) for term in beats.strip("() ").split("+"))


def _drop_empty_bars(score: WrittenScore) -> None:
    """Two barlines in a row, as where a line ends and the next begins, enclose no bar."""
    kept: list[WrittenBar] = []
    for bar, after in zip(score.bars, [*score.bars[1:], None], strict=False):
        if bar.filled_quarters or bar.rest_quarters or bar.notes:
            kept.append(bar)
            continue
        if after:
            after.meter, after.key = after.meter or bar.meter, after.key or bar.key
            after.starts_repeat |= bar.starts_repeat
            after.ending = after.ending or bar.ending
            after.marks[:0] = bar.marks
        if kept:
            kept[-1].repeat_times = kept[-1].repeat_times or bar.repeat_times
            kept[-1].stops_ending |= bar.stops_ending
            if not after:
                end = kept[-1].filled_quarters
                kept[-1].marks += [replace(mark, onset_quarters=end) for mark in bar.marks]
    score.bars = kept


def _order_parts(score: WrittenScore, order: str) -> None:
    """Follow a header such as ``P:A2(BC)2``, if the body has those parts."""
    firsts: dict[str, int] = {"": 0}
    for index, bar in enumerate(score.bars):
        for mark in list(bar.marks):
            if isinstance(mark, Words) and mark.text.startswith(_SECTION):
                at_end = mark.onset_quarters >= bar.filled_quarters
                firsts.setdefault(mark.text[1:], index + at_end)
                bar.marks.remove(mark)
    names = _expanded(re.sub(r"[.\s]|%.*", "", order), score.source)
    if names and set(names) <= set(firsts):
        score.play_sections(firsts, names)


def _expanded(order: str, source: str) -> str:
    groups = [""]
    for opens, name, closes, times in re.findall(
        r"(\()|(?:([^()0-9])|(\)))([0-9]{0,9})", order[:200]
    ):
        if opens:
            groups.append("")
            continue
        names = groups.pop() if closes and len(groups) > 1 else name
        check_size(source, bars=len(groups[-1]) + len(names) * int(times or 1), unfolded=True)
        groups[-1] += names * int(times or 1)
    return "".join(groups)
