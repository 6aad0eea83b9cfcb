"""Names for files and folders that are safe in a URL and on any file system."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import count

from gttm2dm.site.building.digests import digest

_LONGEST = 60
_WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|com\d|lpt\d")


def slug(text: str) -> str:
    """Return `text` in lower-case ASCII. A digest stands in for what cannot be spelt so.

    >>> slug("Für Elise (WoO 59)")
    'fur-elise-woo-59'
    """
    letters = "".join(
        each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each)
    )
    name = re.sub(r"[^a-z0-9_]+", "-", letters.lower()).strip("-")
    loses = len(name) > _LONGEST or any(each.isalnum() and not each.isascii() for each in letters)
    if loses or not name or _WINDOWS_DEVICE.fullmatch(name):
        return f"{name[:_LONGEST]}-{digest(letters)[:6]}".lstrip("-")
    return name


def distinct(names: Iterable[str]) -> list[str]:
    """Return the names, with a number after each that has come before.

    >>> distinct(["ts", "pr", "ts"])
    ['ts', 'pr', 'ts-2']
    """
    taken: dict[str, None] = {}
    for name in names:
        candidates = (name if number == 1 else f"{name}-{number}" for number in count(1))
        taken[next(each for each in candidates if each not in taken)] = None
    return list(taken)


def natural_order(text: str) -> list[tuple[int, str]]:
    """A sorting key under which piece 9 comes before piece 10."""
    parts = re.findall(r"([0-9]{0,18})([^0-9]*)", text.casefold())
    return [(int(digits) if digits else -1, rest) for digits, rest in parts]
