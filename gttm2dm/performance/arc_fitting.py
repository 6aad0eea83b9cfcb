"""Segmentation by dynamic programming: the chain of arcs that fits a smoothed curve best.

Neighbouring arcs share their end value. Source: Chuan and Chew (2007), ISMIR, 305-308.
"""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gttm2dm.performance.arc_shapes import Shape
from gttm2dm.performance.curve import Curve, Floats
from gttm2dm.performance.paths import cheapest_path
from gttm2dm.performance.smoothing import moving_average, prevailing_level

_SHORTEST_BARS = 2
_SMOOTHING_BARS = 2
_LONGEST_BARS = 12
_LONGEST_BEATS_AT_LEAST = 48
_CHARGE_PER_BAR_BEAT = 0.3


def fit_arcs(curve: Curve, shape: Shape, *, adaptive: bool) -> tuple[list[int], Floats]:
    """Return the values at which arcs meet, and the curve that they make.

    The curve is first smoothed over two bars. The paper's cost of an arc is its mean squared
    error. The adaptive cost is the summed error and a charge in proportion to the variance, both
    of the curve relative to its prevailing level.
    """
    bar = curve.bar_beats
    level = prevailing_level(curve) if adaptive else 1.0
    values = moving_average(curve.values / level, _SMOOTHING_BARS * bar)
    steps = len(values) - 1
    shortest = min(max(_SHORTEST_BARS * bar, 3), steps)
    longest = min(max(_LONGEST_BARS * bar, _LONGEST_BEATS_AT_LEAST), steps)
    charge = _CHARGE_PER_BAR_BEAT * bar * float(values.var())

    def cost(errors: Floats, span: int) -> Floats:
        return errors + charge if adaptive else errors / (span + 1)

    stops = cheapest_path(_arc_costs(values, shape, range(shortest, longest + 1), cost))
    fitted = np.zeros(len(values))
    for start, end in pairwise(stops):
        fitted[start : end + 1] += shape.fit(values[start : end + 1])
    fitted[stops[1:-1]] /= 2
    return stops[1:-1], fitted * level


def _arc_costs(
    values: Floats, shape: Shape, spans: range, cost: Callable[[Floats, int], Floats]
) -> Floats:
    """Return each arc's cost by start and span, leaving out arcs that two or more would beat.

    An arch's error only grows as its window does, which often shows that without a fit.
    """
    costs = np.full((spans.stop, len(values) - 1), np.inf)
    chains = costs.copy()  # The least cost of covering the same values with any number of arcs.
    errors = np.zeros(len(values) - spans.start + 1)
    for span in spans:
        count = len(values) - span
        split = chains[span, :count]
        for first in range(spans.start, span - spans.start + 1):
            rest = chains[span - first, first : first + count]
            np.minimum(split, chains[first, :count] + rest, out=split)
        errors = np.maximum(errors[:-1], errors[1:]) if shape.errors_grow else np.zeros(count)
        starts = np.flatnonzero(cost(errors, span) <= split)
        if starts.size:
            errors[starts] = shape.squared_errors(sliding_window_view(values, span + 1)[starts])
            costs[span, starts] = cost(errors[starts], span)
        np.minimum(split, costs[span, :count], out=split)
    return costs.T
