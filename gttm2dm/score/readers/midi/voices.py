"""Parting the notes of a MIDI channel into voices, and reading dynamics from their velocities."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby

from gttm2dm.score.playing.dynamics import dynamic_of_velocity
from gttm2dm.score.readers.midi.quantise import Struck

_MOST_VOICES = 16
_WIDEST_CHORD_GAP = 12
"""Notes further apart than this, in semitones, are in different hands."""
_LEVEL_STEP, _ACCENT_STEP = 6, 12
"""The change of velocity that is a new dynamic if it lasts, and an accent if it does not."""


def separate_voices(notes: Sequence[Struck]) -> list[int]:
    """Return the voice of each note, from 1 for the highest. The notes are in order of time.

    Notes that start and end together are a chord. Each chord continues the silent voice whose
    last pitch is nearest, the closest pairs first, or else opens a new one.
    """
    lasts: list[Struck] = []
    voices = [0] * len(notes)
    for onset, group in groupby(range(len(notes)), key=lambda index: notes[index].onset):
        chords = _chords(notes, list(group))
        free = [voice for voice, last in enumerate(lasts) if last.end <= onset]
        chosen: dict[int, int] = {}
        for _, chord, voice in sorted(
            (abs(notes[members[-1]].pitch - lasts[voice].pitch), chord, voice)
            for chord, members in enumerate(chords)
            for voice in free
        ):
            if chord not in chosen and voice not in chosen.values():
                chosen[chord] = voice
        for chord, members in enumerate(chords):
            voice = chosen.get(chord, min(len(lasts), _MOST_VOICES - 1))
            lasts[voice : voice + 1] = [notes[members[-1]]]
            for index in members:
                voices[index] = voice
    return _numbered_from_the_top(notes, voices)


def _chords(notes: Sequence[Struck], together: list[int]) -> list[list[int]]:
    chords: list[list[int]] = []
    for index in together:
        note, below = notes[index], notes[chords[-1][-1]] if chords else None
        if below and below.end == note.end and 0 < note.pitch - below.pitch <= _WIDEST_CHORD_GAP:
            chords[-1].append(index)
        else:
            chords.append([index])
    return chords


def _numbered_from_the_top(notes: Sequence[Struck], voices: list[int]) -> list[int]:
    pitches: dict[int, list[int]] = {}
    for note, voice in zip(notes, voices, strict=True):
        pitches.setdefault(voice, []).append(note.pitch)
    order = sorted(pitches, key=lambda voice: -sum(pitches[voice]) / len(pitches[voice]))
    return [order.index(voice) + 1 for voice in voices]


def read_velocities(notes: Sequence[Struck]) -> tuple[dict[Fraction, str], set[Fraction]]:
    """Return the dynamics by position, and the onsets that are accented."""
    loudest = [
        (onset, max(note.velocity for note in group))
        for onset, group in groupby(notes, key=lambda note: note.onset)
    ]
    dynamics: dict[Fraction, str] = {}
    accents: set[Fraction] = set()
    level: int | None = None
    for index, (onset, velocity) in enumerate(loudest):
        coming = sorted(each for _, each in loudest[index : index + 3])
        lasting = coming[len(coming) // 2]
        if level is None or (
            abs(lasting - level) >= _LEVEL_STEP
            and abs(velocity - lasting) < abs(velocity - level)
            and dynamic_of_velocity(lasting) != dynamic_of_velocity(level)
        ):
            level, dynamics[onset] = lasting, dynamic_of_velocity(lasting)
        if velocity - level >= _ACCENT_STEP:
            accents.add(onset)
    return dynamics, accents
