"""Distances between performances of a piece, and the map that they imply."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from gttm2dm.common.errors import InputError, warn
from gttm2dm.common.limits import MAX_PERFORMANCES
from gttm2dm.common.parallel import THIS_PROCESS, Workers, parallel_map
from gttm2dm.performance.curve import Curve, Feature, Floats, as_curve
from gttm2dm.performance.priors import Priors
from gttm2dm.performance.segmentation import PriorsName, Segmentation, credences_of, segment
from gttm2dm.performance.transport import Peak, find_peaks, transport_distance

Comparable: TypeAlias = Segmentation | Curve | ArrayLike


_SCALING_ROUNDS = 300


@dataclass(frozen=True, slots=True, eq=False)
class Comparison:
    """Performances of one piece, their boundary credences and the distance of each pair."""

    curves: tuple[Curve, ...]
    credences: tuple[Floats, ...]
    distances: Floats

    @property
    def names(self) -> list[str]:
        return [curve.name for curve in self.curves]

    @property
    def pairs(self) -> list[tuple[int, int]]:
        return list(combinations(range(len(self.curves)), 2))

    @property
    def mean_distances(self) -> Floats:
        """Each performance's mean distance to the others. The least is the most typical."""
        means: Floats = self.distances.sum(axis=1) / (len(self.curves) - 1)
        return means


def distance(
    first: Comparable,
    second: Comparable,
    *,
    priors: PriorsName | Priors = "adaptive",
    feature: Feature | None = None,
) -> float:
    """Return how differently two performances of a piece are phrased (Guichaoua et al. 2024).

    Each is a curve, plain values as `segment` takes them, a Bayesian `Segmentation`, or its
    `credence` (known by running from 0 to 1, when no `feature` is given). A boundary that only one
    has adds 1, and one that they place a beat apart adds 2/3.

    >>> round(distance([0, 0, 1, 0, 0, 0, 1], [0, 0, 0, 1, 0, 0, 1]), 3)
    0.667
    """
    return float(compare([first, second], priors=priors, feature=feature).distances[0, 1])


def compare(
    performances: Sequence[Comparable],
    *,
    priors: PriorsName | Priors = "adaptive",
    feature: Feature | None = None,
    workers: Workers = THIS_PROCESS,
) -> Comparison:
    """Return the distances between two or more performances, each as `distance` takes it."""
    check_count(len(performances))
    profile = partial(_profile, priors=priors, feature=feature)
    curves, credences = zip(*parallel_map(profile, performances, workers=workers), strict=True)
    if len(curves) < 2:
        raise InputError(
            f"{curves[0].name}: a comparison takes at least 2 performances. "
            "Give several files, or a table with a column for each."
        )
    shortest, longest = min(curves, key=len), max(curves, key=len)
    if len(longest) - len(shortest) > (shortest.feature != longest.feature):
        warn(
            f"{shortest.name} has {len(shortest)} values and {longest.name} has {len(longest)}. "
            "They are compared beat by beat from the start, so check pickups and repeats."
        )
    peaks = [find_peaks(credence) for credence in credences]
    distances = np.zeros((len(peaks), len(peaks)))
    rows = parallel_map(
        _to_the_earlier, [peaks[: i + 1] for i in range(len(peaks))], workers=workers
    )
    for i, row in enumerate(rows):
        distances[i, :i] = distances[:i, i] = row
    return Comparison(curves, credences, distances)


def check_count(performances: int) -> None:
    """Raise `InputError` if there are too many performances to measure every pair."""
    if performances > MAX_PERFORMANCES:
        raise InputError(
            f"{performances:,} performances are over the limit of {MAX_PERFORMANCES:,} for a "
            "comparison. Give fewer files, or choose with --column."
        )


def similarity_map(distances: Floats) -> Floats:
    """Return a point in the plane for each performance, with distances as true as can be.

    This is metric multidimensional scaling by stress majorisation (SMACOF). It starts from
    Torgerson's classical solution, so no chance is involved.
    """
    count = len(distances)
    centring = np.eye(count) - 1 / count
    values, vectors = np.linalg.eigh(-0.5 * centring @ distances**2 @ centring)
    points: Floats = vectors[:, :-3:-1] * np.sqrt(values[:-3:-1].clip(0))
    for _ in range(_SCALING_ROUNDS):
        drawn = np.linalg.norm(points[:, None] - points, axis=2)
        ratios = np.divide(distances, drawn, out=np.zeros_like(drawn), where=drawn > 0)
        points = (np.diag(ratios.sum(axis=1)) - ratios) @ points / count
    return points * np.where(points[0] > 0, -1.0, 1.0)  # An eigenvector's sign is arbitrary.


def _profile(
    performance: Comparable, priors: PriorsName | Priors, feature: Feature | None
) -> tuple[Curve, Floats]:
    if not isinstance(performance, Segmentation):
        curve = as_curve(performance, feature)
        if feature is None and not isinstance(performance, Curve) and _is_credence(curve.values):
            return curve, curve.values
        performance = segment(curve, priors=priors)
    return performance.curve, credences_of(performance)[0]


def _to_the_earlier(peaks: Sequence[Sequence[Peak]]) -> list[float]:
    return [transport_distance(earlier, peaks[-1]) for earlier in peaks[:-1]]


def _is_credence(values: Floats) -> bool:
    return bool(np.allclose([values[0], values.min(), values[-1], values.max()], [0, 0, 1, 1]))
