"""The names of notes, chords and dynamics, as Director Musices (DM) knows them."""

import re
from functools import lru_cache

from gttm2dm.score.spelling import Spelling, spell

NOTE_NAME = re.compile(r"([A-G])(#{0,3}|b{1,3})(-?[0-9]{1,2})")
TONE_NAME = re.compile(r"[A-G](#{0,3}|b{1,3})")
"""A note name without its octave."""

DYNAMICS_DB = {
    "ppp": -7.5, "pp": -5.0, "p": -2.5, "mp": 0.0, "mf": 2.5, "f": 5.0, "ff": 7.5, "fff": 10.0,
}  # fmt: skip
DB_PER_ACCENT = 4.0

TRIADS = {"maj": (0, 4, 7), "min": (0, 3, 7), "dim": (0, 3, 6)}
"""Semitones above the root."""


@lru_cache(maxsize=1024)
def pitch_class(name: str) -> int:
    """Return the semitones above C of a note name, with or without its octave."""
    return _semitones_above_c(name) % 12


@lru_cache(maxsize=1024)
def midi_number(name: str) -> int:
    """Return the pitch of a note name.

    >>> midi_number("C4"), midi_number("Cb4")
    (60, 59)
    """
    return 12 * (int(name[1:].lstrip("#b")) + 1) + _semitones_above_c(name)


def plain_tone(semitones_above_c: int) -> str:
    """Return the commonest name of a pitch class."""
    return spell(semitones_above_c).name_without_octave


def plain_note(pitch: int) -> str:
    """Return the commonest name of a MIDI number."""
    return spell(pitch).name


def crosses_octave(name: str) -> bool:
    """Tell whether the accidental leads out of the letter's octave, as in Cb and B#."""
    return not 0 <= _semitones_above_c(name) < 12


def has_double_accidental(name: str) -> bool:
    return "##" in name or "bb" in name


@lru_cache(maxsize=1024)
def safe_note(name: str) -> str:
    """Return `name`, or another name of its pitch where DM would refuse or misplace it.

    >>> safe_note("F##4"), safe_note("Cb4"), safe_note("Db4")
    ('G4', 'B3', 'Db4')
    """
    unsafe = has_double_accidental(name) or crosses_octave(name)
    return plain_note(midi_number(name)) if unsafe else name


def safe_tone(name: str) -> str:
    """Return the name of a pitch class without a double accidental."""
    return plain_tone(pitch_class(name)) if has_double_accidental(name) else name


def _semitones_above_c(name: str) -> int:
    return Spelling.of(name[0], name.count("#") - name.count("b"), -1).pitch
