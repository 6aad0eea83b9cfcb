"""Centred windows over a series."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gttm2dm.performance.curve import Curve, Floats

_LEVEL_BARS = 16
_BLOCK_ROWS = 1000


def moving_sum(values: Floats, width: int = 5) -> Floats:
    """Return the sum over an odd number of values around each.

    Of boundary credences, this is the credence of a boundary somewhere in the window.

    >>> moving_sum(np.array([0.0, 0.25, 0.5, 0.0]), 3).tolist()
    [0.25, 0.75, 0.75, 0.5]
    """
    return _convolved(values, np.ones(width))


def moving_average(values: Floats, width: int) -> Floats:
    """Return the non-causal moving average. Near the ends it covers the values that there are.

    A window of even width is centred by giving half a weight to a value at either end.
    """
    weights = np.ones(width + 1 - width % 2)
    if width % 2 == 0:
        weights[[0, -1]] = 0.5
    return _weighted_mean(values, weights)


def gaussian_average(values: Floats, deviation: float) -> Floats:
    """Return the series under a Gaussian window, whose standard deviation is in samples."""
    reach = int(4 * deviation) + 1
    return _weighted_mean(values, np.exp(-0.5 * (np.arange(-reach, reach + 1) / deviation) ** 2))


def prevailing_level(curve: Curve) -> Floats:
    """Return the running median over 16 bars, which follows a change of section but not an arch.

    A curve that is shorter than that, or not above 0 throughout, has the level 1.
    """
    reach = _LEVEL_BARS * curve.bar_beats // 2
    if len(curve) <= 2 * reach or curve.values.min() <= 0:
        return np.ones(len(curve))
    mirrored = np.concatenate(
        [curve.values[reach:0:-1], curve.values, curve.values[: -reach - 1 : -1]]
    )
    windows = sliding_window_view(mirrored, 2 * reach + 1)
    starts = range(0, len(curve), _BLOCK_ROWS)
    return np.concatenate([np.sort(windows[k : k + _BLOCK_ROWS])[:, reach].copy() for k in starts])


def _weighted_mean(values: Floats, weights: Floats) -> Floats:
    return _convolved(values, weights) / _convolved(np.ones(len(values)), weights)


def _convolved(values: Floats, weights: Floats) -> Floats:
    reach = len(weights) // 2
    return np.convolve(values, weights)[reach : reach + len(values)].astype(np.float64, copy=False)
