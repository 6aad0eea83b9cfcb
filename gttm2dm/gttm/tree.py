"""Time-span and prolongational trees over a melody.

A tree is binary, and has each of the melody's attacks as a leaf once, in order. Two lists of
numbers therefore fix it: how deep each gap between neighbouring notes is cut, and how far up
each note remains a head. `build_tree` takes these, and a `Tree` gives them back.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Literal, TypeAlias

from gttm2dm.score.model import Note

if TYPE_CHECKING:
    import networkx as nx

TreeKind: TypeAlias = Literal["time-span", "prolongational"]


@dataclass(frozen=True, slots=True)
class Node:
    """A subtree. Notes are indices into `Tree.melody`, and children into `Tree.nodes`."""

    first: int
    last: int
    head: int
    depth: int
    """0 at the root."""
    children: tuple[int, ...]
    """The primary child, which shares the head, then the secondary. A leaf has none."""


@dataclass(frozen=True, repr=False)
class Tree:
    """A GTTM tree, bound to the attacks of a score's melody."""

    kind: TreeKind
    melody: tuple[Note, ...]
    nodes: tuple[Node, ...]
    """The root is first, and every node comes before its children."""

    @cached_property
    def graph(self) -> nx.DiGraph[int]:
        """The tree as a frozen networkx graph, whose root is 0.

        Nodes have the notes ``head``, ``first`` and ``last``. Edges lead away from the root, and
        their ``branch`` is ``"primary"`` or ``"secondary"``.
        """
        import networkx as nx

        graph: nx.DiGraph[int] = nx.DiGraph(kind=self.kind)
        notes = self.melody
        for index, node in enumerate(self.nodes):
            graph.add_node(
                index, head=notes[node.head], first=notes[node.first], last=notes[node.last]
            )
            for child, branch in zip(node.children, ("primary", "secondary"), strict=False):
                graph.add_edge(index, child, branch=branch)
        nx.freeze(graph)
        return graph

    @cached_property
    def leaf_depths(self) -> tuple[int, ...]:
        """For each note, the depth of its leaf."""
        depths = {node.head: node.depth for node in self.nodes}
        return tuple(depths[note] for note in range(len(self.melody)))

    @cached_property
    def head_depths(self) -> tuple[int, ...]:
        """For each note, the depth of the highest node that it heads. Less is more salient."""
        depths = {node.head: node.depth for node in reversed(self.nodes)}
        return tuple(depths[note] for note in range(len(self.melody)))

    @cached_property
    def gap_depths(self) -> tuple[int, ...]:
        """For each note but the last, the depth of the node that parts it from the next."""
        depths = [0] * (len(self.melody) - 1)
        for node in self.nodes:
            if node.children:
                depths[min(self.nodes[child].last for child in node.children)] = node.depth
        return tuple(depths)

    @cached_property
    def governors(self) -> tuple[int | None, ...]:
        """For each note, the note that it elaborates. The root's head has `None`."""
        heads = {self.nodes[n.children[1]].head: n.head for n in self.nodes if n.children}
        return tuple(map(heads.get, range(len(self.melody))))

    def __repr__(self) -> str:
        return f"Tree({self.kind}, {len(self.melody)} notes)"


def build_tree(
    kind: TreeKind,
    melody: Sequence[Note],
    gap_depths: Sequence[float],
    head_depths: Sequence[float],
) -> Tree:
    """Split the melody at its shallowest gap, and each side likewise, down to single notes.

    Only the order of the depths matters. Of equal gaps the middle one is taken, and of equal
    heads the later. A subtree's head is its note of least head depth.
    """
    spans = [(0, len(melody) - 1, 0)]
    earlier_child: dict[int, int] = {}
    for index, (first, last, depth) in enumerate(spans):  # The list grows as it is walked.
        if first < last:
            gap = first + _shallowest(gap_depths[first:last])
            earlier_child[index] = len(spans)
            spans += (first, gap, depth + 1), (gap + 1, last, depth + 1)
    nodes: dict[int, Node] = {}
    for index, (first, last, depth) in reversed(list(enumerate(spans))):
        if first == last:
            nodes[index] = Node(first, last, first, depth, ())
            continue
        secondary, primary = earlier_child[index], earlier_child[index] + 1
        if head_depths[nodes[secondary].head] < head_depths[nodes[primary].head]:
            primary, secondary = secondary, primary
        nodes[index] = Node(first, last, nodes[primary].head, depth, (primary, secondary))
    return Tree(kind, tuple(melody), tuple(reversed(nodes.values())))


def _shallowest(depths: Sequence[float]) -> int:
    least = min(depths)
    if depths.count(least) == 1:
        return depths.index(least)
    tied = [index for index, depth in enumerate(depths) if depth == least]
    return tied[len(tied) // 2]
