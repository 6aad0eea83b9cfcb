import numpy as np
import pytest
from scipy.optimize import nnls

from gttm2dm.performance.arc_fitting import fit_arcs
from gttm2dm.performance.arc_shapes import ARCH, SPLINE
from gttm2dm.performance.curve import Curve
from gttm2dm.performance.smoothing import moving_average
from support.performances import arches


def solver_error(window):
    x = np.arange(len(window))
    errors = []
    for peak in x:
        u, v = np.maximum(peak - x, 0), np.maximum(x - peak, 0)
        terms = -np.column_stack([u, u**2, v, v**2]).astype(float)
        errors.append(nnls(terms - terms.mean(axis=0), window - window.mean())[1] ** 2)
    return min(errors)


@pytest.mark.parametrize("length", [2, 3, 4, 7, 20])
def test_the_arch_is_the_constrained_least_squares_fit(length):
    windows = np.random.default_rng(length).normal(size=(20, length)).cumsum(axis=1)
    expected = [solver_error(window) for window in windows]
    assert ARCH.squared_errors(windows) == pytest.approx(expected, abs=1e-8)
    assert [((ARCH.fit(w) - w) ** 2).sum() for w in windows] == pytest.approx(expected, abs=1e-8)


def test_a_skewed_arch_fits_exactly_and_only_the_spline_fits_a_valley():
    arch = arches([21], shape="skewed")
    assert ARCH.fit(arch) == pytest.approx(arch)
    valley = -arches([21])
    assert SPLINE.fit(valley) == pytest.approx(valley)
    assert np.diff(ARCH.fit(valley), 2).max() < 1e-9


@pytest.mark.parametrize("shape", [ARCH, SPLINE])
@pytest.mark.parametrize("seed", range(3))
def test_skipping_beaten_arcs_gives_the_result_of_the_papers_table(shape, seed):
    values = arches([12, 15, 18]) + np.random.default_rng(seed).normal(0, 8, 45)
    smooth = moving_average(values, 6)
    best = {0: (0, [])}
    for end in range(6, 45):
        best[end] = min(
            (cost + shape.squared_errors(smooth[None, j : end + 1])[0] / (end - j + 1), [*path, j])
            for j, (cost, path) in best.items()
            if end - j >= 6
        )
    assert fit_arcs(Curve(values), shape, adaptive=False)[0] == best[44][1][1:]


def test_the_moving_average_does_not_shift_the_curve():
    impulse = np.eye(13)[6]
    assert moving_average(impulse, 4)[3:10] == pytest.approx(np.array([0, 1, 2, 2, 2, 1, 0]) / 8)
