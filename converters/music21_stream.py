"""Director Musices' tracks as a music21 score, with their phrases as spanners."""

# mypy: allow-untyped-calls

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, TypeAlias

from music21 import (
    articulations,
    base,
    chord,
    dynamics,
    harmony,
    instrument,
    key,
    metadata,
    meter,
    note,
    pitch,
    spanner,
    stream,
    tempo,
    tie,
)
from music21.exceptions21 import Music21Exception

from gttm2dm.dm.to_score import DmScore, phrases_from_tracks
from gttm2dm.dm.tracks import Segment, staccato_notes
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.score.model import Bar

Stream: TypeAlias = "stream.Stream[Any]"
Placed: TypeAlias = list[tuple[Fraction, note.GeneralNote]]

FORMAT = "dm"

_TIES = {(False, True): "start", (True, True): "continue", (True, False): "stop"}


class PhraseSpanner(spanner.Spanner):
    """A marked phrase, from its first note to its last. A smaller `level` is a larger phrase."""

    def __init__(self, *elements: note.GeneralNote, level: int = 1, **keywords: Any) -> None:
        super().__init__(*elements, **keywords)
        self.level = level


def to_stream(score: DmScore) -> stream.Score:
    """Return a part for each track, in measures."""
    result = stream.Score()
    result.insert(0, metadata.Metadata(title=score.title, fileFormat=FORMAT))
    marked_levels: set[int] = set()
    for index, track in enumerate(score.tracks):
        part, placed = _part(score, index)
        phrases = [p for p in phrases_from_tracks([track]) if p.level not in marked_levels]
        marked_levels.update(phrase.level for phrase in phrases)
        for each in _spanners(score, index, phrases, placed):
            part.insert(0, each)
        result.insert(0, part)
    return result


def marked_phrases(music: Stream) -> tuple[Phrase, ...]:
    """Return the phrases of the `PhraseSpanner`s in a stream whose notes it still has."""
    spanners = list(music.recurse().getElementsByClass(PhraseSpanner))
    if not spanners:
        return ()
    flat = music.flatten()
    onsets = {id(each): Fraction(flat.elementOffset(each)) for each in flat.notesAndRests}
    phrases = []
    for each in spanners:
        first, last = each.getFirst(), each.getLast()
        if id(first) in onsets and id(last) in onsets:
            end = onsets[id(last)] + Fraction(last.quarterLength)
            phrases.append(Phrase(onsets[id(first)], end, each.level))
    return tuple(sorted(phrases, key=lambda phrase: (phrase.level, phrase.start_quarters)))


def _part(score: DmScore, index: int) -> tuple[stream.Part, Placed]:
    track = score.tracks[index]
    measures = list(map(_measure, [None, *score.bars], score.bars))

    def put(onset: Fraction, element: base.Music21Object) -> None:
        bar = score.bar_index_at(onset)
        measures[bar].coreInsert(onset - score.bars[bar].start_quarters, element)

    for onset, mark in _marks(score, index):
        put(onset, mark)
    placed = list(_notes(score, index))
    for onset, element in placed:
        put(onset, element)
    part = stream.Part(id=score.parts[index].id)
    part.partName = track.name
    player = instrument.instrumentFromMidiProgram(track.program - 1)
    player.partName, player.midiChannel, player.transposition = track.name, track.channel - 1, None
    part.insert(0, player)
    for bar, measure in zip(score.bars, measures, strict=True):
        measure.coreElementsChanged()
        if not measure.notesAndRests:
            measure.insert(0, note.Rest(quarterLength=bar.duration_quarters))
        part.coreInsert(bar.start_quarters, measure)
    part.coreElementsChanged()
    return part, placed


def _measure(before: Bar | None, bar: Bar) -> stream.Measure:
    measure = stream.Measure(number=int(bar.number))
    measure.paddingLeft = bar.lead_in_quarters
    missing = bar.full_quarters - bar.lead_in_quarters - bar.duration_quarters
    measure.paddingRight = max(missing, Fraction(0))
    if before is None or before.meter != bar.meter:
        measure.timeSignature = meter.TimeSignature("{}/{}".format(*bar.meter))
    if (bar.key_fifths, bar.mode) != ((before.key_fifths, before.mode) if before else (0, None)):
        signature = key.KeySignature(bar.key_fifths)
        measure.keySignature = signature.asKey(bar.mode) if bar.mode else signature
    return measure


def _marks(score: DmScore, index: int) -> Iterator[tuple[Fraction, base.Music21Object]]:
    for dynamic in score.dynamics:
        if dynamic.part == index:
            yield dynamic.onset_quarters, dynamics.Dynamic(dynamic.name)
    if index == 0:
        for each in score.tempos:
            yield each.onset_quarters, tempo.MetronomeMark(number=each.quarters_per_minute)
        for symbol in score.chord_symbols:
            yield symbol.onset_quarters, _chord_symbol(symbol.note_names)


def _chord_symbol(tones: Sequence[str]) -> harmony.ChordSymbol:
    root, *others = map(_spelt, tones)
    sounding = chord.Chord([f"{root}2", *(f"{tone}3" for tone in others)])
    sounding.root(sounding.pitches[0])
    try:
        symbol: harmony.ChordSymbol = harmony.chordSymbolFromChord(sounding)
    except (ValueError, Music21Exception):  # It has no name, but its root still counts.
        return harmony.ChordSymbol(root=root, kind="pedal")
    return symbol


def _notes(score: DmScore, index: int) -> Iterator[tuple[Fraction, note.GeneralNote]]:
    """Yield each segment's note, or tied notes where it crosses a barline."""
    track = score.tracks[index]
    barlines = [bar.start_quarters for bar in score.bars]
    staccato = set(staccato_notes(track.segments))
    tied = False
    for i, (start, end) in enumerate(pairwise(track.onsets_quarters)):
        segment = track.segments[i]
        crossed = barlines[bisect_right(barlines, start) : bisect_left(barlines, end)]
        for onset, stop in pairwise([start, *crossed, end]):
            element = _note(segment, stop - onset)
            if onset == start:
                element.articulations += [articulations.Staccato()] * (i in staccato)
                element.articulations += [articulations.Accent()] * (segment.accent > 0)
            goes_on = bool(segment.note_names) and (segment.tie or stop < end)
            if segment.note_names and (tied or goes_on):
                element.tie = tie.Tie(_TIES[tied, goes_on])
            tied = goes_on
            yield onset, element


def _note(segment: Segment, length_quarters: Fraction) -> note.GeneralNote:
    pitches = list(map(_pitch, segment.note_names))
    element: note.GeneralNote = (
        chord.Chord(pitches) if pitches[1:] else note.Note(pitches[0]) if pitches else note.Rest()
    )
    element.quarterLength = length_quarters or 0.5
    return element if length_quarters else element.getGrace()


def _pitch(name: str) -> pitch.Pitch:
    """Set the octave apart, since music21 would take the minus of octave -1 for a flat."""
    tone = name.rstrip("-0123456789")
    return pitch.Pitch(_spelt(tone), octave=int(name[len(tone) :]))


def _spelt(name: str) -> str:
    return name.replace("b", "-")


def _spanners(
    score: DmScore, index: int, phrases: Sequence[Phrase], placed: Placed
) -> Iterator[spanner.Spanner]:
    onsets = [onset for onset, _ in placed]

    def starting(position: Fraction) -> note.GeneralNote:
        return placed[bisect_left(onsets, position)][1]

    for slur in score.slurs:
        if slur.part == index:
            yield spanner.Slur(starting(slur.onset_quarters), starting(slur.last_onset_quarters))
    for phrase in phrases:
        last = placed[bisect_left(onsets, phrase.end_quarters) - 1][1]
        yield PhraseSpanner(starting(phrase.start_quarters), last, level=phrase.level)
