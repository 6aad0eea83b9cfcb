"""Fitting the scorers of gaps, spans and heads to analysed melodies."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gttm2dm.gttm.model.arrays import Array, Floats, Ints, columns
from gttm2dm.gttm.model.chart import Chart, span_indices
from gttm2dm.gttm.model.cues import Cues
from gttm2dm.gttm.model.cut import Cut
from gttm2dm.gttm.model.heads import PASSAGE_EDGE, candidates_of, contest_features
from gttm2dm.gttm.model.network import Network
from gttm2dm.gttm.model.passage import passage_of
from gttm2dm.gttm.model.spans import gap_features, span_features
from gttm2dm.gttm.model.weights import KINDS, Model
from gttm2dm.gttm.tree import Tree
from gttm2dm.study.analysis.corpus import AnalysedMelody
from gttm2dm.study.analysis.descent import Schedule, fit_network, logistic_loss

_GAP_SCHEDULE = Schedule(members=4, units=16, epochs=20)
_SPAN_SCHEDULE = Schedule(members=3, units=32, epochs=12, dropout=0.15)
_HEAD_SCHEDULE = Schedule(members=3, units=32, epochs=40, batch=16, decay=0.2, dropout=0.25)
_MARGIN = 1.0


@dataclass(frozen=True, slots=True)
class Example:
    """An analysed melody with its cues, with slurs and without, so that none are relied on."""

    melody: AnalysedMelody
    views: tuple[Cues, ...]


def example_of(melody: AnalysedMelody) -> Example:
    passage = passage_of(melody.score, melody.trees["time-span"].melody)
    passage = passage.part(0, len(passage))
    return Example(melody, (Cues(passage), Cues(passage.without_slurs())))


def fit_model(examples: Sequence[Example], cut: Cut) -> Model:
    """Return the model with this cut. The same examples give the same weights."""
    gaps = fit_gaps(examples)
    return Model(gaps, fit_spans(examples, gaps), fit_heads(examples), cut)


def fit_gaps(examples: Sequence[Example]) -> Network:
    features = [list(map(gap_features, example.views)) for example in examples]
    targets = []
    for example in examples:
        depths = np.array(example.melody.trees["time-span"].gap_depths)
        starts_group = np.isin(np.arange(len(depths)) + 1, list(example.melody.group_starts))
        targets.append(columns(starts_group, depths <= 1))
    return fit_network(features, 2, logistic_loss(targets), _GAP_SCHEDULE)


def fit_spans(examples: Sequence[Example], gaps: Network) -> Network:
    """Make the given trees likely, even with their spans handicapped by a margin.

    The gradient is the spans that are expected less those that are observed.
    """
    features = [[span_features(c, gaps(gap_features(c))) for c in each.views] for each in examples]
    observed = [
        {kind: _observed_spans(tree) for kind, tree in example.melody.trees.items()}
        for example in examples
    ]

    def gradient(batch: Sequence[int], scores: Floats) -> Floats:
        result = np.zeros_like(scores)
        counts = [len(features[i][0]) for i in batch]
        for output, kind in enumerate(KINDS):
            if known := [i for i in batch if kind in observed[i]]:
                rows = np.repeat(np.isin(batch, known), counts)
                chart = Chart([len(examples[i].views[0].passage) for i in known])
                wanted = np.concatenate([observed[i][kind] for i in known])
                result[rows, output] = (
                    chart.marginals(scores[rows, output] - _MARGIN * wanted) - wanted
                )
        return result

    return fit_network(features, len(KINDS), gradient, _SPAN_SCHEDULE)


def _observed_spans(tree: Tree) -> Floats:
    is_subtree = np.zeros((len(tree.melody),) * 2, np.float32)
    is_subtree[[node.first for node in tree.nodes], [node.last for node in tree.nodes]] = 1
    return is_subtree[span_indices(len(tree.melody))]


def fit_heads(examples: Sequence[Example]) -> Network:
    features, targets = [], []
    for example in examples:
        views = [candidates_of(cues) for cues in example.views]
        for kind, tree in example.melody.trees.items():
            contests, later_wins = _contests(tree)
            gap_depths = np.array([PASSAGE_EDGE, *tree.gap_depths, PASSAGE_EDGE])
            features.append([contest_features(view, gap_depths, contests) for view in views])
            targets.append(columns(*(later_wins if k == kind else np.nan for k in KINDS)))
    return fit_network(features, len(KINDS), logistic_loss(targets), _HEAD_SCHEDULE)


def _contests(tree: Tree) -> tuple[Ints, Array]:
    """Return the contest at each node, and whether the later head wins it."""
    contests, later_wins = [], []
    for node in (node for node in tree.nodes if node.children):
        earlier, later = (tree.nodes[child] for child in sorted(node.children))
        contests.append((node.first, earlier.head, later.first, later.head, node.last))
        later_wins.append(node.head == later.head)
    return np.array(contests), np.array(later_wins)
