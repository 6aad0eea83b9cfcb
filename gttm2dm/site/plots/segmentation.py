"""Plots of one performance: its curve with the phrases found, and the maps of its arcs."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from gttm2dm.common.reading import PathLike
from gttm2dm.performance.credence import WINDOW_BEATS, LatticeSegment, expanded_map, lattice
from gttm2dm.performance.curve import Curve, Floats
from gttm2dm.performance.local_maxima import volatility
from gttm2dm.performance.segmentation import Segmentation, credences_of, summits_of
from gttm2dm.performance.smoothing import moving_sum
from gttm2dm.site.plots import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FITTED = {"dp": "concave arcs", "spline": "splines", "lmpd": "curve searched"}


def segmentation_plot(found: Segmentation, path: PathLike) -> bytes:
    """Draw the curve and its boundaries, with the credences or the fit that gave them."""
    bayesian = found.credence is not None
    with style.drawing(style.PAGE_WIDTH_INCHES, 3.6 if bayesian else 2.6) as figure:
        panels = figure.subplots(1 + bayesian, sharex=True, squeeze=False)[:, 0]
        figure.suptitle(_title(found), x=0.01, ha="left")
        draw_curve(panels[0], found.curve, style.GREY if found.fitted is not None else style.INK)
        if found.fitted is not None:
            _draw_fit(panels[0], found, found.fitted)
        draw_boundaries(panels[0], [beat - 0.5 for beat in found.boundaries], "boundary")
        if found.credence is not None:
            _draw_credence(panels[1], found.credence)
        for axes in panels:
            style.legend_above(axes)
        panels[-1].set_xlabel("Beat")
        return style.figure_bytes(figure, path)


def credence_maps_plot(found: Segmentation, path: PathLike) -> bytes:
    """Draw the segment credence map, and the expanded map with the lattice over it."""
    credence, arcs = credences_of(found)
    expanded = expanded_map(arcs)
    longest = min(
        int(np.flatnonzero(expanded.max(axis=0) > 0.02).max(initial=8)) + 4, arcs.shape[1]
    )
    with style.drawing(style.PAGE_WIDTH_INCHES, 4.8) as figure:
        upper, lower = figure.subplots(2, sharex=True)
        figure.suptitle(_title(found), x=0.01, ha="left")
        _draw_map(upper, arcs[:, :longest], "Credence of the arc that starts here")
        _draw_map(lower, expanded[:, :longest], "Credence of lying in such an arc, and the lattice")
        _draw_lattice(lower, lattice(credence, arcs))
        lower.set_xlabel("Beat")
        return style.figure_bytes(figure, path)


def draw_curve(axes: Axes, curve: Curve, colour: str) -> None:
    """Draw a curve. A few wild values run off the top, so that they do not flatten the rest."""
    axes.plot(curve.values, color=colour, linewidth=0.7, label=curve.feature)
    axes.set_xlim(-0.5, len(curve) - 0.5)
    axes.set_ylabel(curve.feature.capitalize() + (f" ({curve.unit})" if curve.unit else ""))
    low, high = np.percentile(curve.values, [2, 98])
    if high > low and curve.values.max() > 2 * high - low:
        axes.set_ylim(curve.values.min() - 0.1 * (high - low), 2 * high - low)


def draw_boundaries(axes: Axes, places: list[float], label: str) -> None:
    """Draw a dashed line from bottom to top at each place."""
    axes.vlines(
        places,
        0,
        1,
        transform=axes.get_xaxis_transform(),
        colors=style.VERMILION,
        linestyles=(0, (3, 2)),
        linewidths=0.6,
        zorder=1,
        label=label,
    )


def _title(found: Segmentation) -> str:
    title = f"{style.label(found.curve.name)}: {len(found.boundaries)} boundaries by {found.method}"
    if found.method == "lmpd":
        title += f", volatility {volatility(summits_of(found)):.3g}"
    return title


def _draw_fit(axes: Axes, found: Segmentation, fitted: Floats) -> None:
    axes.plot(fitted, color=style.BLUE, linewidth=1.4, label=_FITTED[found.method])
    if found.method == "lmpd":
        peaks = [summit.peak for summit in summits_of(found)]
        bases = fitted[peaks] - [summit.strength for summit in summits_of(found)]
        axes.plot(peaks, fitted[peaks], "o", color=style.GREEN, markersize=3, label="maximum")
        axes.vlines(peaks, bases, fitted[peaks], colors=style.GREEN, label="strength")


def _draw_credence(axes: Axes, credence: Floats) -> None:
    beats, summed = np.arange(len(credence)), moving_sum(credence, WINDOW_BEATS)
    axes.fill_between(beats, summed, color=style.BLUE, alpha=0.2, lw=0, label="five-beat sum")
    axes.plot(beats, credence, color=style.BLUE, linewidth=0.8, label="credence")
    axes.set(ylim=(0, max(1.05, 1.05 * summed.max())), ylabel="Boundary credence")


def _draw_map(axes: Axes, credences: Floats, title: str) -> None:
    from matplotlib.colors import PowerNorm

    count, longest = credences.shape
    image = axes.imshow(
        credences.T,
        origin="lower",
        aspect="auto",
        extent=(-0.5, count - 0.5, 0.5, longest + 0.5),
        cmap="Blues",
        norm=PowerNorm(0.5, 0, 1),
        interpolation="nearest",
    )
    axes.figure.colorbar(image, ax=axes, pad=0.01, ticks=[0, 0.1, 0.5, 1])
    axes.set_title(title, fontsize=8)
    axes.set(ylabel="Arc length (beats)", facecolor=image.cmap(0), autoscalex_on=False)
    image.sticky_edges.y[:] = [0.5]


def _draw_lattice(axes: Axes, segments: list[LatticeSegment]) -> None:
    """Draw each plausible phrase as a node, joined to those that can follow it."""
    from matplotlib.collections import LineCollection

    def node(each: LatticeSegment) -> tuple[float, float]:
        return (each.start_beat + each.end_beat - 1) / 2, each.end_beat - each.start_beat

    starting: dict[int, list[LatticeSegment]] = {}
    for each in segments:
        starting.setdefault(each.start_beat, []).append(each)
    links = [(a, b) for a in segments for b in starting.get(a.end_beat, [])]
    widths = [0.2 + 1.5 * min(a.credence, b.credence) for a, b in links]
    lines = [[node(a), node(b)] for a, b in links]
    axes.add_collection(LineCollection(lines, colors=style.VERMILION, linewidths=widths))
    x, y = np.array([node(each) for each in segments]).reshape(-1, 2).T
    sizes = [3 + 20 * each.credence for each in segments]
    axes.scatter(x, y, s=sizes, c="white", edgecolors=style.VERMILION, linewidths=0.8, zorder=3)
