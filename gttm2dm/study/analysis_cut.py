"""Fitting the cut of whole pieces to an expert's phrases."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import fmean

import numpy as np

from gttm2dm.gttm.model.arrays import Floats
from gttm2dm.gttm.model.cut import Cut, best_cuts, section_probabilities
from gttm2dm.gttm.model.form import MAX_SECTION_BARS
from gttm2dm.gttm.model.passage import passage_of
from gttm2dm.gttm.sections import Piece
from gttm2dm.score.melody import melody_line
from gttm2dm.study.analysis_corpus import PhrasedPiece
from gttm2dm.study.analysis_descent import adam_direction
from gttm2dm.study.analysis_metrics import matched_f1

STEPS, RATE, PENALTY = 60, 0.15, 3.0
_THRESHOLDS = (0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5)


@dataclass(frozen=True, slots=True)
class CutExample:
    """A piece and the barlines at which the expert's phrases start."""

    source: PhrasedPiece
    piece: Piece
    cuts: list[int]


def cut_example_of(source: PhrasedPiece) -> CutExample:
    piece = Piece(source.score, passage_of(source.score, melody_line(source.score)))
    return CutExample(source, piece, sorted({0, *piece.barlines_at(source.starts_quarters)}))


def fit_cut(examples: Sequence[CutExample]) -> Cut:
    """Maximise the penalised likelihood, then take the threshold that suits these pieces best."""
    form = examples[0].piece.form
    split = form.barlines.shape[1]
    weights = np.zeros(split + form.sections.shape[2])
    moments = np.zeros((2, len(weights)))
    cut = Cut(weights[:split], weights[split:], np.array(0.0))  # Views, which follow `weights`.
    for step in range(1, STEPS + 1):
        gradient = sum((_gradient(example, cut) for example in examples), PENALTY * weights)
        weights -= RATE * (1 - step / (STEPS + 1)) * adam_direction(moments, gradient, step)
    threshold = max(_THRESHOLDS, key=lambda t: fmean(_f1(e, cut, t) for e in examples))
    return replace(cut, threshold=np.array(threshold))


def _gradient(example: CutExample, cut: Cut) -> Floats:
    """Return the features that the model expects, less those of the expert's sections."""
    form = example.piece.form
    surplus = section_probabilities(form, cut, example.piece.marked_odds)
    for start, end in pairwise([*example.cuts, example.piece.bars]):
        surplus[start, min(end - start, MAX_SECTION_BARS) - 1] -= 1
    return np.append(surplus.sum(axis=1) @ form.barlines, np.tensordot(surplus, form.sections))


def _f1(example: CutExample, cut: Cut, threshold: float) -> float:
    piece = example.piece
    probabilities = section_probabilities(piece.form, cut, piece.marked_odds).sum(axis=1)
    return matched_f1(best_cuts(probabilities, piece.originals, threshold)[1:], example.cuts[1:], 1)
