"""Sorting sounds into voices in which one chord follows another, as a track needs.

Each written voice keeps its own. What overlaps within it, such as a chord that is tied in part or
rolled, moves to a spare voice of the same part, because DM can tie only whole chords.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from gttm2dm.rendering.written.sounds import Sound
from gttm2dm.score.model import Note


@dataclass(frozen=True, slots=True)
class Chord:
    """Sounds of one written voice that start and end together, the highest first."""

    onset_quarters: Fraction
    end_quarters: Fraction
    sounds: tuple[Sound, ...]
    in_melody: bool

    @property
    def note(self) -> Note:
        return self.sounds[0].note


@dataclass(slots=True)
class Voice:
    """Chords of one part that do not overlap, in order."""

    part: int
    unpitched: bool
    chords: list[Chord] = field(default_factory=list)

    def take(self, chord: Chord) -> bool:
        """Add `chord` if the voice is silent throughout it, and tell whether it was."""
        chords = self.chords
        if not chords or chords[-1].end_quarters <= chord.onset_quarters:
            chords.append(chord)
            return True
        index = bisect_left(chords, chord.onset_quarters, key=lambda each: each.onset_quarters)
        if index > 0 and chords[index - 1].end_quarters > chord.onset_quarters:
            return False
        if index < len(chords) and chords[index].onset_quarters < chord.end_quarters:
            return False
        chords.insert(index, chord)
        return True


def sort_into_voices(
    sounds: Iterable[Sound], melody: Sequence[Note], *, melody_apart: bool
) -> tuple[list[Voice], int]:
    """Return the voices, part by part, and the index of the one that leads.

    The lead is the voice with most of the melody. It takes the rest of its part's melody where it
    can. With `melody_apart`, a melody note leaves its chord, so that it can be played louder.
    """
    chords = _chords(sounds, melody, melody_apart)
    sung = [chord for chord in chords if chord.in_melody] or chords
    lead_key = Counter(map(_voice_key, sung)).most_common(1)[0][0]
    voices = {key: Voice(*key[:2]) for key in sorted(set(map(_voice_key, chords)))}
    lead = voices[lead_key]

    def precedence(chord: Chord) -> int:
        return 2 if not chord.in_melody else int(_voice_key(chord) != lead_key)

    left_over = []
    for chord in sorted(chords, key=precedence):
        key = _voice_key(chord)
        leads = chord.in_melody and key[:2] == lead_key[:2]
        if not (leads and lead.take(chord)) and not voices[key].take(chord):
            left_over.append(chord)
    ordered = [voice for voice in voices.values() if voice.chords] + _spare_voices(left_over)
    ordered.sort(key=lambda voice: (voice.part, voice.unpitched))
    return ordered, next(index for index, voice in enumerate(ordered) if voice is lead)


def _chords(sounds: Iterable[Sound], melody: Sequence[Note], melody_apart: bool) -> list[Chord]:
    melody_pitches = {(note.part, note.voice, note.onset_quarters): note.pitch for note in melody}
    melody_ends = {(note.part, note.voice, note.end_quarters) for note in melody}
    groups: dict[tuple[object, ...], list[tuple[Sound, bool]]] = defaultdict(list)
    for sound in sounds:
        note = sound.note
        place = note.part, note.voice, note.onset_quarters
        in_melody = melody_pitches.get(place) == note.pitch
        if note.grace:
            in_melody = place in melody_pitches or place in melody_ends
        span = sound.onset_quarters, sound.end_quarters
        groups[*span, *place[:2], note.unpitched, in_melody and melody_apart].append(
            (sound, in_melody)
        )
    chords = [
        Chord(
            group[0][0].onset_quarters,
            group[0][0].end_quarters,
            tuple(sorted((sound for sound, _ in group), key=lambda sound: -sound.pitch)),
            any(in_melody for _, in_melody in group),
        )
        for group in groups.values()
    ]
    return sorted(chords, key=lambda chord: (float(chord.onset_quarters), -chord.sounds[0].pitch))


def _spare_voices(chords: list[Chord]) -> list[Voice]:
    spare: dict[tuple[int, bool], list[Voice]] = defaultdict(list)
    for chord in sorted(chords, key=lambda chord: chord.onset_quarters):
        key = _voice_key(chord)[:2]
        if not any(voice.take(chord) for voice in spare[key]):
            spare[key].append(Voice(*key, [chord]))
    return [voice for voices in spare.values() for voice in voices]


def _voice_key(chord: Chord) -> tuple[int, bool, int]:
    return chord.note.part, chord.note.unpitched, chord.note.voice
