"""Writing the four analyses in the GTTM database's XML."""

from collections.abc import Sequence
from fractions import Fraction

from lxml import etree

from gttm2dm.common.safe_xml import Element
from gttm2dm.gttm.files.note_ids import NoteId, note_ids
from gttm2dm.gttm.grouping import Group, local_rules
from gttm2dm.gttm.metre import Beat
from gttm2dm.gttm.tree import Node, Tree
from gttm2dm.score.model import Note, Score

_VELOCITY = "90"  # The database gives every head this one.
_TRIAD_SEMITONES = frozenset((0, 3, 4, 5, 7, 8, 9))


def tree_xml(tree: Tree, score: Score) -> bytes:
    """Return a ``TS.xml`` or ``PR.xml``, by the kind of the tree."""
    is_time_span = tree.kind == "time-span"
    tag = "ts" if is_time_span else "pr"
    ids = note_ids(score, tree.melody)
    root = etree.Element(f"{tag}tree")
    holders = {0: root}
    for index, node in enumerate(tree.nodes):
        element = etree.SubElement(holders.pop(index), tag)
        head = etree.SubElement(element, "head")
        chord = etree.SubElement(head, "chord")
        _add_note(chord, ids[node.head])
        if is_time_span:
            _add_times(element, chord, tree, node)
            _add_attachment(element, tree, node)
        else:
            head.set("recipe", _recipe(tree, node))
        for child, branch in zip(node.children, ("primary", "secondary"), strict=False):
            holders[child] = etree.SubElement(element, branch)
    return _serialised(root)


def grouping_xml(whole: Group, melody: Sequence[Note], score: Score) -> bytes:
    """Return a ``GPR.xml``."""
    ids = note_ids(score, melody)
    root = etree.Element("GPR")
    pending = [(whole, etree.SubElement(etree.SubElement(root, "part", id=ids[0].part), "group"))]
    for group, element in pending:  # The list grows as it is walked.
        for subgroup in group.subgroups:
            if subgroup.first > group.first:
                for rule in local_rules(melody, subgroup.first):
                    etree.SubElement(element, "applied", rule=rule)
            pending.append((subgroup, etree.SubElement(element, "group")))
        if not group.subgroups:
            for name in ids[group.first : group.last + 1]:
                _add_note(element, name)
    return _serialised(root)


def metre_xml(beats: Sequence[Beat], melody: Sequence[Note], score: Score) -> bytes:
    """Return an ``MPR.xml``."""
    ids = note_ids(score, melody)
    root = etree.Element("MPR")
    part = etree.SubElement(root, "part", id=ids[0].part)
    for beat in beats:
        at = _decimal(beat.position_quarters)
        metric = etree.SubElement(part, "metric", dot=str(beat.strength), at=at)
        if beat.note is not None:
            _add_note(metric, ids[beat.note])
    return _serialised(root)


def _add_note(parent: Element, name: NoteId) -> None:
    note = etree.SubElement(parent, "note", id=str(name))
    if name.playing > 1:
        note.set("pass", str(name.playing))


def _add_times(element: Element, chord: Element, tree: Tree, node: Node) -> None:
    start, end = tree.melody[node.first].onset_quarters, tree.melody[node.last].end_quarters
    for name, quarters in ("timespan", end - start), ("leftend", start), ("rightend", end):
        element.set(name, _decimal(quarters))
    chord.set("duration", _decimal(tree.melody[node.head].duration_quarters))
    chord.set("velocity", _VELOCITY)


def _add_attachment(element: Element, tree: Tree, node: Node) -> None:
    """Add ``at``: how far the head is from its governor, and the path up to where they join."""
    governor = tree.governors[node.head]
    distance, path = Fraction(0), "unknown"
    if governor is not None:
        distance = tree.melody[governor].onset_quarters - tree.melody[node.head].onset_quarters
        steps = node.depth - tree.head_depths[node.head] + 1
        path = "0" if governor == tree.nodes[0].head else "." + "/.." * steps
    at = etree.SubElement(element, "at")
    temp = etree.SubElement(at, "temp", difference=_decimal(abs(distance)), stable=path)
    etree.SubElement(temp, "pred", temp=path if distance < 0 else "-inf")
    etree.SubElement(temp, "succ", temp=path if distance > 0 else "+inf")


def _recipe(tree: Tree, node: Node) -> str:
    """A repeated pitch is a strong prolongation, and another note of a triad a weak one."""
    if not node.children:
        return "progression"
    primary, secondary = (tree.melody[tree.nodes[child].head].pitch for child in node.children)
    if primary == secondary:
        return "strong"
    return "weak" if (primary - secondary) % 12 in _TRIAD_SEMITONES else "progression"


def _decimal(quarters: Fraction) -> str:
    return repr(float(quarters))


def _serialised(root: Element) -> bytes:
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + etree.tostring(
        root, encoding="utf-8", pretty_print=True
    )
