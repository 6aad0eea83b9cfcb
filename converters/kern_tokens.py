"""Pitches and lengths as the original kern2dm spells them, mistakes included."""

import re
from fractions import Fraction
from functools import lru_cache
from math import floor

NO_PITCH = "Db819"
"""What the original prints for a note without a pitch."""

_PITCH = re.compile(r"[^A-Ga-gRr]*(([A-Ga-g])\2*)(.{0,2})")
_TOLERANCE = 0.001
_LARGEST_TERM = 256


def note_name(token: str) -> str | None:
    """Return the name of the first pitch in a token, if there is one.

    >>> note_name("4cc#"), note_name("8BB-L")
    ('C#5', 'Bb2')
    """
    pitch = _PITCH.match(token)
    if pitch is None:
        return None
    run, letter, after = pitch.groups()
    sharps = after.count("#") - after.count("-")
    octave = 3 + len(run) if letter.islower() else 4 - len(run)
    return f"{letter.upper()}{'#' * sharps}{'b' * -sharps}{octave}"


def printed_names(token: str) -> list[str]:
    """Return the names that the original prints for a note or a chord."""
    return [note_name(note) or NO_PITCH for note in token.split(" ") if note] or [NO_PITCH]


def noteheads(token: str) -> list[str]:
    """Return the notes of a token, without its rests."""
    return [note for note in token.split(" ") if "r" not in note and note_name(note)]


@lru_cache(maxsize=1024)
def length_text(length_quarters: Fraction) -> str:
    """Return whole notes as the first ratio within 0.001, which for short notes is the wrong one.

    >>> length_text(Fraction(3, 2)), length_text(Fraction(1, 16))
    ('3/8', '1/61')
    """
    wholes = floor(length_quarters / 4)
    remainder = float(length_quarters) / 4 - wholes
    if remainder < _TOLERANCE:
        return str(wholes)
    for top in range(1, _LARGEST_TERM + 1):
        for bottom in range(2, _LARGEST_TERM + 1):
            if abs(top / bottom - remainder) < _TOLERANCE:
                return f"{top + wholes * bottom}/{bottom}"
    return ""
