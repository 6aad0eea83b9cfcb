"""The unbalanced optimal transport distance between two profiles of boundary credence.

Source: Guichaoua, Lascabettes and Chew (2024), Eq. 22 to 25. Peaks are matched one to one and in
order, so the search is an edit-distance recursion.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from gttm2dm.performance.curve import Floats

_PEAK_THRESHOLD = 0.01
_REACH_BEATS = 3
"""Moving a peak this far costs as much as destroying it and creating another."""


@dataclass(frozen=True, slots=True)
class Peak:
    """A run of credences above 0.01."""

    start: int
    shares: tuple[float, ...]
    """The cumulative sum of the credences, scaled to end at 1."""
    mass: float
    centre: float

    @property
    def stop(self) -> int:
        return self.start + len(self.shares)


@dataclass(frozen=True, slots=True)
class Match:
    """Two peaks that are deformed into each other, or one that is destroyed."""

    first: Peak | None
    second: Peak | None
    cost: float

    @property
    def peaks(self) -> list[Peak]:
        return [peak for peak in (self.first, self.second) if peak]


@dataclass(frozen=True, slots=True)
class _Chain:
    """Matched pairs of indices, last first, and what they save over destroying their peaks."""

    saving: float = 0.0
    pair: tuple[int, int] = (-1, -1)
    rest: "_Chain | None" = None


def find_peaks(credence: Floats) -> list[Peak]:
    """Return the peaks of a profile, the final boundary included."""
    edges = np.flatnonzero(np.diff(credence > _PEAK_THRESHOLD, prepend=False, append=False))
    peaks = []
    for start, stop in edges.reshape(-1, 2).tolist():
        sums = list(accumulate(credence[start:stop].tolist()))
        shares = tuple(each / sums[-1] for each in sums)
        peaks.append(Peak(start, shares, sums[-1], stop - math.fsum(shares)))
    return peaks


def transport_distance(first: Sequence[Peak], second: Sequence[Peak]) -> float:
    """Return the cost of the cheapest matching."""
    return math.fsum(match.cost for match in match_peaks(first, second))


def match_peaks(first: Sequence[Peak], second: Sequence[Peak]) -> list[Match]:
    """Return what becomes of every peak under the cheapest matching, in order of time.

    A pair of masses p and q that lie W apart costs min(p, q) min(2W/3, 2) + |p − q|. An unmatched
    peak costs its mass.
    """
    partners = _best_pairs(first, second)
    taken = set(partners.values())
    matches = [Match(None, peak, peak.mass) for j, peak in enumerate(second) if j not in taken]
    for i, peak in enumerate(first):
        if i in partners:
            other = second[partners[i]]
            moved = 2 * min(peak.mass, other.mass) * _earth_movers(peak, other) / _REACH_BEATS
            matches.append(Match(peak, other, moved + abs(peak.mass - other.mass)))
        else:
            matches.append(Match(peak, None, peak.mass))
    return sorted(matches, key=lambda match: match.peaks[0].centre)


def _best_pairs(first: Sequence[Peak], second: Sequence[Peak]) -> dict[int, int]:
    """Return the pairs that save most. Only peaks with near centres can save, so this is linear."""
    centres = [peak.centre for peak in second]
    best = [_Chain()]  # At j: the best chain among the first j peaks of `second`.
    for i, peak in enumerate(first):
        low = bisect_left(centres, peak.centre - _REACH_BEATS)
        high = bisect_right(centres, peak.centre + _REACH_BEATS)
        best += [best[-1]] * (high + 1 - len(best))
        for j, before in enumerate(best[low:high], low):
            nearness = 1 - _earth_movers(peak, second[j]) / _REACH_BEATS
            saving = before.saving + 2 * min(peak.mass, second[j].mass) * nearness
            offers = (best[j + 1], best[j], _Chain(saving, (i, j), before))
            best[j + 1] = max(offers, key=lambda chain: chain.saving)
    pairs = []
    chain = best[-1]
    while chain.rest is not None:
        pairs.append(chain.pair)
        chain = chain.rest
    return dict(pairs)


def _earth_movers(first: Peak, second: Peak) -> float:
    """Return W, the summed absolute difference of two peaks' cumulative shares (Eq. 23)."""
    start, stop = min(first.start, second.start), max(first.stop, second.stop)
    padded = [
        (0.0,) * (peak.start - start) + peak.shares + (1.0,) * (stop - peak.stop)
        for peak in (first, second)
    ]
    return sum(abs(f - g) for f, g in zip(*padded, strict=True))
