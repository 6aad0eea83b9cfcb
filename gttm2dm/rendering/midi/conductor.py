"""The first track: title, time and key signatures, the tempo map, and phrases as markers."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.rendering.midi.clock import Clock
from gttm2dm.rendering.midi.events import (
    KEY_SIGNATURE,
    MARKER,
    TEMPO,
    TIME_SIGNATURE,
    TRACK_NAME,
    Event,
    Order,
    meta,
)
from gttm2dm.score.model import Bar, Score
from gttm2dm.score.spelling import usual_key

_UNITS = (4, 8, 16, 32, 64, 128)
_MOST_BEATS = 255
_METRONOME = (24, 8)  # A click on each quarter, which has eight thirty-seconds.


def conductor_events(score: Score, phrases: Sequence[Phrase], clock: Clock) -> Iterator[Event]:
    if score.title:
        yield 0, Order.NAME, meta(TRACK_NAME, score.title)
    meter = key = None
    for bar in score.bars:
        if meter != (meter := _signature(bar, may_fall_short=bar is score.bars[-1])):
            count, unit = meter
            message = meta(TIME_SIGNATURE, bytes((count, unit.bit_length() - 1, *_METRONOME)))
            yield clock.tick_of(bar.start_quarters), Order.SETTING, message
        if key != (key := bytes((usual_key(bar.key_fifths) % 256, bar.mode == "minor"))):
            yield clock.tick_of(bar.start_quarters), Order.SETTING, meta(KEY_SIGNATURE, key)
    for tick, microseconds in clock.tempos:
        yield tick, Order.SETTING, meta(TEMPO, microseconds.to_bytes(3))
    for phrase in phrases:
        for position, order, edge in (
            (phrase.start_quarters, Order.STRIKE, "start"),
            (phrase.end_quarters, Order.RELEASE, "end"),
        ):
            marker = meta(MARKER, f"phrase {edge}, level {phrase.level}")
            yield clock.tick_of(float(position)), order, marker


def _signature(bar: Bar, *, may_fall_short: bool) -> tuple[int, int]:
    """Return a time signature as long as the bar really is, so that the next starts on the grid."""
    count, unit = bar.meter
    length = bar.duration_quarters
    fits = length == bar.full_quarters or (may_fall_short and length < bar.full_quarters)
    if fits and unit.bit_count() == 1 and count <= _MOST_BEATS:
        return count, unit
    units = [each for each in _UNITS if each >= min(unit, _UNITS[-1])]
    exact = (each for each in units if Fraction(length * each, 4).denominator == 1)
    unit = next(exact, _UNITS[-1])
    while unit > 1 and length * unit / 4 > _MOST_BEATS:
        unit //= 2
    return min(max(round(length * unit / 4), 1), _MOST_BEATS), unit
