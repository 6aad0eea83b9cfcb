"""The marks of a score that stand beside its notes. Positions are in quarters, as played."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

DEFAULT_QUARTERS_PER_MINUTE = 120.0
"""The tempo of a score, or of the start of one, that gives none."""


@dataclass(frozen=True, slots=True)
class Tempo:
    """A new tempo, from a metronome mark or, where there is none, from a word such as Allegro."""

    onset_quarters: Fraction
    quarters_per_minute: float


@dataclass(frozen=True, slots=True)
class TempoChange:
    """A word that bends the tempo or restores it. ``held`` is at once slower, as in ritenuto."""

    onset_quarters: Fraction
    kind: Literal["slower", "faster", "held", "a-tempo"]
    end_quarters: Fraction | None = None
    """Where its dashes end, if it has any."""


@dataclass(frozen=True, slots=True)
class Fermata:
    """A pause on the note or rest that takes this span. On a barline the span is empty."""

    onset_quarters: Fraction
    end_quarters: Fraction


@dataclass(frozen=True, slots=True)
class Dynamic:
    """A dynamic mark as it is spelt, in lower case: ``pp``, ``mf``, ``sfz``, ``fp``."""

    onset_quarters: Fraction
    name: str
    part: int = 0
    staff: int | None = None
    recalls_quarters: Fraction | None = None
    """For a mark that a jump back supplies: the place whose level it brings back."""


@dataclass(frozen=True, slots=True)
class Hairpin:
    """A crescendo or diminuendo. One that is written as a word may have no end."""

    onset_quarters: Fraction
    end_quarters: Fraction | None
    rising: bool
    part: int = 0


@dataclass(frozen=True, slots=True)
class Slur:
    """A slur, from the onset of its first note to the onset of its last."""

    onset_quarters: Fraction
    last_onset_quarters: Fraction
    part: int = 0
    voice: int = 1


@dataclass(frozen=True, slots=True)
class Pedal:
    """A span for which the sustaining pedal is down. At a change, one ends as the next begins."""

    onset_quarters: Fraction
    end_quarters: Fraction
    part: int = 0


@dataclass(frozen=True, slots=True)
class ChordSymbol:
    """A chord symbol as note names without octaves, root first: ``("G", "B", "D", "F")``."""

    onset_quarters: Fraction
    note_names: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Words:
    """Text above or below the staff, as it is written."""

    onset_quarters: Fraction
    text: str
    part: int = 0
