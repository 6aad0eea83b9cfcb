"""A score as DM's tracks: the one form that both the rule engine and the ``.mus`` writer take."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

from gttm2dm.common.errors import InputError, warn
from gttm2dm.dm.names import DB_PER_ACCENT, DYNAMICS_DB
from gttm2dm.dm.tracks import Segment, Track
from gttm2dm.rendering.channels import Wish, assign_channels
from gttm2dm.rendering.written.articulation import Slurs, articulation_flags, shortened
from gttm2dm.rendering.written.cuts import segment_starts
from gttm2dm.rendering.written.dynamics import Loudness
from gttm2dm.rendering.written.graces import add_grace_notes
from gttm2dm.rendering.written.ornaments import write_out_ornaments
from gttm2dm.rendering.written.rounding import clear_of_rounding_ties
from gttm2dm.rendering.written.shading import Shading
from gttm2dm.rendering.written.signatures import Marks, common_marks, context_marks
from gttm2dm.rendering.written.spelling import HIGHEST_PITCH, LOWEST_PITCH, note_name
from gttm2dm.rendering.written.tempo import TempoSteps, tempo_steps
from gttm2dm.rendering.written.voices import Chord, Voice, sort_into_voices
from gttm2dm.score.model import Note, Score


@dataclass(frozen=True, slots=True)
class Layout:
    """Tracks, and what ties them to the score."""

    tracks: tuple[Track, ...]
    parts: tuple[int, ...]
    """For each track, an index into the score's parts."""
    starts_quarters: Sequence[Sequence[Fraction]]
    """For each track, the position of each segment."""
    lead: int
    """The track that carries the melody."""
    lead_attacks: Sequence[tuple[int, Fraction]]
    """The lead's struck segments, each with the onset of the written note that it belongs to."""
    melody_segments: frozenset[tuple[int, int]]
    """The track and segment of each sound of the melody."""


def lay_out(
    score: Score,
    melody: Sequence[Note],
    *,
    melody_apart: bool = False,
    shading: Shading | None = None,
) -> Layout:
    """Return tracks that hold all the written marks and follow DM's safe recipe."""
    tempo = tempo_steps(score, shading.tempo_ratios if shading else None)
    sounds = add_grace_notes(score, write_out_ornaments(score, tempo), tempo)
    if not sounds:
        raise InputError(f"{score.source}: the score has no notes to play. Give one that has.")
    if any(not LOWEST_PITCH <= sound.pitch <= HIGHEST_PITCH for sound in sounds):
        warn(f"{score.source}: notes outside C0 to G9 are moved into that range by octaves.")
    voices, lead = sort_into_voices(
        (shortened(sound, tempo) for sound in sounds), melody, melody_apart=melody_apart
    )
    common = common_marks(score, tempo)
    starts = segment_starts(score, voices, common, tempo)
    writer = _SegmentWriter(score, tempo, common, shading)
    programs = [score.parts[voice.part].program for voice in voices]
    channels = assign_channels(
        [Wish(program, voice.unpitched) for program, voice in zip(programs, voices, strict=True)]
    )
    tracks = tuple(
        Track(writer.segments(voice, own), name, channel.number + 1, program + 1)
        for voice, own, name, channel, program in zip(
            voices, starts, _track_names(score, voices), channels, programs, strict=True
        )
    )
    return Layout(
        clear_of_rounding_ties(tracks),
        tuple(voice.part for voice in voices),
        starts,
        lead,
        [(at, chord.note.onset_quarters) for at, chord in _struck(voices[lead], starts[lead])],
        frozenset(
            (index, at)
            for index, voice in enumerate(voices)
            for at, chord in _struck(voice, starts[index])
            if chord.in_melody
        ),
    )


class _SegmentWriter:
    def __init__(
        self,
        score: Score,
        tempo: TempoSteps,
        common: dict[Fraction, Marks],
        shading: Shading | None,
    ) -> None:
        self._shading = shading
        self._end = score.length_quarters
        self._tempo = tempo
        self._common = common
        self._bar_numbers = dict(_bar_numbers(score))
        self._context = context_marks(score)
        self._loudness = Loudness(score)
        self._slurs = Slurs(score.slurs)

    def segments(self, voice: Voice, starts: Sequence[Fraction]) -> tuple[Segment, ...]:
        fields: list[dict[str, Any]] = [
            {
                "note_names": (),
                "length_wholes": (end - start) / 4,
                "bar": self._bar_numbers.get(start),
                **self._common.get(start, {}),
            }
            for start, end in pairwise([*starts, self._end])
        ]
        for position, marks in self._context:
            if (index := bisect_left(starts, position)) < len(starts):
                fields[index].update(marks)
        dyn_in_force = None
        flags = articulation_flags(voice.chords, self._slurs, self._tempo)
        for (first, chord), own_flags in zip(_struck(voice, starts), flags, strict=True):
            dyn, accent = self._dyn_and_accent(chord)
            fields[first].update(dyn=dyn if dyn != dyn_in_force else None, accent=accent)
            dyn_in_force = dyn
            names = tuple(dict.fromkeys(map(note_name, chord.sounds)))
            last = first
            while last + 1 < len(starts) and starts[last + 1] < chord.end_quarters:
                fields[last].update(note_names=names, tie=True)
                last += 1
            fields[last].update(note_names=names, flags=frozenset(own_flags))
        return tuple(Segment(**each) for each in fields)

    def _dyn_and_accent(self, chord: Chord) -> tuple[str | None, float]:
        """DM has eight dynamics. Its accent, which takes any number, holds the rest of a level."""
        dyn, level_db = max(
            (self._loudness.of(sound) for sound in chord.sounds), key=lambda level: level[1]
        )
        if self._shading:
            level_db += self._shading.levels_db.at(chord.onset_quarters)
        return dyn, round((level_db - DYNAMICS_DB[dyn or "mp"]) / DB_PER_ACCENT, 4)


def _struck(voice: Voice, starts: Sequence[Fraction]) -> Iterator[tuple[int, Chord]]:
    """Yield each chord with the index of its first segment."""
    index = 0
    for chord in voice.chords:
        while starts[index] != chord.onset_quarters:
            index += 1
        yield index, chord


def _bar_numbers(score: Score) -> Iterator[tuple[Fraction, int]]:
    """Yield the printed numbers. The second half of a divided bar is not a bar of its own."""
    number = 0
    for bar in score.bars:
        if bar.start_quarters == 0 or not bar.lead_in_quarters:
            is_plain = bar.number.isascii() and bar.number.isdigit() and len(bar.number) < 7
            number = int(bar.number) if is_plain else number + 1
            yield bar.start_quarters, number


def _track_names(score: Score, voices: Sequence[Voice]) -> Iterator[str]:
    seen: Counter[int] = Counter()
    for voice in voices:
        seen[voice.part] += 1
        name = score.parts[voice.part].name or f"Part {voice.part + 1}"
        yield name if seen[voice.part] == 1 else f"{name}, voice {seen[voice.part]}"
