"""A score as Director Musices (DM) sees it: tracks, each an unbroken run of segments."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from math import lcm

FLAGS = (
    "legato-start", "legato-end", "staccato", "staccato-start", "staccato-end", "phrase", "subph",
    "motive", ":mr",
)  # fmt: skip
"""The true-or-false properties that a rule reads. ``:mr`` makes a track lead the others."""

SALIENCES = ("accent-m", "accent-c", "accent-h")
"""The properties that ask for a metrical, a melodic-contour and a harmonic accent."""

DEFAULT_MM = 120.0
DEFAULT_METER = (4, 4)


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
    """Those of `FLAGS` that are set."""
    saliences: tuple[tuple[str, float], ...] = ()
    """Those of `SALIENCES` that the score gives, with their values."""
    pedal: bool | None = None
    """Whether the sustaining pedal goes down or up here."""


@dataclass(frozen=True)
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

    @cached_property
    def onsets_quarters(self) -> Sequence[Fraction]:
        """The score position of each segment, and then that of the track's end."""
        per_whole, onsets = self.grid()
        return [Fraction(4 * onset, per_whole) for onset in onsets]

    def grid(self) -> tuple[int, Sequence[int]]:
        """Return steps per whole note, and `onsets_quarters` in those steps: exact, and fast."""
        return self._grid

    @cached_property
    def _grid(self) -> tuple[int, Sequence[int]]:
        lengths = [segment.length_wholes.as_integer_ratio() for segment in self.segments]
        per_whole = lcm(*{denominator for _, denominator in lengths})
        steps = [count * per_whole // denominator for count, denominator in lengths]
        return per_whole, list(accumulate(steps, initial=0))


def staccato_notes(segments: Sequence[Segment]) -> Iterator[int]:
    """Yield the indices of the notes that are staccato, by their own mark or within a stretch."""
    running = False
    for i, segment in enumerate(segments):
        flags = segment.flags
        if segment.note_names and (running or "staccato-start" in flags or "staccato" in flags):
            yield i
            running = "staccato-end" not in flags and "staccato" not in flags
