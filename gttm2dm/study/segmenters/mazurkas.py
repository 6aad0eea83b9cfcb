"""The findings of Guichaoua et al. (2024), computed again on the mazurkas of the reference data.

All use the paper's priors and repaired tempo.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

import numpy as np

from gttm2dm.performance.comparison import Comparison, compare
from gttm2dm.performance.curve import Feature, Floats
from gttm2dm.performance.mantel import SIGNIFICANT_P, mantel_tests, performer_rows
from gttm2dm.performance.sources import read_curves
from gttm2dm.performance.transport import find_peaks

# Performers by their numbers in MazurkaBL.
_RUBINSTEIN = {"9049": 1939, "9075": 1952, "9059": 1966}
_OTHERS = ("9048", "9054", "9058", "9062", "9063", "9072", "9104", "9118", "9174", "9192")
_CSALOG, _SCHOONDERWOERD, _FIORENTINO = "1263", "9150", "9065"
_OUTLIERS = {"Ashkenazy": "9058", "Biret": "9062"} | {
    f"Rubinstein {year}": number for number, year in _RUBINSTEIN.items()
}
# Those of the paper's thirty for which reference figures exist.
_MAZURKAS = (
    "06-2 06-3 17-1 30-2 30-4 33-1 33-4 41-2 41-3 50-1 50-3 56-1 56-3 59-3 63-1 63-2 67-1 68-1 68-3"
)


@dataclass(frozen=True, slots=True)
class _Mazurka:
    comparison: Comparison
    rows: dict[str, int]

    def between(self, first: str, second: str) -> float:
        return float(self.comparison.distances[self.rows[first], self.rows[second]])

    def peak_count(self, performer: str) -> int:
        return len(find_peaks(self.comparison.credences[self.rows[performer]]))

    def among(self, performers: list[str]) -> "_Mazurka":
        rows = [self.rows[each] for each in performers if each in self.rows]
        whole = self.comparison
        part = Comparison(
            tuple(whole.curves[row] for row in rows),
            tuple(whole.credences[row] for row in rows),
            whole.distances[np.ix_(rows, rows)],
        )
        return _Mazurka(part, performer_rows(part))

    @property
    def rubinstein(self) -> list[int]:
        return [self.rows[each] for each in _RUBINSTEIN if each in self.rows]

    def likeness(self) -> tuple[float, float]:
        """Return his mean distance to himself and to the rest, with all pairs scaled to 0..1."""
        distances = self.comparison.distances
        his = ((distances - _pairs(distances).min()) / np.ptp(_pairs(distances)))[self.rubinstein]
        own, others = his[:, self.rubinstein], np.delete(his, self.rubinstein, axis=1)
        return float(_pairs(own).mean()), float(others.mean())


def single_mazurkas(data: Path) -> Iterator[str]:
    """Yield the paper's three case studies, from the MazurkaBL tables as published."""
    tempo, loudness = _read(data, "06-2"), _read(data, "06-2", "loudness")
    apart = tempo.between(_CSALOG, _SCHOONDERWOERD)
    yield (
        f"06-2: peaks from tempo, Csalog {tempo.peak_count(_CSALOG)} and Schoonderwoerd "
        f"{tempo.peak_count(_SCHOONDERWOERD)}; from his loudness "
        f"{loudness.peak_count(_SCHOONDERWOERD)}; distance {apart:.3f}"
    )
    peaks = find_peaks(tempo.comparison.credences[tempo.rows[_CSALOG]])
    weak = (min(peaks, key=lambda peak: abs(peak.centre - beat)) for beat in (84, 132, 156))
    yield "06-2: Csalog's weak boundaries have masses " + ", ".join(f"{p.mass:.2f}" for p in weak)
    piece = _read(data, "24-3")
    yield (
        f"24-3: Rubinstein 1966 to Fiorentino {piece.between('9059', _FIORENTINO):.1f}; "
        f"the median pair {np.median(_pairs(piece.comparison.distances)):.1f}"
    )
    piece = _read(data, "68-3")
    ranks = (-piece.comparison.mean_distances).argsort().argsort() + 1
    yield f"68-3: ranks by mean distance among {len(ranks)}: " + ", ".join(
        f"{name} {ranks[piece.rows[number]]}" for name, number in _OUTLIERS.items()
    )


def across_mazurkas(data: Path) -> Iterator[str]:
    """Yield Rubinstein's likeness to himself, and the Mantel tests among the paper's 13."""
    pieces = {name: _read(data, name) for name in _MAZURKAS.split() if _path(data, name).exists()}
    thirteen = {name: each.among([*_RUBINSTEIN, *_OTHERS]) for name, each in pieces.items()}
    count = sum(len(each.rows) for each in thirteen.values())
    yield f"{len(pieces)} mazurkas are at hand, with {count} of {13 * len(pieces)} recordings"
    for scope, selection in ("the 13", thirteen), ("all recordings", pieces):
        likenesses = [each.likeness() for each in selection.values() if len(each.rubinstein) > 1]
        own, others = zip(*likenesses, strict=True)
        yield (
            f"Rubinstein to himself / to others, rescaled among {scope}: {fmean(own):.3f} / "
            f"{fmean(others):.3f} (himself closer in {np.less(own, others).sum()} of {len(own)})"
        )
    tests = mantel_tests({name: each.comparison for name, each in thirteen.items()}).values()
    significant = sum(each.p < SIGNIFICANT_P for each in tests)
    yield f"Mantel pairs with p < {SIGNIFICANT_P}: {significant} of {len(tests)}"


def _path(data: Path, opus: str, feature: Feature = "tempo") -> Path:
    """Return the table as published where it is at hand, and otherwise the cleaned one."""
    kind = "beat_time" if feature == "tempo" else "beat_dyn"
    published = (data / "pianists" / "raw" / "MazurkaBL" / kind).glob(f"M{opus}*.csv")
    return next(published, data / "pianists" / f"mazurka-{opus}" / "times.csv")


def _read(data: Path, opus: str, feature: Feature = "tempo") -> _Mazurka:
    curves = read_curves(_path(data, opus, feature), feature=feature, repair=True)
    comparison = compare(curves, priors="paper")
    return _Mazurka(comparison, performer_rows(comparison))


def _pairs(distances: Floats) -> Floats:
    return distances[np.triu_indices(len(distances), 1)]
