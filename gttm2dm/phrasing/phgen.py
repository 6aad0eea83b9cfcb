"""phGen: the subtrees that are phrases. Goto, Sakai and Tojo (CMMR 2023), section 3.2."""

from bisect import bisect_left
from collections.abc import Iterator
from fractions import Fraction

from gttm2dm.gttm.tree import Node, Tree
from gttm2dm.phrasing.algs import Alg
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.score.model import Score


def phgen(
    score: Score, tree: Tree, alg: Alg, *, start_quarters: Fraction, end_quarters: Fraction
) -> Iterator[Phrase]:
    """Yield the phrases of a tree that takes up the given stretch of the score.

    The root has level 1 and weight w0. Each node passes the share gamma of its weight to its
    primary branch and the rest to its secondary, whether or not it is a phrase itself. A node's
    beats run to the next attack after it, so a rest counts with the note before it.
    """
    melody, gamma = tree.melody, Fraction(alg.gamma)
    edges = [start_quarters, *(note.onset_quarters for note in melody[1:]), end_quarters]
    pending = [(tree.nodes[0], alg.root_weight(end_quarters - start_quarters, len(melody)))]
    while pending:
        node, weight = pending.pop()
        if not alg.is_heavy_enough(weight):
            continue
        phrase = span_of(tree, node)
        last_bar = bisect_left(score.bars, phrase.end_quarters, key=lambda b: b.start_quarters) - 1
        if alg.accepts(
            level=phrase.level,
            notes=node.last - node.first + 1,
            beats=edges[node.last + 1] - edges[node.first],
            bars=last_bar - melody[node.first].bar + 1,
        ):
            yield phrase
        for child, share in zip(node.children, (gamma, 1 - gamma), strict=False):
            pending.append((tree.nodes[child], weight * share))


def span_of(tree: Tree, node: Node) -> Phrase:
    """Return a node as a phrase, from its first onset to its last release."""
    end = tree.melody[node.last].end_quarters
    if node.last + 1 < len(tree.melody):  # In polyphony, a note may outlast the next attack.
        end = min(end, tree.melody[node.last + 1].onset_quarters)
    return Phrase(tree.melody[node.first].onset_quarters, end, node.depth + 1)


def completed_length_quarters(score: Score) -> Fraction:
    """Return b0: the score's length, with a short last bar completed to its time signature."""
    last = score.bars[-1]
    return max(last.end_quarters, last.start_quarters + last.full_quarters - last.lead_in_quarters)
