"""Where each place on the page falls in the performance."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeVar

from gttm2dm.score.model import Bar
from gttm2dm.score.written import WrittenMark, WrittenScore

_Mark = TypeVar("_Mark", bound=WrittenMark)


class Place(NamedTuple):
    """A position on the page: the index of a bar, and quarters from its start."""

    bar: int
    offset_quarters: Fraction


class Timeline:
    """The played bars of a written score. A run is a stretch of them without a jump."""

    def __init__(self, score: WrittenScore, bars: Sequence[Bar]) -> None:
        self.score = score
        self.bars = bars
        self.visits: dict[int, list[int]] = defaultdict(list)
        """For each bar on the page, the played bars that it becomes."""
        for index, bar in enumerate(bars):
            self.visits[bar.written_index].append(index)
        self.landings = [
            index
            for index in range(1, len(bars))
            if bars[index].written_index != bars[index - 1].written_index + 1
        ]
        """The played bars that start a run, other than the first."""

    def position(self, played: int, offset_quarters: Fraction) -> Fraction:
        """Return a position in a played bar. What strays outside the bar is kept at its edge."""
        bar = self.bars[played]
        return bar.start_quarters + min(max(offset_quarters, Fraction(0)), bar.duration_quarters)

    def on_page(self, kind: type[_Mark]) -> Iterator[tuple[Place, _Mark]]:
        """Yield the marks of one kind in the order of the page."""
        for index, bar in enumerate(self.score.bars):
            marks = [mark for mark in bar.marks if isinstance(mark, kind)]
            for mark in sorted(marks, key=lambda mark: mark.onset_quarters):
                yield Place(index, mark.onset_quarters), mark

    def played(self, kind: type[_Mark]) -> list[tuple[Fraction, _Mark]]:
        """Return the marks of one kind in playing order, each with its position."""
        placed = [
            (self.position(played, place.offset_quarters), played, mark)
            for place, mark in self.on_page(kind)
            for played in self.visits[place.bar]
        ]
        return [(position, mark) for position, _, mark in sorted(placed, key=lambda p: p[:2])]

    def returns(self) -> Iterator[tuple[int, int]]:
        """Yield each played bar that a jump goes back to, and that bar's first playing."""
        for landing in self.landings:
            first = self.visits[self.bars[landing].written_index][0]
            if first < landing:
                yield landing, first
