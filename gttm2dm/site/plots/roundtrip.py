"""The plot of a round trip: the rendered curves, and under them what each segmenter found."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from gttm2dm.common.reading import PathLike
from gttm2dm.performance.accuracy import match_boundaries
from gttm2dm.site.plots import style
from gttm2dm.study.performed_phrases import beat_quarters
from gttm2dm.study.roundtrip import RoundTrip

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FEATURE_COLOURS = {"tempo": style.BLUE, "loudness": style.GREEN}


def roundtrip_plot(trips: Sequence[RoundTrip], path: PathLike) -> bytes:
    """Draw two panels for each version. Lines mark the rendered boundaries, outer ones thicker."""
    heights = [1.2, 0.2 + 0.13 * len(trips[0].segmentations)]
    with style.drawing(style.PAGE_WIDTH_INCHES, 0.4 + (0.5 + sum(heights)) * len(trips)) as figure:
        panels = figure.subplots(2 * len(trips), sharex=True, height_ratios=heights * len(trips))
        for trip, upper, lower in zip(trips, panels[::2], panels[1::2], strict=True):
            upper.set_title(style.label(str(trip.version)))
            _draw_curves(upper, trip)
            _draw_found(lower, trip)
            for axes in upper, lower:
                _draw_rendered(axes, trip)
        for axes in panels[:2]:
            style.legend_above(axes)
        panels[-1].set_xlabel("Position (quarters)")
        panels[-1].margins(x=0)
        return style.figure_bytes(figure, path)


def _draw_curves(axes: Axes, trip: RoundTrip) -> None:
    for feature, curve in {each.curve.feature: each.curve for each in trip.segmentations}.items():
        percent = 100 * (curve.values / curve.values.mean() - 1)
        quarters = beat_quarters(curve)[: len(curve)]
        axes.plot(quarters, percent, color=_FEATURE_COLOURS[feature], label=feature)
    axes.set_ylabel("From the mean (%)")
    axes.margins(x=0)


def _draw_found(axes: Axes, trip: RoundTrip) -> None:
    for row, found in enumerate(trip.segmentations):
        placed = trip.inner_boundaries(found)
        hits = [q for q, _ in match_boundaries(placed, trip.levels, trip.bar_quarters)]
        spurious = sorted(set(placed) - set(hits))
        for places, marker, colour, name in (
            (hits, "o", style.INK, "recovered"),
            (spurious, "x", style.VERMILION, "spurious"),
        ):
            dots = axes.plot(places, [row] * len(places), marker, color=colour, markersize=3.5)
            dots[0].set_label("" if row else name)
    names = [f"{found.method}, {found.curve.feature}" for found in trip.segmentations]
    axes.set_yticks(range(len(names)), names)
    axes.set_ylim(len(names) - 0.4, -0.6)


def _draw_rendered(axes: Axes, trip: RoundTrip) -> None:
    levels = trip.levels
    outermost = min(levels.values(), default=1)
    axes.vlines(
        list(levels),
        0,
        1,
        transform=axes.get_xaxis_transform(),
        colors=style.GREY,
        linewidths=[1.4 / 2 ** min(level - outermost, 2) for level in levels.values()],
        zorder=1,
        label="rendered boundary" if axes.get_ylabel() else "",
    )
