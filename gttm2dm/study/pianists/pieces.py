"""A score with its performances, from folders or from single files."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from itertools import zip_longest
from pathlib import Path

import numpy as np

from gttm2dm.common.errors import InputError, warn
from gttm2dm.dm.to_score import DmScore
from gttm2dm.gttm.grid import grid_bars
from gttm2dm.gttm.model.arrays import Floats
from gttm2dm.performance.beat_lists import chosen_columns, column_role
from gttm2dm.performance.curve import Curve
from gttm2dm.performance.sheet import read_sheet
from gttm2dm.performance.sources import read_curves
from gttm2dm.phrasing.algs import Alg
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.phrasing.table import read_phrases
from gttm2dm.rendering.sources import load_phrases
from gttm2dm.score.formats import score_format
from gttm2dm.score.model import Score
from gttm2dm.study.pianists.performances import Performances

LEAST_BEATS = 4

_MOST_SCALED_SONES = 2  # Nobody plays a whole piece at such velocities.


@dataclass(frozen=True, slots=True, eq=False)
class Piece:
    """What is known of one piece."""

    name: str
    score: Score
    performances: Performances
    style: str = ""
    group: str = ""
    """The collection that it comes from. Figures are averaged within each."""
    expert_starts: Floats | None = None
    """Where an analyst's phrases start, in quarters."""
    melody: str | None = None
    tree: Path | None = None
    phrase_table: Path | None = None

    @property
    def has_own_phrases(self) -> bool:
        """Whether the usual phrases come from a table or a ``.mus`` file, and not from phGen."""
        is_marked = isinstance(self.score, DmScore) and not self.tree and bool(self.phrases(None))
        return is_marked or self.phrase_table is not None

    def phrases(self, alg: Alg | None) -> tuple[Phrase, ...]:
        if self.phrase_table:
            return read_phrases(self.phrase_table, self.score)
        return load_phrases(self.score, self.tree, alg=alg, melody=self.melody)


Loader = Callable[[], Piece]
"""Reads a piece, in whichever process works on it."""


def loaded(piece: Piece) -> Loader:
    """Return a loader of a piece that has been read already."""
    return partial(_itself, piece)


def _itself(piece: Piece) -> Piece:
    return piece


def read_performances(
    score: Score, paths: Sequence[Path], beat_lists: Sequence[Path] = ()
) -> Performances:
    """Return what beat lists, tables, MIDI and audio files hold, at the beats that all have.

    `beat_lists` has one file for each of `paths`, or none.
    """
    if len(beat_lists) not in (0, len(paths)):
        raise InputError(
            f"There are {len(paths)} performances and {len(beat_lists)} beat lists. "
            "Give --beats once for each performance, in the same order."
        )
    pairs = zip_longest(paths, beat_lists)
    curves = [curve for path, beats in pairs for curve in _curves(path, beats, score)]
    places = [np.asarray(curve.beat_quarters).round(4) for curve in curves]
    quarters = reduce(np.intersect1d, places)
    first, last = (float(score.notes[i].onset_quarters) for i in (0, -1))
    quarters = quarters[(first - 1e-3 < quarters) & (quarters < last + 1e-3)]
    if len(quarters) < LEAST_BEATS:
        raise InputError(
            f"{paths[0]}: only {len(quarters)} beats lie in {score.source} and in every "
            f"performance. Give at least {LEAST_BEATS}, counted alike in all."
        )
    rows: dict[str, list[Floats]] = {"tempo": [], "loudness": []}
    for curve, own in zip(curves, places, strict=True):
        values = _seconds(curve, own) if curve.feature == "tempo" else curve.values
        rows[curve.feature].append(values[np.searchsorted(own, quarters)])
    downbeats = np.round([float(bar.downbeat_quarters) for bar in grid_bars(score)], 4)
    return Performances(
        quarters,
        np.isin(quarters, downbeats),
        np.reshape(rows["tempo"], (-1, len(quarters))),
        np.reshape(rows["loudness"], (-1, len(quarters))),
        np.array([is_in_sones(curve) for curve in curves if curve.feature == "loudness"], bool),
    )


def is_in_sones(curve: Curve) -> bool:
    """A table does not name its unit, so it holds velocities unless it is scaled to about 1."""
    return curve.unit == "sone" or bool(curve.values.max() <= _MOST_SCALED_SONES)


def _curves(path: Path, beats: Path | None, score: Score) -> list[Curve]:
    """Return the tempo and the loudness of each performance in a file, as far as it has them."""
    read = partial(read_curves, path, beats=beats, score=score)
    if beats or score_format(path) == "midi":
        return read(feature="tempo") + read(feature="loudness")
    if _has_loudness_alone(path):
        return read(feature="loudness")
    curves = read()
    return (
        curves if read_sheet(path).find("loudness") is None else curves + read(feature="loudness")
    )


def _has_loudness_alone(path: Path) -> bool:
    """Tell a table of loudness by its header or, if that names performances, by their values."""
    try:
        sheet = read_sheet(path)
    except InputError:  # It may be audio. The reader of curves says best what is wrong.
        return False
    column = chosen_columns(sheet, (), ("tempo", "time", "loudness"))[0]
    is_loudness = column_role(sheet, column, "loudness") == "loudness"
    if is_loudness and not sheet.role(column):
        warn(f"{path}: the values do not rise as times do, so they are taken for loudness.")
    return is_loudness


def _seconds(curve: Curve, quarters: Floats) -> Floats:
    """A table of tempos has no times, so they are added up from it."""
    if curve.beat_seconds is not None:
        return curve.beat_seconds
    lengths = np.diff(quarters)
    return np.append(0, np.cumsum(60 / curve.values[: len(lengths)] * lengths / np.median(lengths)))
