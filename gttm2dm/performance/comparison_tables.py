"""Comparisons as CSV."""

from collections.abc import Mapping, Sequence
from math import isnan
from statistics import fmean

from gttm2dm.common.tables import format_csv, format_number
from gttm2dm.performance.comparison import Comparison, similarity_map
from gttm2dm.performance.local_maxima import Summit, typicality, volatility
from gttm2dm.performance.mantel import MantelResult
from gttm2dm.performance.transport import Peak, find_peaks, match_peaks


def distances_csv(comparison: Comparison) -> str:
    names = comparison.names
    return format_csv(
        ["first", "second", "distance"],
        (
            (names[i], names[j], format_number(comparison.distances[i, j], 9))
            for i, j in comparison.pairs
        ),
    )


def matches_csv(comparison: Comparison) -> str:
    """Return what becomes of each peak of each pair. An unmatched peak's other side is empty."""
    names, peaks = comparison.names, list(map(find_peaks, comparison.credences))
    return format_csv(
        ["first", "second", "first_beat", "first_mass", "second_beat", "second_mass", "cost"],
        (
            (
                names[i],
                names[j],
                *_cells(each.first),
                *_cells(each.second),
                format_number(each.cost),
            )
            for i, j in comparison.pairs
            for each in match_peaks(peaks[i], peaks[j])
        ),
    )


def typicality_csv(names: Sequence[str], summits: Sequence[Sequence[Summit]]) -> str:
    """Return each local-maximum phrase of each performance."""
    shares = typicality(summits)
    return format_csv(
        ["performance", "peak", "strength", "typicality"],
        (
            (name, each.peak, format_number(each.strength), format_number(shares[each.peak]))
            for name, own in zip(names, summits, strict=True)
            for each in own
        ),
    )


def summary_csv(comparison: Comparison, summits: Sequence[Sequence[Summit]]) -> str:
    """Return each performance's place among the others, and the means of its phrases' measures."""
    shares, points = typicality(summits), similarity_map(comparison.distances)
    rows = []
    for k, (name, own) in enumerate(zip(comparison.names, summits, strict=True)):
        strength = fmean([each.strength for each in own] or [0])
        typical = fmean([shares[each.peak] for each in own] or [0])
        figures = comparison.mean_distances[k], *points[k], len(own), strength, volatility(own)
        rows.append((name, *map(format_number, (*figures, typical))))
    header = "performance,mean_distance,x,y,phrases,strength,volatility,typicality"
    return format_csv(header.split(","), rows)


def mantel_csv(results: Mapping[tuple[str, str], MantelResult]) -> str:
    """Return the test of each pair of pieces. Its r and p are empty where none can be made."""
    return format_csv(
        ["first", "second", "performers", "r", "p"],
        (
            (
                *pair,
                each.performers,
                *("" if isnan(x) else format_number(x) for x in (each.r, each.p)),
            )
            for pair, each in results.items()
        ),
    )


def _cells(peak: Peak | None) -> tuple[str, str]:
    """Return the beat on which the next phrase starts, as a mean over the peak, and the mass."""
    return (format_number(peak.centre + 1, 2), format_number(peak.mass)) if peak else ("", "")
