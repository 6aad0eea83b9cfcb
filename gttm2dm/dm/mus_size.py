"""Refusing a ``.mus`` score that is too long from a count of its words, far sooner than parsing."""

import re
from collections import Counter
from itertools import islice

from gttm2dm.common.limits import MAX_NOTES
from gttm2dm.score.size import check_size

_SLOW_TO_READ_LENGTH = 500_000
_NOTE = re.compile(r"n\s*+\(")
_BAR = re.compile(r"bar [0-9]")
_LENGTH = re.compile(r" ([0-9]{1,9})/([1-9][0-9]{0,8})\)")
_COMMENT = re.compile(r";.*")
_TUPLET_OR_BLOCK_COMMENT = re.compile(r"t(uple)?\s+[(0-9]|#\|")


def check_mus_size(text: str, source: str) -> None:
    """Raise `InputError` if the notes, or the mean track's bars or length, are over a limit."""
    if len(text) < _SLOW_TO_READ_LENGTH:
        return
    text = _COMMENT.sub("", text).lower()
    check_size(source, notes=sum(1 for _ in islice(_NOTE.finditer(text), MAX_NOTES + 1)))
    if tracks := text.count("mono-track"):
        check_size(source, bars=len(_BAR.findall(text)) // tracks)
    if tracks and not _TUPLET_OR_BLOCK_COMMENT.search(text):  # Either would make the sum too long.
        lengths = Counter(match.groups() for match in islice(_LENGTH.finditer(text), MAX_NOTES))
        wholes = sum(count * int(top) / int(bottom) for (top, bottom), count in lengths.items())
        check_size(source, quarters=int(4 * wholes / tracks))
