"""Keeping the boundaries at which a curve dips.

A segmenter also cuts where a phrase is merely no parabola, or where an arc would grow too long.
"""

from collections.abc import Sequence

from gttm2dm.performance.curve import Curve
from gttm2dm.performance.smoothing import moving_average

_LEAST_DEPTH = 0.05  # In standard deviations of the curve.


def in_valleys(boundaries: Sequence[int], curve: Curve) -> list[int]:
    """Return the boundaries within a bar of a low point, with higher ground in both phrases."""
    bar = curve.bar_beats
    smooth = moving_average(curve.values, bar)
    least_depth, heights = _LEAST_DEPTH * smooth.std(), smooth.tolist()
    kept = [0]
    for beat, following in zip(boundaries, [*boundaries[1:], len(curve)], strict=False):
        near = range(max(beat - bar, kept[-1]), min(beat + bar, following))
        low = min(near, key=heights.__getitem__)
        rim = min(max(heights[kept[-1] : low + 1]), max(heights[low:following]))
        if rim - heights[low] > least_depth:
            kept.append(beat)
    return kept[1:]


def drawn_to_valleys(boundaries: Sequence[int], curve: Curve) -> list[int]:
    """Move a boundary that is a bar or so from the bottom of its valley to less than a bar from it.

    One quick beat in a valley, such as a phrase's last note, pushes the Bayesian boundary aside,
    or makes one on either side. Of two that end up within a bar, the first is kept.
    """
    bar = max(curve.bar_beats, 2)
    heights = moving_average(curve.values, 2 * bar).tolist()
    moved: list[int] = []
    for beat in boundaries:
        near = range(max(beat - bar - 2, 0), min(beat + bar + 1, len(curve)))
        low = min(near, key=heights.__getitem__)
        place = min(max(beat, low + 2 - bar), low + bar) if low in near[1:-1] else beat
        if not moved or place - moved[-1] > bar:
            moved.append(place)
    return moved
