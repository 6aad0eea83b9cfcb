"""The written tempo as steps: metronome marks, ritardandi, accelerandi and fermatas.

Director Musices knows only sudden changes, so a gradual one takes a step at every onset.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from gttm2dm.rendering.written.reach import bars_later
from gttm2dm.rendering.written.shading import Steps
from gttm2dm.score.marks import DEFAULT_QUARTERS_PER_MINUTE, Fermata, Tempo, TempoChange
from gttm2dm.score.model import Score

_FINAL_RATIO = {"slower": 0.7, "faster": 1.3, "held": 0.8}
_REACH_BARS = 8  # A change lasts until the next tempo mark if that is no farther than this.
_UNENDED_BARS = 2
_FERMATA_SECONDS = (0.4, 4.0)  # The least and the most that a fermata adds.
_BARLINE_FERMATA_SECONDS = 1.0
_SLOWEST_HOLD = 8.0  # Quarters a minute. MIDI ends at 3.6, and rules may slow it further.


@dataclass(frozen=True, slots=True)
class TempoSteps:
    """A tempo for each span from one position to the next. The first position is 0."""

    positions_quarters: list[Fraction]
    quarters_per_minute: list[float]
    without_fermatas: "TempoSteps | None" = None

    def at(self, position_quarters: Fraction) -> float:
        """Return the tempo in force, in quarters per minute."""
        index = bisect_right(self.positions_quarters, position_quarters) - 1
        return self.quarters_per_minute[max(index, 0)]

    def seconds(self, start_quarters: Fraction, end_quarters: Fraction) -> float:
        """Return how long a span lasts."""
        edges = _edges(self.positions_quarters, start_quarters, end_quarters)
        return sum(float(end - start) * 60 / self.at(start) for start, end in pairwise(edges))


def opening_tempo(score: Score) -> float:
    """Return the first tempo. A mark in the first bar, or after a pickup, counts from the start."""
    first_sound = score.notes[0].onset_quarters if score.notes else Fraction(0)
    bar = score.bars[score.bar_index_at(first_sound)]
    is_pickup = bar.end_quarters - first_sound < bar.full_quarters
    for tempo in score.tempos[:1]:
        if tempo.onset_quarters < bar.end_quarters or (
            is_pickup and tempo.onset_quarters == bar.end_quarters
        ):
            return tempo.quarters_per_minute
    return DEFAULT_QUARTERS_PER_MINUTE


def tempo_steps(score: Score, ratios: Steps | None = None) -> TempoSteps:
    """Return the tempo that the page asks for at each point of the score, times `ratios`."""
    onsets = sorted({note.onset_quarters for note in score.notes})
    steps = _marked_steps(score, onsets)
    if ratios:
        marked = _tidy(steps, score.length_quarters)
        steps = {at: marked.at(at) * ratios.at(at) for at in (*steps, *ratios.positions_quarters)}
    moving = _tidy(steps, score.length_quarters)
    steps |= _fermata_steps(score, onsets, moving)
    return replace(_tidy(steps, score.length_quarters), without_fermatas=moving)


def _marked_steps(score: Score, onsets: Sequence[Fraction]) -> dict[Fraction, float]:
    marks: list[Tempo | TempoChange] = [*score.tempos, *score.tempo_changes]
    marks.sort(key=lambda mark: mark.onset_quarters)
    positions = [mark.onset_quarters for mark in marks]
    numbered = {tempo.onset_quarters: tempo.quarters_per_minute for tempo in score.tempos}
    current = steady = opening_tempo(score)
    before_change, remembered_until = steady, Fraction(-1)
    steps = {Fraction(0): current}
    for mark in marks:
        position = mark.onset_quarters
        if isinstance(mark, Tempo):
            current = steady = steps[position] = mark.quarters_per_minute
        elif mark.kind == "a-tempo":
            # Editors write a ritardando out as hidden numbers, which "a tempo" also undoes.
            if position <= remembered_until and position not in numbered:
                steady = before_change
            current = steps[position] = steady
            remembered_until = Fraction(-1)
        else:
            if position > remembered_until:
                before_change = steady
            remembered_until = bars_later(score, mark.end_quarters or position, _REACH_BARS)
            later = bisect_right(positions, position)
            following = positions[later] if later < len(marks) else score.length_quarters
            lasts = following <= remembered_until
            end = following if lasts else bars_later(score, position, _UNENDED_BARS)
            is_open = mark.end_quarters is None and (not lasts or later == len(marks))
            if is_open and (section := _next_section(score, position, end)):
                end, lasts = section, False
            end = min(mark.end_quarters or end, following)
            goal = _goal(mark, current, steady, numbered.get(following) if lasts else None)
            start = goal if mark.kind == "held" else current
            steps |= _ramp(_edges(onsets, position, end), start, goal)
            current = steps[end] = goal if lasts else steady
    return steps


def _next_section(score: Score, start: Fraction, end: Fraction) -> Fraction | None:
    """Return the first double barline, repeat sign or jump within a span."""
    bars = score.bars[score.bar_index_at(start) + 1 : score.bar_index_at(end) + 1]
    starts = (bar.start_quarters for bar in bars if bar.opens_section)
    return next((position for position in starts if position < end), None)


def _goal(change: TempoChange, current: float, steady: float, next_tempo: float | None) -> float:
    """Lead into the next tempo if the change heads that way. A chain of changes stays bounded."""
    ratio = _FINAL_RATIO[change.kind]
    if next_tempo and change.kind != "held" and 0 < (next_tempo / current - 1) / (ratio - 1) < 2:
        return next_tempo
    return min(max(current * ratio, steady / 2), steady * 2)


def _ramp(edges: Sequence[Fraction], start: float, goal: float) -> dict[Fraction, float]:
    """Give each span between `edges` the tempo that a straight ramp has at its middle."""
    length = edges[-1] - edges[0]
    return {
        left: start + (goal - start) * float(((left + right) / 2 - edges[0]) / length)
        for left, right in pairwise(edges)
        if length > 0
    }


def _fermata_steps(
    score: Score, onsets: Sequence[Fraction], written: TempoSteps
) -> dict[Fraction, float]:
    """Double each fermata's time, and spend it after the last note that is struck under it."""
    steps: dict[Fraction, float] = {}
    for start, end in _common_spans(score.fermatas):
        if end <= 0:
            continue
        least, most = _FERMATA_SECONDS
        extra_seconds = min(max(written.seconds(start, end), least), most)
        if start == end:
            extra_seconds = _BARLINE_FERMATA_SECONDS
            start = score.bars[max(score.bar_index_at(end) - 1, 0)].start_quarters
        held_from = _edges(onsets, start, end)[-2]
        if held_from < end:
            stretch = 1 + extra_seconds / written.seconds(held_from, end)
            for position in _edges(written.positions_quarters, held_from, end)[:-1]:
                tempo = written.at(position)
                steps[position] = max(tempo / stretch, min(tempo, _SLOWEST_HOLD))
            steps[end] = written.at(end)
    return steps


def _common_spans(fermatas: Sequence[Fermata]) -> list[tuple[Fraction, Fraction]]:
    """Fermatas that overlap in several parts are one pause, over the span that they share."""
    spans: list[tuple[Fraction, Fraction]] = []
    for start, end in sorted((each.onset_quarters, each.end_quarters) for each in fermatas):
        if spans and start < spans[-1][1]:
            spans[-1] = start, min(end, spans[-1][1])
        elif not spans or end > spans[-1][1]:
            spans.append((start, end))
    return spans


def _edges(positions: Sequence[Fraction], start: Fraction, end: Fraction) -> list[Fraction]:
    """Return `start`, the sorted `positions` strictly between the two, and `end`."""
    return [start, *positions[bisect_right(positions, start) : bisect_left(positions, end)], end]


def _tidy(steps: dict[Fraction, float], length_quarters: Fraction) -> TempoSteps:
    tidy = TempoSteps([], [])
    for position in sorted(steps):
        tempo = round(steps[position], 4)
        if position == 0 or (position < length_quarters and tempo != tidy.quarters_per_minute[-1]):
            tidy.positions_quarters.append(position)
            tidy.quarters_per_minute.append(tempo)
    return tidy
