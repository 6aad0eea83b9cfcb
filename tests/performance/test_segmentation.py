import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gttm2dm.common.errors import InputError, InputWarning
from gttm2dm.performance.accuracy import boundary_accuracy, chance_f
from gttm2dm.performance.curve import Curve
from gttm2dm.performance.local_maxima import find_summits, typicality, volatility
from gttm2dm.performance.segmentation import METHODS, PRIORS_NAMES, most_credible, segment
from gttm2dm.performance.valleys import drawn_to_valleys
from support.performances import LENGTHS, SHAPES, STARTS, arches, seeded


def f_measure(found, true=STARTS, tolerance=3):
    return boundary_accuracy(found.boundaries, true, tolerance).f


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("peak", "depth"), [(40, 0.01), (120, 0.2), (240, 0.6)])
def test_arches_are_found_at_any_tempo_and_depth(method, shape, peak, depth):
    assert f_measure(segment(arches(peak=peak, depth=depth, shape=shape), method=method)) == 1


@pytest.mark.parametrize("shape", SHAPES)
def test_bayes_starts_a_phrase_just_after_the_slowest_beat(shape):
    values = arches(shape=shape)
    found = segment(values)
    for boundaries in found.boundaries, most_credible(found).boundaries:
        assert boundaries == pytest.approx(STARTS, abs=1)  # A parabola has two slowest beats.
        assert values[np.array(boundaries) - 1] == pytest.approx(values.min())


@pytest.mark.parametrize("method", ["bayes", "dp"])
def test_a_faster_section_does_not_hide_the_arches(method):
    values = np.concatenate([arches(peak=50, depth=0.15), arches(peak=150, depth=0.15)])
    true = np.cumsum(LENGTHS * 2)[:-1].tolist()
    assert f_measure(segment(values, method=method), true) > 0.9


@pytest.mark.parametrize("method", ["bayes", "dp"])
def test_eight_bars_of_four_beats_stay_one_phrase(method):
    found = segment(arches([32] * 4), method=method, beats_per_bar=4)
    assert f_measure(found, [32, 64, 96], 1) == 1


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("priors", PRIORS_NAMES)
@pytest.mark.parametrize(
    ("values", "reason"),
    [
        (np.full(100, 120.0), "is constant"),
        (np.random.default_rng(1).normal(120, 1.5, 100), "only jitters"),
        (60 / np.diff(np.round(np.arange(101) * 0.4737, 2)), "only jitters"),
    ],
)
def test_a_flat_performance_has_no_boundaries_and_says_why(method, priors, values, reason):
    with pytest.warns(InputWarning, match=f"{reason}.*flat"):
        assert segment(values, method=method, priors=priors).boundaries == ()


@pytest.mark.parametrize("method", METHODS)
def test_a_final_ritardando_alone_makes_no_boundary(method):
    values = np.concatenate([np.full(120, 100.0), np.linspace(100, 60, 8)])
    assert segment(values, method=method).boundaries == ()


@pytest.mark.parametrize(("found", "kept"), [([24], [24]), ([21], [22]), ([21, 25], [22])])
def test_boundaries_beside_a_valley_are_drawn_into_it_as_one(found, kept):
    values = arches([24, 24])
    values[23] -= 1
    assert drawn_to_valleys(found, Curve(values)) == kept


def test_the_papers_priors_warn_of_a_tempo_that_they_do_not_suit():
    with pytest.warns(InputWarning, match="expect a tempo near 126"):
        segment(arches(peak=50), priors="paper")


def test_velocities_are_scaled_for_the_papers_priors():
    velocities = Curve(arches(peak=100, depth=0.6), "loudness", unit="velocity")
    scaled = segment(velocities.values / 100, feature="loudness", priors="paper")
    assert segment(velocities, priors="paper").credence == pytest.approx(scaled.credence, abs=1e-3)


@pytest.mark.filterwarnings("ignore::gttm2dm.common.errors.InputWarning")
@pytest.mark.filterwarnings("error::RuntimeWarning")
@seeded
@given(
    st.lists(st.floats(-1e9, 1e9), min_size=2, max_size=60),
    st.sampled_from(METHODS),
    st.sampled_from(PRIORS_NAMES),
    st.sampled_from([None, 1, 2, 4, 16]),
)
def test_boundaries_rise_and_stay_inside(values, method, priors, bar):
    found = segment(values, method=method, priors=priors, beats_per_bar=bar)
    assert (np.diff([0, *found.boundaries, len(values)]) > 0).all()


@pytest.mark.parametrize(
    ("values", "options", "words"),
    [
        ([100], {}, "too short"),
        ([100, np.nan, 90], {}, "beat 1 has the value nan"),
        ([[1, 2], [3, 4]], {}, "shape"),
        ("take.mid", {}, "read_curve"),
        ([1, 2], {"method": "bays"}, "Did you mean bayes"),
        ([1, 2], {"priors": "mine"}, "adaptive, paper"),
        ([1, 2], {"beats_per_bar": 0}, "whole number from 1"),
        (Curve([1, 2]), {"feature": "loudness"}, "of tempo, not loudness"),
    ],
)
def test_bad_arguments_are_explained(values, options, words):
    with pytest.raises(InputError, match=words):
        segment(values, **options)


def test_strength_volatility_and_typicality_follow_the_paper():
    first = find_summits(np.array([1, 5, 3, 4, 4, 4, 0, 2.0]))
    assert [(s.before, s.peak, s.after, s.strength) for s in first] == [
        (0, 1, 2, 3),
        (2, 4, 6, 2.5),
    ]
    assert volatility(first) == 0.25
    others = [find_summits(np.array(v, float)) for v in ([0, 2, 1, 0], [0, 2, 0, 0, 1, 0, 1, 0])]
    assert typicality([first, *others]) == {1: 1, 4: 0.5, 6: 0}


def test_published_lmpd_takes_every_minimum_as_it_stands():
    assert segment([1, 5, 3, 4, 2, 6, 1], method="lmpd", priors="paper").boundaries == (3, 5)


def test_boundaries_match_one_to_one():
    assert boundary_accuracy([11, 12, 13], [12], 3).precision == pytest.approx(1 / 3)
    assert boundary_accuracy([10, 13], [12, 16], 3).f == 1
    assert chance_f(1, tuple(range(70)), (35,), 3) == pytest.approx(0.1, abs=0.05)
