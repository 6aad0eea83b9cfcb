"""Bayesian segmentation: the credence of every arc and boundary, given priors on arcs.

Arcs are disjoint, cover the series, and hold two values or more. Tables of arcs have a row for
each first value i and a column for each span d, and describe the arc over values i to i + d.
Source: Guichaoua, Lascabettes and Chew (2024), Music & Science 7, Eq. 6 to 16.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gttm2dm.performance.curve import Floats
from gttm2dm.performance.priors import Priors, arc_design

_BLOCK_ROWS = 128  # Keeps the working arrays in the processor's cache.
_NEGLIGIBLE = -300.0  # A logarithm below which exp would only be slow.
_LOWEST = -1e300  # Stands in for log 0 where that would be taken from itself.


@dataclass(frozen=True, slots=True, eq=False)
class Posterior:
    """What the model believes after seeing a series."""

    boundary_credence: Floats
    """For each value, the probability that it is the last of an arc."""
    arc_credence: Floats
    """The probability of each arc: the paper's segment credence map (Eq. 20)."""


def posterior(values: Floats, priors: Priors) -> Posterior:
    """Return all credences, in time and memory proportional to the length of the series.

    With w the weight of an arc, A(j + 1) = sum of A(i) w(i, j) and B(i) = sum of w(i, j) B(j + 1).
    A boundary after k has credence A(k + 1) B(k + 1) / A(N), an arc A(i) w(i, j) B(j + 1) / A(N).
    """
    weights = _log_weights(values, priors)
    forward, backward = _log_sums(weights)
    total = forward[-1]
    boundaries = np.exp(np.minimum(forward[1:] + backward[1:] - total, 0))
    weights += (forward[:-1] - total)[:, None]
    weights += _windows(backward[1:], weights.shape[1], -np.inf)
    return Posterior(boundaries, np.exp(np.minimum(weights, 0, out=weights), out=weights))


@dataclass(frozen=True, slots=True, eq=False)
class _ArcModel:
    """Each span's covariance, eta² I + U diag(s²) U', in a form that serves all windows at once."""

    inside: Floats
    """1 where a value (row) belongs to a span (column)."""
    axes: Floats
    """For each of the three columns of U, a matrix like `inside`."""
    mean_on_axes: Floats
    variances: Floats
    """The values of s², by axis and span."""


@lru_cache(maxsize=8)
def _arc_model(mean: tuple[float, ...], deviation: tuple[float, ...], longest: int) -> _ArcModel:
    width = longest + 1
    axes = np.zeros((3, width, width))
    mean_on_axes, variances = np.zeros((2, 3, 1, width))
    for span in range(1, width):
        design = arc_design(span + 1)
        u, s, _ = np.linalg.svd(design * deviation, full_matrices=False)
        axes[: len(s), : span + 1, span] = u.T
        mean_on_axes[: len(s), 0, span] = u.T @ design @ mean
        variances[: len(s), 0, span] = s**2
    return _ArcModel(np.triu(np.ones((width, width))), axes, mean_on_axes, variances)


def _log_weights(values: Floats, priors: Priors) -> Floats:
    """Return log(length prior × likelihood) for each arc; it is -inf past the end of the series.

    The prior mean lies in the span of U. So a window's squared distance from it parts into the
    residual of a plain quadratic fit, which only noise explains, and three terms along U.
    """
    model = _arc_model(priors.arc_mean, priors.arc_deviation, priors.longest_span)
    width, noise_variance = priors.longest_span + 1, priors.noise**2
    constant = priors.log_span_weights() - 0.5 * (
        np.arange(1, width + 1) * np.log(2 * np.pi * noise_variance)
        + np.log1p(model.variances / noise_variance).sum(axis=0)
    )
    precisions = 1 / (model.variances + noise_variance)
    windows = _windows(values, width, 0.0)
    weights = np.empty(windows.shape)
    for start in range(0, len(values), _BLOCK_ROWS):
        block = np.ascontiguousarray(windows[start : start + _BLOCK_ROWS])
        along = block @ model.axes
        residual = block**2 @ model.inside - (along**2).sum(axis=0)
        misfit = ((along - model.mean_on_axes) ** 2 * precisions).sum(axis=0)
        weights[start : start + _BLOCK_ROWS] = constant - 0.5 * (residual / noise_variance + misfit)
    weights += _windows(np.zeros(len(values)), width, -np.inf)
    return weights


def _log_sums(weights: Floats) -> tuple[Floats, Floats]:
    """Return log A and log B. B is the A of the reversed series, so one loop computes both."""
    count, width = weights.shape
    # Row n lists the arcs that end with value n, longest first. One spare row makes pairs.
    arriving = np.full((2, count + 1, width), -np.inf)
    for span in range(1, min(width, count)):
        arriving[0, span:count, -1 - span] = weights[: count - span, span]
    arriving[1, :count] = weights[::-1, ::-1]
    sums = np.full((2, width + count + 1), -np.inf)
    sums[:, width - 1] = 0
    for start in range(0, count, _BLOCK_ROWS):
        _advance(
            sums[:, start : start + width + _BLOCK_ROWS], arriving[:, start : start + _BLOCK_ROWS]
        )
    forward, backward = sums[:, width - 1 : width + count]
    return forward, backward[::-1]


def _advance(sums: Floats, arriving: Floats) -> None:
    """Fill in the log sums that follow the known ones, one for each row of `arriving`.

    Adding logarithms term by term is slow. So a first pass finds the weight of the best path to
    each place, and a second adds plain numbers relative to that, which stay within range. Both
    take two places at a time: no arc is short enough to lead from the one to the other.
    """
    _, count, width = arriving.shape
    earlier, new = sliding_window_view(sums, width, axis=1)[:, :count], sums[:, width:]
    for n in range(0, count - 1, 2):
        np.maximum.reduce(earlier[:, n : n + 2] + arriving[:, n : n + 2], 2, out=new[:, n : n + 2])
    shares = earlier + arriving - np.maximum(new, _LOWEST)[..., None]
    np.exp(np.maximum(shares, _NEGLIGIBLE, out=shares), out=shares)
    ratios = np.ones(sums.shape)
    earlier, new_ratios = sliding_window_view(ratios, width, axis=1), ratios[:, width:]
    for n in range(0, count - 1, 2):
        np.vecdot(earlier[:, n : n + 2], shares[:, n : n + 2], out=new_ratios[:, n : n + 2])
    new += np.log(new_ratios)


def _windows(values: Floats, width: int, padding: float) -> Floats:
    """Return a view whose row i is the `width` values from i on."""
    return sliding_window_view(np.concatenate([values, np.full(width - 1, padding)]), width)
