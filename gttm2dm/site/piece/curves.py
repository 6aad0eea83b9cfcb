"""Tempo and loudness against the flat rendering, and each level's share (Goto et al., Fig. 8).

The levels are added one at a time, from the outermost, and a level's share is what changes when it
comes in. That holds for any palette, and the shares add up to the whole.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias, TypedDict

import numpy as np

from gttm2dm.performance.curve import Floats
from gttm2dm.rendering.performance import Performance
from gttm2dm.score.model import Score

Measured: TypeAlias = dict[str, Floats]

OTHER_RULES = 0
"""Stands for a level: the share of what the palette does without any phrases."""

_EARLY_QUARTERS = 1e-6


class Shares(TypedDict):
    """A value for each step of the grid. Tempo is log2(quarters a minute), loudness velocity."""

    played: list[float]
    levels: list[tuple[int, list[float]]]


def curve_grid(score: Score) -> list[float]:
    """Return the onsets that are at least half a beat apart, and then the end of the score."""
    grid = [Fraction(0)]
    for note in score.notes:
        is_apart = note.onset_quarters - grid[-1] >= score.bars[note.bar].beat_quarters / 2
        if is_apart and note.onset_quarters < score.length_quarters:
            grid.append(note.onset_quarters)
    return [float(position) for position in (*grid, score.length_quarters)]


def measure(performance: Performance, grid: Sequence[float]) -> Measured:
    """Return the tempo over each step of the grid, and the mean velocity struck in it."""
    seconds = np.diff([performance.seconds_at(position) for position in grid])
    onsets = [note.onset_quarters + _EARLY_QUARTERS for note in performance.notes]
    steps = np.searchsorted(grid[1:-1], onsets)
    counts = np.bincount(steps, minlength=len(seconds))
    sums = np.bincount(steps, [note.velocity for note in performance.notes], len(seconds))
    struck = np.flatnonzero(counts)
    return {
        "tempo": np.log2(60 * np.diff(grid) / seconds),
        "loudness": np.interp(range(len(seconds)), struck, sums[struck] / counts[struck]),
    }


def shares(flat: Measured, by_level: Mapping[int, Measured]) -> dict[str, Shares]:
    """Take the differences of renderings, each of which has the phrases down to its level."""
    curves = {}
    for feature, values in flat.items():
        levels = []
        for level, measured in sorted(by_level.items()):
            share = (measured[feature] - values).round(3)
            if share.any():
                levels.append((level, share.tolist()))
            values = measured[feature]
        curves[feature] = Shares(played=values.round(3).tolist(), levels=levels)
    return curves
