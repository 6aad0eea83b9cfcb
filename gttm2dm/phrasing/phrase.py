"""The phrase: what trees, tables and segmenters yield, and what the rules shape."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True, slots=True)
class Phrase:
    """A half-open span of the score as played. Level 1 is the outermost."""

    start_quarters: Fraction
    end_quarters: Fraction
    level: int
