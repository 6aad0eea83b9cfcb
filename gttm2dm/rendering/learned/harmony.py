"""What the model sees of the harmony: keys, chords, tension and cadences."""

import numpy as np

from gttm2dm.gttm.model.arrays import EPSILON, Floats
from gttm2dm.gttm.model.tonality import KEYS
from gttm2dm.rendering.learned.beats import Beats, carried, shifted
from gttm2dm.rendering.learned.notes import Features, Notes

_CHORDS = {
    "major": (0, 4, 7),
    "minor": (0, 3, 7),
    "seventh": (0, 4, 7, 10),
    "diminished": (0, 3, 6, 9),
    "half-diminished": (0, 3, 6, 10),
}
_FUNCTIONS = {"tonic": (0, 3, 4, 7), "dominant": (7, 11, 2, 5), "subdominant": (5, 8, 9, 2)}
_KEY_BARS = 3  # On each side of a beat.


def chroma_of(beats: Beats, notes: Notes) -> Floats:
    """Return for each beat how much each pitch class sounds, scaled to length 1."""
    own = (notes.pitches % 12 == each for each in range(12))
    sounding = np.array([beats.covered(notes.onsets[i], notes.ends[i]) for i in own]).T
    sounding = np.sqrt(sounding.round(6).clip(0))
    return _unit(carried(sounding, sounding.any(axis=1)))


def harmony(beats: Beats, chroma: Floats, notes: Notes, melody: Notes) -> Features:
    """Yield what each beat's chord is, and how it stands to its neighbours and to the key."""
    heard = _unit(chroma + 0.5 * shifted(chroma, 1) * (beats.in_bar > 0)[:, None])
    for name, tones in _CHORDS.items():
        chords = np.array([np.roll(np.isin(range(12), tones), root) for root in range(12)])
        yield name, (heard @ chords.T).max(axis=1) / np.sqrt(len(tones))
    for semitones in 1, 2, 6:
        yield f"clash of {semitones}", (chroma * np.roll(chroma, semitones, axis=1)).sum(axis=1)
    yield "pitch classes", chroma.sum(axis=1)
    yield "chord change", 1 - (chroma * shifted(chroma, 1)).sum(axis=1)
    for bars in 1, 4:
        before, after = _unit(beats.around(chroma, bars, 0)), _unit(beats.around(chroma, 0, bars))
        yield f"harmonic turn over {bars}", 1 - (before * after).sum(axis=1)
        yield f"surprise after {bars}", 1 - (before * chroma).sum(axis=1)
    yield from _in_the_key(beats, chroma, heard, notes, melody)


def _in_the_key(
    beats: Beats, chroma: Floats, heard: Floats, notes: Notes, melody: Notes
) -> Features:
    rows = np.arange(len(beats))
    fits = _unit(beats.around(chroma, _KEY_BARS, _KEY_BARS)) @ KEYS.T
    key, home = fits.argmax(axis=1), int(fits.mean(axis=0).argmax())
    degrees = heard[rows[:, None], (np.arange(12) + key[:, None]) % 12]
    functions = {name: degrees[:, tones].sum(axis=1) for name, tones in _FUNCTIONS.items()}
    yield from functions.items()
    yield "key clarity", fits.max(axis=1)
    yield "minor key", fits[:, 12:].max(axis=1) - fits[:, :12].max(axis=1)
    yield "away from home", fits.max(axis=1) - fits[:, home]
    yield "stability", (chroma * KEYS[key]).sum(axis=1)
    yield "stability at home", chroma @ KEYS[home]
    fifths = np.exp(2j * np.pi * 7 * np.arange(12) / 12)
    yield "sharpness", (beats.around(chroma, 1, 1) @ fifths * np.conj(chroma.mean(0) @ fifths)).imag
    bass = -beats.most(notes.onsets, -notes.pitches, empty=None).astype(int)
    deep = np.min([shifted(bass, 1), bass], axis=0)
    floor = np.where(beats.in_bar > 0, deep, bass)
    yield "tonic bass", (floor - key) % 12 == 0
    yield "dominant bass", (floor - key) % 12 == 7
    yield "bass falls a fifth", (bass - shifted(floor, 1)) % 12 == 5
    yield "root position", heard[rows, (floor + 7) % 12] - heard[rows, (floor + 5) % 12]
    yield (
        "cadence",
        shifted(functions["dominant"], 1) * functions["tonic"] * ((bass - key) % 12 == 0),
    )
    beat, sung = beats.of(melody.onsets), melody.pitches.astype(int) % 12
    is_first = np.append(True, np.diff(beat) > 0)
    onsets, beat, sung = melody.onsets[is_first], beat[is_first], sung[is_first]
    yield "melody stability", beats.mean(onsets, KEYS[key[beat], sung])
    yield "melody on the tonic", beats.mean(onsets, (sung - key[beat]) % 12 == 0)
    yield "melody in the chord", beats.mean(onsets, beats.around(chroma, 0.3, 0.6)[beat, sung])
    yield (
        "melody over the bass",
        beats.mean(onsets, np.isin((sung - floor[beat]) % 12, (0, 3, 4, 7))),
    )


def _unit(rows: Floats) -> Floats:
    scaled: Floats = rows / (np.linalg.norm(rows, axis=1, keepdims=True) + EPSILON)
    return scaled
