"""Telling a performance without phrasing, which every segmenter would cut up all the same."""

import math

import numpy as np

from gttm2dm.common.errors import warn
from gttm2dm.performance.curve import Curve, Floats

_ROUNDING = 1e-4
"""A relative change that rounding explains, such as a MIDI tempo's to whole microseconds."""
_JITTER = 0.06
"""The relative standard deviation up to which shapeless change is taken as unintended."""
_MIN_VALUES_TO_TEST = 24
_SIGNIFICANT_Z = 3.0


def is_flat(curve: Curve) -> bool:
    """Tell whether the curve is constant or only jitters, and warn with the reason if so."""
    if is_level(curve.values):
        warn(
            f"{curve.name}: the {curve.feature} is constant ({curve.values.mean():.4g}), "
            "so this flat performance shows no phrase boundaries."
        )
        return True
    level, spread = abs(curve.values.mean()), curve.values.std()
    if spread < _JITTER * level and _is_shapeless(curve):
        warn(
            f"{curve.name}: the {curve.feature} only jitters, by {spread / level:.1%} and in no "
            "arches, so this flat performance shows no phrase boundaries."
        )
        return True
    return False


def is_level(values: Floats) -> bool:
    """Tell whether the values are equal but for rounding."""
    return bool(np.ptp(values) <= _ROUNDING * np.abs(values).max())


def _is_shapeless(curve: Curve) -> bool:
    """Tell whether near values are no more alike than in noise.

    The first autocorrelations of n values of white noise each have a standard deviation of 1/√n.
    """
    if len(curve) < _MIN_VALUES_TO_TEST:
        return False
    centred = curve.values - curve.values.mean()
    correlations = [centred[lag:] @ centred[:-lag] / (centred @ centred) for lag in (1, 2, 3)]
    z = max(sum(correlations[:n]) * math.sqrt(len(curve) / n) for n in (1, 3))
    return bool(z < _SIGNIFICANT_Z)
