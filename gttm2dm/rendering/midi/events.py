"""MIDI messages at absolute ticks, and their order within a tick."""

from collections.abc import Iterable
from enum import IntEnum
from operator import itemgetter
from typing import NamedTuple

from mido import Message, MetaMessage, MidiTrack


class Order(IntEnum):
    """Keys and pedal come up before anything goes down, or a repeated note would be lost."""

    NAME = 0
    RELEASE = 1
    SETTING = 2
    STRIKE = 3
    PEDAL_DOWN = 4


class Event(NamedTuple):
    tick: int
    order: Order
    message: Message | MetaMessage


def as_track(events: Iterable[Event], end_tick: int) -> MidiTrack:
    """Return the events as a track that lasts at least until `end_tick`."""
    track, now = MidiTrack(), 0
    for tick, _, message in sorted(events, key=itemgetter(0, 1)):
        vars(message)["time"] = tick - now  # Assignment would validate the whole message again.
        track.append(message)
        now = tick
    track.append(MetaMessage("end_of_track", time=max(end_tick - now, 0)))
    return track
