"""Reading back the MIDI that we write, without any of our own code."""

import io
from collections import Counter
from typing import NamedTuple

import mido


class Heard(NamedTuple):
    onset: float
    release: float
    pitch: int
    velocity: int
    channel: int

    @property
    def length(self):
        return self.release - self.onset


def midi_file(data):
    return mido.MidiFile(file=io.BytesIO(data), charset="utf-8")


def timed_messages(data):
    """Yield each message with its time in seconds, all tracks merged."""
    now = 0.0
    for message in midi_file(data):
        now += message.time
        yield now, message


def heard(data):
    """Return the notes as a synthesiser plays them: a release silences its key on that channel."""
    notes, down = [], {}
    for now, message in timed_messages(data):
        if message.type == "note_on" and message.velocity:
            down.setdefault((message.channel, message.note), []).append((now, message.velocity))
        elif message.type in ("note_on", "note_off"):
            for onset, velocity in down.pop((message.channel, message.note), []):
                notes.append(Heard(onset, now, message.note, velocity, message.channel))
    assert not down, f"hanging notes: {down}"
    return sorted(notes, key=lambda note: (round(note.onset, 4), note.pitch))


def unbalanced_keys(data):
    """Return the keys that a track strikes more or less often than it releases them."""
    balance = Counter()
    for number, track in enumerate(midi_file(data).tracks):
        for message in track:
            if message.type in ("note_on", "note_off"):
                struck = message.type == "note_on" and message.velocity > 0
                balance[number, message.channel, message.note] += 1 if struck else -1
    return [key for key, count in balance.items() if count]
