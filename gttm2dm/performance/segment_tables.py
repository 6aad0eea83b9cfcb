"""A segmentation as CSV. Credences are written in full precision."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from gttm2dm.common.tables import format_csv, format_number
from gttm2dm.performance.credence import WINDOW_BEATS, lattice
from gttm2dm.performance.curve import Curve, Floats
from gttm2dm.performance.segmentation import Segmentation, credences_of, summits_of
from gttm2dm.performance.smoothing import moving_sum

_NEGLIGIBLE = 1e-9


def boundaries_csv(found: Segmentation) -> str:
    """Return each boundary's beat, its time and position where known, and its credence.

    That credence is of a boundary within two beats either way.
    """
    columns = _places(found.curve)
    if found.credence is not None:
        nearby = moving_sum(np.append(found.credence[:-1], 0), WINDOW_BEATS).clip(0, 1)
        columns["credence"] = np.append(0, nearby).round(3)
    rows = ((k, *(format_number(each[k]) for each in columns.values())) for k in found.boundaries)
    return format_csv(["beat", *columns], rows)


def credence_csv(found: Segmentation) -> str:
    """Return, for each value of the curve, the probability that an arc ends with it."""
    return _columns_csv({"credence": credences_of(found)[0]})


def curve_csv(found: Segmentation) -> str:
    """Return the curve beat by beat, with what the method made of it."""
    curve = found.curve
    columns = {"beat": np.arange(len(curve)), **_places(curve), curve.feature: curve.values}
    if found.fitted is not None:
        columns["fitted"] = found.fitted
    if found.credence is not None:
        columns["credence"] = found.credence
        columns["moving_sum"] = moving_sum(found.credence, WINDOW_BEATS)
    return _columns_csv(columns)


def arcs_csv(found: Segmentation) -> str:
    """Return the first and last value of each arc, with its credence, or its peak and strength."""
    rows: Sequence[Sequence[object]]
    if found.arc_credence is not None:
        arcs = np.argwhere(found.arc_credence > _NEGLIGIBLE).tolist()
        rows = [
            (start, start + span, float(found.arc_credence[start, span])) for start, span in arcs
        ]
        return format_csv(["start", "end", "credence"], rows)
    if found.method == "lmpd":
        rows = [(s.before, s.after, s.peak, format_number(s.strength)) for s in summits_of(found)]
        return format_csv(["start", "end", "peak", "strength"], rows)
    ends = [0, *(beat - 1 for beat in found.boundaries), len(found.curve) - 1]
    return format_csv(["start", "end"], pairwise(ends))


def lattice_csv(found: Segmentation) -> str:
    """Return the plausible phrases. Each leads on to those whose start is its ``next``."""
    return format_csv(
        ["start", "next", "credence"],
        (
            (each.start_beat, each.end_beat, format_number(each.credence, 3))
            for each in lattice(*credences_of(found))
        ),
    )


def _places(curve: Curve) -> dict[str, Floats]:
    known = {"time": curve.beat_seconds, "quarter": curve.beat_quarters}
    return {name: values for name, values in known.items() if values is not None}


def _columns_csv(columns: Mapping[str, np.ndarray]) -> str:
    # A tempo curve has a time for one beat more than it has values.
    return format_csv(
        list(columns), zip(*(each.tolist() for each in columns.values()), strict=False)
    )
