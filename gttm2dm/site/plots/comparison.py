"""Plots of several performances: matched peaks, the similarity map, typicality, Mantel tests."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from gttm2dm.common.reading import PathLike
from gttm2dm.performance.comparison import Comparison, similarity_map
from gttm2dm.performance.curve import Curve, Floats
from gttm2dm.performance.local_maxima import Summit
from gttm2dm.performance.mantel import SIGNIFICANT_P, MantelResult
from gttm2dm.performance.transport import find_peaks, match_peaks
from gttm2dm.site.plots import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_NAME_LENGTH = 32
_LABEL_POINTS = 6.0


def matched_peaks_plot(comparison: Comparison, path: PathLike) -> bytes:
    """Draw two profiles of credence, one mirrored, with a box around each peak or matched pair."""
    first, second = comparison.credences
    with style.drawing(style.PAGE_WIDTH_INCHES, 2.7) as figure:
        axes = figure.subplots()
        figure.suptitle(f"Transport distance {comparison.distances[0, 1]:.3f}", x=0.01, ha="left")
        for name, heights, colour in zip(
            comparison.names, (first, -second), style.COLOURS, strict=False
        ):
            name = " " + style.label(name, _NAME_LENGTH)  # A legend drops what starts with "_".
            axes.fill_between(range(len(heights)), heights, color=colour, lw=0.5, label=name)
        _draw_matches(axes, first, second)
        axes.set_yticks([-1, -0.5, 0, 0.5, 1], ["1", "0.5", "0", "0.5", "1"])
        axes.set(xlabel="Beat", ylabel="Boundary credence", ylim=(-1.1, 1.1))
        axes.set_xlim(-0.5, max(len(first), len(second)) + 1)
        style.legend_above(axes)
        return style.figure_bytes(figure, path)


def similarity_map_plot(comparison: Comparison, path: PathLike) -> bytes:
    """Draw each performance as a point, near those that are phrased like it."""
    points = similarity_map(comparison.distances)
    x, y = points.T
    with style.drawing(style.PAGE_WIDTH_INCHES, 5.6) as figure:
        axes = figure.subplots()
        dots = axes.scatter(x, y, c=comparison.mean_distances, cmap="viridis", s=24)
        figure.colorbar(dots, ax=axes, label="Mean distance to the others", shrink=0.6, pad=0.02)
        axes.set_title(f"Similarity of phrasing among {len(points)} performances")
        axes.set(xlabel="Transport distance", ylabel="Transport distance")
        axes.margins(0.15)
        axes.set_aspect("equal", adjustable="datalim")
        figure.draw_without_rendering()  # Labels are placed by where the points end up.
        _label_points(axes, points, comparison.names)
        return style.figure_bytes(figure, path)


def typicality_plot(
    curves: Sequence[Curve], summits: Sequence[Sequence[Summit]], path: PathLike
) -> bytes:
    """Draw the standardised curves and their mean, over the number who peak at each beat."""
    length = min(map(len, curves))
    values = np.array([curve.values[:length] for curve in curves])
    scores = (values - values.mean(axis=1, keepdims=True)) / np.maximum(
        values.std(axis=1, keepdims=True), 1e-9
    )
    counts = Counter(summit.peak for own in summits for summit in own)
    with style.drawing(style.PAGE_WIDTH_INCHES, 3.6) as figure:
        upper, lower = figure.subplots(2, sharex=True)
        figure.suptitle(f"Phrase typicality among {len(curves)} performances", x=0.01, ha="left")
        upper.plot(scores.T, color=style.GREY, linewidth=0.3, alpha=0.4)[0].set_label("each")
        upper.plot(scores.mean(axis=0), color=style.BLUE, label="mean")
        upper.set(ylabel=f"{curves[0].feature.capitalize()} (z-score)", ylim=(-4, 4))
        style.legend_above(upper)
        lower.bar(list(counts), list(counts.values()), width=1, color=style.BLUE)
        lower.set(xlabel="Beat", ylabel="Performances that peak")
        lower.set_xlim(-0.5, length - 0.5)
        lower.locator_params(axis="y", integer=True)
        others = len(curves) - 1
        scale = lower.secondary_yaxis(
            "right", (lambda n: (n - 1) / others, lambda t: t * others + 1)
        )
        scale.set_ylabel("Typicality")
        return style.figure_bytes(figure, path)


def mantel_plot(results: Mapping[tuple[str, str], MantelResult], path: PathLike) -> bytes:
    """Draw the correlation of each pair of pieces, with a dot where it is significant."""
    pieces = list(dict.fromkeys(name for pair in results for name in pair))
    r, p = np.full((2, len(pieces) - 1, len(pieces) - 1), np.nan)
    for (first, second), result in results.items():
        cell = pieces.index(second) - 1, pieces.index(first)
        r[cell], p[cell] = result.r, result.p
    labels = [style.label(piece, _NAME_LENGTH) for piece in pieces]
    side = min(3 + 0.2 * len(pieces), style.PAGE_WIDTH_INCHES - 1)
    with style.drawing(side + 1, side) as figure:
        axes = figure.subplots()
        image = axes.imshow(r, cmap="RdBu_r", vmin=-1, vmax=1, interpolation="nearest")
        figure.colorbar(image, ax=axes, label="Mantel r", shrink=0.6)
        rows, columns = np.nonzero(p < SIGNIFICANT_P)
        axes.scatter(columns, rows, s=16, color=style.INK, edgecolors="white", linewidths=0.5)
        axes.set_xticks(range(len(r)), labels[:-1], rotation=90)
        axes.set_yticks(range(len(r)), labels[1:])
        axes.set_title(f"Dots: p < {SIGNIFICANT_P}, in {len(rows)} of {len(results)} pairs")
        return style.figure_bytes(figure, path)


def _draw_matches(axes: Axes, first: Floats, second: Floats) -> None:
    boxes: dict[str, list[tuple[float, float]]] = {"both": [], "first": [], "second": []}
    for match in match_peaks(find_peaks(first), find_peaks(second)):
        start = min(peak.start for peak in match.peaks) - 0.5
        side = "both" if match.first and match.second else "first" if match.first else "second"
        boxes[side].append((start, max(peak.stop for peak in match.peaks) - 0.5 - start))
    axes.broken_barh(boxes["both"], (-1.05, 2.1), color=style.PALE, lw=0, zorder=0, label="matched")
    for side, bottom, label in ("first", 0, "unmatched"), ("second", -1.05, None):
        dotted = axes.broken_barh(boxes[side], (bottom, 1.05), facecolor="none", label=label)
        dotted.set(edgecolor=style.INK, linestyle=":", linewidth=0.5)


def _label_points(axes: Axes, points: Floats, names: Sequence[str]) -> None:
    """Give each point, in turn, the place around it at which its name covers least."""
    centres = axes.transData.transform(points) * 72 / axes.figure.dpi
    taken = np.hstack([centres - 3.5, centres + 3.5])
    angles = np.radians(np.arange(0, 360, 45))
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    for point, centre, name in zip(points, centres, names, strict=True):
        text = style.label(name, _NAME_LENGTH)
        half = np.array([0.3 * len(text), 0.55]) * _LABEL_POINTS
        offsets = directions * 4 + np.sign(directions.round(3)) * half
        boxes = np.hstack([centre + offsets - half, centre + offsets + half])
        sides = np.minimum(boxes[:, None, 2:], taken[:, 2:]) - np.maximum(
            boxes[:, None, :2], taken[:, :2]
        )
        best = sides.clip(0).prod(axis=2).sum(axis=1).argmin()
        taken = np.vstack([taken, boxes[best]])
        axes.annotate(
            text,
            tuple(point),
            xytext=tuple(offsets[best]),
            textcoords="offset points",
            ha="center",
            va="center",
            fontsize=_LABEL_POINTS,
        ).set_in_layout(False)
