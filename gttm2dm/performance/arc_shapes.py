"""The two shapes of phrase of Chuan and Chew (2007), fitted by least squares to many windows.

Windows are the rows of a matrix, and x is the beat index.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np

from gttm2dm.performance.curve import Floats

_SUBSETS = [list(subset) for size in range(1, 5) for subset in combinations(range(4), size)]
_BLOCK_CELLS = 2_000  # Windows times peaks: keeps the working arrays in the processor's cache.


@dataclass(frozen=True, slots=True)
class Shape:
    squared_errors: Callable[[Floats], Floats]
    """The least summed squared error of each window."""
    fit: Callable[[Floats], Floats]
    """The best curve through one window."""
    errors_grow: bool
    """Whether a part of such a curve is one too, so that no longer window can fit better."""


def _arch_errors(windows: Floats) -> Floats:
    """Fit h − c1 u − c2 u² − c3 v − c4 v² with every c ≥ 0, at every place of the peak.

    u and v are the distances to the left and right of the peak. This is the paper's pair of
    concave quadratics, with the signs of its Eq. 2 corrected. The constrained optimum is the best
    of the plain fits, over all subsets of the four terms, that have no negative coefficient.
    """
    centred = windows - windows.mean(axis=1, keepdims=True)
    step = max(_BLOCK_CELLS // windows.shape[1], 1)
    explained = [
        _explained(centred[start : start + step]).max(axis=(0, 1))
        for start in range(0, len(windows), step)
    ]
    errors: Floats = (centred**2).sum(axis=1) - np.concatenate(explained)
    return errors.clip(0)


def _arch_fit(window: Floats) -> Floats:
    explained = _explained((window - window.mean())[None])[..., 0]
    subset, peak = np.unravel_index(explained.argmax(), explained.shape)
    if explained[subset, peak] <= 0:
        return np.full(len(window), window.mean())
    terms = _arch_terms(len(window))[peak, _SUBSETS[subset]].T
    fitted: Floats = window.mean() + terms @ np.linalg.lstsq(terms, window)[0]
    return fitted


def _explained(centred: Floats) -> Floats:
    """Return the sum of squares that each fit explains, by subset, peak and window; 0 if barred."""
    length = centred.shape[1]
    products = _arch_terms(length) @ centred.T
    explained = np.empty((len(_SUBSETS), length, len(centred)))
    for out, subset, inverse in zip(explained, _SUBSETS, _inverse_grams(length), strict=True):
        chosen = products[:, subset]
        coefficients = inverse @ chosen
        np.einsum("ptw,ptw->pw", coefficients, chosen, out=out)
        out *= coefficients.min(axis=1) >= 0
    return explained


@cache
def _arch_terms(length: int) -> Floats:
    """Return −u, −u², −v and −v², each centred, by peak, term and x."""
    x = np.linspace(0, 1, length)
    u, v = np.maximum(x[:, None] - x, 0), np.maximum(x - x[:, None], 0)
    terms: Floats = -np.stack([u, u**2, v, v**2], axis=1)
    terms -= terms.mean(axis=2, keepdims=True)
    return terms


@cache
def _inverse_grams(length: int) -> list[Floats]:
    """Return, for each subset and peak, the inverse Gram matrix, or zeros where it is singular."""
    terms = _arch_terms(length)
    grams = terms @ terms.transpose(0, 2, 1)
    peaks = np.arange(length)
    inverses = []
    for subset in _SUBSETS:
        left = sum(term < 2 for term in subset)
        # A side needs as many values beyond the peak as it has terms.
        regular = (peaks >= left) & (peaks[::-1] >= len(subset) - left)
        inverse = np.zeros((length, len(subset), len(subset)))
        inverse[regular] = np.linalg.inv(grams[regular][:, subset][:, :, subset])
        inverses.append(inverse)
    return inverses


def _spline_errors(windows: Floats) -> Floats:
    """Fit a quadratic spline with one central knot and no constraint on its shape."""
    errors: Floats = ((windows - _spline_fit(windows)) ** 2).sum(axis=1)
    return errors


def _spline_fit(windows: Floats) -> Floats:
    basis = _spline_basis(windows.shape[-1])
    return windows @ basis @ basis.T


@cache
def _spline_basis(length: int) -> Floats:
    x = np.linspace(-1, 1, length)
    return np.linalg.qr(np.stack([x**0, x, x**2, np.maximum(x, 0) ** 2], axis=1)).Q


ARCH = Shape(_arch_errors, _arch_fit, errors_grow=True)
SPLINE = Shape(_spline_errors, _spline_fit, errors_grow=False)
