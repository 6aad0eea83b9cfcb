"""phGen on a whole piece: the tree is cut into level-1 phrases, and each is phrased by itself."""

from bisect import bisect_left
from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

from gttm2dm.gttm.tree import Tree, build_tree
from gttm2dm.phrasing.algs import Alg
from gttm2dm.phrasing.phgen import completed_length_quarters, phgen, span_of
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.score.model import Score

_MAX_BARS = 12
_FRAGMENT_BARS = 2


def phrase_whole_piece(
    score: Score, tree: Tree, sections: Sequence[range], alg: Alg
) -> Iterator[Phrase]:
    """Yield the phrases of a tree that is cut as near to `sections` as its subtrees allow."""
    melody = tree.melody
    onsets = [*(note.onset_quarters for note in melody), completed_length_quarters(score)]
    lengths: dict[Hashable, Fraction] = {}
    for first, stop in pairwise([*_cut(tree, sections), len(melody)]):
        notes = melody[first:stop]
        part = build_tree(
            tree.kind, notes, tree.gap_depths[first : stop - 1], tree.head_depths[first:stop]
        )
        # The rest after a passage may differ when it returns, and must not change its weight.
        start = onsets[first]
        key = tuple((note.pitch, note.onset_quarters - start) for note in notes)
        end = start + lengths.setdefault(key, onsets[stop] - start)
        phrases = phgen(score, part, alg, start_quarters=start, end_quarters=end)
        for phrase in span_of(part, part.nodes[0]), *(p for p in phrases if p.level > 1):
            yield Phrase(
                phrase.start_quarters, min(phrase.end_quarters, onsets[stop]), phrase.level
            )


def _cut(tree: Tree, sections: Sequence[range]) -> list[int]:
    """Return the first notes of the level-1 phrases.

    Going down the tree, a subtree is taken if it is a section, or if it is short and none of its
    own subtrees is one. Fragments, of which a lopsided tree leaves many, join the phrase before
    them unless a section starts with them.
    """
    spans = {(section.start, section.stop - 1) for section in sections}
    section_starts = {section.start for section in sections}
    matched = sorted(node.first for node in tree.nodes if (node.first, node.last) in spans)
    starts = []
    pending = [tree.nodes[0]]
    for node in pending:  # The list grows as it is walked.
        bars = tree.melody[node.last].bar - tree.melody[node.first].bar
        holds_section = bisect_left(matched, node.first) < bisect_left(matched, node.last + 1)
        if (node.first, node.last) not in spans and (holds_section or bars > _MAX_BARS):
            pending += (tree.nodes[child] for child in node.children)
        elif bars >= _FRAGMENT_BARS or node.first in section_starts:
            starts.append(node.first)
    return sorted(starts)
