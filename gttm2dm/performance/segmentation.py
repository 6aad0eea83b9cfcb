"""Finding the phrases of a performance, by any of the four methods."""

from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike

from gttm2dm.common.errors import InputError, warn
from gttm2dm.performance.arc_fitting import fit_arcs
from gttm2dm.performance.arc_shapes import ARCH, SPLINE
from gttm2dm.performance.bayes import posterior
from gttm2dm.performance.credence import best_segmentation, likely_boundaries
from gttm2dm.performance.curve import Curve, Feature, Floats, as_curve, check_choice
from gttm2dm.performance.flatness import is_flat
from gttm2dm.performance.local_maxima import Summit, find_summits, local_minima
from gttm2dm.performance.priors import (
    PAPER_PRIORS,
    Priors,
    adapt,
    in_paper_units,
    warn_unless_paper_suits,
)
from gttm2dm.performance.smoothing import gaussian_average
from gttm2dm.performance.valleys import drawn_to_valleys, in_valleys

Method: TypeAlias = Literal["bayes", "dp", "spline", "lmpd"]
PriorsName: TypeAlias = Literal["adaptive", "paper"]

METHODS: tuple[Method, ...] = get_args(Method)
PRIORS_NAMES: tuple[PriorsName, ...] = get_args(PriorsName)

_LMPD_SMOOTHING_BARS = 0.75


@dataclass(frozen=True, slots=True, eq=False)
class Segmentation:
    """The phrases that one method finds in a curve."""

    curve: Curve
    method: Method
    boundaries: tuple[int, ...]
    """The first beat, from 0, of each phrase after the first."""
    fitted: Floats | None = field(default=None, repr=False)
    """The arcs (``dp``, ``spline``) or the smoothed curve (``lmpd``) that gave the boundaries."""
    credence: Floats | None = field(default=None, repr=False)
    """``bayes``: for each value of the curve, the probability that an arc ends with it."""
    arc_credence: Floats | None = field(default=None, repr=False)
    """``bayes``: at ``[i, d]``, the probability that values i to i + d are one arc."""


def segment(
    curve: Curve | ArrayLike,
    *,
    method: Method = "bayes",
    priors: PriorsName | Priors = "adaptive",
    feature: Feature | None = None,
    beats_per_bar: int | None = None,
) -> Segmentation:
    """Find the phrases in a curve, or in plain values, one for each beat.

    `method` is ``bayes`` (Guichaoua et al. 2024), ``dp`` or ``spline`` (Chuan and Chew 2007) or
    ``lmpd`` (Cheng and Chew 2007). With ``priors="paper"`` each runs as published; ``adaptive``
    suits any tempo and depth of rubato. Plain values are tempo unless `feature` says otherwise.
    A flat performance has no boundaries, and an `InputWarning` says why.

    >>> arch = [60, 70, 76, 79, 80, 80, 79, 77, 74, 70, 64, 55]
    >>> segment(arch * 3).boundaries
    (12, 24)
    """
    curve = as_curve(curve, feature, beats_per_bar)
    check_choice("method", method, METHODS)
    if not isinstance(priors, Priors):
        check_choice("priors", priors, PRIORS_NAMES)
    elif method != "bayes":
        raise InputError(
            f"Fitted priors serve the method bayes alone. Leave them out for {method}."
        )
    if method == "bayes":
        found = _by_credence(curve, priors)
    else:
        found = _by_fitting(curve, method, adaptive=priors == "adaptive")
    if is_flat(curve):
        return _unphrased(found, keep_credence=priors != "adaptive")
    if len(curve) < 4 * (1 if method in ("bayes", "lmpd") else curve.bar_beats):
        warn(f"{curve.name}: {len(curve)} values are too short a series to hold two phrases.")
    if priors != "adaptive" or method == "lmpd":
        return found
    kept = in_valleys(found.boundaries, curve)
    return replace(
        found, boundaries=tuple(drawn_to_valleys(kept, curve) if method == "bayes" else kept)
    )


def most_credible(found: Segmentation) -> Segmentation:
    """Return a Bayesian segmentation with the boundaries of its best single chain of arcs."""
    if is_flat(found.curve):
        return found
    return replace(found, boundaries=tuple(best_segmentation(credences_of(found)[1])))


def credences_of(found: Segmentation) -> tuple[Floats, Floats]:
    """Return the credences of boundaries and of arcs, which only the Bayesian method has."""
    if found.credence is None or found.arc_credence is None:
        raise InputError(
            f"{found.curve.name}: the method {found.method} gives no credences. "
            "Use the method bayes."
        )
    return found.credence, found.arc_credence


def summits_of(found: Segmentation) -> list[Summit]:
    """Return the local-maximum phrases of a segmentation by ``lmpd``."""
    return [] if found.fitted is None else find_summits(found.fitted)


def _by_credence(curve: Curve, priors: PriorsName | Priors) -> Segmentation:
    if priors == "adaptive":
        result = posterior(*adapt(curve))
    elif priors == "paper":
        warn_unless_paper_suits(curve)
        result = posterior(in_paper_units(curve), PAPER_PRIORS[curve.feature])
    else:
        result = posterior(in_paper_units(curve), priors)
    return Segmentation(
        curve,
        "bayes",
        tuple(likely_boundaries(result.boundary_credence)),
        credence=result.boundary_credence,
        arc_credence=result.arc_credence,
    )


def _by_fitting(curve: Curve, method: Method, *, adaptive: bool) -> Segmentation:
    if method == "lmpd":
        deviation = _LMPD_SMOOTHING_BARS * curve.bar_beats
        fitted = gaussian_average(curve.values, deviation) if adaptive else curve.values
    else:
        joins, fitted = fit_arcs(curve, ARCH if method == "dp" else SPLINE, adaptive=adaptive)
    ends = joins if method == "dp" else local_minima(fitted)
    return Segmentation(curve, method, tuple(end + 1 for end in ends), fitted=fitted)


def _unphrased(found: Segmentation, *, keep_credence: bool) -> Segmentation:
    """Drop the boundaries. The model must end an arc now and then, so its credences go too."""
    if keep_credence or found.arc_credence is None:
        return replace(found, boundaries=(), fitted=None)
    return replace(
        found,
        boundaries=(),
        credence=np.append(np.zeros(len(found.curve) - 1), 1.0),
        arc_credence=np.zeros_like(found.arc_credence),
    )
