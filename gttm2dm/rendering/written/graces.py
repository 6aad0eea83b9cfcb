"""Finding time for grace notes.

A single grace note without a slash is an appoggiatura: it falls on the beat and takes its written
value from the main note, up to half. All others are quick and come before the beat, unless the
piece begins with them, and so does one that stands before the barline.
"""

from bisect import bisect_left
from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

from gttm2dm.rendering.written.sounds import Sound, quick_value
from gttm2dm.rendering.written.tempo import TempoSteps
from gttm2dm.score.model import Grace, Note, Score

_GRACE_SECONDS = 0.065
_SHORTEST_TRILL = 4  # With more notes than this, a trill can spare two.


def add_grace_notes(score: Score, sounds: list[Sound], tempo: TempoSteps) -> list[Sound]:
    """Return `sounds` with the score's grace notes, their neighbours shortened to make room."""
    runs: dict[tuple[int, int, Fraction], dict[Grace, list[Note]]] = defaultdict(dict)
    for note in score.notes:
        if note.grace:
            run = runs[note.part, note.voice, note.onset_quarters]
            chord = next((grace for grace in run if grace.order == note.grace.order), note.grace)
            run.setdefault(chord, []).append(note)
    if not runs:
        return sounds
    voices: dict[tuple[int, int], list[Sound]] = defaultdict(list)
    for sound in sorted(sounds, key=_onset):
        voices[sound.note.part, sound.note.voice].append(sound)
    for (part, voice, beat), run in runs.items():
        _place_run(voices[part, voice], run, beat, tempo, score.length_quarters)
    return [sound for voice in voices.values() for sound in voice]


def _place_run(
    voice: list[Sound],
    run: dict[Grace, list[Note]],
    beat: Fraction,
    tempo: TempoSteps,
    length_quarters: Fraction,
) -> None:
    graces = sorted(run, key=lambda grace: grace.order)
    index = bisect_left(voice, beat, key=_onset)
    main = _main_sounds(voice, index, beat)
    value = quick_value(_GRACE_SECONDS, beat - Fraction(1, 1000) if beat else beat, tempo)
    shares_bar = bool(main) and voice[index].note.bar == run[graces[0]][0].bar
    leaning = len(graces) == 1 and not graces[0].slashed and shares_bar
    if leaning or beat == 0:
        end = min((voice[each].note.end_quarters for each in main), default=length_quarters)
        wanted = graces[0].written_quarters if leaning else value
        value = min(wanted or value, (end - beat) / (2 * len(graces)))
        start = beat
        _delay(voice, main, beat, value * len(graces))
    else:
        index = _end_trills(voice, index, beat - value * (len(graces) + 1))
        previous_onset = voice[index - 1].onset_quarters if index else Fraction(0)
        value = min(value, (beat - previous_onset) / (len(graces) + 1))
        start = beat - value * len(graces)
        _release_by(voice, index, start, beat)
    voice[index:index] = [
        Sound(start + rank * value, start + (rank + 1) * value, note.pitch, note, first=False)
        for rank, grace in enumerate(graces)
        for note in run[grace]
    ]


def _main_sounds(voice: list[Sound], index: int, beat: Fraction) -> range:
    """Return the indices of the sounds of the notes that are written on the beat."""
    end = index
    while end < len(voice) and voice[end].note.onset_quarters == beat:
        end += 1
    return range(index, end)


def _delay(voice: list[Sound], main: range, beat: Fraction, delay: Fraction) -> None:
    """Squeeze the main notes' sounds into the time that is left of them."""
    for index in main:
        sound = voice[index]
        scale = 1 - delay / sound.note.duration_quarters
        voice[index] = replace(
            sound,
            onset_quarters=beat + delay + (sound.onset_quarters - beat) * scale,
            end_quarters=beat + delay + (sound.end_quarters - beat) * scale,
        )


def _end_trills(voice: list[Sound], index: int, latest_onset: Fraction) -> int:
    """Leave out the last beats of a trill that the grace notes close. Return the new `index`."""
    first = index
    while first and voice[first - 1].note.onset_quarters == voice[index - 1].note.onset_quarters:
        first -= 1
    by_note: dict[Note, list[Sound]] = defaultdict(list)
    for sound in voice[first:index]:
        by_note[sound.note].append(sound)
    for note, sounds in by_note.items():
        is_trill = note.ornament is not None and note.ornament.kind == "trill"
        while (
            is_trill and len(sounds) > _SHORTEST_TRILL and sounds[-1].onset_quarters > latest_onset
        ):
            sounds[-3:] = [replace(sounds[-1], onset_quarters=sounds[-3].onset_quarters)]
    kept = sorted((sound for sounds in by_note.values() for sound in sounds), key=_onset)
    voice[first:index] = kept
    return first + len(kept)


def _release_by(voice: list[Sound], index: int, start: Fraction, beat: Fraction) -> None:
    """End the chord before the beat where the grace notes start. Notes held past it stay."""
    for before in range(index - 1, -1, -1):
        sound = voice[before]
        if sound.note.onset_quarters != voice[index - 1].note.onset_quarters:
            break
        if start < sound.end_quarters <= beat:
            voice[before] = replace(sound, end_quarters=start)


def _onset(sound: Sound) -> Fraction:
    return sound.onset_quarters
