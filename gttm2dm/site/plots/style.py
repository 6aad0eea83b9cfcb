"""The look that all plots share, and saving them so that the same plot gives the same bytes."""

from __future__ import annotations

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gttm2dm.common.errors import InputError
from gttm2dm.common.reading import PathLike
from gttm2dm.common.text import plain_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

PAGE_WIDTH_INCHES = 7.0
"""The width of two columns in most journals."""

# The colours of Okabe and Ito, which stay apart for colour-blind readers.
BLUE, VERMILION, GREEN, PURPLE, ORANGE = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"
COLOURS = (BLUE, VERMILION, GREEN, PURPLE, ORANGE)
INK, GREY, PALE = "#222222", "#8a8a8a", "#e4e4e4"

_LONGEST_LABEL = 70
# Dates and versions would make equal plots differ.
_METADATA: dict[str, dict[str, Any]] = {
    "png": {"Software": None},
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
}
_SETTINGS: dict[str, Any] = {
    "axes.edgecolor": INK,
    "axes.linewidth": 0.6,
    "axes.prop_cycle": f"cycler(color={list(COLOURS)})",
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 9,
    "axes.formatter.useoffset": False,
    "figure.titlesize": 9,
    "font.size": 8,
    "legend.fontsize": 7,
    "legend.frameon": False,
    "lines.linewidth": 1.0,
    "pdf.fonttype": 42,
    "savefig.dpi": 300,
    "svg.fonttype": "none",
    "svg.hashsalt": "gttm2dm",
    "text.parse_math": False,
    "xtick.labelsize": 7,
    "xtick.major.width": 0.6,
    "ytick.labelsize": 7,
    "ytick.major.width": 0.6,
}


def check_plot_path(path: PathLike | None) -> None:
    """Raise `InputError` unless the extension names a format. Call it before long work."""
    if path is not None and _format(path) not in _METADATA:
        raise InputError(f"{path}: a plot is PNG, SVG or PDF. End the name in .png, .svg or .pdf.")


@contextmanager
def drawing(width_inches: float, height_inches: float) -> Iterator[Figure]:
    """Yield an empty figure. Draw and call `figure_bytes` inside the block, where the style holds.

    Neither the user's matplotlibrc nor pyplot's state has any effect, and none is changed.
    """
    from matplotlib import style
    from matplotlib.figure import Figure

    with style.context(_SETTINGS, after_reset=True):
        yield Figure((width_inches, height_inches), layout="constrained")


def figure_bytes(figure: Figure, path: PathLike) -> bytes:
    """Return a figure in the format that the extension of `path` names."""
    check_plot_path(path)
    data = io.BytesIO()
    figure.savefig(data, format=_format(path), metadata=_METADATA[_format(path)])
    return data.getvalue()


def label(text: str, longest: int = _LONGEST_LABEL) -> str:
    """Return a user's text on one line, and cut from the left if it is too long."""
    text = plain_text(text)
    return text if len(text) <= longest else "…" + text[1 - longest :]


def legend_above(axes: Axes) -> None:
    """Put the legend in one row over the right-hand corner, where it hides nothing."""
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=6, borderaxespad=0, borderpad=0.2)


def _format(path: PathLike) -> str:
    return Path(path).suffix.lower().removeprefix(".")
