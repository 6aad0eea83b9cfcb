"""Tempo and loudness that are laid over the written ones."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True, slots=True)
class Steps:
    """A value for each span from one position to the next. The first position is 0."""

    positions_quarters: Sequence[Fraction]
    values: Sequence[float]

    @classmethod
    def of(cls, values: Mapping[Fraction, float]) -> "Steps":
        positions = sorted(values)
        return cls(positions, [values[position] for position in positions])

    def at(self, position_quarters: Fraction) -> float:
        return self.values[max(bisect_right(self.positions_quarters, position_quarters) - 1, 0)]


@dataclass(frozen=True, slots=True)
class Shading:
    """What all parts add to the page: a factor for the tempo, and a level."""

    tempo_ratios: Steps
    levels_db: Steps
