"""ABC, turned into MusicXML by the abc2xml that comes with converter21."""

import re
import sys
from dataclasses import replace
from itertools import pairwise, takewhile
from typing import Any
from xml.etree.ElementTree import tostring

from gttm2dm.common.errors import InputError, warn
from gttm2dm.score.marks import Words
from gttm2dm.score.playing.division import divide_by_meter
from gttm2dm.score.readers.abc_lines import FIELD, abc_lines
from gttm2dm.score.readers.library import converting
from gttm2dm.score.readers.musicxml.document import read_musicxml
from gttm2dm.score.size import check_size
from gttm2dm.score.written import WrittenBar, WrittenScore

_FORM_WORDS = re.compile(r'"(?=(D\.? ?[CS]\b|Da ?capo|Dal ?segno|Fine|Coda)[^"|]*")', re.IGNORECASE)
"""These are often written as chord symbols, and would be read as such."""
_MANY_TIMES = re.compile(r"(?<![|:])(:{2,9})\|(?![|:])")
"""``::|`` closes a passage that is played three times."""
_SECTION = "\u2063"
"""An invisible character that marks a part's label on its way through MusicXML."""
_DECORATIONS = {
    "!D.C.alfine!": '"^D.C. al Fine"', "!D.C.alcoda!": '"^D.C. al Coda"',
    "!D.S.alfine!": '"^D.S. al Fine"', "!D.S.alcoda!": '"^D.S. al Coda"',
    "!emphasis!": "!accent!", "!roll!": "!turn!", "!invertedfermata!": "!fermata!",
}  # fmt: skip
_LOSSES = {
    "**misplaced symbol": "this is not ABC and is skipped",
    "error in M": "the meter is not understood and 4/4 is used",
    "error in broken rhythm": "a > or < has no note before it",
    "illegal unit length": "the L: field is not understood and 1/8 is used",
    "L": "the L: field is not understood and 1/8 is used",
    "unhandled note decorations": "this sign is not played",
    "duration too small": "a very short note is lengthened",
}


def read_abc(data: bytes, source: str, tune: int | str | None) -> WrittenScore:
    """Return one tune of an ABC file."""
    lines = abc_lines(data, source, tune)
    score = read_musicxml(abc_as_musicxml(lines, source).encode(), source)
    _drop_empty_bars(score)
    if len(score.bars) == 1:
        divide_by_meter(score)
    header = takewhile(lambda line: not line.startswith("K:"), lines)
    _order_parts(score, next((line[2:] for line in header if line.startswith("P:")), ""))
    return score


def abc_as_musicxml(lines: list[str], source: str) -> str:
    """Return a tune as MusicXML, with a warning for whatever is skipped."""
    header_length = next((i for i, line in enumerate(lines, 1) if line.startswith("K:")), None)
    if header_length is None:
        raise InputError(f"{source}: the tune has no K: line. End its header with one, as in K:G.")
    header, body = lines[:header_length], lines[header_length:]
    if any(re.match("(%%|I:)abc-include", line) for line in lines):
        warn(f"{source}: other files are never included. Paste the text in if the tune needs it.")
    if any(re.match("(%%|I:)propagate-accidentals +(not|pitch)", line) for line in lines):
        warn(f"{source}: an accidental holds for its bar and octave, whatever the file asks for.")
    with converting(source, "ABC"):
        musicxml, messages = _convert(
            "\n".join([*map(_with_pipe_key, header), *map(_prepared, body), ""])
        )
    warned = set()
    for message, context in pairwise(messages):
        cause, _, detail = message.removeprefix("-- ").partition(":")
        if cause in _LOSSES and cause not in warned:
            warned.add(cause)
            place = f" in {context.strip()!r}" if "symbol" in cause else ""
            warn(f"{source}: {_LOSSES[cause]}: {detail.strip()[:40]}{place}")
    return musicxml


def _with_pipe_key(line: str) -> str:
    """The Highland pipes have F sharp and C sharp, whether or not the key shows them."""
    return re.sub(r"(^|\[)K: *H[Pp]\b", r"\1K:Amix", line)


def _prepared(line: str) -> str:
    line = _with_pipe_key(line)
    if line.startswith("P:"):
        line = f"[{line.partition('%')[0].strip()}]\\"
    if not FIELD.match(line):
        line = _FORM_WORDS.sub(r'"^', line.replace("`", ""))
        line = _MANY_TIMES.sub(lambda sign: f'"^{len(sign[1]) + 1}x"y:|', line)
        line = re.sub(r"\|:{2,}(?![|:])", "|:", line)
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
