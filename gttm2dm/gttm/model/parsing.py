"""From passages to their trees: the brackets by chart parsing, then the heads from below."""

from collections.abc import Sequence

import numpy as np

from gttm2dm.gttm.model.arrays import Floats, Ints
from gttm2dm.gttm.model.chart import Chart, span_indices
from gttm2dm.gttm.model.cues import Cues
from gttm2dm.gttm.model.heads import PASSAGE_EDGE, candidates_of, contest_features
from gttm2dm.gttm.model.spans import gap_features, span_features
from gttm2dm.gttm.model.weights import KINDS, Model
from gttm2dm.gttm.tree import TreeKind

_PAUSE_ODDS = 4.0  # Set, not fitted: the database has hardly any fermatas or breath marks.


def boundary_logits(cues: Cues, model: Model) -> Floats:
    """Return a row of the gap scorer's logits for each gap between two notes."""
    return model.gaps(gap_features(cues)) + _PAUSE_ODDS * cues.passage.pauses[:-1, None]


def _span_scores(cues: Cues, model: Model, output: int) -> Floats:
    """A subtree that holds a pause should run from one pause to another."""
    scores = model.spans(span_features(cues, boundary_logits(cues, model)))[:, output]
    first, last = span_indices(len(cues.passage))
    is_edge = np.concatenate(([True], cues.passage.pauses[:-1], [True]))
    count = np.cumsum(is_edge)
    straddles = (count[last] > count[first]) & ~(is_edge[first] & is_edge[last + 1])
    return scores - _PAUSE_ODDS * straddles


def parse(passages: Sequence[Cues], kind: TreeKind, model: Model) -> list[tuple[Ints, Ints]]:
    """Return for each passage the depth of the gap before each note, and each note's head depth.

    The tree is the one with the most spans expected to be right, not the single likeliest.
    """
    output = KINDS.index(kind)
    sizes = [len(cues.passage) for cues in passages]
    scores = [_span_scores(cues, model, output) for cues in passages]
    chart = Chart(sizes)
    levels = chart.best_splits(chart.marginals(np.concatenate(scores)))
    gap_depths = np.full(sum(sizes) + 1, PASSAGE_EDGE)
    for depth, nodes in enumerate(levels):
        gap_depths[nodes[:, 1]] = depth
    candidates = candidates_of(*passages)
    head_depths = np.zeros(sum(sizes), int)
    head_from = np.arange(sum(sizes))  # The head of the largest subtree yet that starts at a note.
    for depth, nodes in reversed(list(enumerate(levels))):
        first, middle, last = nodes.T
        earlier, later = head_from[first], head_from[middle]
        contests = np.column_stack((first, earlier, middle, later, last))
        later_wins = model.heads(contest_features(candidates, gap_depths, contests))[:, output] > 0
        head_from[first] = np.where(later_wins, later, earlier)
        head_depths[np.where(later_wins, earlier, later)] = depth + 1
    stops = np.cumsum(sizes)[:-1]
    return list(zip(np.split(gap_depths[:-1], stops), np.split(head_depths, stops), strict=True))
