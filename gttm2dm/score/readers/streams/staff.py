"""One staff of a music21 stream: its notes, and what stands between them."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from music21 import base, chord, duration, harmony, instrument, key, meter, note, pitch, stream

from gttm2dm.score.instruments import drum_key
from gttm2dm.score.marks import ChordSymbol
from gttm2dm.score.model import Grace
from gttm2dm.score.readers.chords import Chord
from gttm2dm.score.readers.streams.signs import read_direction, read_expressions
from gttm2dm.score.spelling import LETTERS, Interval, Spelling, key_alters, spell
from gttm2dm.score.written import (
    ZERO,
    NoteCounter,
    ProgramChange,
    WrittenBar,
    WrittenNote,
    WrittenScore,
)

AnyStream: TypeAlias = "stream.Stream[Any]"

_VOICES_PER_STAFF = 4


class Placed(NamedTuple):
    """Where an element of the stream stands in the written score."""

    bar: int
    offset_quarters: Fraction
    part: int
    staff: int
    chord: Chord | None


@dataclass(slots=True)
class Places:
    """The start of each bar in the stream, and the place of each element that has been read."""

    bar_starts: list[Fraction]
    by_id: dict[int, Placed] = field(default_factory=dict)
    chords: list[Placed] = field(default_factory=list)


def contents(
    music: AnyStream, start: Fraction = ZERO, voice: int = 1
) -> Iterator[tuple[Fraction, base.Music21Object, int]]:
    """Yield everything in a stream and its substreams, each with its offset and its voice."""
    voices = 0
    for element in music:
        offset = start + Fraction(music.elementOffset(element))
        if isinstance(element, stream.Stream):
            voices += isinstance(element, stream.Voice)
            yield from contents(element, offset, voices or voice)
        else:
            yield offset, element, voice


class StaffReader:
    """Adds one staff to a score."""

    def __init__(
        self,
        score: WrittenScore,
        places: Places,
        counters: Sequence[NoteCounter],
        part: int,
        staff: int,
        *,
        transposes: bool,
    ) -> None:
        self._score, self._places, self._counters = score, places, counters
        self._part, self._staff = part, staff
        self._transposes = transposes
        self._interval = Interval()
        self._key = key_alters(0)
        self._instrument: instrument.Instrument | None = None

    def read(self, staff: AnyStream, *, above: "AnyStream | None") -> None:
        """Read a staff, and the marks that the score `above` it holds outside any staff."""
        loose: list[tuple[Fraction, base.Music21Object, int]] = []
        found: list[tuple[int, Fraction, base.Music21Object, int]] = []
        measures = list(staff.getElementsByClass(stream.Measure))
        if above is not None and above is not staff:
            loose += [(Fraction(e.offset), e, 1) for e in above if not e.isStream]
        if measures:
            loose += [(Fraction(e.offset), e, 1) for e in staff if not e.isStream]
        else:
            loose += contents(staff)
        starts = [Fraction(measure.offset) for measure in measures] or self._places.bar_starts
        for offset, element, voice in loose:
            index = max(bisect_right(starts, offset) - 1, 0)
            found.append((index, offset - starts[index], element, voice))
        for index, measure in enumerate(measures):
            found += [(index, *each) for each in contents(measure)]
        # The key of a transposing instrument cannot be told before the instrument is known.
        found.sort(key=lambda each: (each[0], not _is_opening_instrument(each[1], each[2])))
        for index, offset, element, voice in found:
            self._read_element(index, offset, element, voice, in_measure=bool(measures))

    def _read_element(
        self, index: int, offset: Fraction, element: Any, voice: int, *, in_measure: bool
    ) -> None:
        bar, read = self._score.bars[index], None
        if isinstance(element, note.GeneralNote) and not isinstance(element, harmony.Harmony):
            read = self._chord(index, offset, element, voice)
            if in_measure:
                _extend(bar, element, offset + read.duration_quarters)
        elif isinstance(element, harmony.ChordSymbol) and element.pitches:
            notes = (_spelling(each) for each in (element.root(), *element.pitches))
            names = (each.transposed(self._interval).name_without_octave for each in notes)
            bar.marks.append(ChordSymbol(offset, tuple(dict.fromkeys(names))))
        elif isinstance(element, meter.TimeSignature):
            bar.meter = bar.meter or (element.numerator, element.denominator)
        elif isinstance(element, key.KeySignature):
            self._set_key(bar, element)
        elif isinstance(element, instrument.Instrument):
            self._set_instrument(bar, offset, element)
        else:
            bar.marks += read_direction(element, offset, self._part, self._staff)
        placed = Placed(index, offset, self._part, self._staff, read)
        for each in (element, *(element.notes if isinstance(element, chord.ChordBase) else ())):
            self._places.by_id[id(each)] = placed
        if read:
            self._places.chords.append(placed)

    def _set_key(self, bar: WrittenBar, signature: key.KeySignature) -> None:
        accidentals = map(signature.accidentalByStep, LETTERS)  # type: ignore[arg-type]
        self._key = tuple(round(each.alter) if each else 0 for each in accidentals)
        mode = getattr(signature, "mode", None)
        if bar.key is None or (bar.key[1] is None and not self._part):
            fifths = (signature.sharps or 0) + self._interval.fifths
            bar.key = fifths, "major" if mode == "major" else "minor" if mode == "minor" else None

    def _set_instrument(
        self, bar: WrittenBar, offset: Fraction, new: instrument.Instrument
    ) -> None:
        if self._instrument is not None and new.midiProgram is not None and self._staff == 1:
            bar.marks.append(ProgramChange(offset, new.midiProgram, self._part))
        self._instrument, self._interval = new, Interval()
        if self._transposes and (by := new.transposition) is not None:
            self._interval = Interval(by.generic.staffDistance, round(by.semitones))

    def _chord(self, index: int, offset: Fraction, element: note.GeneralNote, voice: int) -> Chord:
        bar, grace = self._score.bars[index], None
        if isinstance(element.duration, duration.GraceDuration):
            value = duration.typeToDuration.get(element.duration.type) or 0.5
            grace = Grace(len(self._places.chords), bool(element.duration.slash), Fraction(value))
        voice += (
            _VOICES_PER_STAFF * (self._staff - 1)
            if voice <= _VOICES_PER_STAFF
            else 16 * self._staff
        )
        read = Chord(offset, Fraction(element.quarterLength), self._part, voice, grace)
        hidden = element.hasStyleInformation and element.style.hideObjectOnPrint
        if isinstance(element, note.Rest) and not hidden:
            self._counters[index].count(rest=True)
        for head in element.notes if isinstance(element, chord.ChordBase) else (element,):
            if isinstance(head, note.Note | note.Unpitched) and (grace or read.duration_quarters):
                written, sounding = self._spellings(bar, head)
                tie = head.tie.type if head.tie else ""
                made = WrittenNote(
                    offset, read.duration_quarters, sounding, self._part, self._staff, voice,
                    *self._counters[index].count(grace=grace is not None),
                    starts_tie=tie in ("start", "continue"), ends_tie=tie in ("stop", "continue"),
                    grace=grace, unpitched=isinstance(head, note.Unpitched), hidden=hidden,
                )  # fmt: skip
                read.notes.append((made, written, self._key))
        read_expressions(element, read, self._score, bar)
        return read

    def _spellings(
        self, bar: WrittenBar, head: note.Note | note.Unpitched
    ) -> tuple[Spelling, Spelling]:
        if isinstance(head, note.Note):
            if not head.pitch.isTwelveTone():
                self._score.warn_once(bar, "microtones are played at the nearest semitone.")
            written = _spelling(head.pitch)
            return written, written.transposed(self._interval)
        drum = head.storedInstrument or self._instrument
        number = getattr(drum, "percMapPitch", None)
        name = (drum.bestName() or "") if drum else ""
        spelling = spell(number or drum_key(_spelling(head.displayPitch()), name))
        return spelling, spelling


def _is_opening_instrument(offset: Fraction, element: base.Music21Object) -> bool:
    return not offset and isinstance(element, instrument.Instrument)


def _spelling(written: pitch.Pitch) -> Spelling:
    return Spelling.of(written.step, round(written.alter), written.implicitOctave)


def _extend(bar: WrittenBar, element: note.GeneralNote, end: Fraction) -> None:
    if isinstance(element, note.Rest) and element.fullMeasure in (True, "always"):
        bar.rest_quarters = max(bar.rest_quarters, end)
    else:
        bar.filled_quarters = max(bar.filled_quarters, end)
