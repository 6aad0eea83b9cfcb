"""The tunes of an ABC file and their lines, tidied and checked."""

import re
from collections.abc import Iterator
from itertools import islice

from gttm2dm.common.errors import InputError, warn
from gttm2dm.common.limits import MAX_NOTES, check_grid
from gttm2dm.score.formats import score_as_text
from gttm2dm.score.readers.tunes import Tune, choose_tune
from gttm2dm.score.size import check_size

FIELD = re.compile(r"[A-Za-z+]:(?![|:])|%")
_OPENING = ("X:1", "U:~=!turn!")
"""A roll is played as a turn, unless the file says otherwise."""
_VOICE = re.compile(r"V: *([^\s\]]+)")
_ONLY_NOTES = re.compile(r"""(?:"[^"\n]*"|![^!\s]*!|%.*|\[\w:[^]\n]{0,99}]|[A-Ga-gzxZ\d\W_])*+""")
_DIVISOR = re.compile(r"[/(]([0-9]{1,5})")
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
    return [*_OPENING, *shared, *_lines(block, source)]


def _lines(block: str, source: str) -> Iterator[str]:
    """Yield a tune's lines. An empty line ends it, unless what follows is music too."""
    in_header = True
    paragraphs = re.split(r"\n\s*\n", block.partition("\n")[2])
    for index, paragraph in enumerate(paragraphs):
        if index and not in_header and not _is_music(paragraph.strip()):
            if any("|" in later for later in paragraphs[index:]):
                warn(
                    f"{source}: the tune ends at the text {paragraph.strip()[:40]!r}, and the bars "
                    "below it are left out. To keep them, start the text's lines with %."
                )
            return
        for line in map(str.strip, paragraph.split("\n")):
            if in_header and re.match(r"[klmqt]:", line):
                line = line[0].upper() + line[1:]
            if not in_header or FIELD.match(line):
                yield line
            in_header &= not line.startswith("K:")


def _is_music(paragraph: str) -> bool:
    """Tell fields, bars and notes from the prose, rules and page numbers between tunes."""
    if "|" in paragraph or FIELD.match(paragraph):
        return True
    return bool(_ONLY_NOTES.fullmatch(paragraph) and re.search("[A-Ga-gz]", paragraph))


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
    check_grid(source, map(int, {found[1] for found in _DIVISOR.finditer(tune)}))
