"""Priors from performances in which the arcs have been marked."""

from collections.abc import Sequence
from itertools import pairwise

from gttm2dm.common.errors import InputError
from gttm2dm.common.reading import PathLike
from gttm2dm.common.tables import read_table
from gttm2dm.performance.curve import Feature, Floats
from gttm2dm.performance.priors import Priors, fit_priors, in_paper_units
from gttm2dm.performance.sources import read_curves


def read_priors(
    examples: Sequence[tuple[PathLike, PathLike]], feature: Feature, *, repair: bool = False
) -> Priors:
    """Return the priors that fit pairs of a performance and its marks.

    The marks are a table with the column ``beat``, as `segment` prints it. They hold for every
    performance in a table of many.
    """
    arcs: list[Floats] = []
    for performance, marks in examples:
        curves = read_curves(performance, feature=feature, repair=repair)
        stops = _read_stops(marks, min(map(len, curves)))
        for values in map(in_paper_units, curves):
            arcs += [values[start:stop] for start, stop in pairwise(stops)]
    return fit_priors(arcs, ", ".join(str(marks) for _, marks in examples))


def _read_stops(path: PathLike, count: int) -> list[int]:
    table = read_table(path, "the first beats of phrases", ["beat"])
    stops = {0, count}
    for row in table.rows:
        beat = table.number(row, table.column("beat"))
        if beat.denominator != 1 or not 0 <= beat <= count:
            raise InputError(
                f"{path}:{row.line}: there is no beat {float(beat):g} in the performance. "
                f"Give a whole number from 0 to {count}."
            )
        stops.add(int(beat))
    return sorted(stops)
