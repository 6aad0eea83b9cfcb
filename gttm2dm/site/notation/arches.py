"""Where phrase arches stand over a sheet's systems.

An arch that goes on in another system, or after a repeat sign, is one curve cut into parts.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.score.model import Score
from gttm2dm.site.notation.sheet import MARGIN, Sheet

LEVEL_COLOURS = (
    ("#1f6fb2", "#6fb4ee"), ("#d1561a", "#f59a62"), ("#12896a", "#55cfa8"), ("#a8479a", "#e394d8"),
    ("#a07800", "#e2bf4a"), ("#5a57c9", "#a9a6f7"), ("#bd3352", "#f28ba1"), ("#5f7d1d", "#b0cf68"),
)  # fmt: skip
"""On light and on dark paper, from level 1. Deeper levels take them again."""

_RISE = 290
_LONGEST_SHOULDER = 1200
_OVERHANG = 400  # Of an arch that goes on at a jump.
_EARLY_QUARTERS = 0.001  # Positions on the sheet are rounded.


@dataclass(frozen=True, slots=True)
class Arch:
    """An arch, or the part of it that is over one system."""

    level: int
    left: int
    right: int
    curve: str
    """An SVG path whose baseline is y = 0."""
    phrases: tuple[int, ...]
    """The indices of the phrases that it stands for: several in a repeated passage."""
    goes_on: tuple[bool, bool]
    """Whether there is more of it before, and after."""
    is_repeat: bool
    """Whether it holds only when the passage is played again."""


@dataclass(frozen=True, slots=True)
class _Column:
    """The notes that start together."""

    position_quarters: float
    system: int
    left: int
    right: int
    run: int
    """How many jumps come before it."""
    is_repeat: bool


def place_arches(
    phrasings: Iterable[Sequence[Phrase]], score: Score, sheet: Sheet, layout: str
) -> Iterator[list[list[Arch]]]:
    """Yield, for each set of phrases, the arches over each system of a layout."""
    systems = sheet["layouts"][layout]
    columns = sorted(_columns(score, sheet, layout), key=lambda column: column.position_quarters)
    positions = [column.position_quarters + _EARLY_QUARTERS for column in columns]
    for phrases in phrasings:
        drawn: list[list[Arch]] = [[] for _ in systems]
        for index, phrase in enumerate(phrases):
            first = bisect_left(positions, float(phrase.start_quarters))
            under = columns[first : bisect_left(positions, float(phrase.end_quarters))]
            for system, arch in _parts(under, phrase.level, index, sheet, layout):
                _add(arch, drawn[system])
        yield drawn


def arch_curve(left: float, right: float, rise: float, before: float = 0, after: float = 0) -> str:
    """Return the path from `left` to `right` of an arch that reaches further by so much each way.

    >>> arch_curve(0, 100, 30)
    'M0 0C20 -40 80 -40 100 0'
    """
    start, end = left - before, right + after
    shoulder = min((end - start) / 5, _LONGEST_SHOULDER)
    xs, ys = (start, start + shoulder, end - shoulder, end), (0, -rise * 4 / 3, -rise * 4 / 3, 0)
    a, b = (_time_at(left, xs) if before else 0), (_time_at(right, xs) if after else 1)
    cuts = (a, a, a), (a, a, b), (a, b, b), (b, b, b)
    points = [f"{round(_blossom(xs, times))} {round(_blossom(ys, times))}" for times in cuts]
    return f"M{points[0]}C{' '.join(points[1:])}"


def _add(arch: Arch, drawn: list[Arch]) -> None:
    """Add an arch, unless one of an earlier playing starts and ends where it does, if it does."""
    for index, other in enumerate(drawn if arch.is_repeat else ()):
        fits_left = other.left == arch.left or (arch.goes_on[0] and other.left < arch.left)
        fits_right = other.right == arch.right or (arch.goes_on[1] and other.right > arch.right)
        if other.level == arch.level and fits_left and fits_right:
            drawn[index] = replace(other, phrases=other.phrases + arch.phrases)
            return
    drawn.append(arch)


def _blossom(values: Sequence[float], times: Sequence[float]) -> float:
    """De Casteljau's steps, each at its own time, give the control points of a part of a curve."""
    for time in times:
        values = [a + (b - a) * time for a, b in pairwise(values)]
    return values[0]


def _time_at(x: float, xs: Sequence[float]) -> float:
    low, high = 0.0, 1.0
    for _ in range(20):
        middle = (low + high) / 2
        low, high = (middle, high) if _blossom(xs, [middle] * 3) < x else (low, middle)
    return low


def _columns(score: Score, sheet: Sheet, layout: str) -> Iterator[_Column]:
    """Yield the columns as they are played, so those of a repeated bar more than once."""
    in_bar: dict[int, dict[float, tuple[int, int, int]]] = defaultdict(dict)
    for index, system in enumerate(sheet["layouts"][layout]):
        for note, left, right in system["heads"]:
            bar, offset, _ = sheet["notes"][note]
            head = index, left, right
            in_bar[bar][offset] = min(head, in_bar[bar].get(offset, head))
    run, following = 0, 0
    seen: set[int] = set()
    for played in score.bars:
        run += played.written_index != following
        for offset, head in in_bar[played.written_index].items():
            if offset < played.duration_quarters:
                position = float(played.start_quarters) + offset
                yield _Column(position, *head, run, played.written_index in seen)
        seen.add(played.written_index)
        following = played.written_index + 1


def _parts(
    columns: Sequence[_Column], level: int, phrase: int, sheet: Sheet, layout: str
) -> Iterator[tuple[int, Arch]]:
    groups = [list(group) for _, group in groupby(columns, lambda c: (c.run, c.system))]
    spans = []
    for index, group in enumerate(groups):
        here = group[0]
        left, right = here.left, max(column.right for column in group)
        if index > 0:
            left = MARGIN if groups[index - 1][0].run == here.run else left - _OVERHANG
        if index < len(groups) - 1:
            edge = sheet["layouts"][layout][here.system]["right"]
            right = edge if groups[index + 1][0].run == here.run else min(right + _OVERHANG, edge)
        spans.append((left, max(right, left + 1)))
    before, after = 0, sum(right - left for left, right in spans)
    for group, (left, right) in zip(groups, spans, strict=True):
        after -= right - left
        curve = arch_curve(left, right, _RISE, before, after)
        goes_on = before > 0, after > 0
        is_repeat = any(column.is_repeat for column in group)
        yield group[0].system, Arch(level, left, right, curve, (phrase,), goes_on, is_repeat)
        before += right - left
