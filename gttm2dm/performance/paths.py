"""The cheapest way through a series by steps of limited length."""

import numpy as np

from gttm2dm.performance.curve import Floats


def cheapest_path(costs: Floats) -> list[int]:
    """Return the stops, from 0 to ``len(costs)``, of the path whose steps cost least in all.

    ``costs[i, n]`` is the cost of the step from i to i + n, and is infinite where there is none.
    The recursion is Opt(j) = min over i of Opt(i) + cost(i, j): Chuan and Chew (2007), Eq. 3.
    """
    end, width = costs.shape
    best = np.full(end + width, np.inf)
    best[0] = 0
    previous = np.zeros(end + width, dtype=int)
    for start, row in enumerate(costs):
        offers, held = best[start] + row, best[start : start + width]
        previous[start : start + width][offers < held] = start
        np.minimum(held, offers, out=held)
    stops = [end]
    while stops[-1] > 0:
        stops.append(int(previous[stops[-1]]))
    return stops[::-1]
