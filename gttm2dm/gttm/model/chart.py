"""Chart parsing of several passages at once, given a score for each of their spans.

A tree's score is the sum of its spans', and its probability is proportional to the exponential
of that. A span is a first note and a width of two notes or more. Spans are listed passage by
passage, in the order of `span_indices`.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from gttm2dm.gttm.model.arrays import Floats, Ints


@lru_cache(maxsize=256)
def span_indices(notes: int) -> tuple[Ints, Ints]:
    """Return the first and last note of every span of a passage."""
    first, last = np.triu_indices(notes, 1)
    return first, last


class Chart:
    """The layout of a table with a row for each note and a column for each width."""

    def __init__(self, sizes: Sequence[int]) -> None:
        self._sizes = np.array(sizes)
        self._starts = np.cumsum(self._sizes) - self._sizes
        spans = [span_indices(size) for size in sizes]
        self._cells = (
            np.concatenate([s[0] + start for s, start in zip(spans, self._starts, strict=True)]),
            np.concatenate([last - first + 1 for first, last in spans]),
        )
        room = np.concatenate([np.arange(size, 0, -1) for size in sizes])
        self._shape = len(room) + 1, max(sizes) + 1
        self._rows = [(width, np.flatnonzero(room >= width)) for width in range(2, max(sizes) + 1)]

    def marginals(self, scores: Floats) -> Floats:
        """Return the probability that each span is a subtree, by the inside-outside algorithm."""
        by_start, by_end = self._table(scores), self._table()
        split_shares = []
        for width, rows in self._rows:
            shares = _splits(by_start, by_end, rows, width)
            best = shares.max(axis=1, keepdims=True)
            np.exp(np.maximum(shares - best, -30, out=shares), out=shares)
            total = shares.sum(axis=1, keepdims=True)
            by_start[rows, width] += (best + np.log(total))[:, 0]
            by_end[rows + width, width] = by_start[rows, width]
            split_shares.append(shares / total)
        by_start, by_end = self._table(), self._table()
        by_start[self._starts, self._sizes] = 1
        for (width, rows), shares in zip(self._rows[::-1], split_shares[::-1], strict=True):
            # The floor keeps the products clear of denormal numbers, which are very slow.
            probability = np.maximum(by_start[rows, width] + by_end[rows + width, width], 1e-12)
            by_start[rows, width] = probability
            shares *= probability[:, None]
            by_start[rows, 1:width] += shares
            by_end[rows + width, width - 1 : 0 : -1] += shares
        return np.asarray(by_start[self._cells])

    def best_splits(self, scores: Floats) -> list[Ints]:
        """Return the trees of highest score, as the nodes of depth 0, 1 and so on.

        A node is a row of three notes, numbered through all the passages: its first, the first
        of its later half, and its last.
        """
        by_start, by_end = self._table(scores), self._table()
        left_width = np.zeros(self._shape, int)
        for width, rows in self._rows:
            splits = _splits(by_start, by_end, rows, width)
            left_width[rows, width] = splits.argmax(axis=1) + 1
            by_start[rows, width] += splits.max(axis=1)
            by_end[rows + width, width] = by_start[rows, width]
        levels = []
        first, widths = self._starts, self._sizes
        while (widths > 1).any():
            first, widths = first[widths > 1], widths[widths > 1]
            left = left_width[first, widths]
            levels.append(np.column_stack((first, first + left, first + widths - 1)))
            first, widths = np.append(first, first + left), np.append(left, widths - left)
        return levels

    def _table(self, values: Floats | None = None) -> Floats:
        table = np.zeros(self._shape, np.float32)
        if values is not None:
            table[self._cells] = values
        return table


def _splits(by_start: Floats, by_end: Floats, rows: Ints, width: int) -> Floats:
    """Return the summed scores of the two halves, for each way to split each span of a width."""
    return by_start[rows, 1:width] + by_end[rows + width, width - 1 : 0 : -1]
