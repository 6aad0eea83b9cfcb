"""The metrical structure: the written metre below the bar, and pairs of bars above it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from gttm2dm.gttm.grid import GridBar, divisions, grid_bars
from gttm2dm.score.model import Note, Score

_HYPERMETER_BARS = (2, 4, 8)


@dataclass(frozen=True, slots=True)
class Beat:
    """A point of the metrical grid."""

    position_quarters: Fraction
    strength: int
    """The number of levels at which it is a beat: its dots, in GTTM's notation."""
    note: int | None
    """The index of the melody's note that starts here."""


def find_beats(score: Score, melody: Sequence[Note], section_starts: Sequence[int]) -> list[Beat]:
    """Return the grid, as fine as the melody needs. A tuplet's notes are added as weakest beats.

    Strong beats fall early in a group (MPR 2), so bars pair up from each section's first downbeat.
    """
    grid = grid_bars(score)
    finest = min(_unit_quarters(note.onset_quarters, grid[note.bar]) for note in melody)
    strong_counts = set()
    for note in (melody[start] for start in section_starts):
        bar = grid[note.bar]
        is_upbeat = 2 * (note.onset_quarters - bar.downbeat_quarters) >= bar.full_quarters
        strong_counts.add(bar.count + is_upbeat)
    strengths = {note.onset_quarters: 1 for note in melody}
    strong = min(strong_counts)
    for written, bar in zip(score.bars, grid, strict=True):
        levels = [
            parts for parts in divisions(bar.meter) if bar.full_quarters / parts >= finest
        ] or [1]
        step = bar.full_quarters / levels[-1]
        first, stop = (
            math.ceil((edge - bar.downbeat_quarters) / step)
            for edge in (written.start_quarters, written.end_quarters)
        )
        for point in range(first, stop):
            strength = sum(point * parts % levels[-1] == 0 for parts in levels)
            if point % levels[-1] == 0:
                count = bar.count + point // levels[-1]
                strong = count if count in strong_counts else strong
                strength += sum((count - strong) % bars == 0 for bars in _HYPERMETER_BARS)
            strengths[bar.downbeat_quarters + point * step] = strength
    notes = {note.onset_quarters: index for index, note in enumerate(melody)}
    return [Beat(place, strengths[place], notes.get(place)) for place in sorted(strengths)]


def _unit_quarters(onset_quarters: Fraction, bar: GridBar) -> Fraction:
    """Return the longest unit, up to the time signature's, that has the onset on its grid."""
    place = (onset_quarters - bar.downbeat_quarters) / bar.full_quarters
    parts = next((parts for parts in divisions(bar.meter) if parts % place.denominator == 0), 1)
    return bar.full_quarters / max(parts, bar.meter[0])
