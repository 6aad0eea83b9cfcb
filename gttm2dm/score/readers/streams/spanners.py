"""The spanners of a music21 stream: slurs, hairpins, pedals, octave lines and tremolos."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from fractions import Fraction

from music21 import dynamics, expressions, spanner

from gttm2dm.score.model import Ornament
from gttm2dm.score.playing.ornaments import tremolo_stroke
from gttm2dm.score.readers.chords import GLISSANDO
from gttm2dm.score.readers.streams.signs import arpeggio
from gttm2dm.score.readers.streams.staff import AnyStream, Placed, Places
from gttm2dm.score.spelling import Interval
from gttm2dm.score.written import SpanEnd, SpanKind, WrittenScore


def read_spanners(music: AnyStream, score: WrittenScore, places: Places) -> None:
    """Apply the spanners to the chords that have been read, and put those in their bars."""
    chords = sorted(places.chords, key=_staff_order)
    spanners = {id(each): each for each in music.recurse().getElementsByClass(spanner.Spanner)}
    for label, each in enumerate(spanners.values()):
        placed = [places.by_id[id(element)] for element in each if id(element) in places.by_id]
        if placed:
            _apply(each, sorted(placed, key=lambda place: place[:2]), str(label), score, chords)
    for place in places.chords:
        if place.chord:
            score.bars[place.bar].notes += place.chord.finished()


def _apply(
    each: spanner.Spanner,
    placed: Sequence[Placed],
    label: str,
    score: WrittenScore,
    all_chords: Sequence[Placed],
) -> None:
    first, last = placed[0], placed[-1]
    chords = [place.chord for place in placed if place.chord and place.chord.notes]
    if isinstance(each, spanner.Slur):
        _add_span(score, "slur", label, first, last)
    elif isinstance(each, dynamics.DynamicWedge):
        _add_span(score, "hairpin", label, first, last, isinstance(each, dynamics.Crescendo))
    elif isinstance(each, expressions.PedalMark):
        if each.pedalType not in (expressions.PedalType.Soft, expressions.PedalType.Sostenuto):
            _add_span(score, "pedal", label, first, last)
    elif isinstance(each, spanner.Glissando):
        score.warn_once(score.bars[first.bar], GLISSANDO)
    elif isinstance(each, spanner.Ottava) and each.transposing:
        semitones = each.interval().semitones  # type: ignore[no-untyped-call]
        _shift(all_chords, first, last, round(semitones / 12))
    elif isinstance(each, expressions.ArpeggioMarkSpanner):
        for chord in chords:
            chord.articulations |= arpeggio(each.type)
    elif isinstance(each, expressions.TremoloSpanner) and len(chords) == 2:
        stroke = tremolo_stroke(2 * chords[0].duration_quarters, each.numberOfMarks)
        chords[0].ornament = Ornament("alternation", stroke_quarters=stroke)
        chords[1].ornament = Ornament("alternation-end", stroke_quarters=stroke)
    elif isinstance(each, expressions.TrillExtension) and chords and not chords[0].ornament:
        chords[0].ornament = Ornament("trill")
        chords[0].ornamented.append(chords[0].notes[0][0])


def _add_span(
    score: WrittenScore,
    kind: SpanKind,
    label: str,
    first: Placed,
    last: Placed,
    rising: bool = False,
) -> None:
    """A slur stops at its last note's onset; a hairpin or pedal lasts through that note."""
    voice = first.chord.voice if first.chord else 1
    end = last.offset_quarters
    if last.chord and kind != "slur":
        end += last.chord.duration_quarters
    for bar, offset, starts in ((first.bar, first.offset_quarters, True), (last.bar, end, False)):
        score.bars[bar].marks.append(
            SpanEnd(offset, kind, starts, first.part, label, voice, rising)
        )


def _shift(chords: Sequence[Placed], first: Placed, last: Placed, octaves: int) -> None:
    """Move all voices of the staff under an octave line, which lists only some of their notes."""
    start = bisect_left(chords, _staff_order(first), key=_staff_order)
    bisect = bisect_right if last.chord else bisect_left
    end = bisect(chords, (first.part, first.staff, *last[:2]), key=_staff_order)
    for place in chords[start:end]:
        for note, _, _ in place.chord.notes if place.chord else ():
            note.sounding = note.sounding.transposed(Interval(7 * octaves, 12 * octaves))


def _staff_order(place: Placed) -> tuple[int, int, int, Fraction]:
    return place.part, place.staff, place.bar, place.offset_quarters
