"""Bayesian segmentation: the credence of every arc and boundary, given priors on arcs.

Arcs are disjoint, cover the series, and hold two values or more. Tables of arcs have a row for
each first value i and a column for each span d, and describe the arc over values i to i + d.
Source: Guichaoua, Lascabettes and Chew (2024), Music & Science 7, Eq. 6 to 16.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import as_strided

from gttm2dm.performance.curve import Floats
from gttm2dm.performance.priors import Priors, arc_design

_BLOCK_ROWS = 240  # Keeps the working arrays in the cache, and ratios of weights below 2²⁴⁰.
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
    forward, backward = _log_sums(weights, priors.shortest_span + 1)
    total = forward[-1]
    boundaries = np.exp(np.minimum(forward[1:] + backward[1:] - total, 0))
    before, after = (
        (forward[:-1] - total)[:, None],
        _windows(backward[1:], weights.shape[1], -np.inf),
    )
    for start in range(0, len(values), _BLOCK_ROWS):  # The weights become credences in place.
        rows = slice(start, start + _BLOCK_ROWS)
        logarithms = weights[rows] + before[rows] + after[rows]
        weights[rows] = (logarithms > _NEGLIGIBLE) * _exp(logarithms)
    return Posterior(boundaries, weights)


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
    """Return log(span prior × likelihood) for each arc; it is -inf past the end of the series.

    The prior mean m lies in the span of U, so the exponent of the normal density of a window y is
    −y'y / 2 eta² plus, for each column u of U, a quadratic in u'y.
    """
    model = _arc_model(priors.arc_mean, priors.arc_deviation, priors.longest_span)
    width, noise_variance = priors.longest_span + 1, priors.noise**2
    precisions = 1 / (model.variances + noise_variance)
    constant = priors.log_span_weights() - 0.5 * (
        np.arange(1, width + 1) * np.log(2 * np.pi * noise_variance)
        + (model.mean_on_axes**2 * precisions - np.log(precisions * noise_variance)).sum(axis=0)
    )
    squares = model.inside * (-0.5 / noise_variance)
    linear = (model.axes * (model.mean_on_axes * precisions)).sum(axis=0)
    axes = model.axes * np.sqrt(0.5 * model.variances * precisions / noise_variance)
    windows = _windows(values, width, 0.0)
    weights: Floats = _windows(np.zeros(len(values)), width, -np.inf) + constant
    for start in range(0, len(values), _BLOCK_ROWS):
        block = np.ascontiguousarray(windows[start : start + _BLOCK_ROWS])
        exponent = block**2 @ squares + block @ linear + sum((block @ axis) ** 2 for axis in axes)
        weights[start : start + _BLOCK_ROWS] += exponent
    return weights


def _log_sums(weights: Floats, shortest: int) -> tuple[Floats, Floats]:
    """Return log A and log B. B is the A of the reversed series, so one loop computes both.

    The loop takes as many places at a time as the shortest arc has values, since no arc joins two
    of them.
    """
    count, width = weights.shape
    places = shortest * -(-count // shortest)
    sums = np.full((2, width + places), -np.inf)
    sums[:, width - 1] = 0
    step = shortest * max(_BLOCK_ROWS // shortest, 1)
    for start in range(0, places, step):
        stop = min(start + step, places)
        arriving = _arriving(weights, start, stop).reshape(-1, shortest, 2, width)
        _advance(sums[:, start : stop + width], arriving)
    forward, backward = sums[:, width - 1 : width + count]
    return forward, backward[::-1]


def _arriving(weights: Floats, start: int, stop: int) -> Floats:
    """Return, by value and direction, the weights of the arcs that end there, longest first.

    Rows outside the series repeat the nearest. They meet only sums that are log 0 or never read.
    """
    count, width = weights.shape
    rows = weights.take(np.arange(start - width + 1, stop), axis=0, mode="clip")[:, ::-1]
    down, across = rows.strides
    forward = as_strided(rows, (stop - start, width), (down, down + across))
    backward = weights.take(count - 1 - np.arange(start, stop), axis=0, mode="clip")[:, ::-1]
    return np.stack([forward, backward], axis=1)


def _advance(sums: Floats, arriving: Floats) -> None:
    """Fill in the log sums that follow the known ones. `arriving` is used up.

    Adding logarithms term by term is slow. So a first pass finds the weight of the best path to
    each place, and a second adds plain numbers relative to that, which stay within range.
    """
    earlier, best = _histories(sums, arriving.shape)
    for terms, before, out in zip(arriving, earlier, best, strict=True):
        np.maximum.reduce(np.add(terms, before, terms), 2, None, out)
    arriving -= np.maximum(best, _LOWEST)[..., None]
    earlier, ratios = _histories(np.ones(sums.shape), arriving.shape)
    for shares, before, out in zip(_exp(arriving), earlier, ratios, strict=True):
        np.vecdot(shares, before, out)
    best += np.log(ratios)


def _histories(sums: Floats, shape: tuple[int, ...]) -> tuple[Floats, Floats]:
    """Return views, by stride, place and direction, of the sums before each place and at it."""
    direction, place = sums.strides
    steps = shape[1] * place, place, direction, place
    view = as_strided(sums, (*shape[:3], shape[3] + 1), steps)
    return view[..., :-1], view[..., -1]


def _exp(logarithms: Floats) -> Floats:
    """Turn logarithms of probabilities into probabilities, in place."""
    return np.exp(logarithms.clip(_NEGLIGIBLE, 0, out=logarithms), out=logarithms)


def _windows(values: Floats, width: int, padding: float) -> Floats:
    """Return a view whose row i is the `width` values from i on."""
    padded = np.concatenate([values, np.full(width - 1, padding)])
    return as_strided(padded, (len(values), width), padded.strides * 2, writeable=False)
