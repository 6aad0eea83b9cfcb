from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import multivariate_normal, norm

from gttm2dm.common.errors import InputError
from gttm2dm.performance.bayes import posterior
from gttm2dm.performance.credence import best_segmentation, expanded_map, lattice, likely_boundaries
from gttm2dm.performance.priors import PAPER_PRIORS, fit_priors
from gttm2dm.performance.segmentation import segment
from gttm2dm.performance.sources import read_curve
from support.performances import LENGTHS, STARTS, arches, seeded
from support.shared import SHARED, needs_shared

pytestmark = pytest.mark.filterwarnings("ignore::gttm2dm.common.errors.InputWarning")

REFERENCE = SHARED / "segmentation"
TEMPO = PAPER_PRIORS["tempo"]


def every_segmentation(values, priors):
    """The model as the paper states it, with each segmentation's probability."""

    def weight(start, stop):
        span = stop - start - 1
        if not priors.shortest_span <= span <= priors.longest_span:
            return 0
        x = np.vander(np.linspace(0, 1, span + 1), 3)
        covariance = (
            priors.noise**2 * np.eye(span + 1) + (x * np.square(priors.arc_deviation)) @ x.T
        )
        length = norm(priors.span_mean, priors.span_deviation)
        density = multivariate_normal(x @ priors.arc_mean, covariance).pdf(values[start:stop])
        return (length.cdf(span) - length.cdf(span - 1)) * density

    n = len(values)
    arcs = {pair: weight(*pair) for pair in combinations(range(n + 1), 2)}
    cuts = [cut for size in range(n // 2) for cut in combinations(range(1, n), size)]
    weights = np.array([np.prod([arcs[pair] for pair in pairwise((0, *c, n))]) for c in cuts])
    return dict(zip(cuts, weights / weights.sum(), strict=True))


@pytest.mark.parametrize("priors", [TEMPO, replace(TEMPO, shortest_span=2, longest_span=5)])
def test_credences_are_sums_over_every_segmentation(priors):
    values = np.array([70, 140, 150, 60, 85, 150, 160, 130, 50, 120, 100.0])
    chances = every_segmentation(values, priors)
    result = posterior(values, priors)
    expected = np.zeros_like(result.arc_credence)
    for cuts, chance in chances.items():
        for start, stop in pairwise((0, *cuts, len(values))) if chance else ():
            expected[start, stop - start - 1] += chance
    assert result.arc_credence == pytest.approx(expected, abs=1e-12)
    inner = [sum(p for cuts, p in chances.items() if k + 1 in cuts) for k in range(len(values) - 1)]
    assert result.boundary_credence == pytest.approx([*inner, 1], abs=1e-12)
    assert tuple(best_segmentation(result.arc_credence)) == max(chances, key=chances.get)


@needs_shared
def test_the_authors_credences_are_reproduced():
    inputs = sorted((REFERENCE / "inputs").glob("*.csv"))
    assert len(inputs) == 14
    for path in inputs:
        expected = np.loadtxt(REFERENCE / "expected" / path.name, skiprows=1)
        assert segment(read_curve(path), priors="paper").credence == pytest.approx(
            expected, abs=1e-9
        )


@seeded
@given(st.lists(st.floats(0, 2e4), min_size=2, max_size=80), st.sampled_from(["paper", "adaptive"]))
def test_credences_are_probabilities(values, priors):
    found = segment(values, priors=priors)
    for credences in found.credence, found.arc_credence:
        assert ((credences >= 0) & (credences <= 1)).all()
    assert found.credence[[0, -1]] == pytest.approx([0, 1], abs=1e-6)
    if found.arc_credence.any():  # Every value lies in exactly one arc.
        assert expanded_map(found.arc_credence).sum(axis=1) == pytest.approx(1, abs=1e-6)


def test_a_long_series_keeps_its_precision():
    period = arches()
    credence = posterior(np.tile(period, 200), TEMPO).boundary_credence.reshape(200, -1)
    assert credence[150] == pytest.approx(credence[20], abs=1e-8)
    assert credence[150].sum() > 3


def test_credence_that_is_spread_over_five_beats_is_one_boundary():
    credence = np.zeros(40)
    credence[[8, 9, 10, 11, 20, 21, 39]] = 0.2, 0.2, 0.3, 0.2, 0.2, 0.2, 1
    assert likely_boundaries(credence) == [11]


def test_the_lattice_keeps_both_readings_of_a_doubtful_boundary():
    arcs = np.zeros((24, 31))
    arcs[0, 23] = 0.4
    arcs[0, 11] = arcs[12, 11] = 0.4
    arcs[0, 10] = arcs[11, 12] = 0.2
    credence = np.zeros(24)
    credence[[10, 11, 23]] = 0.2, 0.4, 1
    found = {(s.start_beat, s.end_beat): s.credence for s in lattice(credence, arcs)}
    assert found == pytest.approx({(0, 12): 0.6, (12, 24): 0.6, (0, 24): 0.4})


def test_fitted_priors_recover_the_law_of_the_arcs():
    generator = np.random.default_rng(0)
    arcs = [
        np.polyval(generator.normal([-40, 40, 50], [4, 5, 3]), np.linspace(0, 1, length))
        + generator.normal(0, 0.5, length)
        for length in generator.integers(16, 25, 400)
    ]
    priors = fit_priors(arcs, "marks")
    assert priors.arc_mean == pytest.approx((-40, 40, 50), abs=1)
    assert priors.arc_deviation == pytest.approx((4, 5, 3), rel=0.15)
    assert (priors.noise, priors.span_mean) == pytest.approx((0.5, 19), rel=0.05)


def test_fitted_priors_find_what_the_papers_miss():
    gentle = arches(peak=55, depth=0.1)
    priors = fit_priors(
        np.split(arches(LENGTHS[::-1], peak=55, depth=0.1), [15, 39, 51, 72, 87, 105]), "marks"
    )
    assert segment(gentle, priors=priors).boundaries == STARTS
    assert segment(gentle, priors="paper").boundaries != STARTS


@pytest.mark.parametrize(
    ("arcs", "words"), [([arches([9])], "too few"), ([np.ones(9)] * 3, "flat")]
)
def test_priors_need_enough_real_arcs(arcs, words):
    with pytest.raises(InputError, match=f"marks.csv.*{words}"):
        fit_priors(arcs, "marks.csv")
