"""Weighted means of neighbouring values, as sparse matrices that can also run backwards."""

from dataclasses import dataclass

import numpy as np

from gttm2dm.gttm.model.arrays import Floats, Ints


@dataclass(frozen=True, slots=True)
class Blend:
    """A matrix, as the row, column and weight of each entry that is not 0."""

    rows: Ints
    columns: Ints
    weights: Floats
    shape: tuple[int, int]

    def __call__(self, values: Floats) -> Floats:
        return _sums(self.rows, self.weights * values[self.columns], self.shape[0])

    def backwards(self, gradient: Floats) -> Floats:
        """Apply the transpose, which turns a gradient in the output into one in the input."""
        return _sums(self.columns, self.weights * gradient[self.rows], self.shape[1])

    def reading(self, places: Floats, count: int) -> "Blend":
        """Return the blend whose inputs are interpolated at `places` among `count` values."""
        places = places.clip(0, count - 1)[self.columns]
        left = places.astype(int)
        columns = np.append(left, (left + 1).clip(None, count - 1))
        weights = np.append(1 - (places - left), places - left) * np.tile(self.weights, 2)
        cells, entry = np.unique(np.tile(self.rows, 2) * count + columns, return_inverse=True)
        merged = _sums(entry, weights, len(cells))
        return Blend(cells // count, cells % count, merged, (self.shape[0], count))


def over_spans(edges: Floats, beats: Floats) -> Blend:
    """Return the mean, from each of `beats` to the next, of values that last between `edges`."""
    cuts = np.union1d(edges.clip(beats[0], beats[-1]), beats)
    rows = np.searchsorted(beats, cuts[:-1], "right") - 1
    columns = (np.searchsorted(edges, cuts[:-1], "right") - 1).clip(0, len(edges) - 2)
    weights = np.diff(cuts) / np.diff(beats)[rows]
    return Blend(rows, columns, weights, (len(beats) - 1, len(edges) - 1))


def over_strikes(strikes: Floats, beats: Floats) -> Blend:
    """Return the mean over the keys pressed in each beat, or else in the last beat that has any."""
    order = np.argsort(strikes, kind="stable")
    edges = np.searchsorted(strikes[order], np.append(beats, 2 * beats[-1] - beats[-2]) - 0.05)
    struck = np.diff(edges) > 0
    source = np.maximum.accumulate(np.where(struck, np.arange(len(beats)), struck.argmax()))
    counts = np.diff(edges)[source]
    rows = np.repeat(np.arange(len(beats)), counts)
    ranks = np.arange(len(rows)) - (counts.cumsum() - counts)[rows]
    columns = order[edges[source][rows] + ranks]
    return Blend(rows, columns, 1 / counts[rows], (len(beats), len(strikes)))


def _sums(places: Ints, values: Floats, count: int) -> Floats:
    return np.bincount(places, values, count).astype(float, copy=False)
