"""Barlines for music that comes without them."""

from collections.abc import Mapping
from fractions import Fraction

from gttm2dm.score.size import check_size
from gttm2dm.score.written import ZERO, WrittenBar, WrittenScore


def add_bars(
    score: WrittenScore, meters: Mapping[Fraction, tuple[int, int]], length_quarters: Fraction
) -> list[Fraction]:
    """Give an empty score the bars that cover a length, and return where they start.

    A new meter always starts a bar. A short first bar with a meter of its own is a pickup.
    """
    check_size(score.source, quarters=length_quarters)
    changes = sorted(position for position in meters if 0 < position < length_quarters)
    meter = meters.get(ZERO, (4, 4))
    has_pickup = bool(changes) and changes[0] <= _quarters(meter)
    has_pickup = has_pickup and changes[0] < _quarters(meters[changes[0]])
    if has_pickup:
        meter = meters[changes[0]]
    starts: list[Fraction] = []
    position = ZERO
    for stop in (*changes, length_quarters):
        while position < stop or not starts:
            bar = WrittenBar(str(len(starts) + (not has_pickup)), _quarters(meter), meter=meter)
            score.bars.append(bar)
            if stop in meters and position < stop:
                bar.filled_quarters = min(bar.filled_quarters, stop - position)
            starts.append(position)
            position += bar.filled_quarters
            check_size(score.source, bars=len(starts))
        meter = meters.get(stop, meter)
    return starts


def _quarters(meter: tuple[int, int]) -> Fraction:
    return Fraction(4 * meter[0], meter[1])
