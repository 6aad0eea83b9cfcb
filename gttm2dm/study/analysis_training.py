"""Fitting the scorers of gaps, spans and heads to analysed melodies."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gttm2dm.gttm.model.arrays import Floats, columns
from gttm2dm.gttm.model.chart import Chart, span_indices
from gttm2dm.gttm.model.cues import Cues
from gttm2dm.gttm.model.cut import Cut
from gttm2dm.gttm.model.heads import contest_features, head_table
from gttm2dm.gttm.model.network import Network
from gttm2dm.gttm.model.passage import passage_of
from gttm2dm.gttm.model.spans import gap_features, span_features
from gttm2dm.gttm.model.weights import KINDS, Model
from gttm2dm.gttm.tree import Tree
from gttm2dm.study.analysis_corpus import AnalysedMelody
from gttm2dm.study.analysis_descent import Schedule, fit_network, logistic_loss

GAP_SCHEDULE = Schedule(members=3, units=16, epochs=20)
SPAN_SCHEDULE = Schedule(members=1, units=48, epochs=10)
HEAD_SCHEDULE = Schedule(members=3, units=24, epochs=25)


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
    return fit_network(features, 2, logistic_loss(targets), GAP_SCHEDULE)


def fit_spans(examples: Sequence[Example], gaps: Network) -> Network:
    """Maximise the likelihood of the given trees: the gradient is expected less observed spans."""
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
                result[rows, output] = chart.marginals(scores[rows, output]) - wanted
        return result

    return fit_network(features, len(KINDS), gradient, SPAN_SCHEDULE)


def _observed_spans(tree: Tree) -> Floats:
    is_subtree = np.zeros((len(tree.melody),) * 2, np.float32)
    is_subtree[[node.first for node in tree.nodes], [node.last for node in tree.nodes]] = 1
    return is_subtree[span_indices(len(tree.melody))]


def fit_heads(examples: Sequence[Example]) -> Network:
    features, targets = [], []
    for example in examples:
        contests, winners = [], []
        for kind, tree in example.melody.trees.items():
            for node in (node for node in tree.nodes if node.children):
                earlier, later = (tree.nodes[child] for child in sorted(node.children))
                contests.append((node.first, earlier.head, later.first, later.head, node.last))
                winners.append([node.head == later.head if k == kind else np.nan for k in KINDS])
        features.append(
            [contest_features(head_table(c), np.array(contests)) for c in example.views]
        )
        targets.append(np.array(winners, np.float32))
    return fit_network(features, len(KINDS), logistic_loss(targets), HEAD_SCHEDULE)
