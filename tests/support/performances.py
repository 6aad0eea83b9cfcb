"""Made-up curves, beat lists and MIDI files whose phrases are known."""

import io
from itertools import accumulate

import mido
import numpy as np
from hypothesis import settings

seeded = settings(max_examples=100)

LENGTHS = (12, 18, 15, 21, 12, 24, 15)
STARTS = tuple(accumulate(LENGTHS[:-1]))

SHAPES = {
    "parabola": lambda x: (2 * x - 1) ** 2,
    "skewed": lambda x: np.where(x < 0.4, 0.5 * (1 - x / 0.4) ** 2, ((x - 0.4) / 0.6) ** 2),
    "final slowing": lambda x: ((x - 0.7) / 0.3).clip(0) ** 2,
}


def arches(lengths=LENGTHS, *, peak=120.0, depth=0.3, shape="parabola"):
    dips = np.concatenate([SHAPES[shape](np.linspace(0, 1, length)) for length in lengths])
    return peak * (1 - depth * dips)


def beat_times(tempo):
    return 0.5 + np.concatenate([[0], np.cumsum(60 / tempo)])


def write_columns(path, **columns):
    rows = (",".join(map(str, row)) for row in zip(*columns.values(), strict=True))
    path.write_text("\n".join([",".join(columns), *rows]) + "\n", encoding="utf-8")
    return path


def midi_bytes(notes, *, tempos=(), meters=(), ticks=480):
    """Notes are (onset, length, pitch, velocity), tempos (onset, QPM), meters (onset, n, d)."""
    events = [(at, mido.MetaMessage("set_tempo", tempo=round(6e7 / qpm))) for at, qpm in tempos]
    for at, count, unit in meters:
        events.append((at, mido.MetaMessage("time_signature", numerator=count, denominator=unit)))
    for at, length, pitch, velocity in notes:
        events.append((at, mido.Message("note_on", note=pitch, velocity=velocity)))
        events.append((at + length, mido.Message("note_off", note=pitch)))
    track, now = mido.MidiTrack(), 0
    for at, message in sorted(events, key=lambda event: event[0]):
        track.append(message.copy(time=round(at * ticks) - now))
        now = round(at * ticks)
    data = io.BytesIO()
    mido.MidiFile(ticks_per_beat=ticks, tracks=[track]).save(file=data)
    return data.getvalue()


def mapped_midi(tempo, velocities):
    """A note on every beat, with the timing in the tempo map."""
    notes = [(k, 1, 60, round(velocity)) for k, velocity in enumerate(velocities)]
    return midi_bytes(notes, tempos=list(enumerate(tempo)), meters=[(0, 3, 4)])


def played_midi(seconds, pitches, velocities):
    """Notes against the clock, at MIDI's default of two quarters a second."""
    notes = zip(seconds, pitches, velocities, strict=False)
    return midi_bytes([(2 * at, 0.2, pitch, round(velocity)) for at, pitch, velocity in notes])
