"""Dividing written bars: at a repeat sign within one, and where a file has no barlines at all."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from gttm2dm.score.marks import Fermata
from gttm2dm.score.playing.signposts import closes_a_passage
from gttm2dm.score.size import check_size
from gttm2dm.score.written import ZERO, WrittenBar, WrittenMark, WrittenScore


def divide_at_inner_barlines(score: WrittenScore) -> None:
    """Make a bar of each stretch between barlines, so that the form can turn there."""
    score.bars = [piece for bar in score.bars for piece in _divided(bar, bar.inner_barlines)]


def divide_by_meter(score: WrittenScore) -> None:
    """Put in the barlines that the meter implies, and number the bars from 1."""
    bars: list[WrittenBar] = []
    meter = (4, 4)
    for bar in score.bars:
        meter = bar.meter or meter
        full = Fraction(4 * meter[0], meter[1])
        count = -(-bar.filled_quarters // full)
        check_size(score.source, bars=len(bars) + count)
        bars += _divided(bar, {full * index: WrittenBar("") for index in range(1, count)})
    for number, bar in enumerate(bars, 1):
        bar.number = str(number)
    score.bars = bars


def _divided(bar: WrittenBar, barlines: Mapping[Fraction, WrittenBar]) -> list[WrittenBar]:
    if not barlines:
        return [bar]
    length = max(bar.filled_quarters, bar.rest_quarters)
    starts = [ZERO, *sorted(offset for offset in barlines if 0 < offset < length)]
    pieces = [WrittenBar(bar.number, end - start) for start, end in pairwise([*starts, length])]
    pieces[0].meter, pieces[0].key = bar.meter, bar.key
    _open_as(pieces[0], bar)
    _close_as(pieces[-1], bar)
    for offset, signs in barlines.items():
        after = bisect_left(starts, offset)
        if after < len(pieces):
            _open_as(pieces[after], signs)
        if after:
            _close_as(pieces[after - 1], signs)
    counts: Counter[tuple[int, int]] = Counter()
    for note in bar.notes:
        index = bisect_right(starts, note.onset_quarters) - 1
        counts[index, note.part] += 1
        if index:
            note.onset_quarters -= starts[index]
            note.number_in_bar = note.compact_number_in_bar = counts[index, note.part]
        pieces[index].notes.append(note)
    for mark in bar.marks:
        bisect = bisect_left if _belongs_before(mark) else bisect_right
        index = max(bisect(starts, mark.onset_quarters) - 1, 0)
        pieces[index].marks.append(_earlier(mark, starts[index]))
    return pieces


def _open_as(bar: WrittenBar, signs: WrittenBar) -> None:
    bar.starts_repeat |= signs.starts_repeat
    bar.ending = bar.ending if signs.ending is None else signs.ending


def _close_as(bar: WrittenBar, signs: WrittenBar) -> None:
    bar.repeat_times = bar.repeat_times if signs.repeat_times is None else signs.repeat_times
    bar.repeats_after_jump |= signs.repeats_after_jump
    bar.stops_ending |= signs.stops_ending
    bar.double_barline |= signs.double_barline


def _belongs_before(mark: WrittenMark) -> bool:
    """Tell whether a mark that stands on a barline goes with the bar that ends there."""
    is_pause = isinstance(mark, Fermata) and mark.end_quarters == mark.onset_quarters
    return is_pause or closes_a_passage(mark)


def _earlier(mark: WrittenMark, quarters: Fraction) -> WrittenMark:
    if isinstance(mark, Fermata):
        return Fermata(mark.onset_quarters - quarters, mark.end_quarters - quarters)
    return replace(mark, onset_quarters=mark.onset_quarters - quarters)
