"""Fitting the cut of whole pieces to an expert's phrases."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from gttm2dm.gttm.model.arrays import Floats
from gttm2dm.gttm.model.cut import Cut, section_probabilities
from gttm2dm.gttm.model.form import MAX_SECTION_BARS
from gttm2dm.gttm.model.passage import passage_of
from gttm2dm.gttm.sections import Piece
from gttm2dm.score.melody import melody_line
from gttm2dm.study.analysis.corpus import PhrasedPiece
from gttm2dm.study.analysis.descent import adam_direction

_STEPS, _RATE, _PENALTY = 40, 0.2, 2.0
_CAUTIONS = (0.5, 0.6, 0.7, 0.8, 0.9, 1.0)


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
    """Maximise the penalised likelihood, then take the caution that cuts as often as the expert."""
    form = examples[0].piece.form
    split = form.barlines.shape[1]
    weights = np.zeros(split + form.sections.shape[2])
    moments = np.zeros((2, len(weights)))
    cut = Cut(weights[:split], weights[split:], np.array(0.0))  # Views, which follow `weights`.
    for step in range(1, _STEPS + 1):
        gradient = sum((_gradient(example, cut) for example in examples), _PENALTY * weights)
        weights -= _RATE * (1 - step / (_STEPS + 1)) * adam_direction(moments, gradient, step)
    wanted = sum(len(example.cuts) for example in examples)
    cuts = (replace(cut, caution=np.array(caution)) for caution in _CAUTIONS)
    return min(cuts, key=lambda c: abs(sum(len(e.piece.cuts(c)) for e in examples) - wanted))


def _gradient(example: CutExample, cut: Cut) -> Floats:
    """Return the features that the model expects, less those of the expert's sections."""
    form = example.piece.form
    surplus = section_probabilities(form, cut, example.piece.marked_odds)
    for start, end in pairwise([*example.cuts, example.piece.bars]):
        surplus[start, min(end - start, MAX_SECTION_BARS) - 1] -= 1
    return np.append(surplus.sum(axis=1) @ form.barlines, np.tensordot(surplus, form.sections))
