"""Telling a performance without phrasing, which every segmenter would cut up all the same."""

import math

from gttm2dm.common.errors import warn
from gttm2dm.performance.curve import Curve, Floats

_ROUNDING = 1e-4
"""A relative change that rounding explains, such as a MIDI tempo's to whole microseconds."""
_JITTER = 0.035
"""The relative standard deviation up to which shapeless change is taken as unintended."""
_MIN_VALUES_TO_TEST = 32
_SIGNIFICANT_Z = 2.5


def is_flat(curve: Curve) -> bool:
    """Tell whether the curve is constant or only jitters, and warn with the reason if so."""
    level, spread = abs(curve.values.mean()), curve.values.std()
    if spread <= _ROUNDING * level:
        reason = f"is constant ({curve.values.mean():.4g})"
    elif spread < _JITTER * level and _is_shapeless(curve.values):
        reason = f"only jitters, by {100 * spread / level:.2g}% and in no arches"
    else:
        return False
    warn(f"{curve.name}: the {curve.feature} {reason}, so this flat performance has no boundaries.")
    return True


def _is_shapeless(values: Floats) -> bool:
    """Tell whether near values are no more alike than in noise.

    The autocorrelations of n values of white noise each have a standard deviation of 1/√n. The
    first shows short arches, and the sum of the first three shows faint long ones.
    """
    if len(values) < _MIN_VALUES_TO_TEST:
        return False
    centred = values - values.mean()
    correlations = [centred[lag:] @ centred[:-lag] / (centred @ centred) for lag in (1, 2, 3)]
    z = max(sum(correlations[:n]) * math.sqrt(len(values) / n) for n in (1, 3))
    return bool(z < _SIGNIFICANT_Z)
