from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import pdist, squareform
from scipy.stats import wasserstein_distance

from gttm2dm.common.errors import InputError, InputWarning
from gttm2dm.performance.comparison import compare, distance, similarity_map
from gttm2dm.performance.curve import Curve
from gttm2dm.performance.mantel import mantel_test, performer_rows
from gttm2dm.performance.segmentation import segment
from gttm2dm.performance.transport import find_peaks
from support.performances import LENGTHS, arches, seeded

profiles = st.lists(st.just(0.0) | st.floats(0, 1), min_size=28, max_size=28).map(
    lambda inner: np.array([0, *inner, 1])
)


def spikes(masses):
    profile = np.zeros(30)
    profile[[*masses, 29]] = *masses.values(), 1
    return profile


def plain_distance(first, second):
    """The full edit-distance table, with another library's earth mover's distance."""
    a, b = (
        [(range(p.start, p.stop), c[p.start : p.stop]) for p in find_peaks(c)]
        for c in (first, second)
    )

    @cache
    def rest(i, j):
        if i == len(a) or j == len(b):
            return sum(mass.sum() for _, mass in a[i:] + b[j:])
        p, q = a[i][1].sum(), b[j][1].sum()
        w = wasserstein_distance(a[i][0], b[j][0], a[i][1], b[j][1])
        matched = min(p, q) * min(2 * w / 3, 2) + abs(p - q)
        return min(matched + rest(i + 1, j + 1), p + rest(i + 1, j), q + rest(i, j + 1))

    return rest(0, 0)


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ({10: 1}, {11: 1}, 2 / 3),
        ({10: 1}, {20: 1}, 2),
        ({10: 1}, {}, 1),
        ({10: 1}, {11: 0.25}, 0.25 * 2 / 3 + 0.75),
        ({10: 1}, {9: 0.5, 11: 0.5}, 0.5 * 2 / 3 + 0.5 + 0.5),  # A peak is matched only once.
        ({10: 0.01}, {}, 0),
    ],
)
def test_distances_of_single_peaks(first, second, expected):
    assert distance(spikes(first), spikes(second)) == pytest.approx(expected)


@seeded
@given(profiles, profiles)
def test_the_distance_is_the_cheapest_matching_symmetric_and_zero_on_itself(first, second):
    assert distance(first, first) == 0
    assert distance(first, second) == pytest.approx(distance(second, first), abs=1e-12)
    assert distance(first, second) == pytest.approx(plain_distance(first, second), abs=1e-9)


def test_values_curves_segmentations_and_credences_give_one_distance():
    a, b = arches(), arches(LENGTHS[::-1])
    expected = distance(a, b)
    assert expected > 5
    assert distance(Curve(a), segment(b)) == distance(segment(a).credence, list(b)) == expected
    assert distance(a, a / 2) == pytest.approx(0, abs=1e-9)


def test_what_cannot_be_compared_fairly_is_said():
    with pytest.raises(InputError, match="dp gives no credences"):
        distance(segment(arches(), method="dp"), arches())
    with pytest.warns(InputWarning, match="105 values.*117"):
        distance(arches(), arches(LENGTHS[1:]))


def test_the_map_keeps_the_distances_of_points_in_a_plane():
    distances = pdist(np.random.default_rng(0).normal(size=(9, 2)))
    assert pdist(similarity_map(squareform(distances))) == pytest.approx(distances)
    assert not similarity_map(np.zeros((3, 3))).any()


def test_the_mantel_test_tells_kin_from_strangers_on_both_sides():
    generator = np.random.default_rng(0)
    points, strangers = generator.normal(size=(2, 13, 2))
    first, kin = pdist(points), pdist(points + generator.normal(0, 0.2, points.shape))
    result = mantel_test(squareform(first), squareform(kin))
    assert (result.r, result.p) == pytest.approx((np.corrcoef(first, kin)[0, 1], 0.001))
    assert mantel_test(squareform(first), squareform(9 - kin)).p == 0.001
    assert mantel_test(squareform(first), squareform(pdist(strangers))).p > 0.05


def test_a_performer_has_one_name_in_every_piece():
    names = ["pid9049b-19", "pid9049-20", "fugue/Lee01M", "Biret"]
    comparison = compare([replace(Curve(arches()), name=name) for name in names])
    assert performer_rows(comparison) == {"9049": 0, "lee01m": 2, "biret": 3}
