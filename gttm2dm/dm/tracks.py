"""A score as Director Musices (DM) sees it: tracks, each an unbroken run of segments."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True, slots=True)
class Segment:
    """A note, chord, rest or tied continuation, with the marks that start on it."""

    note_names: tuple[str, ...]
    """Names such as ``F#3``, in the order listed; none for a rest."""
    length_wholes: Fraction
    tie: bool = False
    """Whether it is tied to the next segment."""
    bar: int | None = None
    meter: tuple[int, int] | None = None
    mm: float | None = None
    """A new tempo, counted in the meter's lower number."""
    key: str | None = None
    modus: str | None = None
    chord: tuple[str, ...] | None = None
    """DM's ``q``: note names without octaves, root first."""
    phrase_start: tuple[int, ...] = ()
    phrase_end: tuple[int, ...] = ()
    dyn: str | None = None
    accent: float = 0.0
    """In units of 4 dB."""
    flags: frozenset[str] = frozenset()
    """The true-or-false properties that are set, by their names in ``.mus``: ``legato-start``."""


@dataclass(frozen=True, slots=True)
class Track:
    """One voice."""

    segments: tuple[Segment, ...]
    name: str = "track"
    channel: int = 1
    """From 1, as in ``.mus``."""
    program: int = 1
    """From 1, as in ``.mus``."""
    volume_db: float = 0.0
    synth: str = "SBlive"
    bank_msb: int | None = None
    bank_lsb: int | None = None
    pan: int | None = None
    reverb: int | None = None
