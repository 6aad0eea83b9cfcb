"""What the Bayesian segmenter expects of arcs: the paper's priors, fitted ones, or adaptive ones.

An arc is a x² + b x + c under Gaussian noise, where x runs from 0 to 1 over its values. Its span
is one less than its number of values. Source: Guichaoua, Lascabettes and Chew (2024).
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gttm2dm.common.errors import InputError, warn
from gttm2dm.performance.curve import Curve, Feature, Floats
from gttm2dm.performance.smoothing import prevailing_level

MAX_SPAN = 200
"""Time and memory grow with the longest span that the priors allow."""

_MIN_MARKED_ARCS = 3
_SPARE_WEIGHT = 0.0003

# The adaptive priors. Spans are for the paper's bar of three beats; noise is in standard scores.
_PAPER_BAR_BEATS = 3
_SHORTEST_SPAN, _LONGEST_SPAN = 5, 47
_FEWEST_PHRASES = 4
_MEAN_BPM, _DEVIATION_BPM = 126.0, 28.0
_ARC_MEAN, _ARC_DEVIATION = (-240, 228, 92), (110, 120, 35)  # Deeper than the paper's.
_OUTLIER_DEVIATIONS = (-4.0, 3.0)
_NOISE_FLOOR, _NOISE_GAIN, _NOISE_WINDOW = 0.45, 0.7, 7


@dataclass(frozen=True, slots=True)
class Priors:
    """Independent normal priors on an arc's coefficients (a, b, c) and on its span."""

    arc_mean: tuple[float, ...]
    arc_deviation: tuple[float, ...]
    noise: float
    """The paper's eta, which is a standard deviation."""
    span_mean: float = 14.7
    span_deviation: float = 5.95
    shortest_span: int = 1
    longest_span: int = 30
    spare_weight: float = 0.0
    """Added to the weight of every span, so that clear evidence can overrule the normal law."""

    def log_span_weights(self) -> Floats:
        """Return log(G(d) − G(d − 1)) for the spans d from 0, where G is the normal law's CDF."""
        z = (np.arange(self.longest_span + 1) - self.span_mean) / self.span_deviation
        weights = (
            -np.diff([math.erfc(each / math.sqrt(2)) / 2 for each in z.tolist()])
            + self.spare_weight
        )
        return np.append([-np.inf] * self.shortest_span, np.log(weights[self.shortest_span - 1 :]))


PAPER_PRIORS: Mapping[Feature, Priors] = {
    "tempo": Priors((-181, 159, 107), (93, 106, 31), 18.1),
    "loudness": Priors((-0.73, 0.68, 0.41), (0.55, 0.60, 0.19), 0.039),
}


def arc_design(count: int) -> Floats:
    """Return the matrix of rows (x², x, 1) for an arc of `count` values."""
    return np.vander(np.linspace(0, 1, count), 3)


def in_paper_units(curve: Curve) -> Floats:
    """Return the values, with velocities and sones scaled to a peak of 1 as MazurkaBL's are."""
    peak = float(curve.values.max())
    if curve.feature == "loudness" and curve.unit and peak > 0:
        return curve.values / peak
    return curve.values


def warn_unless_paper_suits(curve: Curve) -> None:
    """Warn where the paper's priors, which are in absolute units, are far from the curve."""
    level = float(np.median(in_paper_units(curve)))
    low, high, expected = (70, 250, "near 126") if curve.feature == "tempo" else (0, 1, "of 0 to 1")
    if not low <= level <= high:
        warn(
            f"{curve.name}: the paper's priors expect a {curve.feature} {expected}, but this one "
            f"is about {level:.3g}. The adaptive priors suit any."
        )


def adapt(curve: Curve) -> tuple[Floats, Priors]:
    """Return the curve moved into the range of the paper's tempo priors, and priors to match.

    The curve is divided by its prevailing level and standardised, so neither its tempos nor the
    depth of its arches matter. The noise is estimated from what short parabolas leave unexplained.
    Its floor keeps a clean phrase that is no parabola from being split. Spans scale with the bar,
    and shrink in a short melody.
    """
    relative = curve.values / prevailing_level(curve)
    scores = _standardised(_standardised(relative).clip(*_OUTLIER_DEVIATIONS))
    paper, stretch = PAPER_PRIORS["tempo"], max(curve.bar_beats, 2) / _PAPER_BAR_BEATS
    shrink = min(len(curve) / (_FEWEST_PHRASES * paper.span_mean * stretch), 1)
    return _MEAN_BPM + _DEVIATION_BPM * scores, Priors(
        arc_mean=_ARC_MEAN,
        arc_deviation=_ARC_DEVIATION,
        noise=_DEVIATION_BPM * math.hypot(_NOISE_FLOOR, _NOISE_GAIN * _roughness(scores)),
        span_mean=paper.span_mean * stretch * shrink,
        span_deviation=paper.span_deviation * stretch * math.sqrt(shrink),
        shortest_span=min(max(round(_SHORTEST_SPAN * stretch * shrink), 3), len(curve) - 1),
        longest_span=min(round(_LONGEST_SPAN * stretch), MAX_SPAN),
        spare_weight=_SPARE_WEIGHT,
    )


def fit_priors(arcs: Sequence[Floats], source: str) -> Priors:
    """Return priors from the values of marked arcs, as the paper obtained its own.

    Each arc gets a least-squares parabola. The priors are the means and standard deviations of
    the coefficients and of the spans, and the noise is that of all residuals together.
    """
    usable = [arc for arc in arcs if len(arc) > 3]
    if len(usable) < _MIN_MARKED_ARCS:
        raise InputError(
            f"{source}: {len(usable)} marked arcs are too few to fit priors to. "
            f"Mark at least {_MIN_MARKED_ARCS} arcs of 4 beats or more."
        )
    spans = np.array([len(arc) - 1 for arc in usable])
    coefficients = np.array([np.linalg.lstsq(arc_design(len(arc)), arc)[0] for arc in usable])
    residuals = np.concatenate([arc @ _residual_maker(len(arc)) for arc in usable])
    # Marked arcs that are all alike must not rule out every other arc.
    least = 0.05 * float(np.concatenate(usable).std())
    if least == 0:
        raise InputError(f"{source}: the marked arcs are flat. Mark arcs that rise and fall.")
    return Priors(
        arc_mean=tuple(coefficients.mean(axis=0).tolist()),
        arc_deviation=tuple(np.maximum(coefficients.std(axis=0, ddof=1), least).tolist()),
        noise=max(math.sqrt(residuals @ residuals / (len(residuals) - 3 * len(usable))), least),
        span_mean=float(spans.mean()),
        span_deviation=max(float(spans.std(ddof=1)), 1.0),
        longest_span=min(int(1.5 * spans.max()), MAX_SPAN),
        spare_weight=_SPARE_WEIGHT,
    )


def _standardised(values: Floats) -> Floats:
    return (values - float(values.mean())) / (float(values.std()) or 1.0)


def _roughness(values: Floats) -> float:
    """Return the typical standard deviation of the values about a parabola through a few."""
    if len(values) < _NOISE_WINDOW:
        return 0.0
    residuals = sliding_window_view(values, _NOISE_WINDOW) @ _residual_maker(_NOISE_WINDOW)
    return math.sqrt(np.median((residuals**2).sum(axis=1)) / (_NOISE_WINDOW - 3))


@cache
def _residual_maker(count: int) -> Floats:
    design = arc_design(count)
    return np.eye(count) - design @ np.linalg.pinv(design)
