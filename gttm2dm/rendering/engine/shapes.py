"""The curves that phrase arches and accents follow. Each rises from 0 at x = 0 to 1 at x = 1."""

from bisect import bisect_right
from collections.abc import Callable
from typing import TypeAlias

Shape: TypeAlias = Callable[[float], float]

# As DM tabulates it.
_HAND_X = (
    0, 0.045012019, 0.089952042, 0.134748248, 0.17932916, 0.22362382, 0.267561962, 0.311074183,
    0.35409212, 0.396548619, 0.438377907, 0.479515771, 0.519899723, 0.55946918, 0.598165632,
    0.635932817, 0.672716894, 0.708466613, 0.743133495, 0.776671994, 0.809039682, 0.840197413,
    0.870109498, 0.89874388, 0.926072307, 0.9520705, 0.976718333, 1,
)  # fmt: skip
_HAND_Y = (
    0, 0.000806363, 0.00323127, 0.007292268, 0.013018917, 0.020453268, 0.029650559, 0.040680137,
    0.053626639, 0.068591473, 0.085694632, 0.105076918, 0.126902629, 0.151362823, 0.178679259,
    0.209109188, 0.242951152, 0.280552075, 0.322315917, 0.36871434, 0.42029987, 0.477722296,
    0.541749179, 0.613291741, 0.693437764, 0.78349378, 0.885039667, 1,
)  # fmt: skip


def power_curve(power: float) -> Shape:
    """Return ``x ** power``."""
    return lambda x: x**power


def runners_curve(power: float) -> Shape:
    """Return the lengthening of a runner's steps down to half speed (Friberg and Sundberg 1999)."""
    return lambda x: (1 - x + 0.5**power * x) ** (-1 / power) - 1


def turned_around(shape: Shape) -> Shape:
    """Return `shape` rotated by half a turn, so that a hollow curve bulges."""
    return lambda x: 1 - shape(1 - x)


def hand_gesture(x: float) -> float:
    """Interpolate in DM's table of a hand's movement."""
    i = min(bisect_right(_HAND_X, x), len(_HAND_X) - 1)
    share = (x - _HAND_X[i - 1]) / (_HAND_X[i] - _HAND_X[i - 1])
    return _HAND_Y[i - 1] + share * (_HAND_Y[i] - _HAND_Y[i - 1])
