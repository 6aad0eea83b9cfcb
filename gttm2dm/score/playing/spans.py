"""Pairing the ends of slurs, hairpins, pedals and dashes, and carrying them through the form."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from gttm2dm.score.playing.timeline import Place, Timeline
from gttm2dm.score.size import check_size
from gttm2dm.score.written import ZERO, SpanEnd, SpanKind

_MOST_OPEN_SPANS = 8
"""Of one kind and label in one part. Older ones were never closed."""

_LONGEST_UNRELEASED_PEDAL_BARS = 8


class PlayedSpan(NamedTuple):
    """A span as it is played. One that is never stopped has no end."""

    onset_quarters: Fraction
    end_quarters: Fraction | None
    start: SpanEnd


class _Span(NamedTuple):
    first: Place
    last: Place | None
    start: SpanEnd


def played_spans(timeline: Timeline, kind: SpanKind) -> list[PlayedSpan]:
    """Return the spans of one kind, in order.

    A jump cuts a span short, unless it lands in a bar where a span stops that never started, as
    in a second ending. A jump into the middle of a span plays the rest of it.
    """
    if kind == "pedal":
        spans, strays = _pair_pedals(list(_sustaining_pedal(timeline)), timeline)
    else:
        spans, strays = _pair([each for each in timeline.on_page(SpanEnd) if each[1].kind == kind])
    landings: dict[int, list[int]] = defaultdict(list)
    for landing in timeline.landings:
        landings[timeline.bars[landing].written_index].append(landing)
    targets = sorted(landings)
    played: list[PlayedSpan] = []
    for span in spans:
        entries = [(bar, span.first.offset_quarters) for bar in timeline.visits[span.first.bar]]
        if span.last:
            inside = slice(
                bisect_right(targets, span.first.bar), bisect_right(targets, span.last.bar)
            )
            entries += [(bar, ZERO) for target in targets[inside] for bar in landings[target]]
        check_size(timeline.score.source, marks=len(played) + len(entries), unfolded=True)
        for bar, offset in entries:
            onset, end = timeline.position(bar, offset), _end(timeline, span, bar, strays)
            if end is None or end > onset:
                played.append(PlayedSpan(onset, end, span.start))
    return sorted(played, key=lambda span: (span.onset_quarters, span.start.part))


_Ends = list[tuple[Place, SpanEnd]]
_Strays = dict[tuple[int, int], Fraction]
"""Where a span stops without having started, by part and bar."""


def _pair(ends: _Ends) -> tuple[list[_Span], _Strays]:
    """Give each stop the latest start with its label, from its own voice if there is one."""
    spans: list[_Span] = []
    strays: _Strays = {}
    waiting: dict[tuple[int, str], list[int]] = defaultdict(list)
    for place, end in ends:
        opened = waiting[end.part, end.label]
        if end.starts:
            opened[:] = [*opened[-_MOST_OPEN_SPANS:], len(spans)]
            spans.append(_Span(place, None, end))
        elif opened:
            ranks = [(spans[i].start.voice == end.voice, spans[i].first < place, i) for i in opened]
            index = max(ranks)[2]
            span = spans[index] = spans[index]._replace(last=place)
            opened[:] = [i for i in opened if i > index or spans[i].start.voice != span.start.voice]
        else:
            strays.setdefault((end.part, place.bar), place.offset_quarters)
    return spans, strays


def _sustaining_pedal(timeline: Timeline) -> Iterator[tuple[Place, SpanEnd]]:
    """Leave out the sostenuto pedal, which MusicXML lifts with the same sign."""
    held: set[tuple[int, str]] = set()
    for place, end in timeline.on_page(SpanEnd):
        if end.kind == "sostenuto":
            held.add((end.part, end.label))
            bar = timeline.score.bars[place.bar]
            timeline.score.warn_once(bar, "the sostenuto pedal is not played.")
        elif end.kind == "pedal" and not end.starts and (end.part, end.label) in held:
            held.remove((end.part, end.label))
        elif end.kind == "pedal":
            yield place, end


def _pair_pedals(ends: _Ends, timeline: Timeline) -> tuple[list[_Span], _Strays]:
    """A part has one pedal, so pressing it again is a change."""
    spans: list[_Span] = []
    strays: _Strays = {}
    down: dict[int, _Span] = {}
    for place, end in sorted(ends, key=lambda each: (each[0], each[1].starts)):
        if end.part in down:
            spans.append(down.pop(end.part)._replace(last=place))
        elif not end.starts:
            strays.setdefault((end.part, place.bar), place.offset_quarters)
        if end.starts:
            down[end.part] = _Span(place, None, end)
    spans += _released(down, timeline)
    return spans, strays


def _released(down: dict[int, _Span], timeline: Timeline) -> Iterator[_Span]:
    """A pedal that is never lifted holds to the end, if that is near, or else for its bar."""
    score = timeline.score
    for span in down.values():
        last = len(score.bars) - 1
        if last - span.first.bar >= _LONGEST_UNRELEASED_PEDAL_BARS:
            last = span.first.bar
            score.warn_once(
                score.bars[last], "the pedal is never lifted, so it lasts for this bar."
            )
        length = max(
            (timeline.bars[i].duration_quarters for i in timeline.visits[last][:1]), default=ZERO
        )
        yield span._replace(last=Place(last, length))


def _end(timeline: Timeline, span: _Span, played: int, strays: _Strays) -> Fraction | None:
    if span.last is None:
        return None
    following = bisect_left(timeline.landings, played + 1)
    has_jump = following < len(timeline.landings)
    run_end = timeline.landings[following] if has_jump else len(timeline.bars)
    last = played + span.last.bar - timeline.bars[played].written_index
    if last < run_end:
        return timeline.position(last, span.last.offset_quarters)
    if has_jump:
        stray = strays.get((span.start.part, timeline.bars[run_end].written_index))
        return timeline.position(run_end, stray or ZERO)
    return timeline.bars[-1].end_quarters
