"""The grouping structure: the time-span tree, as far down as boundaries are heard."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from gttm2dm.gttm.tree import Tree
from gttm2dm.score.model import Note

_MIN_PROBABILITY = 0.32


@dataclass(frozen=True, slots=True)
class Group:
    """A run of the melody's notes, by index, and the groups that fill it, if any do."""

    first: int
    last: int
    subgroups: tuple["Group", ...] = ()

    def starts(self) -> set[int]:
        """Return the notes with which this group and those inside it start."""
        return {self.first}.union(*(group.starts() for group in self.subgroups))


def find_groups(tree: Tree, start_probabilities: Sequence[float]) -> Group:
    """Split the subtrees whose splits, with the best of those below, are likely boundaries.

    `start_probabilities` gives for each note the probability that a group starts with it. No group
    has only one note (GPR 1).
    """
    best: dict[int, tuple[float, Group]] = {}
    for index, node in reversed(list(enumerate(tree.nodes))):
        best[index] = 0, Group(node.first, node.last)
        if node.children:
            gains, halves = zip(*(best.pop(child) for child in sorted(node.children)), strict=True)
            gain = sum(gains) + start_probabilities[halves[1].first] - _MIN_PROBABILITY
            if gain > 0 and all(half.first < half.last for half in halves):
                best[index] = gain, Group(node.first, node.last, halves)
    return best[0][1]


def local_rules(melody: Sequence[Note], start: int) -> list[str]:
    """Name the rules of local detail that favour a boundary before a note.

    Each compares the gap with those on both sides of it: rests (GPR 2a), time between onsets
    (2b) and pitch interval (3a). Under 3d, two notes of one length are followed by two of another.
    """
    if not 2 <= start < len(melody) - 1:
        return []
    a, b, c, d = melody[start - 2 : start + 2]
    pairs = (a, b), (b, c), (c, d)
    distances: dict[str, list[Fraction | int]] = {
        "2a": [y.onset_quarters - x.end_quarters for x, y in pairs],
        "2b": [y.onset_quarters - x.onset_quarters for x, y in pairs],
        "3a": [abs(y.pitch - x.pitch) for x, y in pairs],
    }
    rules = [rule for rule, (before, at, after) in distances.items() if before < at > after]
    if a.duration_quarters == b.duration_quarters != c.duration_quarters == d.duration_quarters:
        rules.append("3d")
    return rules
