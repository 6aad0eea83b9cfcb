"""Pitches as they are spelt: letter, accidental and octave."""

from functools import cache
from typing import NamedTuple, TypeAlias

LETTERS = "CDEFGAB"
_SEMITONES = (0, 2, 4, 5, 7, 9, 11)
_SHARP_ORDER = "FCGDAEB"

KeyAlters: TypeAlias = tuple[int, ...]
"""What a key signature does to each letter from C to B, in semitones."""


class Spelling(NamedTuple):
    """A degree, counted in letters from C0, and its accidental in semitones."""

    degree: int
    alter: int = 0

    @classmethod
    def of(cls, letter: str, alter: int, octave: int) -> "Spelling":
        return cls(7 * octave + LETTERS.index(letter), alter)

    @property
    def pitch(self) -> int:
        """The MIDI number."""
        octave, step = divmod(self.degree, 7)
        return 12 * (octave + 1) + _SEMITONES[step] + self.alter

    @property
    def name_without_octave(self) -> str:
        return LETTERS[self.degree % 7] + "#" * self.alter + "b" * -self.alter

    @property
    def name(self) -> str:
        return f"{self.name_without_octave}{self.degree // 7}"

    def transposed(self, interval: "Interval") -> "Spelling":
        """Return the pitch an interval away, respelt if it would take a triple accidental."""
        pitch = self.pitch + interval.semitones
        degree = self.degree + interval.degrees
        alter = pitch - Spelling(degree).pitch
        return Spelling(degree, alter) if abs(alter) <= 2 else spell(pitch, alter)


class Interval(NamedTuple):
    """A distance upwards, in letters and in semitones."""

    degrees: int = 0
    semitones: int = 0

    @property
    def fifths(self) -> int:
        """The sharps that it adds to a key signature."""
        return 7 * self.semitones - 12 * self.degrees


def spell(pitch: int, key_fifths: int = 0) -> Spelling:
    """Return the spelling of a MIDI number that lies nearest to a key on the line of fifths.

    >>> spell(70, -1).name, spell(70, 5).name
    ('Bb4', 'A#4')
    """
    flattest = key_fifths - 3
    alter, step = divmod(flattest + (7 * pitch - flattest) % 12 + 1, 7)
    return Spelling.of(_SHARP_ORDER[step], alter, (pitch - alter) // 12 - 1)


@cache
def key_alters(fifths: int) -> KeyAlters:
    """Return what the key signature of so many sharps, or flats if negative, does."""
    return tuple((fifths + 6 - _SHARP_ORDER.index(letter)) // 7 for letter in LETTERS)


def usual_key(fifths: int) -> int:
    """Return the same key with at most seven sharps or flats."""
    return fifths if abs(fifths) <= 7 else (fifths + 6) % 12 - 6
