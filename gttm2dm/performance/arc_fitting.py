"""Segmentation by dynamic programming: the chain of arcs that fits a smoothed curve best.

Neighbouring arcs share their end value. Source: Chuan and Chew (2007), ISMIR, 305-308.
"""

from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gttm2dm.performance.arc_shapes import Shape
from gttm2dm.performance.curve import Curve, Floats
from gttm2dm.performance.paths import cheapest_path
from gttm2dm.performance.smoothing import moving_average

_SHORTEST_BARS = 2
_ADAPTIVE_BARS = 2
_LONGEST_BARS = 12
_LONGEST_BEATS_AT_LEAST = 48
_CHARGE_PER_BAR_BEAT = 0.25


def smoothed(curve: Curve, *, adaptive: bool) -> Floats:
    """Return the curve under the paper's moving average of two bars, or under one of one bar."""
    return moving_average(curve.values, curve.bar_beats * (_ADAPTIVE_BARS if adaptive else 2))


def fit_arcs(curve: Curve, shape: Shape, *, adaptive: bool) -> tuple[list[int], Floats]:
    """Return the values at which arcs meet, and the fitted curve.

    The paper's cost of an arc is its mean squared error. The adaptive cost is the summed error
    and a charge that is proportional to the variance of the smoothed curve.
    """
    values = smoothed(curve, adaptive=adaptive)
    steps = len(values) - 1
    shortest = min(max(_SHORTEST_BARS * curve.bar_beats, 3), steps)
    longest = min(max(_LONGEST_BARS * curve.bar_beats, _LONGEST_BEATS_AT_LEAST), steps)
    charge = _CHARGE_PER_BAR_BEAT * curve.bar_beats * values.var()
    costs = np.full((steps, longest + 1), np.inf)
    for span in range(shortest, longest + 1):
        errors = shape.squared_errors(sliding_window_view(values, span + 1))
        costs[: len(errors), span] = errors + charge if adaptive else errors / (span + 1)
    stops = cheapest_path(costs)
    fitted = np.zeros(len(values))
    for start, end in pairwise(stops):
        fitted[start : end + 1] += shape.fit(values[start : end + 1])
    fitted[stops[1:-1]] /= 2
    return stops[1:-1], fitted
