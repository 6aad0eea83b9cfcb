"""Counting votes as in Table 3 of Goto, Sakai and Tojo (2023), with exact significance tests."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass

import numpy as np

from gttm2dm.study.listening.votes import Variant, Vote

_FOR_FIRST, _FOR_SECOND, _FOR_NEITHER = 1, -1, 0


@dataclass(frozen=True, slots=True)
class Count:
    """The votes for each side of a comparison, and for neither."""

    first: int = 0
    second: int = 0
    same: int = 0

    @property
    def p_votes(self) -> float:
        """The two-sided exact sign test, which takes every vote as independent."""
        return sign_flip_p([_FOR_FIRST] * self.first + [_FOR_SECOND] * self.second)


@dataclass(frozen=True, slots=True)
class Comparison:
    """`first` against `second`, with what the two had in common, such as ``pr+ts, paper``."""

    given: str
    first: str
    second: str
    by_piece: dict[str, Count]
    total: Count
    p_listeners: float
    """The two-sided exact test that takes only the listeners as independent."""


@dataclass(frozen=True, slots=True, order=True)
class _Question:
    rank: int
    """Its place in the table: trees, Algs, palettes, mixtures, and then phrased against not."""
    first: str
    second: str


@dataclass(frozen=True, slots=True)
class _Answer:
    listener: str
    piece: str
    given: tuple[str, ...]
    side: int


def tally(votes: Iterable[Vote]) -> list[Comparison]:
    """Return a comparison for each pair of variants, and one that pools pairs that differ alike."""
    spellings: dict[str, str] = {}
    answers_to: defaultdict[_Question, list[_Answer]] = defaultdict(list)
    for vote in votes:
        first, second = sorted(vote.pair, key=lambda variant: (not variant.is_phrased, variant))
        question, given = _difference(first, second)
        side = {first: _FOR_FIRST, second: _FOR_SECOND, None: _FOR_NEITHER}[vote.preferred]
        piece = spellings.setdefault(vote.piece.casefold(), vote.piece)
        answers_to[question].append(_Answer(vote.listener, piece, given, side))
    comparisons = []
    for question, answers in sorted(answers_to.items()):
        settings = sorted({answer.given for answer in answers})
        groups = [[answer for answer in answers if answer.given == given] for given in settings]
        if len(groups) > 1:
            groups.append(answers)
        comparisons += [_compare(question, group) for group in groups]
    return comparisons


def sign_flip_p(margins: Sequence[int]) -> float:
    """Return the chance of a sum at least this far from 0, if each margin's sign is a coin toss.

    This is Fisher's exact randomisation test. With margins of ±1 it is the binomial sign test.

    >>> sign_flip_p([1, 1, 1, 1, 1, -1]), sign_flip_p([4, 4, 4])
    (0.21875, 0.25)
    """
    chance = np.ones(1)  # chance[k]: that the margins which come out positive add up to k
    for size in map(abs, margins):
        gap = np.zeros(size)
        chance = (np.concatenate([chance, gap]) + np.concatenate([gap, chance])) / 2
    sums = 2 * np.arange(chance.size) - (chance.size - 1)
    return min(float(chance[np.abs(sums) >= abs(sum(margins))].sum()), 1.0)


def _difference(first: Variant, second: Variant) -> tuple[_Question, tuple[str, ...]]:
    """Return what a pair asks, and the labels that are not in question."""
    labels = list(zip(astuple(first), astuple(second), strict=True))
    if first.is_phrased and not second.is_phrased:
        return _Question(len(labels) + 1, "phrased", second.palette), astuple(first)
    differing = [index for index, (a, b) in enumerate(labels) if a != b]
    sides = (" ".join(labels[index][side] or "-" for index in differing) for side in (0, 1))
    rank = differing[0] if len(differing) == 1 else len(labels)
    return _Question(rank, *sides), tuple(a if a == b else "" for a, b in labels)


def _compare(question: _Question, answers: Sequence[_Answer]) -> Comparison:
    margins: Counter[str] = Counter()
    sides: defaultdict[str, list[int]] = defaultdict(list)
    for answer in answers:
        margins[answer.listener] += answer.side
        sides[answer.piece].append(answer.side)
    settings = zip(*{answer.given for answer in answers}, strict=True)
    labels = ("+".join(sorted(set(values) - {""})) for values in settings)
    return Comparison(
        given=", ".join(filter(None, labels)),
        first=question.first,
        second=question.second,
        by_piece={piece: _count(sides[piece]) for piece in sorted(sides, key=str.casefold)},
        total=_count([answer.side for answer in answers]),
        p_listeners=sign_flip_p(list(margins.values())),
    )


def _count(sides: list[int]) -> Count:
    return Count(sides.count(_FOR_FIRST), sides.count(_FOR_SECOND), sides.count(_FOR_NEITHER))
