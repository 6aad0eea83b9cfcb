"""Plots of renderings against pianists: one piece's curves, or the measures of a corpus."""

from __future__ import annotations

from collections.abc import Sequence
from math import isnan
from typing import TYPE_CHECKING

import numpy as np

from gttm2dm.common.reading import PathLike
from gttm2dm.gttm.model.arrays import Floats, Ints
from gttm2dm.site.plots import style
from gttm2dm.study.pianists.evaluation import HUMAN_ROWS, Evaluation, Mean, means
from gttm2dm.study.pianists.performances import Performances

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_CURVES = 3
_BEATS_PER_ROW, _MOST_ROWS = 200, 4
_MEASURES = {
    "tempo_r": "Tempo r",
    "loudness_r": "Loudness r",
    "rubato_depth": "Depth of rubato",
    "dynamics_depth": "Depth of dynamics",
}


def evaluation_plot(evaluations: Sequence[Evaluation], path: PathLike) -> bytes:
    """Draw one piece's closest renderings over the pianists' range, or else a corpus's measures."""
    if len(evaluations) == 1:
        return _piece_plot(evaluations[0], path)
    return _corpus_plot(evaluations, path)


def _piece_plot(evaluation: Evaluation, path: PathLike) -> bytes:
    played = {(each.rendering, each.alg): each.played for each in evaluation.results}
    shown = {
        _label(row): rendering
        for row in means([evaluation])[:_MOST_CURVES]
        if (rendering := played[row.rendering, row.alg])
    }
    pianists = evaluation.pianists
    curves = {name: curve for name, curve in _CURVES.items() if len(curve(pianists))}
    count = min(-(-len(pianists.quarters) // _BEATS_PER_ROW), _MOST_ROWS)
    parts = np.array_split(np.arange(len(pianists.quarters) - 1), count)
    with style.drawing(style.PAGE_WIDTH_INCHES, 0.7 + 1.35 * count * len(curves)) as figure:
        panels = figure.subplots(count * len(curves), squeeze=False).reshape(count, -1)
        figure.suptitle(style.label(evaluation.piece), x=0.01, ha="left")
        for row, beats in zip(panels, parts, strict=True):
            for axes, (title, curve) in zip(row, curves.items(), strict=True):
                _draw_range(axes, beats, curve(pianists)[:, beats])
                for name, rendering in shown.items():
                    axes.plot(beats, curve(rendering)[0, beats], linewidth=0.8, label=name)
                axes.set_xlim(beats[0], beats[-1])
                axes.set_ylim(*_limits([curve(each) for each in (pianists, *shown.values())]))
                axes.set_ylabel(f"{title} (% of mean)")
        figure.legend(
            *panels[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3
        )
        panels[-1, -1].set_xlabel("Beat")
        return style.figure_bytes(figure, path)


def _tempo(played: Performances) -> Floats:
    paces = played.paces
    percentages: Floats = 100 * np.exp(paces.sum(axis=1, keepdims=True) / paces.shape[1] - paces)
    return percentages


def _loudness(played: Performances) -> Floats:
    levels = played.comparable_loudness
    percentages: Floats = 100 * levels * levels.shape[1] / levels.sum(axis=1, keepdims=True)
    return percentages


_CURVES = {"Tempo": _tempo, "Loudness": _loudness}


def _limits(curves: Sequence[Floats]) -> tuple[float, float]:
    """A few wild values of single pianists run off the edge, so that they flatten nothing."""
    medians = np.median(curves[0], axis=0)
    values = np.concatenate([np.percentile(curves[0], [1, 99]), medians, *curves[1:]], axis=None)
    return values.min() - 5, values.max() + 5


def _draw_range(axes: Axes, beats: Ints, curves: Floats) -> None:
    """Among many pianists, the extremes are mostly slips of the annotation."""
    if len(curves) > 1:
        spare, name = (5, "pianists, 5% to 95%") if len(curves) > 10 else (0, "pianists' range")
        low, high = np.percentile(curves, [spare, 100 - spare], axis=0)
        axes.fill_between(beats, low, high, color=style.PALE, linewidth=0, label=name)
    name = "their median" if len(curves) > 1 else "the performance"
    axes.plot(beats, np.median(curves, axis=0), color=style.GREY, linewidth=0.7, label=name)


def _corpus_plot(evaluations: Sequence[Evaluation], path: PathLike) -> bytes:
    rows = means(evaluations)
    groups = {row.group: [each for each in rows if each.group == row.group] for row in rows}
    heights = [len(own) + 1 for own in groups.values()]
    with style.drawing(
        style.PAGE_WIDTH_INCHES, 0.5 + 0.19 * sum(heights) + 0.3 * len(groups)
    ) as figure:
        panels = figure.subplots(
            len(groups),
            len(_MEASURES),
            sharex="col",
            sharey="row",
            squeeze=False,
            height_ratios=heights,
        )
        for row, (group, own) in zip(panels, groups.items(), strict=True):
            pieces = [each for each in evaluations if each.group == group]
            for axes, name in zip(row, _MEASURES, strict=True):
                _draw_measure(axes, name, own, pieces)
            row[0].set_yticks(range(len(own)), map(_label, own))
            row[0].set_ylim(len(own) - 0.5, -0.5)
            row[0].set_title(style.label(f"{group} ({len(pieces)} pieces)".strip(), 40))
        for axes, title in zip(panels[-1], _MEASURES.values(), strict=True):
            axes.set_xlabel(title)
        return style.figure_bytes(figure, path)


def _draw_measure(
    axes: Axes, name: str, rows: Sequence[Mean], pieces: Sequence[Evaluation]
) -> None:
    """Draw a small dot for each piece, and a large one for their mean."""
    axes.axvline(name.endswith("depth"), color=style.GREY, linewidth=0.5)
    for place, row in enumerate(rows):
        if isnan(mean := getattr(row.measures, name)):
            continue
        values = [
            getattr(result.measures, name)
            for piece in pieces
            for result in piece.results
            if (result.rendering, result.alg) == (row.rendering, row.alg)
        ]
        colour = style.INK if row.rendering in HUMAN_ROWS else style.BLUE
        axes.plot(values, [place] * len(values), ".", color=colour, alpha=0.25, markersize=3)
        axes.plot(mean, place, "o", color=colour, markersize=4)


def _label(row: Mean) -> str:
    return style.label(row.rendering + (f", Alg.{row.alg}" if row.alg else ""), 45)
