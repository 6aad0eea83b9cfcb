"""Choosing a shape and a size for each of several rules, so that together they come closest.

Effects on log duration and on level all but add up. So a piece is summed up by the covariances
of its curves, and any mixture of them can be judged without rendering it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gttm2dm.gttm.model.arrays import Floats
from gttm2dm.study.pianists.bench import Bench, Effect, velocities
from gttm2dm.study.pianists.performances import Performances, standardised

Covariances = tuple[Floats | None, Floats | None]
"""For timing and for loudness, if the pianists' are known. The first curve is that of the written
marks, the last the pianists' mean, and all others are in units of the pianists' depth."""

_DEPTH_WEIGHT = 0.4
_SIZE_WEIGHT = 0.01  # Keeps rules that explain nothing at 0.
_SWEEPS = 25


@dataclass(frozen=True, slots=True)
class Range:
    """What may be chosen for one rule."""

    shapes: int
    """How many effects it has, of which one is taken."""
    timing: Sequence[float]
    level: Sequence[float]


@dataclass(frozen=True, slots=True)
class Choice:
    shape: int
    timing: float
    level: float


def covariances(bench: Bench, pianists: Performances, effects: Sequence[Effect]) -> Covariances:
    """Return all that `search` needs to know of a piece."""
    written, slopes = velocities(bench.written_db + bench.balance_db)
    return (
        _covariances(
            [bench.written_paces, *(timing for timing, _ in effects)],
            pianists.paces,
            pianists.rubato,
        ),
        _covariances(
            [written, *(slopes * (level - level.mean()) for _, level in effects)],
            pianists.loudness,
            pianists.dynamics(float(written.mean())),
        ),
    )


def search(
    pieces: Sequence[Covariances], ranges: Sequence[Range], *, least_depth: float
) -> tuple[list[Choice], float]:
    """Return a choice within each range, and how good they are together.

    That is the mean correlation with the pianists, less a penalty where the depth is not that
    correlation (as least squares would have it) or `least_depth`, whichever is more. One rule at
    a time takes its best shape and sizes, until none changes.
    """
    mixtures = [_Mixture([p[i] for p in pieces], least_depth) for i in range(2)]
    firsts = np.cumsum([1, *(each.shapes for each in ranges)])
    choices, merit = [Choice(0, 0, 0)] * len(ranges), 0.0
    for _ in range(_SWEEPS):
        before = list(choices)
        for i, options in enumerate(ranges):
            shapes = np.arange(firsts[i], firsts[i + 1])
            timing, level = (
                mixture.merits(shapes, np.array(sizes))
                for mixture, sizes in zip(mixtures, (options.timing, options.level), strict=True)
            )
            together = timing.max(axis=1) + level.max(axis=1)
            shape, merit = int(together.argmax()), float(together.max())
            sizes = options.timing[timing[shape].argmax()], options.level[level[shape].argmax()]
            for mixture, size in zip(mixtures, sizes, strict=True):
                mixture.sizes[shapes[shape]] = size
            choices[i] = Choice(shape, *sizes)
        if choices == before:
            break
    return choices, merit


class _Mixture:
    """The sizes so far of all the effects on timing, or on level."""

    def __init__(self, pieces: Sequence[Floats | None], least_depth: float) -> None:
        self._pieces = np.array([each for each in pieces if each is not None])
        self._least_depth = least_depth
        self.sizes: dict[int, float] = {0: 1.0}

    def merits(self, shapes: np.ndarray, sizes: Floats) -> Floats:
        """Take one rule's effects out, and return the merit of putting each back at each size."""
        if not len(self._pieces):
            return np.zeros((len(shapes), len(sizes)))
        for shape in shapes:
            self.sizes.pop(shape, None)
        used, weights = list(self.sizes), np.array(list(self.sizes.values()))
        shared = self._pieces[:, :, used] @ weights
        own = self._pieces[:, shapes, shapes, None] * sizes**2
        variance = (shared[:, used] @ weights)[:, None, None] + 2 * shared[:, shapes, None] * sizes
        depth = np.sqrt((variance + own).clip(1e-6))
        agreement = shared[:, -1, None, None] + self._pieces[:, shapes, -1, None] * sizes
        r = agreement / depth
        others = (self._pieces[:, used, used] @ weights**2)[:, None, None]
        penalty = _DEPTH_WEIGHT * (depth - r.clip(self._least_depth)) ** 2
        merits: Floats = (r - penalty - _SIZE_WEIGHT * (own + others)).mean(axis=0)
        return merits


def _covariances(curves: Sequence[Floats], pianists: Floats, depth: float) -> Floats | None:
    if not depth > 1e-3:
        return None
    return np.cov([*np.divide(curves, depth), standardised(pianists).mean(axis=0)], bias=True)
