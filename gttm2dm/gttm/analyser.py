"""Applying the model to a melody of any length: sections, then passages, then trees."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from gttm2dm.gttm.grid import is_whole_piece
from gttm2dm.gttm.model.arrays import Ints, sigmoid
from gttm2dm.gttm.model.parsing import boundary_logits, parse
from gttm2dm.gttm.model.passage import Passage, passage_of
from gttm2dm.gttm.model.weights import Model
from gttm2dm.gttm.passages import Placed, passages_of
from gttm2dm.gttm.sections import Piece, section_starts
from gttm2dm.gttm.tree import Tree, TreeKind, build_tree
from gttm2dm.score.model import Note, Score

_BELOW_ALL_HALVINGS = 100
_PASSAGES_AT_ONCE = 64  # Bounds the memory of the chart.


@dataclass(frozen=True)
class Analyser:
    """A model at work on one melody. What several analyses need is worked out once."""

    score: Score
    melody: tuple[Note, ...]
    model: Model

    @cached_property
    def sections(self) -> list[range]:
        """The notes of each section. A short piece is one section."""
        starts = [0]
        if is_whole_piece(self.score):
            starts = section_starts(Piece(self.score, self._line), self.model)
        return [range(*ends) for ends in pairwise([*starts, len(self.melody)])]

    def tree(self, kind: TreeKind) -> Tree:
        """Parse each passage, and join the sections evenly, those at double barlines last."""
        distinct = list({id(p): p for section in self._passages for p in section}.values())
        parsed: dict[int, tuple[Ints, Ints]] = {}
        for start in range(0, len(distinct), _PASSAGES_AT_ONCE):
            batch = distinct[start : start + _PASSAGES_AT_ONCE]
            trees = parse([placed.cues for placed in batch], kind, self.model)
            parsed.update(zip(map(id, batch), trees, strict=True))
        gap_depths: list[int] = []
        head_depths: list[int] = []
        for section, passages in zip(self.sections, self._passages, strict=True):
            for placed in passages:
                gaps, heads = parsed[id(placed)]
                gap_depths += [placed.halvings, *(gaps[1:] + _BELOW_ALL_HALVINGS).tolist()]
                head_depths += heads.tolist()
            bar = self.melody[section.start].bar
            gap_depths[section.start] -= any(
                b.opens_section for b in self.score.bars[bar : bar + 2]
            )
        return build_tree(kind, self.melody, gap_depths[1:], head_depths)

    def group_start_probabilities(self) -> list[float]:
        """Return for each note the probability that a group starts with it."""
        logits = (boundary_logits(p.cues, self.model) for each in self._passages for p in each)
        return [p for each in logits for p in np.append(1, sigmoid(each[:, 0])).tolist()]

    @cached_property
    def _line(self) -> Passage:
        return passage_of(self.score, self.melody)

    @cached_property
    def _passages(self) -> list[list[Placed]]:
        return passages_of(self._line, self.sections, self.model)
