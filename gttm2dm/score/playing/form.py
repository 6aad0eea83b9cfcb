"""Unfolding repeats, endings and jumps into the order in which bars are played.

Repeats are not taken again after a D.C. or D.S. unless the score asks for it; their last endings
are played. Each jump is taken once. The time is linear in the bars that are played.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from gttm2dm.score.model import Bar
from gttm2dm.score.playing.repeats import Repeat, find_repeats
from gttm2dm.score.playing.signposts import Jump, Route, find_route
from gttm2dm.score.size import check_size
from gttm2dm.score.written import WrittenScore


def playing_order(score: WrittenScore, page: Sequence[Bar]) -> list[int]:
    """Return the index on the page of each bar that is played, and warn if one never is."""
    order = _order(score, page)
    for index in sorted(set(range(len(page))).difference(order)):
        if score.bars[index].notes:
            score.warn_once(
                score.bars[index],
                "the repeats and jumps never lead here, so it is not played. "
                "Check them, or use --no-repeats.",
            )
    return order


def _order(score: WrittenScore, page: Sequence[Bar]) -> list[int]:
    if score.sections_list_repeats:
        return _within_limits(score, page, ((i, True) for bars in score.sections for i in bars))
    route = find_route(score, page)
    player = _Player(len(page), find_repeats(score, set(route.jumps)), route)
    order = _within_limits(score, page, player.steps())
    if not score.sections:
        return order
    section_of = {index: section for section in set(score.sections) for index in section}
    orders: dict[range | None, list[int]] = defaultdict(list)
    for index in order:
        orders[section_of.get(index)].append(index)
    return _within_limits(score, page, ((i, True) for bars in score.sections for i in orders[bars]))


def _within_limits(
    score: WrittenScore, page: Sequence[Bar], steps: Iterator[tuple[int, bool]]
) -> list[int]:
    order: list[int] = []
    notes, marks, quarters = 0, 0, 0.0
    for count, (index, played) in enumerate(steps, 1):
        if played:
            order.append(index)
            notes += len(score.bars[index].notes)
            marks += len(score.bars[index].marks)
            quarters += float(page[index].duration_quarters)
        bars = max(len(order), count // 4)  # Passing over endings must not go on for ever either.
        check_size(
            score.source, notes=notes, marks=marks, bars=bars, quarters=quarters, unfolded=True
        )
    return order or list(range(len(page)))


class _Player:
    """Follows the page as a musician does, remembering passes and jumps."""

    def __init__(self, length: int, repeats: Sequence[Repeat], route: Route) -> None:
        self._length = length
        self._route = route
        self._turns = {turn: repeat for repeat in repeats for turn in repeat.turns}
        self._endings = {e.first: (repeat, e) for repeat in repeats for e in repeat.endings}
        self._starting: dict[int, list[Repeat]] = defaultdict(list)
        for repeat in repeats:
            self._starting[repeat.first].append(repeat)
        self._around = _innermost_repeats(length, self._starting)
        self._pass: dict[Repeat, int] = {}
        self._taken: set[int] = set()
        self._jump: tuple[int, Jump] | None = None
        self._furthest_jump = -1

    def steps(self) -> Iterator[tuple[int, bool]]:
        """Yield each bar that is reached, and whether it is played or starts a skipped ending."""
        index = 0
        while index < self._length:
            if index in self._endings:
                repeat, ending = self._endings[index]
                if self._pass_of(repeat) not in ending.passes:
                    yield index, False
                    index = self._enter(ending.last + 1)
                    continue
            yield index, True
            index = self._after(index)

    def _after(self, index: int) -> int:
        repeat = self._turns.get(index)
        if repeat and self._pass_of(repeat) < repeat.passes:
            passes = self._pass_of(repeat) + 1
            self._enter(repeat.first)
            self._pass[repeat] = passes
            return repeat.first
        around = self._around[index]
        if around and self._pass_of(around) < around.passes:
            return self._enter(index + 1)
        if self._jump:
            origin, jump = self._jump
            if index in self._route.to_coda and jump.until != "fine":
                self._jump = None
                return self._enter(self._route.to_coda[index])
            if index == origin or (index in self._route.fines and jump.until != "coda"):
                self._jump = None
                return self._enter(origin + 1)  # A second trio or another movement may follow.
        if index in self._route.jumps and index not in self._taken:
            self._taken.add(index)
            self._jump = index, self._route.jumps[index]
            self._furthest_jump = max(self._furthest_jump, index)
            return self._enter(self._route.jumps[index].target)
        return self._enter(index + 1)

    def _enter(self, index: int) -> int:
        for repeat in self._starting.get(index, ()):
            self._pass[repeat] = 1
        return index

    def _pass_of(self, repeat: Repeat) -> int:
        again = repeat.after_jump or (self._jump is not None and self._jump[1].with_repeats)
        if min(repeat.turns, default=repeat.first) <= self._furthest_jump and not again:
            return repeat.passes
        return self._pass.get(repeat, 1)


def _innermost_repeats(length: int, starting: dict[int, list[Repeat]]) -> list[Repeat | None]:
    """Return for each bar the repeat that plays it on every pass, so endings have none."""
    around: list[Repeat | None] = []
    opened: list[tuple[int, Repeat]] = []
    for index in range(length):
        for repeat in reversed(starting.get(index, ())):
            opened.append((repeat.endings[0].first - 1 if repeat.endings else repeat.last, repeat))
        while opened and opened[-1][0] < index:
            opened.pop()
        around.append(opened[-1][1] if opened else None)
    return around
