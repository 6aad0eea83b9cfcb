"""The notes and settings of a MIDI file, at their ticks."""

import io
from collections import defaultdict, deque
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import mido

from gttm2dm.common.errors import InputError
from gttm2dm.common.file_kinds import MIDI_START
from gttm2dm.common.limits import MAX_MIDI_BYTES, check_bytes
from gttm2dm.score.readers.midi.skimming import skim
from gttm2dm.score.size import check_size

_SUSTAIN = 64
_SLOW_TO_READ_BYTES = 100_000


class Key(NamedTuple):
    """A key that is pressed and released."""

    on_tick: int
    off_tick: int
    pitch: int
    velocity: int


@dataclass(slots=True)
class Events:
    """What a score needs of a MIDI file. Each list is in order of time."""

    ticks_per_quarter: int
    keys: dict[tuple[int, int], list[Key]] = field(default_factory=lambda: defaultdict(list))
    """By track and channel."""
    track_names: dict[int, str] = field(default_factory=dict)
    settings: list[tuple[int, int, Any]] = field(default_factory=list)
    """Tick, track and message of each tempo, meter, key, program and sustaining pedal."""


def read_events(data: bytes, source: str) -> Events:
    """Return the events of a standard MIDI file."""
    midi = _parse(data, source)
    events = Events(midi.ticks_per_beat)
    for index, track in enumerate(midi.tracks):
        _read_track(events, index, track)
    events.settings.sort(key=lambda setting: setting[0])
    return events


def _parse(data: bytes, source: str) -> Any:
    if not MIDI_START.match(data):
        raise InputError(f"{source}: this is not a MIDI file. Give a standard one, ending in .mid.")
    check_bytes(source, len(data), MAX_MIDI_BYTES, "MIDI")
    data = data[data.find(b"MThd") :]
    if len(data) > _SLOW_TO_READ_BYTES:
        notes, quarters = skim(data)
        check_size(source, notes=notes, quarters=quarters)
    try:
        midi = mido.MidiFile(file=io.BytesIO(data), clip=True)
    except Exception as error:  # On a faulty file mido raises whatever comes.
        raise InputError(
            f"{source}: the MIDI file is damaged or cut short ({str(error) or 'it ends early'}). "
            "Export it again."
        ) from None
    if midi.ticks_per_beat <= 0 or (midi.type == 2 and len(midi.tracks) > 1):
        raise InputError(
            f"{source}: this MIDI file is timed in frames, or is a type 2 set of patterns. "
            "Export it as type 0 or 1, timed in beats."
        )
    return midi


def _read_track(events: Events, index: int, track: Any) -> None:
    down: dict[tuple[int, int], deque[tuple[int, int]]] = defaultdict(deque)
    tick = 0
    for message in track:
        tick += message.time
        kind = message.type
        if kind == "note_on" and message.velocity:
            down[message.channel, message.note].append((tick, message.velocity))
        elif kind in ("note_on", "note_off") and down[message.channel, message.note]:
            on, velocity = down[message.channel, message.note].popleft()
            events.keys[index, message.channel].append(Key(on, tick, message.note, velocity))
        elif kind == "track_name":
            events.track_names.setdefault(index, _text(message.name))
        elif kind in ("set_tempo", "time_signature", "key_signature", "program_change") or (
            kind == "control_change" and message.control == _SUSTAIN
        ):
            events.settings.append((tick, index, message))
    for (channel, pitch), presses in down.items():
        for on, velocity in presses:  # A key that is never released lasts a quarter.
            key = Key(on, on + events.ticks_per_quarter, pitch, velocity)
            events.keys[index, channel].append(key)


def _text(latin_1: str) -> str:
    try:
        text = latin_1.encode("latin-1").decode()
    except UnicodeError:
        text = latin_1
    return " ".join(text.replace("\0", " ").split())
