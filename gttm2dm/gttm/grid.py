"""The metrical grid that a score's bars and time signatures lay down."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache

from gttm2dm.score.model import Score

_MAX_MELODY_BARS = 20


@dataclass(frozen=True, slots=True)
class GridBar:
    """A bar as it is heard: a pickup or a stub counts in its neighbour's metre."""

    downbeat_quarters: Fraction
    """Before the bar's start if that is an upbeat."""
    count: int
    """The downbeat's number. The halves of a divided bar share it; an overlong bar skips some."""
    meter: tuple[int, int]
    full_quarters: Fraction


def grid_bars(score: Score) -> list[GridBar]:
    """Return the grid of each of the score's bars."""
    bars = list(score.bars)
    if len(bars) > 1 and bars[0].full_quarters < bars[1].full_quarters:
        lead_in = bars[1].full_quarters - bars[0].duration_quarters
        bars[0] = replace(bars[0], meter=bars[1].meter, lead_in_quarters=max(lead_in, Fraction(0)))
    if len(bars) > 2 and bars[-1].full_quarters < bars[-2].full_quarters:
        bars[-1] = replace(bars[-1], meter=bars[-2].meter)
    full_quarters = {meter: Fraction(4 * meter[0], meter[1]) for meter in {b.meter for b in bars}}
    grid = []
    reached = 0.0
    for bar in bars:
        full, lead_in = full_quarters[bar.meter], bar.lead_in_quarters
        count = math.ceil(reached - float(lead_in) / float(full) - 1e-6)
        downbeat = bar.start_quarters - lead_in if lead_in else bar.start_quarters
        grid.append(GridBar(downbeat, count, bar.meter, full))
        reached = count + (float(lead_in) + float(bar.duration_quarters)) / float(full)
    return grid


def is_whole_piece(score: Score) -> bool:
    """Tell whether a score has more downbeats than the melodies that phGen was made for."""
    last, grid = score.bars[-1], grid_bars(score)
    tail = math.ceil((last.end_quarters - grid[-1].downbeat_quarters) / grid[-1].full_quarters)
    return grid[-1].count + tail - (grid[0].downbeat_quarters < 0) > _MAX_MELODY_BARS


@cache
def divisions(meter: tuple[int, int]) -> tuple[int, ...]:
    """Return into how many parts each metrical level divides the bar, down to 64th notes.

    >>> divisions((6, 8))
    (1, 2, 6, 12, 24, 48)
    """
    count, unit = meter
    levels = [1]
    while count % (2 * levels[-1]) == 0:
        levels.append(2 * levels[-1])
    if count % 3 == 0 and levels[-1] < count // 3:
        levels.append(count // 3)
    if levels[-1] < count:
        levels.append(count)
    while levels[-1] * unit < 64 * count:
        levels.append(2 * levels[-1])
    return tuple(levels)
