"""Array types, and the small operations that all the features use."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Array: TypeAlias = NDArray[Any]

EPSILON = 1e-6


def columns(*features: Array | float) -> Floats:
    """Set features side by side. Each is a number, a column or a block of columns."""
    rows = next(len(feature) for feature in features if isinstance(feature, np.ndarray))
    blocks = [np.asarray(feature) for feature in features]
    table = np.empty((sum(b.shape[1] if b.ndim == 2 else 1 for b in blocks), rows), np.float32)
    column = 0
    for block in blocks:
        width = block.shape[1] if block.ndim == 2 else 1
        table[column : column + width] = block.T
        column += width
    return table.T


def previous(values: Array, fill: float = 0) -> Array:
    """Return each value's predecessor, and `fill` for the first."""
    return np.concatenate(([fill], values[:-1]))


def following(values: Array, fill: float = 0) -> Array:
    """Return each value's successor, and `fill` for the last."""
    return np.concatenate((values[1:], [fill]))


def is_whole(values: Floats) -> Array:
    """Tell which values are integers, but for rounding."""
    return np.abs(values - np.rint(values)) < EPSILON


def limited(values: Array, limit: float) -> Array:
    """Clip to ±`limit`, so that music unlike the training data stays within what was fitted."""
    return np.minimum(np.maximum(values, -limit), limit)


def sigmoid(logits: Floats) -> Floats:
    return 0.5 + 0.5 * np.tanh(logits / 2)
