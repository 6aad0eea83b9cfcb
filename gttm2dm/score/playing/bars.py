"""Giving each written bar its length, meter and key, and laying bars out in playing order."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from gttm2dm.score.model import Bar
from gttm2dm.score.size import check_size
from gttm2dm.score.spelling import usual_key
from gttm2dm.score.written import ZERO, WrittenBar, WrittenScore


def page_bars(score: WrittenScore) -> list[Bar]:
    """Return the bars straight through. Each is as long as its longest voice in any part."""
    bars: list[Bar] = []
    meter, key, start = (4, 4), score.bars[0].key or (0, None), ZERO
    for index, written in enumerate(score.bars):
        meter, key = written.meter or meter, written.key or key
        full = Fraction(4 * meter[0], meter[1])
        duration = _duration(written, full, first=index == 0)
        before = score.bars[index - 1] if index else None
        opens_section = before is not None and (
            written.starts_repeat or before.double_barline or before.repeat_times is not None
        )
        bars.append(
            Bar(
                start, duration, written.number, meter, ZERO, index, start,
                usual_key(key[0]), key[1], opens_section,
            )
        )  # fmt: skip
        start += duration
    check_size(score.source, bars=len(bars), quarters=start)
    return bars


def played_bars(page: Sequence[Bar], order: Sequence[int]) -> list[Bar]:
    """Return the bars in playing order, with their pickups and divided bars recognised."""
    bars: list[Bar] = []
    start = ZERO
    for index in order:
        bar, before = page[index], bars[-1] if bars else None
        jumped = before is not None and index != before.written_index + 1
        bars.append(
            replace(
                bar,
                start_quarters=start,
                lead_in_quarters=_lead_in(bar, before, len(page), jumped=jumped),
                opens_section=bar.opens_section or jumped,
            )
        )
        start += bar.duration_quarters
    return bars


def _duration(bar: WrittenBar, full: Fraction, *, first: bool) -> Fraction:
    if not bar.filled_quarters:
        return min(bar.rest_quarters, full) or full
    if first or bar.repeat_times is not None or bar.starts_repeat:
        return bar.filled_quarters
    return max(bar.filled_quarters, min(bar.rest_quarters, full))


def _lead_in(bar: Bar, before: Bar | None, page_length: int, *, jumped: bool) -> Fraction:
    """A short bar leads in if it opens the piece or a section, or completes the bar before."""
    missing = bar.full_quarters - bar.duration_quarters
    if missing <= 0 or page_length == 1:
        return ZERO
    if before is None or bar.written_index == 0:
        return missing
    if before.lead_in_quarters + before.duration_quarters == missing:
        return missing
    is_upbeat = bar.opens_section and not jumped and bar.duration_quarters <= missing
    return missing if is_upbeat and bar.written_index < page_length - 1 else ZERO
