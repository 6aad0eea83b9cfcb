"""Ways to read the Bayesian segmenter's credences: boundaries, maps, the best path, the lattice.

Source: Guichaoua, Lascabettes and Chew (2024), "Visual Representations". `arc_credence` is their
segment credence map: a row for each first value and a column for each span.
"""

import heapq
from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gttm2dm.performance.curve import Floats
from gttm2dm.performance.paths import cheapest_path
from gttm2dm.performance.smoothing import moving_sum

WINDOW_BEATS = 5

_LIKELY = 0.5
_PLAUSIBLE = 0.05
_ROUNDING = 1e-9


@dataclass(frozen=True, slots=True)
class LatticeSegment:
    """A plausible phrase. Those that follow it are the ones that start where it ends."""

    start_beat: int
    end_beat: int
    credence: float


def likely_boundaries(credence: Floats) -> list[int]:
    """Return the first beat of each phrase after the first.

    Windows of five beats are taken greedily, the heaviest first, while they hold a half.
    Each gives its most credible beat, and its credence counts for no other.
    """
    reach = WINDOW_BEATS // 2
    left = np.concatenate([np.zeros(reach), credence[:-1], np.zeros(reach + 1)]).tolist()
    sums = moving_sum(np.append(credence[:-1], 0), WINDOW_BEATS)
    heap = [(-mass, k) for k, mass in enumerate(sums.tolist()) if mass >= _LIKELY]
    heapq.heapify(heap)
    found = []
    while heap:
        recorded, k = heapq.heappop(heap)
        window = left[k : k + WINDOW_BEATS]
        if (mass := sum(window)) < _LIKELY:
            continue
        if mass < -recorded - _ROUNDING:  # A neighbour has taken a part since.
            heapq.heappush(heap, (-mass, k))
        else:
            found.append(k - reach + window.index(max(window)) + 1)
            left[k : k + WINDOW_BEATS] = [0.0] * WINDOW_BEATS
    return sorted(found)


def best_segmentation(arc_credence: Floats) -> list[int]:
    """Return the first beat of each later phrase in the single most credible segmentation.

    A segmentation's credence is the product of its arcs', each given that an arc starts there.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        costs = np.log(arc_credence.sum(axis=1, keepdims=True)) - np.log(arc_credence)
    costs[arc_credence == 0] = np.inf
    # An arc of span d is a step of d + 1.
    return cheapest_path(np.pad(costs, ((0, 0), (1, 0)), constant_values=np.inf))[1:-1]


def expanded_map(arc_credence: Floats) -> Floats:
    """Return the probability that value i (row) lies in an arc of span d (column): Eq. 21."""
    started = arc_credence.cumsum(axis=0)
    expanded = started.copy()
    for span in range(min(arc_credence.shape[1], len(arc_credence) - 1)):
        expanded[span + 1 :, span] -= started[: -span - 1, span]
    return expanded.clip(0, 1)


def lattice(credence: Floats, arc_credence: Floats) -> list[LatticeSegment]:
    """Return the plausible phrases, with the doubt about their exact ends summed away.

    Each end of each arc moves to the nearest plausible boundary, and arcs that then coincide
    merge. The paper drew its lattice by hand.
    """
    count = len(credence)
    nodes = np.array([0, *_plausible_boundaries(credence), count])
    node_of = nodes[np.searchsorted((nodes[1:] + nodes[:-1]) / 2, np.arange(count + 1))].tolist()
    merged: defaultdict[tuple[int, int], float] = defaultdict(float)
    for start, span in np.argwhere(arc_credence > _ROUNDING).tolist():
        merged[node_of[start], node_of[start + span + 1]] += arc_credence[start, span]
    return [
        LatticeSegment(start, end, min(float(mass), 1.0))
        for (start, end), mass in sorted(merged.items())
        if start < end and mass >= _PLAUSIBLE
    ]


def _plausible_boundaries(credence: Floats) -> list[int]:
    """Return the beats at which the credence peaks, with no higher value within three beats."""
    inner = np.pad(credence[:-1], (0, 1))
    summit = inner == sliding_window_view(np.pad(inner, 3), 7).max(axis=1)
    heavy = moving_sum(inner, WINDOW_BEATS) >= 2 * _PLAUSIBLE
    return [k + 1 for k in np.flatnonzero(summit & heavy).tolist()]
