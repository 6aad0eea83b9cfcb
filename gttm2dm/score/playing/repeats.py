"""Matching repeat signs with each other and with their endings."""

import re
from dataclasses import dataclass, field

from gttm2dm.score.marks import Words
from gttm2dm.score.text import plain
from gttm2dm.score.written import WrittenScore

_MOST_PASSES = 1000
_TIMES = re.compile(
    r"\W*(?:(?:play|repeat) )?"
    r"(?:[x\u00d7] ?([1-9]\d?)|([1-9]\d?)[ -]?(?:[x\u00d7](?:'?s)?|times|mal|volte|fois))\W*"
)


@dataclass(slots=True)
class Ending:
    """The bars under one bracket, and the passes on which they are played."""

    first: int
    last: int
    passes: frozenset[int]


@dataclass(slots=True, eq=False)
class Repeat:
    """A passage that is played several times. Bars are indices on the page."""

    first: int
    last: int
    passes: int
    turns: list[int]
    """The bars after which it goes back."""
    endings: list[Ending] = field(default_factory=list)
    after_jump: bool = False
    """Whether it is repeated after a D.C. or D.S. too."""


def ending_passes(label: str) -> frozenset[int]:
    """Return the passes that an ending's label names.

    >>> sorted(ending_passes("1.-3., 5."))
    [1, 2, 3, 5]
    """
    ranges = re.findall(r"([1-9][0-9]?)(?:\.? ?[-–] ?([0-9]{1,2}))?", label[:200])
    return frozenset(n for low, high in ranges for n in range(int(low), int(high or low) + 1))


def find_repeats(score: WrittenScore, jumps: set[int]) -> list[Repeat]:
    """Return the repeats, inner ones first. `jumps` are the bars that end in a D.C. or D.S.

    A closing sign goes back to the latest open sign or, if there is none, to the end of the
    repeat before it.
    """
    groups = {group[0].first: group for group in _ending_groups(score)}
    repeats: list[Repeat] = []
    opened: list[int] = []
    taken: set[int] = set()
    implied_start = 0
    for index, bar in enumerate(score.bars):
        if bar.starts_repeat:
            opened.append(index)
        if index not in groups and (bar.repeat_times is None or index in taken):
            continue
        if index in groups:
            repeat = _with_endings(score, groups[index], jumps)
            taken.update(range(index, repeat.last + 1))
        else:
            repeat = Repeat(index, index, max(bar.repeat_times or 1, 1), [index])
        if repeat.turns:
            repeat.first = opened.pop() if opened else min(implied_start, index)
            repeat.after_jump = any(score.bars[turn].repeats_after_jump for turn in repeat.turns)
            if repeat.passes == 2 and not repeat.endings:
                repeat.passes = max(_times_in_words(score, repeat), 2)
            implied_start = max(repeat.last, *(ending.last for ending in repeat.endings), 0) + 1
        repeats.append(repeat)
    for index in opened:
        score.warn_once(
            score.bars[index],
            "a repeat starts here and is never closed, so it is played through once. "
            "Add the closing repeat sign if it should be repeated.",
        )
    return repeats


def _times_in_words(score: WrittenScore, repeat: Repeat) -> int:
    """Return the number in words such as "3x" at either of a repeat's signs, or 0."""
    closing, opening = score.bars[repeat.last], score.bars[repeat.first]
    for mark in (*closing.marks, *opening.marks):
        if isinstance(mark, Words) and (found := _TIMES.fullmatch(plain(mark.text))):
            return int(found[1] or found[2])
    return 0


def _ending_groups(score: WrittenScore) -> list[list[Ending]]:
    """Gather the brackets that belong together. Each but the last reaches to the next."""
    groups: list[list[Ending]] = []
    used: set[int] = set()
    for index, bar in enumerate(score.bars):
        if bar.starts_repeat and bar.ending is None:
            used = set()
        if bar.ending is None:
            continue
        before = score.bars[index - 1]
        if index and not used and min(bar.ending, default=1) > 1 and before.stops_ending:
            used = set(range(1, min(bar.ending)))  # The first bracket has lost its start.
            groups.append([Ending(index - 1, index - 1, frozenset(used))])
        follows = bool(used) and before.repeat_times is not None
        if (
            used
            and bar.ending == groups[-1][-1].passes
            and _continues(score, groups[-1][-1], index)
        ):
            groups[-1][-1].last = _bracket_end(score, index)
            continue
        passes = bar.ending or frozenset({max(used) + 1 if follows else 1})
        if used and used.isdisjoint(passes):
            groups[-1][-1].last = index - 1
        else:
            groups.append([])
            used = set()
        groups[-1].append(Ending(index, _bracket_end(score, index), passes))
        used |= passes
    return groups


def _continues(score: WrittenScore, ending: Ending, index: int) -> bool:
    """Some programs start the same bracket again in each bar or system."""
    return ending.last == index - 1 and score.bars[index - 1].repeat_times is None


def _bracket_end(score: WrittenScore, first: int) -> int:
    """Return the last bar of a bracket. A first ending reaches to its repeat sign."""
    is_first_ending = 1 in (score.bars[first].ending or {1})
    stop = None
    for index in range(first, len(score.bars)):
        bar = score.bars[index]
        if index > first and (bar.ending is not None or bar.starts_repeat):
            break
        if bar.repeat_times is not None and is_first_ending:
            return index
        if bar.stops_ending and stop is None:
            stop = index
    return first if stop is None else stop


def _with_one_ending(score: WrittenScore, ending: Ending, jumps: set[int]) -> Repeat:
    """What follows a lone bracket is the last ending. One that leads nowhere is just played."""
    times = score.bars[ending.last].repeat_times
    if times is None and ending.last not in jumps:
        return Repeat(ending.first, ending.first - 1, 1, [])
    highest = max(ending.passes)
    passes = max(highest + 1, times or 2)
    ending.passes |= frozenset(range(highest + 1, min(passes, _MOST_PASSES)))
    return Repeat(ending.first, ending.last, passes, [ending.last] if times else [], [ending])


def _with_endings(score: WrittenScore, endings: list[Ending], jumps: set[int]) -> Repeat:
    """Each ending but the closing one goes back, by a repeat sign or a jump, or as if by a sign."""
    if len(endings) == 1:
        return _with_one_ending(score, endings[0], jumps)
    passes, final = max(max(ending.passes) for ending in endings), endings[-1]
    is_closing = final.passes == {passes}
    turns = [
        ending.last
        for ending in (endings[:-1] if is_closing else endings)
        if score.bars[ending.last].repeat_times is not None
        or (ending is not final and jumps.isdisjoint(range(ending.first, ending.last + 1)))
    ]
    # The next repeat may start in the closing ending. A closing sign alone there is a slip.
    bars = score.bars[final.first : final.last + 1]
    has_slip = bars[-1].repeat_times is not None and not any(bar.starts_repeat for bar in bars)
    last = final.first - 1 if is_closing and not has_slip else final.last
    return Repeat(endings[0].first, last, passes, turns, endings)
