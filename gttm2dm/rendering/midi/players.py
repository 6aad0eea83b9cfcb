"""A MIDI track for each instrument: its name, settings, notes and pedal."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from gttm2dm.dm.tracks import Track
from gttm2dm.rendering.channels import Channel
from gttm2dm.rendering.midi.clock import Clock
from gttm2dm.rendering.midi.events import (
    CONTROL,
    NOTE_OFF,
    NOTE_ON,
    PITCH_BEND,
    PORT,
    PROGRAM,
    TRACK_NAME,
    Event,
    Order,
    meta,
)
from gttm2dm.rendering.midi.keys import Keystroke
from gttm2dm.rendering.timeline import Timeline
from gttm2dm.score.marks import Pedal
from gttm2dm.score.model import DRUM_CHANNEL, Part

_BANK, _VOLUME, _PAN, _EXPRESSION, _BANK_FINE, _SUSTAIN, _REVERB = 0, 7, 10, 11, 32, 64, 91
_NORMAL_EXPRESSION, _LARGEST = 100, 127
_NORMAL_VOLUME, _RELEASE_VELOCITY, _NO_BEND = 100, 64, 8192
_DAMPING_SECONDS = 0.05


@dataclass(frozen=True, slots=True)
class Player:
    """The tracks that share a MIDI track and a channel."""

    part: Part
    settings: Track
    pedals: Sequence[Pedal]
    swells: Sequence[tuple[Fraction, float]]
    """Positions, and the level of the held notes from there on in dB."""

    @property
    def drums(self) -> bool:
        return self.settings.channel - 1 == DRUM_CHANNEL


def player_events(
    player: Player, home: Channel, strokes: Sequence[Keystroke], timeline: Timeline, clock: Clock
) -> Iterator[Event]:
    yield 0, Order.NAME, meta(TRACK_NAME, player.part.name)
    if home.port:
        yield 0, Order.NAME, meta(PORT, bytes([min(home.port, 255)]))
    for channel in sorted({home.number, *(stroke.channel for stroke in strokes)}):
        yield from _settings(player, channel, clock)
        yield from _pedalling(player.pedals, channel, timeline, clock)
        yield from _swelling(player.swells, channel, clock)
    bends: dict[int, int] = {}
    for stroke in strokes:
        channel = stroke.channel
        if stroke.bend != bends.get(channel, 0):
            bends[channel] = stroke.bend
            high, low = divmod(_NO_BEND + stroke.bend, 128)
            yield stroke.on_tick, Order.SETTING, bytes((PITCH_BEND + channel, low, high))
        yield (
            stroke.on_tick,
            Order.STRIKE,
            bytes((NOTE_ON + channel, stroke.pitch, stroke.velocity)),
        )
        yield (
            stroke.off_tick,
            Order.RELEASE,
            bytes((NOTE_OFF + channel, stroke.pitch, _RELEASE_VELOCITY)),
        )


def _settings(player: Player, channel: int, clock: Clock) -> Iterator[Event]:
    track = player.settings
    headroom = _LARGEST / _NORMAL_EXPRESSION if player.swells else 1
    controls = {
        _BANK: track.bank_msb,
        _BANK_FINE: track.bank_lsb,
        _VOLUME: round(_NORMAL_VOLUME * headroom * _gain(min(track.volume_db, 40))),
        _EXPRESSION: _NORMAL_EXPRESSION if player.swells else None,
        _PAN: track.pan,
        _REVERB: track.reverb,
    }
    for control, value in controls.items():
        if value is not None:
            yield 0, Order.SETTING, _control(channel, control, min(max(value, 0), _LARGEST))
    for position, program in ((Fraction(0), track.program - 1), *player.part.program_changes):
        change = bytes((PROGRAM + channel, 0 if player.drums else min(max(program, 0), 127)))
        yield clock.tick_of(position), Order.SETTING, change


def _pedalling(
    pedals: Sequence[Pedal], channel: int, timeline: Timeline, clock: Clock
) -> Iterator[Event]:
    """At a change the pedal comes up with the new chord, and goes down once the old has died."""
    damped_seconds = 0.0
    for pedal in pedals:
        down = clock.tick_at(max(timeline.seconds_at(float(pedal.onset_quarters)), damped_seconds))
        up = clock.tick_of(pedal.end_quarters)
        if down < up:
            yield down, Order.PEDAL_DOWN, _control(channel, _SUSTAIN, 127)
            yield up, Order.RELEASE, _control(channel, _SUSTAIN, 0)
            damped_seconds = timeline.seconds_at(float(pedal.end_quarters)) + _DAMPING_SECONDS


def _swelling(
    swells: Sequence[tuple[Fraction, float]], channel: int, clock: Clock
) -> Iterator[Event]:
    value = _NORMAL_EXPRESSION
    for position, level_db in swells:
        if value != (value := min(round(_NORMAL_EXPRESSION * _gain(level_db)), _LARGEST)):
            yield clock.tick_of(position), Order.SETTING, _control(channel, _EXPRESSION, value)


def _gain(level_db: float) -> float:
    """General MIDI attenuates by 40 log10 of the volume, and of the expression."""
    return float(10 ** (level_db / 40))


def _control(channel: int, control: int, value: int) -> bytes:
    return bytes((CONTROL + channel, control, value))
