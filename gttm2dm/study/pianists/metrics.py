"""How near a rendering comes to pianists, and how near they come to each other."""

from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass, replace

import numpy as np

from gttm2dm.common.errors import InputError
from gttm2dm.gttm.model.arrays import Floats
from gttm2dm.performance.accuracy import boundary_accuracy
from gttm2dm.performance.midi import Midi
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.study.pianists.folders import ends_near
from gttm2dm.study.pianists.performances import Performances, standardised
from gttm2dm.study.pianists.pieces import Piece

_LEAST_VALUES = 3  # Two values always correlate perfectly.


@dataclass(frozen=True, slots=True)
class Measures:
    """Each is NaN where there is nothing to measure it by."""

    tempo_r: float
    """Pearson's r between log beat durations, averaged over the pianists."""
    bar_tempo_r: float
    loudness_r: float
    bar_loudness_r: float
    rubato_depth: float = np.nan
    """The standard deviation of the log beat durations, over the pianists' median one."""
    dynamics_depth: float = np.nan
    boundary_f1: float = np.nan


def as_played(midi: Midi, piece: Piece) -> Performances:
    """Return a rendering at the pianists' beats. Its ticks must be positions in the score."""
    if not ends_near(piece.score, float(midi.onset_quarters[-1])):
        raise InputError(
            f"{midi.source}: its last note is at quarter {midi.onset_quarters[-1]:g}, but "
            f"{piece.score.source} as played lasts {float(piece.score.length_quarters):g}. Give a "
            "rendering with the same repeats, whose ticks are positions in the score."
        )
    quarters = piece.performances.quarters.astype(float)
    return replace(
        piece.performances,
        seconds=midi.seconds_at(quarters)[None],
        loudness=midi.loudness_at_quarters(quarters)[None],
        in_sones=np.zeros(1, bool),
    )


def measure(rendering: Performances, pianists: Performances) -> Measures:
    """Return how a single performance stands to the pianists."""
    pairs = zip(_curves(rendering), _curves(pianists), strict=True)
    mean_velocity = float(rendering.loudness.mean())
    values = [_mean_r(standardised(theirs), standardised(ours)) for ours, theirs in pairs]
    values += (
        _ratio(rendering.rubato, pianists.rubato),
        _ratio(rendering.dynamics(mean_velocity), pianists.dynamics(mean_velocity)),
    )
    return Measures(*values)


def agreement(pianists: Performances) -> tuple[Measures, Measures]:
    """Return how each pianist correlates with each other one, and with the mean of the others."""
    curves = [standardised(rows if len(rows) > 1 else rows[:0]) for rows in _curves(pianists)]
    pairs = [(rows, (rows.sum(axis=0) - rows) / max(len(rows) - 1, 1)) for rows in curves]
    return (
        Measures(*(_mean_r(rows, others) for rows, others in pairs)),
        Measures(*(_mean_r(rows, standardised(others)) for rows, others in pairs)),
    )


def boundary_f1(phrases: Sequence[Phrase], piece: Piece) -> float:
    """Return how well the outermost level that divides the piece finds the analyst's starts.

    Starts match one to one within a bar. Those within a bar of the first or last beat are ignored.
    """
    if piece.expert_starts is None:
        return np.nan
    bar = float(np.median([float(bar.full_quarters) for bar in piece.score.bars]))
    first, last = piece.performances.quarters[[0, -1]]

    def inner(starts: Iterable[float]) -> list[float]:
        return sorted(start for start in starts if first + bar < start < last - bar)

    levels = (
        inner(float(phrase.start_quarters) for phrase in phrases if phrase.level == level)
        for level in sorted({phrase.level for phrase in phrases})
    )
    return boundary_accuracy(next(filter(None, levels), []), inner(piece.expert_starts), bar).f


def mean_measures(measures: Sequence[Measures]) -> Measures:
    """Return the mean over pieces, of each measure that any of them has."""
    columns = np.array([astuple(each) for each in measures]).T
    known = (column[~np.isnan(column)] for column in columns)
    return Measures(*(float(column.mean()) if len(column) else np.nan for column in known))


def _curves(played: Performances) -> tuple[Floats, ...]:
    return played.paces, played.bar_paces, played.loudness, played.bar_loudness


def _mean_r(rows: Floats, partners: Floats) -> float:
    """Return the mean correlation of standardised curves."""
    is_known = len(rows) and rows.shape[1] >= _LEAST_VALUES
    return float((rows * partners).mean()) if is_known else np.nan


def _ratio(ours: float, theirs: float) -> float:
    return ours / theirs if theirs > 1e-3 else np.nan
