"""One curve of slowing from phrases on any number of levels.

Added up, arches work against each other: a short phrase at the end of a long one speeds up
inside the long one's ritardando, and then doubles its end (Goto et al. 2023, Fig. 8). Here the
curve is the highest of the arches, and such a phrase keeps the pace at which it began.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter

import numpy as np

from gttm2dm.gttm.model.arrays import EPSILON, Array, Floats
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.score.model import Note, Score

ARCH_STRETCH, ARCH_DB = 0.2, 2.0
"""What the curve's 1 adds to the log duration and takes from the level, at k = 1."""

_FULL_BARS = 8  # A phrase of this length or more has the full height.


@dataclass(frozen=True, slots=True, kw_only=True)
class ArchShape:
    """The shape of every arch. The fields are NESTED-ARCH's parameters."""

    turn: float
    acc: float
    power: float
    inner: float


@dataclass(frozen=True, slots=True)
class Level:
    """The phrases of one level, in order. Positions are in quarters."""

    starts: Floats
    ends: Floats
    goals: Floats
    """Where each has its full depth: on its last note, though not before its middle."""
    reaches: Floats
    """Where each stops acting: its close lasts up to a bar into the melody's rest after it."""
    bar_quarters: Floats


def levels_of(score: Score, phrases: Sequence[Phrase], melody: Sequence[Note]) -> list[Level]:
    """Return the phrases level by level, the outermost first."""
    attacks = np.array([-np.inf, *(float(note.onset_quarters) for note in melody), np.inf])
    bar_starts = [float(bar.start_quarters) for bar in score.bars]
    full = np.array([float(bar.full_quarters) for bar in score.bars])
    spans = (phrase for phrase in phrases if phrase.end_quarters > phrase.start_quarters)
    levels = []
    for _, level in groupby(sorted(spans, key=attrgetter("level")), attrgetter("level")):
        starts, ends = np.array(
            sorted((float(phrase.start_quarters), float(phrase.end_quarters)) for phrase in level)
        ).T
        bar_quarters = full[np.searchsorted(bar_starts, (starts + ends) / 2, "right") - 1]
        following = np.searchsorted(attacks, ends - EPSILON)
        goals = np.maximum(attacks[following - 1], (starts + ends) / 2)
        reaches = np.minimum(attacks[following], ends + bar_quarters)
        levels.append(Level(starts, ends, goals, reaches, bar_quarters))
    return levels


def slowing(levels: Sequence[Level], shape: ArchShape, quarters: Floats) -> Floats:
    """Return the curve at positions: 0 at the turn of a phrase, 1 at the end of a long one.

    A phrase of b bars has the height h = inner ** log2(8 / b), at most 1. Its arch falls from
    acc × h to 0 at the share `turn` of the way to its last note, and rises to h, both as
    x ** power.
    """
    curve = np.zeros(len(quarters))
    for depth, level in enumerate(levels):
        lengths = level.ends - level.starts
        heights = shape.inner ** np.log2(_FULL_BARS * level.bar_quarters / lengths).clip(0)
        own = np.searchsorted(level.starts, quarters + EPSILON).clip(1) - 1
        x = (quarters - level.starts[own]) / (level.goals - level.starts)[own]
        opening = (1 - x / shape.turn).clip(0, 1) ** shape.power
        opening[_closes_a_longer_phrase(level, levels[:depth], shape.turn)[own]] = 1
        closing = ((x - shape.turn) / (1 - shape.turn)).clip(0, 1) ** shape.power
        within = (x > -EPSILON) & (quarters < level.reaches[own] - EPSILON)
        curve = np.maximum(curve, within * heights[own] * np.maximum(shape.acc * opening, closing))
    return curve


def _closes_a_longer_phrase(level: Level, outer_levels: Sequence[Level], turn: float) -> Array:
    """Tell which phrases begin in the ritardando of an outer phrase, and end with it."""
    closes = np.zeros(len(level.starts), bool)
    for outer in outer_levels:
        own = np.searchsorted(outer.starts, level.starts + EPSILON).clip(1) - 1
        turns = outer.starts + turn * (outer.goals - outer.starts)
        after_turn = level.starts > turns[own] + EPSILON
        closes |= after_turn & (np.abs(level.ends - outer.ends[own]) < EPSILON)
    return closes
