"""How near an analysis is to a person's. Every figure is for one piece, from 0 to 1."""

from collections.abc import Sequence, Set
from statistics import fmean

from gttm2dm.gttm.tree import Tree
from gttm2dm.phrasing.finding import find_phrases
from gttm2dm.score.model import Score


def f1(found: Set[object], wanted: Set[object]) -> float:
    """Return ``2 |common| / (|found| + |wanted|)``, or 1 if both are empty."""
    return _f1(len(found & wanted), len(found), len(wanted))


def _f1(common: int, found: int, wanted: int) -> float:
    return 2 * common / (found + wanted) if found + wanted else 1.0


def span_f1(found: Tree, wanted: Tree) -> float:
    """Compare the subtrees of two notes or more, other than the root."""
    return f1(*({(n.first, n.last) for n in t.nodes[1:] if n.children} for t in (found, wanted)))


def head_accuracy(found: Tree, wanted: Tree) -> float:
    """Return the share of notes that have the right governor."""
    return fmean(a == b for a, b in zip(found.governors, wanted.governors, strict=True))


def phrase_boundary_f1(score: Score, found: Tree, wanted: Tree) -> float:
    """Compare the gaps between notes at which an Alg.2 phrase of any level starts or ends."""
    return f1(_phrase_gaps(score, found), _phrase_gaps(score, wanted))


def _phrase_gaps(score: Score, tree: Tree) -> set[int]:
    phrases = find_phrases(score, tree, alg=2, from_root=True)
    starts, ends = {p.start_quarters for p in phrases}, {p.end_quarters for p in phrases}
    return {
        gap
        for gap in range(1, len(tree.melody))
        if tree.melody[gap].onset_quarters in starts or tree.melody[gap - 1].end_quarters in ends
    }


def start_f1(
    score: Score, found: Sequence[float], wanted: Sequence[float], within_quarters: float
) -> float:
    """Compare phrase starts, other than those within a bar of the first or the last note."""
    bar = score.bars[len(score.bars) // 2].full_quarters
    low, high = score.notes[0].onset_quarters + bar, score.notes[-1].onset_quarters - bar
    ours, theirs = ([s for s in starts if low < s < high] for starts in (found, wanted))
    return matched_f1(ours, theirs, within_quarters)


def matched_f1(found: Sequence[float], wanted: Sequence[float], tolerance: float) -> float:
    """Return F1 with ascending positions matched one to one where at most `tolerance` apart."""
    unmatched = list(wanted)
    for position in found:
        if near := [other for other in unmatched if abs(other - position) <= tolerance]:
            unmatched.remove(near[0])
    return _f1(len(wanted) - len(unmatched), len(found), len(wanted))
