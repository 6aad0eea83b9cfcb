"""What the model sees of the notes: texture, rhythm, register and the melody's line."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self, TypeAlias

import numpy as np

from gttm2dm.gttm.model.arrays import EPSILON, Array, Floats, is_whole
from gttm2dm.rendering.learned.beats import Beats, shifted
from gttm2dm.score.model import Note

Features: TypeAlias = Iterator[tuple[str, Array]]
"""Names, each with a value for every beat."""


@dataclass(frozen=True, slots=True)
class Notes:
    """Notes in order of onset, as parallel arrays. Positions are in quarters."""

    onsets: Floats
    ends: Floats
    pitches: Floats

    @classmethod
    def of(cls, notes: Sequence[Note]) -> Self:
        onsets = np.array([float(note.onset_quarters) for note in notes])
        lengths = np.array([float(note.duration_quarters) for note in notes])
        return cls(onsets, onsets + lengths, np.array([note.pitch for note in notes], float))


def texture(beats: Beats, notes: Notes) -> Features:
    """Yield how many notes there are, how long, and where in the beat they fall."""
    onsets, first, sizes = np.unique(notes.onsets, return_index=True, return_counts=True)
    place = beats.counted(onsets)
    within = place - beats.of(onsets)
    on_beat = within < EPSILON
    gaps = _log_beats(np.diff(place, append=beats.counted(notes.ends).max()))
    lengths = _log_beats(beats.counted(notes.ends) - beats.counted(notes.onsets))
    reach = np.maximum.accumulate(notes.ends)
    silences = np.append(0, reach[:-1]), np.maximum(notes.onsets, np.append(0, reach[:-1]))
    yield "notes", np.log1p(beats.total(notes.onsets))
    yield "onsets", np.log1p(beats.total(onsets))
    yield "no onset", beats.total(onsets) == 0
    yield "onset on the beat", beats.total(onsets, on_beat)
    yield "notes on the beat", np.log1p(beats.total(onsets, on_beat * sizes))
    yield "chord size", np.log(beats.mean(onsets, sizes))
    yield "voices", np.log1p(beats.covered(notes.onsets, notes.ends).clip(0))
    yield "silence", beats.covered(*silences)
    yield "last onset", beats.most(onsets, within)
    yield "dotted", (beats.total(onsets) == 2) & (beats.most(onsets, within) > 0.7)
    yield "triplets", beats.most(onsets, is_whole(12 * within) & ~is_whole(8 * within))
    yield "free division", beats.most(onsets, ~is_whole(24 * within))
    yield "longest gap", beats.most(onsets, gaps, empty=None)
    yield "shortest gap", -beats.most(onsets, -gaps, empty=None)
    yield "note length", beats.mean(notes.onsets, lengths)
    yield "longest note", beats.most(notes.onsets, lengths, empty=None)
    yield "shortest note", -beats.most(notes.onsets, -lengths, empty=None)
    yield "releases", np.log1p(beats.total(notes.ends - 3 * EPSILON))
    tops, bottoms = (pick.reduceat(notes.pitches, first) for pick in (np.maximum, np.minimum))
    classes = np.bitwise_or.reduceat(1 << notes.pitches.astype(int) % 12, first)
    yield "doublings", beats.mean(onsets, sizes - np.bitwise_count(classes))
    yield "chord span", beats.mean(onsets, tops - bottoms) / 12
    yield "travel", np.log1p(beats.total(onsets, np.abs(bottoms - shifted(bottoms, 1))))


def register(beats: Beats, notes: Notes) -> Features:
    """Yield where the notes lie, in octaves from middle C."""
    octaves = (notes.pitches - 60) / 12
    top = beats.most(notes.onsets, octaves, empty=None)
    bass = -beats.most(notes.onsets, -octaves, empty=None)
    yield "top", top
    yield "bass", bass
    yield "pitch", beats.mean(notes.onsets, octaves)
    yield "range", top - bass
    yield "bass leap", np.abs(bass - shifted(bass, 1))
    yield "bass below its bar", bass - beats.around(bass, 0.5, 0.6)


def line(beats: Beats, melody: Notes) -> Features:
    """Yield the melody's rhythm and contour."""
    onsets, pitches = melody.onsets, melody.pitches
    place = beats.counted(onsets)
    on_beat = place - beats.of(onsets) < EPSILON
    ends = np.minimum(melody.ends, np.append(onsets[1:], np.inf))
    gaps = _log_beats(np.diff(place, append=beats.counted(ends)[-1]))
    into = (pitches - shifted(pitches, 1)).clip(-12, 12)
    out = (shifted(pitches, -1) - pitches).clip(-12, 12)
    is_last = np.append(np.diff(beats.of(onsets)) > 0, True)
    is_first = np.append(True, is_last[:-1])
    height = beats.mean(onsets, pitches - 72) / 12
    peak = beats.most(onsets, pitches - 72, empty=None) / 12
    yield "melody notes", np.log1p(beats.total(onsets))
    yield "melody on the beat", beats.total(onsets, on_beat)
    yield "melody still", beats.total(onsets) == 0
    yield "melody sounding", beats.covered(onsets, ends)
    yield "melody rest follows", beats.most(onsets, np.append(onsets[1:], np.inf) > ends + EPSILON)
    yield "melody gap", beats.most(onsets, gaps, empty=None)
    yield "melody lengthens", beats.most(onsets, gaps - shifted(gaps, 1))
    yield "melody shortens", beats.total(onsets, is_last * (gaps - shifted(gaps, -1)))
    yield "melody", height
    yield "melody peak", peak - np.max([shifted(peak, i) for i in (-3, -2, -1, 1, 2, 3)], axis=0)
    yield "melody rise", beats.total(onsets, out).clip(-12, 12)
    yield "interval in", beats.total(onsets, is_first * into)
    yield "leap in", beats.total(onsets, is_first * np.abs(into))
    yield "interval out", beats.total(onsets, is_last * out)
    yield "leap out", beats.total(onsets, is_last * np.abs(out))
    yield "melody leaps", beats.mean(onsets, np.abs(out))
    yield "melody repeats", beats.mean(onsets, out == 0)
    yield "melody semitones", beats.mean(onsets, np.abs(out) == 1)
    yield "melody turns", beats.mean(onsets, into * out < 0)
    yield "sigh", beats.total(onsets, on_beat & (out < 0) & (out > -3) & (into >= 0))


def _log_beats(lengths: Floats) -> Floats:
    logs: Floats = np.log2(lengths.clip(1 / 16, 16))
    return logs
