"""The first track: title, time and key signatures, the tempo map, and phrases as markers."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from mido import MetaMessage

from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.rendering.midi.clock import Clock
from gttm2dm.rendering.midi.events import Event, Order
from gttm2dm.rendering.written.spelling import key_name
from gttm2dm.score.model import Bar, Score

_UNITS = (4, 8, 16, 32, 64, 128)
_MOST_BEATS = 255


def conductor_events(score: Score, phrases: Sequence[Phrase], clock: Clock) -> Iterator[Event]:
    if score.title:
        yield Event(0, Order.NAME, MetaMessage("track_name", name=score.title))
    meter = key = None
    for bar in score.bars:
        tick = clock.tick_of(bar.start_quarters)
        if meter != (meter := _signature(bar, may_fall_short=bar is score.bars[-1])):
            message = MetaMessage("time_signature", numerator=meter[0], denominator=meter[1])
            yield Event(tick, Order.SETTING, message)
        if key != (key := key_name(bar)):
            name = key[0] + ("m" if key[1] == "min" else "")
            yield Event(tick, Order.SETTING, MetaMessage("key_signature", key=name))
    for tick, microseconds in clock.tempos:
        yield Event(tick, Order.SETTING, MetaMessage("set_tempo", tempo=microseconds))
    for phrase in phrases:
        for position, order, edge in (
            (phrase.start_quarters, Order.STRIKE, "start"),
            (phrase.end_quarters, Order.RELEASE, "end"),
        ):
            marker = MetaMessage("marker", text=f"phrase {edge}, level {phrase.level}")
            yield Event(clock.tick_of(position), order, marker)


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
