"""A ``.mus`` file's tracks as a score, so that it can be analysed and shown like any other."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import ceil
from pathlib import Path
from typing import TypeVar

from gttm2dm.dm.names import midi_number
from gttm2dm.dm.phrase_marks import marked, paired
from gttm2dm.dm.to_bars import Placed, bars_of
from gttm2dm.dm.tracks import DEFAULT_METER, DEFAULT_MM, Track, staccato_notes
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.score.marks import ChordSymbol, Dynamic, Pedal, Slur, Tempo
from gttm2dm.score.model import DRUM_CHANNEL, Articulation, Bar, Grace, Note, Part, Score

Mark = TypeVar("Mark", Dynamic, Slur, Pedal)

# By whether a note is staccato, and whether it has an accent.
_ARTICULATIONS: dict[tuple[bool, bool], frozenset[Articulation]] = {
    (False, False): frozenset(),
    (True, False): frozenset({"staccato"}),
    (False, True): frozenset({"accent"}),
    (True, True): frozenset({"staccato", "accent"}),
}


@dataclass(frozen=True, slots=True, repr=False)
class DmScore(Score):
    """A score that came from Director Musices. It is played from its own tracks."""

    tracks: tuple[Track, ...] = ()


def score_from_tracks(tracks: Sequence[Track], source: str) -> DmScore:
    """Return the score with a part for each track. A note of no length becomes a grace note."""
    onsets = [track.onsets_quarters for track in tracks]
    placed = [list(zip(at, t.segments, strict=False)) for at, t in zip(onsets, tracks, strict=True)]
    length = max(each[-1] for each in onsets)
    bars = bars_of(placed, length, source)
    notes = [n for part, t in enumerate(tracks) for n in _notes(t, part, bars)]
    chords = {at: each.chord for track in reversed(placed) for at, each in track if each.chord}
    parts = range(len(tracks))
    return DmScore(
        parts=tuple(Part(f"P{p + 1}", tracks[p].name, tracks[p].program - 1) for p in parts),
        bars=bars,
        notes=tuple(sorted(notes, key=lambda note: float(note.onset_quarters))),
        source=source,
        title=Path(source).stem,
        tempos=tuple(_tempos(placed[0])),
        dynamics=_by_onset([Dynamic(at, s.dyn, p) for p in parts for at, s in placed[p] if s.dyn]),
        slurs=_by_onset([slur for p in parts for slur in _slurs(placed[p], p)]),
        pedals=_by_onset([pedal for p in parts for pedal in _pedals(placed[p], p, length)]),
        chord_symbols=tuple(ChordSymbol(at, chords[at]) for at in sorted(chords)),
        tracks=tuple(tracks),
    )


def _by_onset(marks: list[Mark]) -> tuple[Mark, ...]:
    return tuple(sorted(marks, key=lambda mark: mark.onset_quarters))


def _notes(track: Track, part: int, bars: Sequence[Bar]) -> list[Note]:
    notes: list[Note] = []
    staccato = set(staccato_notes(track.segments))
    unpitched = track.channel == DRUM_CHANNEL + 1
    tied: dict[int, int] = {}  # For each pitch that is held, its place in `notes`.
    graces = 0
    for i, (bar, rank, compact_rank) in enumerate(_ranks(track, bars)):
        segment = track.segments[i]
        length = _quarters(*segment.length_wholes.as_integer_ratio())
        grace, graces = (None, 0) if length else (Grace(graces), graces + 1)
        held, tied = tied, {}
        for pitch, n, name in _heads(segment.note_names):
            place = held.get(pitch, len(notes))
            if pitch in held:
                total = notes[place].duration_quarters + length
                notes[place] = replace(
                    notes[place], duration_quarters=total, grace=None if total else grace
                )
            else:
                note = Note(
                    track.onsets_quarters[i], length, pitch, name, part, bar=bar,
                    number_in_bar=rank + n, compact_number_in_bar=compact_rank + n, grace=grace,
                    articulations=_ARTICULATIONS[i in staccato, segment.accent > 0],
                    unpitched=unpitched,
                )  # fmt: skip
                notes.append(note)
            if segment.tie:
                tied[pitch] = place
    return notes


@lru_cache(maxsize=256)
def _quarters(numerator: int, denominator: int) -> Fraction:
    return Fraction(4 * numerator, denominator)


@lru_cache(maxsize=4096)
def _heads(note_names: tuple[str, ...]) -> list[tuple[int, int, str]]:
    """Return each pitch of a chord once, lowest first, with its place in the list and its name."""
    heads = {midi_number(name): (n, name) for n, name in enumerate(note_names)}
    return [(pitch, *heads[pitch]) for pitch in sorted(heads)]


def _ranks(track: Track, bars: Sequence[Bar]) -> Iterator[tuple[int, int, int]]:
    """Yield each segment's bar, and the two numbers in that bar of its first note."""
    per_whole, onsets = track.grid()
    firsts = [bisect_left(onsets, ceil(bar.start_quarters * per_whole / 4)) for bar in bars]
    for bar, (first, stop) in enumerate(pairwise([*firsts, len(onsets)])):
        rank, compact_rank, resting = 1, 1, False
        for i, segment in enumerate(track.segments[first:stop], first):
            yield bar, rank, compact_rank
            heads = len(segment.note_names)
            rank += heads or 1
            if onsets[i + 1] > onsets[i]:
                compact_rank += heads or not resting
                resting = not heads


def _tempos(placed: Placed) -> Iterator[Tempo]:
    unit = DEFAULT_METER[1]
    tempos = {Fraction(0): DEFAULT_MM}
    for onset, segment in placed:
        unit = segment.meter[1] if segment.meter else unit
        if segment.mm:
            tempos[onset] = segment.mm * 4 / unit
    return (Tempo(onset, tempo) for onset, tempo in tempos.items())


def _slurs(placed: Placed, part: int) -> Iterator[Slur]:
    start = None
    for onset, segment in placed:
        if start is not None and "legato-end" in segment.flags:
            yield Slur(start, onset, part)
            start = None
        if start is None and "legato-start" in segment.flags:
            start = onset


def _pedals(placed: Placed, part: int, end_quarters: Fraction) -> Iterator[Pedal]:
    changes = [(onset, segment.pedal) for onset, segment in placed if segment.pedal is not None]
    for (start, down), (end, _) in pairwise([*changes, (end_quarters, False)]):
        if down and end > start:
            yield Pedal(start, end, part)


def phrases_from_tracks(tracks: Sequence[Track]) -> tuple[Phrase, ...]:
    """Return the marked phrases, outer ones first, each level from the first track that has it.

    A phrase ends with its last note and that note's ties, or where the next of its level starts.
    """
    by_level: dict[int, list[Phrase]] = {}
    for track in tracks:
        levels = {level for segment in track.segments for level in segment.phrase_start}
        for level in levels - by_level.keys():
            by_level[level] = _phrases(track, level)
    return tuple(phrase for level in sorted(by_level) for phrase in by_level[level])


def _phrases(track: Track, level: int) -> list[Phrase]:
    segments = track.segments
    per_whole, onsets = track.grid()
    starts = marked([segment.phrase_start for segment in segments], level)
    ends = marked([segment.phrase_end for segment in segments], level)
    last_note = next((i for i in reversed(range(len(segments))) if segments[i].note_names), 0)
    phrases = []
    limits = [*starts[1:], len(segments)]
    for (first, final), limit in zip(paired(starts, ends, last_note), limits, strict=True):
        stop = min(final + 1, limit)
        while stop < limit and segments[stop - 1].tie:
            stop += 1
        if onsets[stop] > onsets[first]:
            start, end = (Fraction(4 * onsets[i], per_whole) for i in (first, stop))
            phrases.append(Phrase(start, end, level))
    return phrases
