"""Reading a time-span or prolongational tree in the GTTM database's XML."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import cast

from gttm2dm.common.errors import InputError, warn
from gttm2dm.common.file_kinds import xml_kind
from gttm2dm.common.reading import PathLike
from gttm2dm.common.safe_xml import Element, read_xml
from gttm2dm.common.tables import parse_number
from gttm2dm.gttm.files.binding import Leaf, bind
from gttm2dm.gttm.files.note_ids import NoteId, parse_note_id
from gttm2dm.gttm.files.repeats import follow_repeats
from gttm2dm.gttm.tree import Tree, TreeKind, build_tree
from gttm2dm.score.model import Score

_KINDS: dict[str, tuple[TreeKind, str]] = {
    "tstree": ("time-span", "ts"),
    "prtree": ("prolongational", "pr"),
}


@dataclass(slots=True)
class _Branch:
    """A node as the file has it, which may be irregular."""

    element: Element
    depth: int
    head_depth: int
    children: list["_Branch"] = field(default_factory=list)
    leaf: Leaf | None = None
    size: int = 0
    rank_sum: int = 0


def read_tree(path: PathLike, score: Score, *, melody: str | None = None) -> Tree:
    """Read a time-span or prolongational tree, and bind it to the notes of `score`.

    The tree may be for the melody alone; `melody` then says which line that is, if more than one
    fits. Crossing branches and repeated leaves are mended, with a warning. A tree that was made
    for another score raises `InputError`.
    """
    root = read_xml(path, "a GTTM tree")
    if _tag(root) not in _KINDS:
        raise InputError(
            f"{path}:{root.sourceline}: this is {xml_kind(_tag(root))}, not a tree. Give a "
            "time-span tree (<tstree>, as in TS.xml) or a prolongational tree (<prtree>, as in "
            "PR.xml)."
        )
    kind, node_tag = _KINDS[_tag(root)]
    branches = _read_branches(root, node_tag, path)
    notes, leaves = zip(*bind(_distinct_leaves(branches, path), score, melody, path), strict=True)
    ranks = {name: rank for rank, name in enumerate(dict.fromkeys(leaf.id for leaf in leaves))}
    head_depths = [0] * len(ranks)
    for branch in branches:
        if branch.leaf and branch.leaf.id in ranks:
            branch.size, branch.rank_sum = 1, ranks[branch.leaf.id]
            head_depths[branch.rank_sum] = branch.head_depth
    played = [ranks[leaf.id] for leaf in leaves]
    return build_tree(
        kind, notes, *follow_repeats(played, _gap_depths(branches, path), head_depths)
    )


def _tag(element: Element) -> str:
    return str(element.tag).rpartition("}")[2].lower()


def _children(element: Element, tag: str) -> list[Element]:
    return [child for child in element if _tag(child) == tag]


def _only_node(holder: Element, node_tag: str, path: PathLike) -> Element:
    nodes = _children(holder, node_tag)
    if len(nodes) != 1:
        raise InputError(
            f"{path}:{holder.sourceline}: <{_tag(holder)}> holds {len(nodes)} <{node_tag}> "
            "elements. Give it exactly one."
        )
    return nodes[0]


def _read_branches(root: Element, node_tag: str, path: PathLike) -> list[_Branch]:
    """Return every node, parents before children."""
    branches = [_Branch(_only_node(root, node_tag, path), 0, 0)]
    for branch in branches:  # The list grows as it is walked.
        element, depth = branch.element, branch.depth + 1
        primaries, secondaries = _children(element, "primary"), _children(element, "secondary")
        if (len(primaries), len(secondaries)) not in ((0, 0), (1, 1)):
            raise InputError(
                f"{path}:{element.sourceline}: this node has {len(primaries)} <primary> and "
                f"{len(secondaries)} <secondary> branches. Give it one of each, or none."
            )
        if primaries:
            branch.children = [
                _Branch(_only_node(primaries[0], node_tag, path), depth, branch.head_depth),
                _Branch(_only_node(secondaries[0], node_tag, path), depth, depth),
            ]
            branches += branch.children
        else:
            branch.leaf = _read_leaf(element, path)
    _check_heads(branches, path)
    return branches


def _head_notes(node: Element) -> Iterator[tuple[Element, Element]]:
    for head in _children(node, "head"):
        for chord in _children(head, "chord"):
            yield from ((chord, note) for note in _children(chord, "note"))


def _attributes(element: Element) -> dict[str, str]:
    return {str(name).lower(): str(value).strip() for name, value in element.items()}


def _note_id(note: Element) -> NoteId | None:
    attributes = _attributes(note)
    return parse_note_id(attributes.get("id", ""), attributes.get("pass", "1"))


def _read_leaf(node: Element, path: PathLike) -> Leaf:
    chord, note = next(_head_notes(node), (node, node))
    if (note_id := _note_id(note)) is None:
        raise InputError(
            f"{path}:{note.sourceline}: this leaf names no note. Give it a head such as "
            '<head><chord><note id="P1-9-2"/></chord></head>: part, bar, place in the bar.'
        )
    onset = parse_number(_attributes(node).get("leftend", ""))
    duration = parse_number(_attributes(chord).get("duration", ""))
    return Leaf(note_id, cast("int", note.sourceline), onset, duration)


def _check_heads(branches: list[_Branch], path: PathLike) -> None:
    """Warn of an edit that changed a node's head but not its branches, or the reverse."""
    heads: dict[int, NoteId | None] = {}
    for branch in reversed(branches):
        head = branch.leaf.id if branch.leaf else heads[id(branch.children[0])]
        heads[id(branch)] = head
        named = [_note_id(note) for _, note in _head_notes(branch.element)]
        if named and head not in named:
            warn(
                f"{path}:{branch.element.sourceline}: this node's head is not that of its primary "
                f"branch, {head}. Heads are taken from the primary branches."
            )
            return


def _distinct_leaves(branches: list[_Branch], path: PathLike) -> list[Leaf]:
    """Return the leaves. Of those that name one note, only the most salient stays a leaf."""
    leaves: dict[NoteId, Leaf] = {}
    repeated = []
    for branch in sorted(branches, key=lambda branch: branch.head_depth):
        if branch.leaf and leaves.setdefault(branch.leaf.id, branch.leaf) is not branch.leaf:
            repeated.append(branch.leaf)
            branch.leaf = None
    if repeated:
        warn(
            f"{path}:{repeated[0].line}: note {repeated[0].id} is a leaf more than once. "
            "A repeated leaf counts only where it is most salient."
        )
    return list(leaves.values())


def _gap_depths(branches: list[_Branch], path: PathLike) -> list[int]:
    """Return the depth at which each gap is cut.

    Each node gives as many notes to each side as its branches have leaves. That is the tree as
    written unless branches cross, and then it is a regular tree of the same shape.
    """
    for branch in reversed(branches):
        for child in branch.children:
            branch.size += child.size
            branch.rank_sum += child.rank_sum
    depths = [0] * (branches[0].size - 1)
    misplaced = []
    pending = [(branches[0], 0)]
    for branch, first in pending:
        if branch.leaf and branch.rank_sum != first:
            misplaced.append(branch.leaf)
        sides = [child for child in branch.children if child.size]
        sides.sort(key=lambda child: child.rank_sum / child.size)
        if len(sides) == 2:
            depths[first + sides[0].size - 1] = branch.depth
            pending.append((sides[1], first + sides[0].size))
        pending += [(side, first) for side in sides[:1]]
    if misplaced:
        warn(
            f"{path}:{misplaced[0].line}: branches cross at note {misplaced[0].id}. "
            "They are uncrossed, each keeping its number of notes, so that phrases nest."
        )
    return depths
