"""Exact positions and lengths from a MIDI file's ticks."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from gttm2dm.score.readers.midi.events import Key

_DIVISIONS = (1, 2, 4, 3, 8, 6, 5, 16, 12, 7, 10, 9, 32, 24)
"""Of a quarter, from the simplest."""
_FINEST = 48
_TOLERANCE_QUARTERS = 0.007
_SHORTEST_GATE = 0.79
"""Sequencers release a note when at least this share of its written length has passed."""
_LONGEST_GAP_QUARTERS, _LONGEST_OVERLAP_QUARTERS = 0.9, 0.06


class Struck(NamedTuple):
    """A note with its written onset and end in quarters."""

    onset: Fraction
    end: Fraction
    pitch: int
    velocity: int


def share_on_grid(ticks: Iterable[int], ticks_per_quarter: int) -> float:
    """Return the share of onsets on a 32nd, or on a triplet or quintuplet 16th.

    Playing by hand gives about 0.25, by chance.
    """
    onsets = [position(tick, ticks_per_quarter).denominator for tick in ticks]
    return sum(division in (1, 2, 3, 4, 5, 6, 8) for division in onsets) / max(len(onsets), 1)


def position(tick: int, ticks_per_quarter: int) -> Fraction:
    """Return the simplest fraction of a quarter that lies at a tick."""
    quarters = tick / ticks_per_quarter
    for division in _DIVISIONS:
        steps = round(quarters * division)
        if abs(steps / division - quarters) <= _TOLERANCE_QUARTERS:
            return Fraction(steps, division)
    return Fraction(round(quarters * _FINEST), _FINEST)


def struck_notes(keys: Sequence[Key], ticks_per_quarter: int) -> list[Struck]:
    """Return the notes of one part in order, with the gaps that sequencers leave closed."""
    onsets = {key.on_tick: position(key.on_tick, ticks_per_quarter) for key in keys}
    ordered = sorted(set(onsets.values()))
    notes = []
    for key in keys:
        onset = onsets[key.on_tick]
        held = (key.off_tick - key.on_tick) / ticks_per_quarter
        notes.append(Struck(onset, _end(onset, held, ordered), key.pitch, key.velocity))
    return sorted(notes)


def _end(onset: Fraction, held: float, onsets: Sequence[Fraction]) -> Fraction:
    """Return the end if it is on the grid, or else the simplest place that it nearly reaches."""
    end = float(onset) + held
    for division in (4, 3):
        steps = round(end * division)
        if abs(steps / division - end) <= _TOLERANCE_QUARTERS and steps > onset * division:
            return Fraction(steps, division)
    earliest = end - min(held / 10, _LONGEST_OVERLAP_QUARTERS)
    latest = end + min(held / _SHORTEST_GATE - held, _LONGEST_GAP_QUARTERS)
    near = onsets[bisect_right(onsets, earliest) : bisect_right(onsets, latest)]
    if near:
        return min(near, key=lambda place: place.denominator)
    for division in _DIVISIONS:
        steps = math.floor(earliest * division) + 1
        if steps / division <= latest:
            return Fraction(steps, division)
    return onset + Fraction(max(round(held * _FINEST), 1), _FINEST)
