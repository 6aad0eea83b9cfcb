"""Staccato, slurs and breaths, as DM's marks where it has them and as rests where it has none."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, pairwise

from gttm2dm.rendering.written.sounds import Sound, quick_value
from gttm2dm.rendering.written.tempo import TempoSteps
from gttm2dm.rendering.written.voices import Chord
from gttm2dm.score.marks import Slur

_BREATH_SECONDS = 0.12
# SCORE-LEGATO-ART's overlap turns into a gap on notes of about 1.7 s, and rules lengthen notes.
_LONGEST_OVERLAPPED_SECONDS = 1.0
_PORTATO = frozenset({"staccato", "tenuto"})


def shortened(sound: Sound, tempo: TempoSteps) -> Sound:
    """Return `sound` less the silence that DM's one kind of staccato cannot give."""
    marks = sound.note.articulations
    if not marks or not sound.last:
        return sound
    length = sound.end_quarters - sound.onset_quarters
    if "staccatissimo" in marks:
        silence = length / 2
    elif marks >= _PORTATO:
        silence = length / 4
    elif "breath" in marks:
        silence = min(length / 4, quick_value(_BREATH_SECONDS, sound.onset_quarters, tempo))
    else:
        return sound
    return replace(sound, end_quarters=sound.end_quarters - silence)


class Slurs:
    """Where each written voice lies under a slur."""

    def __init__(self, slurs: Sequence[Slur]) -> None:
        by_voice: dict[tuple[int, int], list[Slur]] = defaultdict(list)
        for slur in sorted(slurs, key=lambda slur: slur.onset_quarters):
            by_voice[slur.part, slur.voice].append(slur)
        self._starts = {key: [s.onset_quarters for s in own] for key, own in by_voice.items()}
        self._reaches: dict[tuple[int, int], list[Fraction]] = {
            key: list(accumulate((slur.last_onset_quarters for slur in own), max))
            for key, own in by_voice.items()
        }

    def lead_on_from(self, chord: Chord) -> bool:
        key = chord.note.part, chord.note.voice
        index = bisect_right(self._starts.get(key, ()), chord.note.onset_quarters) - 1
        return index >= 0 and self._reaches[key][index] > chord.note.onset_quarters


def articulation_flags(chords: Sequence[Chord], slurs: Slurs, tempo: TempoSteps) -> list[set[str]]:
    """Return the ``staccato``, ``legato-start`` and ``legato-end`` marks of a voice's chords."""
    flags = [{"staccato"} if _is_staccato(chord) else set() for chord in chords]
    joined = [
        slurs.lead_on_from(chord)
        and not marks
        and chord.end_quarters == following.onset_quarters
        and tempo.seconds(chord.onset_quarters, chord.end_quarters) <= _LONGEST_OVERLAPPED_SECONDS
        for (chord, following), marks in zip(pairwise(chords), flags, strict=False)
    ]
    for marks, (before, after) in zip(flags, pairwise([False, *joined, False]), strict=True):
        if before != after:
            marks.add("legato-start" if after else "legato-end")
    return flags


def _is_staccato(chord: Chord) -> bool:
    marks = {mark for sound in chord.sounds if sound.last for mark in sound.note.articulations}
    return "staccatissimo" in marks or ("staccato" in marks and "tenuto" not in marks)
