"""The curve: one value of tempo or loudness for each beat of a performance.

Beats count from 0. Tempo value k is that of the interval from beat k to beat k + 1, so there is
one value fewer than there are beats. Loudness value k belongs to beat k. For both, an arc that
ends with value k is followed by a phrase that starts on beat k + 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gttm2dm.common.errors import InputError, suggestion
from gttm2dm.common.limits import MAX_CURVE_ROWS

Floats: TypeAlias = NDArray[np.float64]
Feature: TypeAlias = Literal["tempo", "loudness"]

FEATURES: tuple[Feature, ...] = get_args(Feature)
MIN_VALUES = 2
MAX_MAGNITUDE = 1e9
MAX_BEATS_PER_BAR = 16

_USUAL_BEATS_PER_BAR = 3


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Curve:
    """Tempo or loudness, beat by beat. ``numpy.asarray(curve)`` gives the values."""

    values: Floats
    feature: Feature = "tempo"
    name: str = "curve"
    unit: str = ""
    """``BPM``, ``velocity`` or ``sone``; empty where the source does not say."""
    beats_per_bar: int | None = None
    beat_seconds: Floats | None = None
    """The time of each beat, where known."""
    beat_quarters: Floats | None = None
    """The position of each beat in the score, where known."""

    def __post_init__(self) -> None:
        check_choice("feature", self.feature, FEATURES)
        object.__setattr__(self, "values", _checked_values(self.values, self.name))
        if self.beats_per_bar not in (None, *range(1, MAX_BEATS_PER_BAR + 1)):
            raise InputError(
                f"{self.name}: a bar cannot have {self.beats_per_bar!r} beats. "
                f"Give a whole number from 1 to {MAX_BEATS_PER_BAR}."
            )

    @property
    def bar_beats(self) -> int:
        """The number of beats in a bar, or 3 where that is unknown."""
        return int(self.beats_per_bar or _USUAL_BEATS_PER_BAR)

    def __len__(self) -> int:
        return len(self.values)

    def __array__(self, dtype: None = None, copy: bool | None = None) -> Floats:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __repr__(self) -> str:
        return f"Curve({self.name!r}, {len(self)} values of {self.feature})"


def as_curve(
    source: Curve | ArrayLike, feature: Feature | None = None, beats_per_bar: int | None = None
) -> Curve:
    """Return a curve as it is, or plain values as a curve, of tempo unless `feature` says else."""
    if not isinstance(source, Curve):
        values = _checked_values(source, "curve")
        return Curve(values, feature or "tempo", beats_per_bar=beats_per_bar)
    if feature not in (None, source.feature):
        raise InputError(
            f"{source.name}: this curve is of {source.feature}, not {feature}. "
            f"Read it with feature={feature!r}."
        )
    return source if beats_per_bar is None else replace(source, beats_per_bar=beats_per_bar)


def check_choice(option: str, value: object, choices: Sequence[str]) -> None:
    """Raise `InputError` unless `value` is one of `choices`."""
    if value not in choices:
        raise InputError(
            f"There is no {option} {value!r}.{suggestion(str(value), choices)} "
            f"Choose from {', '.join(choices)}."
        )


def _checked_values(source: ArrayLike, name: str) -> Floats:
    try:
        values = np.array(source, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(
            f"{name}: the values are not numbers. Give one number for each beat, "
            "or read a file with read_curve."
        ) from None
    if values.ndim != 1:
        raise InputError(f"{name}: the values have shape {values.shape}. Give one for each beat.")
    if not MIN_VALUES <= len(values) <= MAX_CURVE_ROWS:
        raise InputError(
            f"{name}: the series is too {'short' if len(values) < MIN_VALUES else 'long'} "
            f"({len(values)}). Give from {MIN_VALUES} to {MAX_CURVE_ROWS:,} values."
        )
    if not (usable := np.abs(values) <= MAX_MAGNITUDE).all():
        beat = int(usable.argmin())
        raise InputError(f"{name}: beat {beat} has the value {values[beat]}. Mend that value.")
    values.flags.writeable = False
    return values
