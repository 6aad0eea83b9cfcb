"""MIDI events at absolute ticks, and their bytes in a Standard MIDI File.

They are encoded here because mido's message objects took longer than all the rest of a rendering.
"""

import struct
from collections.abc import Iterable, Sequence
from enum import IntEnum
from functools import lru_cache
from operator import itemgetter
from typing import TypeAlias

NOTE_OFF, NOTE_ON, CONTROL, PROGRAM, PITCH_BEND = 0x80, 0x90, 0xB0, 0xC0, 0xE0
"""Status bytes, to which the channel is added."""

TRACK_NAME, MARKER, PORT, TEMPO, TIME_SIGNATURE, KEY_SIGNATURE = 0x03, 0x06, 0x21, 0x51, 0x58, 0x59
_END_OF_TRACK = 0x2F


class Order(IntEnum):
    """In one tick, keys and pedal come up before any go down, or a repeated note is lost."""

    NAME = 0
    RELEASE = 1
    SETTING = 2
    STRIKE = 3
    PEDAL_DOWN = 4


Event: TypeAlias = tuple[int, Order, bytes]
"""A tick, the place within it, and the message."""


def meta(kind: int, content: bytes | str) -> bytes:
    data = content.encode(errors="replace") if isinstance(content, str) else content
    return bytes((0xFF, kind)) + _variable_length(len(data)) + data


def standard_midi_file(
    tracks: Sequence[Iterable[Event]], *, ticks_per_quarter: int, end_tick: int
) -> bytes:
    """Return a type 1 file whose tracks last at least until `end_tick`."""
    header = _chunk(b"MThd", struct.pack(">HHH", 1, len(tracks), ticks_per_quarter))
    return header + b"".join(_chunk(b"MTrk", _track(events, end_tick)) for events in tracks)


def _track(events: Iterable[Event], end_tick: int) -> bytes:
    data, now = bytearray(), 0
    for tick, _, message in sorted(events, key=itemgetter(0, 1)):
        data += _variable_length(tick - now) + message
        now = tick
    return bytes(data) + _variable_length(max(end_tick - now, 0)) + meta(_END_OF_TRACK, b"")


def _chunk(name: bytes, data: bytes) -> bytes:
    return name + struct.pack(">I", len(data)) + data


@lru_cache(maxsize=4096)
def _variable_length(number: int) -> bytes:
    """Seven bits a byte, the highest first; all bytes but the last have their top bit set."""
    groups = [number & 0x7F]
    while number := number >> 7:
        groups.append(number & 0x7F | 0x80)
    return bytes(reversed(groups))
