"""The sections of a whole piece: stretches of about eight bars, like the database's melodies."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import numpy as np

from gttm2dm.gttm.grid import GridBar, grid_bars
from gttm2dm.gttm.model.arrays import EPSILON, Floats, Ints
from gttm2dm.gttm.model.cues import Cues
from gttm2dm.gttm.model.cut import Cut, best_cuts, section_probabilities
from gttm2dm.gttm.model.form import Form, form_of
from gttm2dm.gttm.model.parsing import boundary_logits
from gttm2dm.gttm.model.passage import Passage
from gttm2dm.gttm.model.weights import Model
from gttm2dm.score.model import Score

_MIN_REPEAT_BARS = 6
_LATEST_START_BARS = 0.45  # A phrase that starts later in its bar is an upbeat to the next.
_CONTEXT_BARS, _CONTEXT_NOTES = 4, 32
_USUAL_BAR_QUARTERS, _USUAL_BAR_NOTES = 4, 7

# Log odds for marks that the fitted pieces hardly have. They are set, not fitted.
_JUMP_ODDS = 12.0
_DOUBLE_BAR_ODDS = 4.0
_SILENT_BAR_ODDS = 4.0
_FERMATA_ODDS = 3.0
_NEW_TEMPO_ODDS = 2.0


@dataclass(frozen=True)
class Piece:
    """A score and its melody, seen bar by bar. Bar 0 is that of the melody's first downbeat."""

    score: Score
    melody: Passage

    @cached_property
    def first_downbeat(self) -> int:
        return math.ceil(float(self.melody.onset[0]) - _LATEST_START_BARS)

    @cached_property
    def bars(self) -> int:
        end = self.melody.onset[-1] + self.melody.duration[-1]
        return max(math.ceil(end - EPSILON) - self.first_downbeat, 1)

    @cached_property
    def form(self) -> Form:
        return form_of(self.score, self.melody, self.first_downbeat, self.bars)

    @cached_property
    def _grid(self) -> list[GridBar]:
        return grid_bars(self.score)

    def barlines_at(self, positions_quarters: Iterable[Fraction | float]) -> list[int]:
        """Return the barline of a phrase that starts at each position, if it is in the piece."""
        barlines = []
        for position in positions_quarters:
            bar = self._grid[self.score.bar_index_at(Fraction(position))]
            place = bar.count + (position - bar.downbeat_quarters) / bar.full_quarters
            barlines.append(math.ceil(place - _LATEST_START_BARS) - self.first_downbeat)
        return [barline for barline in barlines if 0 <= barline < self.bars]

    @cached_property
    def marked_odds(self) -> Floats:
        """For each barline, the log odds that the score's marks add to a cut there."""
        score = self.score
        jumps = [b for a, b in pairwise(score.bars) if b.written_index <= a.written_index]
        targets = {bar.written_index for bar in jumps}
        odds = np.zeros(self.bars)
        for bonus, positions in (
            (_JUMP_ODDS, [b.start_quarters for b in score.bars if b.written_index in targets]),
            (_DOUBLE_BAR_ODDS, [bar.start_quarters for bar in score.bars if bar.opens_section]),
            (_FERMATA_ODDS, [fermata.end_quarters for fermata in score.fermatas]),
            (_NEW_TEMPO_ODDS, [tempo.onset_quarters for tempo in score.tempos]),
        ):
            odds[self.barlines_at(positions)] += bonus
        silence = np.diff(self.melody.onset) - self.melody.duration[:-1]
        entries = np.ceil(self.melody.onset[1:][silence > 1 - EPSILON] - _LATEST_START_BARS)
        odds[np.isin(np.arange(self.bars) + self.first_downbeat, entries)] += _SILENT_BAR_ODDS
        return odds

    @cached_property
    def bar_sizes(self) -> Floats:
        """1 for each bar, or more where it is longer or fuller than the database's bars are."""
        edges = np.searchsorted(self.melody.onset, self.first_downbeat + np.arange(self.bars + 1))
        quarters = self.melody.bar_quarters[np.minimum(edges[:-1], len(self.melody) - 1)]
        sizes = np.maximum(quarters / _USUAL_BAR_QUARTERS, np.diff(edges) / _USUAL_BAR_NOTES)
        return np.clip(sizes, 1, 4)

    @cached_property
    def originals(self) -> Ints:
        """For each bar, the first bar of which it is a repeat, within a longer repeated passage."""
        place = self.melody.onset - self.first_downbeat
        bars: list[list[tuple[float, int]]] = [[] for _ in range(self.bars + 1)]
        for onset, pitch in zip(place.round(4).tolist(), self.melody.pitch.tolist(), strict=True):
            bars[min(math.floor(onset), self.bars)].append((round(onset % 1, 3), pitch))
        return np.array(_originals(list(map(tuple, bars[:-1]))))

    def cuts(self, cut: Cut) -> list[int]:
        """Return the barlines at which sections start, 0 included."""
        probabilities = section_probabilities(self.form, cut, self.marked_odds).sum(axis=1)
        return best_cuts(probabilities, self.originals, self.bar_sizes, float(cut.caution))


def section_starts(piece: Piece, model: Model) -> list[int]:
    """Return the melody's notes with which the sections start, 0 included."""
    place = piece.melody.onset - piece.first_downbeat
    offsets = {0: place[0]}
    starts = [0]
    for barline in piece.cuts(model.cut)[1:]:
        original = piece.originals[barline]
        start = int(np.searchsorted(place, barline + offsets.get(original, 0) - EPSILON))
        if start < len(place) and abs(place[start] - barline - offsets.get(original, 9)) > EPSILON:
            start = _entry(piece, barline, model)
        if starts[-1] + 1 < start < len(place) - 1:
            offsets.setdefault(original, place[start] - barline)
            starts.append(start)
    return starts


def _entry(piece: Piece, barline: int, model: Model) -> int:
    """Return the note near a barline, an upbeat perhaps, that most clearly starts a phrase."""
    reach = np.array((-_CONTEXT_BARS, -1 + 2 * EPSILON, 0, 0.6, _CONTEXT_BARS)) - EPSILON
    places = np.searchsorted(piece.melody.onset, piece.first_downbeat + barline + reach).tolist()
    first, earliest, downbeat, too_late, stop = places
    first, stop = max(first, downbeat - _CONTEXT_NOTES), min(stop, downbeat + _CONTEXT_NOTES)
    candidates = range(max(earliest, first + 1), min(max(too_late, downbeat + 1), stop))
    if not candidates:
        return int(downbeat)
    logits = boundary_logits(Cues(piece.melody.part(first, stop)), model).sum(axis=1)
    return max(candidates, key=lambda note: logits[note - first - 1])


def _originals(bars: Sequence[Hashable]) -> list[int]:
    """From left to right, match each stretch to the longest earlier one that is the same."""
    originals: list[int] = []
    seen: dict[Hashable, list[int]] = defaultdict(list)
    for start in range(len(bars) - _MIN_REPEAT_BARS + 1):
        seen[tuple(bars[start : start + _MIN_REPEAT_BARS])].append(start)

    def match_length(source: int, start: int) -> int:
        reach = min(start - source, len(bars) - start)
        return next((i for i in range(reach) if bars[source + i] != bars[start + i]), reach)

    while (start := len(originals)) < len(bars):
        sources = seen[tuple(bars[start : start + _MIN_REPEAT_BARS])][:8]
        length, source = max(((match_length(s, start), s) for s in sources), default=(0, 0))
        originals += originals[source : source + length] if length >= _MIN_REPEAT_BARS else [start]
    return originals
