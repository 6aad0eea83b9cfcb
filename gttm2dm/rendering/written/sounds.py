"""What is struck for the notes on the page, once nothing is left to a sign."""

from dataclasses import dataclass
from fractions import Fraction

from gttm2dm.rendering.written.tempo import TempoSteps
from gttm2dm.score.model import Note

# Plain and triplet values only, so that quick notes fall on few positions and on whole ticks.
_QUICK_VALUES = tuple(
    sorted(Fraction(1, base * 2**halvings) for base in (2, 3) for halvings in range(7))
)


@dataclass(frozen=True, slots=True)
class Sound:
    """One key, pressed and released. An ornament makes several from one written note."""

    onset_quarters: Fraction
    end_quarters: Fraction
    pitch: int
    note: Note
    """The written note that it comes from."""
    first: bool = True
    """Whether it bears the note's accent."""
    last: bool = True
    """Whether it bears the note's staccato."""


def plain_sound(note: Note) -> Sound:
    return Sound(note.onset_quarters, note.end_quarters, note.pitch, note)


def quick_value(seconds: float, position_quarters: Fraction, tempo: TempoSteps) -> Fraction:
    """Return the note value, in quarters, that comes nearest to lasting `seconds` at a position."""
    quarters = seconds * tempo.at(position_quarters) / 60
    return min(_QUICK_VALUES, key=lambda value: abs(float(value) - quarters))
