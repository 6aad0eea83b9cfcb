"""The tunes of an ABC file and their lines, tidied and checked."""

import re
from collections.abc import Iterator
from itertools import islice

from gttm2dm.common.errors import InputError
from gttm2dm.common.limits import MAX_NOTES
from gttm2dm.score.formats import score_as_text
from gttm2dm.score.readers.tunes import Tune, choose_tune
from gttm2dm.score.size import check_size

FIELD = re.compile(r"[A-Za-z+]:(?![|:])|%")
_OPENING = ("X:1", "U:~=!turn!")
"""A roll is played as a turn, unless the file says otherwise."""
_VOICE = re.compile(r"V: *([^\s\]]+)")
_COUNTED = re.compile(
    r'[a-gA-Gxz](?!:[^|:])|"[^"\n]*"|![^!\s]*!|%.*|\n[A-KN-Za-z+]:(?![|:]).*|(?P<barline>\|+)'
    r"|[ZX](?P<bars>[0-9]{1,9})|(?P<absurd>[0-9]{6}|/{12}|[<>]{9})"
)
"""A note or a rest, text that may look like one, a barline, bars of rest, or a wrong length."""


def abc_tunes(data: bytes, source: str) -> list[Tune[tuple[str, str]]]:
    """Return each tune, as the file's own header and the text after its ``X:``."""
    text = score_as_text(data, source)
    check_size(source, bars=text.count("\nX:"), lines=text.count("\n"))
    preamble, *blocks = re.split(r"^[ \t]*[Xx]:(?![|:])", text, flags=re.MULTILINE)
    if not blocks:
        preamble, blocks = "", ["1\n" + preamble]
    labels = [re.match(r"[ \t]*([0-9]{0,9})", block) for block in blocks]
    numbers = [int(label[1] or 0) if label else 0 for label in labels]
    if len(set(numbers)) < len(numbers):
        numbers = list(range(1, len(blocks) + 1))
    titles = (re.search(r"^[ \t]*T:([^%\n]*)", block, re.MULTILINE) for block in blocks)
    return [
        Tune(number, title[1].strip() if title else "", (preamble, block))
        for number, title, block in zip(numbers, titles, blocks, strict=True)
    ]


def abc_lines(data: bytes, source: str, tune: int | str | None) -> list[str]:
    """Return the lines of one tune, below the fields that the file sets for all."""
    preamble, block = choose_tune(abc_tunes(data, source), tune, source)
    _check_size(block, source)
    shared = re.findall(r"^[ \t]*((?:[LMIU]:|%%).*)", preamble, re.MULTILINE)
    return [*_OPENING, *shared, *_lines(block)]


def _lines(block: str) -> Iterator[str]:
    """Yield a tune's lines. An empty line ends it, unless what follows has barlines too."""
    in_header = True
    for index, paragraph in enumerate(re.split(r"\n\s*\n", block.partition("\n")[2])):
        if index and not in_header and "|" not in paragraph and not FIELD.match(paragraph):
            return
        for line in map(str.strip, paragraph.split("\n")):
            if in_header and re.match(r"[klmqt]:", line):
                line = line[0].upper() + line[1:]
            if not in_header or FIELD.match(line):
                yield line
            in_header &= not line.startswith("K:")


def _check_size(tune: str, source: str) -> None:
    """Count notes, rests and bars, no further than the limits."""
    voices = len({found[1] for found in islice(_VOICE.finditer(tune), 1000)}) or 1
    notes = bars = 0
    for found in islice(_COUNTED.finditer(tune), MAX_NOTES + 1):
        if found["absurd"]:
            raise InputError(f"{source}: {found[0]} is too long or short for a note. Correct it.")
        notes += 1
        bars += bool(found["barline"]) + int(found["bars"] or 0)
    check_size(source, notes=notes, bars=bars // voices)
