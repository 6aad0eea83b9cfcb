"""Phrases as local maxima, with their strength, volatility and typicality.

Source: Cheng and Chew (2007), "A Local Maximum Phrase Detection Method for Analyzing Phrasing
Strategies in Expressive Performances".
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import pstdev

import numpy as np

from gttm2dm.performance.curve import Floats

_ROUNDING = 1e-9


@dataclass(frozen=True, slots=True)
class Summit:
    """A local maximum and the minima that adjoin it, as indices of values."""

    before: int
    peak: int
    after: int
    strength: float
    """The mean rise from the two minima to the maximum (Eq. 1), in the unit of the curve."""


def find_summits(values: Floats) -> list[Summit]:
    """Return the inner local maxima. The ends of the series may serve as minima, never as maxima.

    A level stretch counts once, at its middle.

    >>> find_summits(np.array([1.0, 5.0, 3.0, 4.0]))
    [Summit(before=0, peak=1, after=2, strength=3.0)]
    """
    turns = [0, *_turning_points(values), len(values) - 1]
    return [
        Summit(before, peak, after, float(values[peak] - (values[before] + values[after]) / 2))
        for before, peak, after in zip(turns, turns[1:], turns[2:], strict=False)
        if values[peak] > values[before]
    ]


def local_minima(values: Floats) -> list[int]:
    """Return the inner local minima."""
    return [summit.peak for summit in find_summits(-values)]


def volatility(summits: Sequence[Summit]) -> float:
    """Return the standard deviation of a performance's phrase strengths, or 0 without phrases."""
    return pstdev(summit.strength for summit in summits) if summits else 0.0


def typicality(performances: Sequence[Sequence[Summit]]) -> dict[int, float]:
    """Return, for each place where someone peaks, the share of the others who do too (Eq. 2)."""
    counts = Counter(summit.peak for summits in performances for summit in summits)
    return {peak: (count - 1) / (len(performances) - 1) for peak, count in sorted(counts.items())}


def _turning_points(values: Floats) -> list[int]:
    steps = np.diff(values)
    moves = np.flatnonzero(np.abs(steps) > _ROUNDING * np.abs(values).max())
    turns = np.flatnonzero(np.diff(steps[moves] > 0))
    points: list[int] = ((moves[turns] + 1 + moves[turns + 1]) // 2).tolist()
    return points
