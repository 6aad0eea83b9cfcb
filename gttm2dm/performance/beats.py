"""The beats of a performance: their times, the tempo between them, and the repair of outliers."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from gttm2dm.common.errors import InputError, warn
from gttm2dm.performance.curve import MIN_VALUES, Curve, Floats

_REPAIR_ROUNDS = 3
_REPAIR_NEIGHBOURS = 10
_SUSPECT_RATIO = 8


@dataclass(frozen=True, slots=True, eq=False)
class Beats:
    """Beat times that never go backwards, with their places in the score where those are known."""

    name: str
    seconds: Floats
    quarters: Floats | None = None
    per_bar: int | None = None

    def __post_init__(self) -> None:
        if len(self.seconds) <= MIN_VALUES:
            raise InputError(
                f"{self.name}: {len(self.seconds)} beats are too short a performance. "
                f"Give at least {MIN_VALUES + 1}."
            )

    def tempo_curve(self) -> Curve:
        """Return 60 / (t[k + 1] − t[k]), in beats a minute.

        Where the length of the written beat changes, the tempo stays in the usual beat.
        """
        intervals = np.diff(self.seconds)
        if not (intervals > 0).all():
            raise InputError(
                f"{self.name}: beat {int(np.argmin(intervals > 0)) + 1} is not later than the "
                "one before it. Mend its time."
            )
        if self.quarters is not None:
            lengths = np.diff(self.quarters)
            intervals /= lengths / np.median(lengths)
        if intervals.min() * _SUSPECT_RATIO < np.median(intervals):
            warn(
                f"{self.name}: beat {intervals.argmin()} lasts only {intervals.min():.3g} s. "
                "If that is a slip of the annotation, mend it or use --repair."
            )
        tempo = 60 / intervals
        return Curve(tempo, "tempo", self.name, "BPM", self.per_bar, self.seconds, self.quarters)

    def loudness_curve(self, values: Floats, unit: str) -> Curve:
        return Curve(values, "loudness", self.name, unit, self.per_bar, self.seconds, self.quarters)

    def repaired(self) -> Self:
        """Return the beats with outliers moved, and report each move in a warning."""
        seconds = repair_times(self.seconds)
        if moved := np.flatnonzero(seconds != self.seconds).tolist():
            changed = np.count_nonzero(np.diff(seconds) != np.diff(self.seconds))
            moves = ", ".join(
                f"beat {k} from {self.seconds[k]:.3f} to {seconds[k]:.3f} s" for k in moved
            )
            warn(f"{self.name}: the repair changed {changed} tempo values. It moved {moves}.")
        return replace(self, seconds=seconds)


def repair_times(seconds: Floats) -> Floats:
    """Return beat times in which far too short beats share their time with their neighbours.

    A beat is too short below half the smaller of two means: of the ten before it, and of the ten
    after it. This is the step that Guichaoua et al. (2024) take in their program.

    >>> repair_times(np.array([0, 1, 2, 3.9, 4, 5, 6])).round(2).tolist()
    [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0]
    """
    t = seconds.copy()
    for _ in range(_REPAIR_ROUNDS):
        for k in _too_short(t):
            if k == 0:
                t[1] = (t[0] + t[2]) / 2
            else:
                t[k : k + 2] = t[k - 1] + (t[k + 2] - t[k - 1]) * np.array([1, 2]) / 3
    return t


def _too_short(t: Floats) -> list[int]:
    k = np.arange(len(t) - 2)  # The last interval is never flagged.
    first = np.maximum(k - _REPAIR_NEIGHBOURS, 0)
    last = np.minimum(k + 1 + _REPAIR_NEIGHBOURS, len(t) - 1)
    before = np.divide(t[k] - t[first], k - first, out=np.full(len(k), np.inf), where=k > 0)
    after = (t[last] - t[k + 1]) / (last - k - 1)
    flagged: list[int] = np.flatnonzero(t[k + 1] - t[k] < np.minimum(before, after) / 2).tolist()
    return flagged
