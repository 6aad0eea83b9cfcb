"""Meter, tempo, key and chord symbols as the properties of DM's segments."""

from dataclasses import replace
from fractions import Fraction
from math import ceil
from typing import TypeAlias

from gttm2dm.dm.names import safe_tone
from gttm2dm.dm.tracks import DEFAULT_METER, DEFAULT_MM, Track
from gttm2dm.rendering.written.spelling import key_name
from gttm2dm.rendering.written.tempo import TempoSteps
from gttm2dm.score.model import Score

Marks: TypeAlias = dict[str, object]
"""Fields of a `Segment`."""

_METER_UNITS = (1, 2, 4, 8, 16)


def common_marks(score: Score, tempo: TempoSteps) -> dict[Fraction, Marks]:
    """Return the marks that every track must have at exactly these positions."""
    marks: dict[Fraction, Marks] = {position: {} for position in tempo.positions_quarters}
    meter = None
    for bar in score.bars:
        if meter != (meter := _playable_meter(bar.meter)):
            marks[bar.start_quarters] = {"meter": meter}
    for position, own in marks.items():
        _, unit = _playable_meter(score.bars[score.bar_index_at(position)].meter)
        own["mm"] = tempo.at(position) * unit / 4  # DM counts the meter's lower number.
    return marks


def context_marks(score: Score) -> list[tuple[Fraction, Marks]]:
    """Return keys and chord symbols, which go on a track's first segment from their position on."""
    marks: list[tuple[Fraction, Marks]] = []
    key = None
    for bar in score.bars:
        if key != (key := key_name(bar)):
            marks.append((bar.start_quarters, {"key": key[0], "modus": key[1]}))
    # DM skips its harmonic rules unless the very first segment has a chord.
    opening = [(Fraction(0), symbol) for symbol in score.chord_symbols[:1]]
    for position, symbol in [*opening, *((s.onset_quarters, s) for s in score.chord_symbols)]:
        names = tuple(map(safe_tone, symbol.note_names))
        # The rules read three notes, so a bare fifth doubles its root.
        marks.append((position, {"chord": names + names[:1] * (3 - len(names))}))
    return marks


def faster(track: Track, ratio: float) -> Track:
    """Return a track with every tempo multiplied by `ratio`."""
    first, *rest = track.segments
    if first.mm is None:
        _, unit = first.meter or DEFAULT_METER
        first = replace(first, mm=DEFAULT_MM * unit / 4)
    segments = (replace(s, mm=round(s.mm * ratio, 4)) if s.mm else s for s in (first, *rest))
    return replace(track, segments=tuple(segments))


def _playable_meter(meter: tuple[int, int]) -> tuple[int, int]:
    count, unit = meter
    return meter if unit in _METER_UNITS else (ceil(16 * count / unit), 16)
