"""The numbers and note values of MusicXML, checked as they are read."""

import re
from fractions import Fraction
from functools import lru_cache

from gttm2dm.common.safe_xml import Element
from gttm2dm.common.tables import parse_number
from gttm2dm.score.spelling import LETTERS, Spelling

_NOTE_TYPES = (
    "maxima", "long", "breve", "whole", "half", "quarter", "eighth", "16th", "32nd", "64th",
    "128th", "256th", "512th", "1024th",
)  # fmt: skip
_QUARTERS = {name: Fraction(32, 2**index) for index, name in enumerate(_NOTE_TYPES)}

_cached_number = lru_cache(maxsize=4096)(parse_number)


class BadValueError(Exception):
    """An element holds something that it cannot. The document's reader adds the file's name."""

    def __init__(self, element: Element, expected: str) -> None:
        found = repr(text_of(element)[:40]) if text_of(element) else "nothing"
        super().__init__(f"{element.sourceline}: <{element.tag}> holds {found}. Write {expected}.")


def text_of(element: Element | None) -> str:
    """Return an element's text without the space around it, or nothing if it is absent."""
    return "" if element is None or element.text is None else element.text.strip()


def keyword(element: Element, attribute: str) -> str:
    """Return an attribute whose value is one of a few words, in lower case."""
    return element.get(attribute, "").strip().lower()


def optional_number(text: str | None) -> Fraction | None:
    """Return a number that the music can do without, or `None` if `text` is not one."""
    return _cached_number(text.strip()) if text else None


def number(element: Element, low: int, high: int) -> Fraction:
    """Return an element's number, which must lie in a range."""
    value = optional_number(element.text)
    if value is None or not low <= value <= high:
        raise BadValueError(element, f"a number from {low} to {high}")
    return value


def child_number(parent: Element, tag: str, low: int, high: int, default: int = 0) -> int:
    """Return the whole number in a child, or `default` if that is absent or empty."""
    child = parent.find(tag)
    return default if child is None or not text_of(child) else round(number(child, low, high))


@lru_cache(maxsize=256)
def staff_number(text: str | None) -> int:
    """Return the number of a staff, or 0 if `text` names none."""
    return next(iter(whole_numbers(text or "")), 0)


def whole_numbers(text: str) -> list[int]:
    """Return the numbers in a text such as ``3+2`` or ``1, 2``."""
    return [int(digits) for digits in re.findall(r"[0-9]{1,9}", text)]


def note_value(name: str, dots: int = 0) -> Fraction | None:
    """Return the length in quarters of a note type such as ``eighth``."""
    plain = _QUARTERS.get(name.lower())
    return plain and plain * (2 - Fraction(1, 2 ** min(dots, 8)))


def spelling_of(parent: Element, prefix: str = "", *, octave: int | None = None) -> Spelling:
    """Return the pitch in the children ``step``, ``alter`` and ``octave``, named with a prefix."""
    step = parent.find(f"{prefix}step")
    letter = text_of(step).upper()
    if len(letter) != 1 or letter not in LETTERS:
        raise BadValueError(parent if step is None else step, "a <step> from A to G")
    if octave is None:
        octave = child_number(parent, f"{prefix}octave", -1, 10, default=-2)
        if octave == -2:
            raise BadValueError(parent, "an <octave> in it")
    return Spelling.of(letter, child_number(parent, f"{prefix}alter", -3, 3), octave)
