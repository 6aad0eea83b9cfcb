"""How well found boundaries agree with true ones, and how well chance would."""

import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from statistics import fmean

_CHANCE_DRAWS = 200
_ROUNDING = 1e-9


@dataclass(frozen=True, slots=True)
class Accuracy:
    """Precision, recall and their harmonic mean. Two empty sets agree fully."""

    precision: float
    recall: float
    f: float


def match_boundaries(
    found: Iterable[float], true: Iterable[float], tolerance: float
) -> list[tuple[float, float]]:
    """Return as many one-to-one pairs (found, true) as lie at most `tolerance` apart.

    On a line, pairing the earliest that can be paired is optimal.
    """
    pairs = []
    waiting = sorted(true, reverse=True)
    for position in sorted(found):
        while waiting and waiting[-1] < position - tolerance - _ROUNDING:
            waiting.pop()
        if waiting and waiting[-1] <= position + tolerance + _ROUNDING:
            pairs.append((position, waiting.pop()))
    return pairs


def boundary_accuracy(found: Sequence[float], true: Sequence[float], tolerance: float) -> Accuracy:
    """Return the accuracy of `found`. Positions and tolerance share any one unit.

    >>> boundary_accuracy([11, 30], [12, 24, 36], tolerance=3)
    Accuracy(precision=0.5, recall=0.3333333333333333, f=0.4)
    """
    if len(found) == 0 or len(true) == 0:
        agreement = float(len(found) == len(true))
        return Accuracy(agreement, agreement, agreement)
    hits = len(match_boundaries(found, true, tolerance))
    return Accuracy(hits / len(found), hits / len(true), 2 * hits / (len(found) + len(true)))


@lru_cache(maxsize=256)
def chance_f(
    count: int, places: tuple[float, ...], true: tuple[float, ...], tolerance: float
) -> float:
    """Return the mean F of `count` boundaries that are drawn blindly from `places` (seeded)."""
    generator = random.Random(0)
    return fmean(
        boundary_accuracy(generator.sample(places, count), true, tolerance).f
        for _ in range(_CHANCE_DRAWS)
    )
