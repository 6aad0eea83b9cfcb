"""A small convolutional network over beats.

Each beat's features become a few hidden units. Each further layer adds what it makes of those
units at the beat itself and at one distance before and after it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gttm2dm.gttm.model.arrays import Floats


@dataclass(frozen=True, slots=True)
class Network:
    """The weights. The last feature is always 1, and serves as the first layer's bias."""

    entry: Floats
    """Features × units."""
    kernels: Floats
    """Layers × units × (3 × units): for the beat before, the beat itself and the beat after."""
    biases: Floats
    """Layers × units."""
    exit: Floats
    """Units × 4: the curves of timing and of level, and the log of each one's size."""


def distances(bar_beats: int) -> Sequence[int]:
    """Return how many beats each layer looks back and ahead."""
    return 1, 2, bar_beats, 2 * bar_beats


def layer(hidden: Floats, kernel: Floats, bias: Floats, distance: int) -> Floats:
    """Return what one layer adds to the hidden units."""
    units = len(bias)
    taps = hidden @ kernel
    added: Floats = taps[:, units:-units] + bias
    added[distance:] += taps[:-distance, :units]
    added[:-distance] += taps[distance:, -units:]
    return np.maximum(added, 0, out=added)


def sizes(outputs: Floats) -> Floats:
    """Return the factors, one for timing and one for level, that hold for the whole piece."""
    factors: Floats = np.exp(outputs[:, 2:].mean(axis=0).clip(-2, 2))
    return factors


def curves(network: Network, features: Floats, bar_beats: int) -> Floats:
    """Return a row for each beat, with a column for timing and one for level."""
    hidden = np.maximum(features @ network.entry, 0)
    for weights in zip(network.kernels, network.biases, distances(bar_beats), strict=True):
        hidden += layer(hidden, *weights)
    outputs = hidden @ network.exit
    return outputs[:, :2] * sizes(outputs)
