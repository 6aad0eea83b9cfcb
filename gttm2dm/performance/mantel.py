"""The Mantel test: are pianists who are close in one piece close in another?

Source: Mantel (1967), Cancer Research 27, as Guichaoua et al. (2024) apply it.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from gttm2dm.common.errors import InputError
from gttm2dm.performance.comparison import Comparison
from gttm2dm.performance.curve import Floats

MIN_PERFORMERS = 4
"""Three can be ordered in six ways only, so no result could be significant."""

SIGNIFICANT_P = 0.05

_PERMUTATIONS = 999
_ROUNDING = 1e-12


@dataclass(frozen=True, slots=True)
class MantelResult:
    """Pearson's r between two pieces' distances, and its two-sided p; NaN if there is no test."""

    performers: int
    r: float = np.nan
    p: float = np.nan


def performer_rows(comparison: Comparison) -> dict[str, int]:
    """Return the first row of each performer, under the name that they have in every piece.

    That is the number in a MazurkaBL identifier (``pid9058b-19``), and otherwise what follows the
    last slash.
    """
    rows: dict[str, int] = {}
    for row, name in enumerate(comparison.names):
        identifier = re.fullmatch(r"pid(\d+)[a-z]?-\d+", name.casefold())
        rows.setdefault(identifier[1] if identifier else name.rpartition("/")[2].casefold(), row)
    return rows


def mantel_tests(pieces: Mapping[str, Comparison]) -> dict[tuple[str, str], MantelResult]:
    """Test every pair of pieces, over the performers whom the two share."""
    results = {(a, b): _between(pieces[a], pieces[b]) for a, b in combinations(pieces, 2)}
    if all(each.performers < MIN_PERFORMERS for each in results.values()):
        raise InputError(
            f"{', '.join(pieces)}: the Mantel test needs two pieces that share {MIN_PERFORMERS} "
            "performers. Give a table for each piece, and head a performer's columns alike."
        )
    return results


def _between(first: Comparison, second: Comparison) -> MantelResult:
    rows = performer_rows(first), performer_rows(second)
    shared = sorted(rows[0].keys() & rows[1].keys())
    if len(shared) < MIN_PERFORMERS:
        return MantelResult(len(shared))
    i, j = ([each[name] for name in shared] for each in rows)
    return mantel_test(first.distances[np.ix_(i, i)], second.distances[np.ix_(j, j)])


def mantel_test(first: Floats, second: Floats) -> MantelResult:
    """Test two distance matrices of the same performers by 999 seeded permutations."""
    count = len(first)
    rows, columns = np.triu_indices(count, 1)
    x, y = first[rows, columns], second[rows, columns]
    if x.std() == 0 or y.std() == 0:
        return MantelResult(count)
    weights = (x - x.mean()) / (x.std() * y.std() * len(x))
    orders = np.random.default_rng(0).random((_PERMUTATIONS, count)).argsort(axis=1)
    by_chance = np.array([second[order[rows], order[columns]] @ weights for order in orders])
    r = float(y @ weights)
    as_large = int((np.abs(by_chance) >= abs(r) - _ROUNDING).sum())
    return MantelResult(count, r, (as_large + 1) / (_PERMUTATIONS + 1))
