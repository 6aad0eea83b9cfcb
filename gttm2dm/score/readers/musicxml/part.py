"""The bars of one MusicXML part: its notes, in their voices and at their times."""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from gttm2dm.common.safe_xml import Element
from gttm2dm.score.instruments import BOWED, drum_key
from gttm2dm.score.model import Grace
from gttm2dm.score.readers.chords import Chord
from gttm2dm.score.readers.musicxml.attributes import Attributes
from gttm2dm.score.readers.musicxml.barlines import read_barline
from gttm2dm.score.readers.musicxml.cursor import Cursor
from gttm2dm.score.readers.musicxml.directions import read_direction, read_sound
from gttm2dm.score.readers.musicxml.harmony import read_harmony
from gttm2dm.score.readers.musicxml.instruments import Instrument, changed_program
from gttm2dm.score.readers.musicxml.notations import read_notations
from gttm2dm.score.readers.musicxml.sounding import (
    make_harmonic,
    with_doublings,
    without_tablature_copies,
)
from gttm2dm.score.readers.musicxml.values import (
    BadValueError,
    child_number,
    keyword,
    note_value,
    optional_number,
    spelling_of,
    staff_number,
    text_of,
)
from gttm2dm.score.spelling import Interval, Spelling, spell
from gttm2dm.score.written import (
    SWING,
    ZERO,
    NoteCounter,
    ProgramChange,
    WrittenBar,
    WrittenNote,
    WrittenScore,
)

_Children = dict[str, Element]
_VOICES_PER_LAYER = 16


class PartReader:
    """Adds one part to a score, bar by bar."""

    def __init__(
        self, score: WrittenScore, part: int, instruments: dict[str, Instrument], *, cues: bool
    ) -> None:
        self.score = score
        self.plays_cues = cues
        self.part = part
        self.attributes = Attributes()
        self.instruments = instruments
        self.instrument = next(iter(instruments.values()))
        self._voices: dict[str, int] = {}
        self._notes_by_bar: dict[int, list[WrittenNote]] = {}

    def read_measure(self, measure: Element, index: int) -> None:
        bar = self.score.bars[index]
        notes = _MeasureReader(self, bar).read(measure)
        if not notes and self.attributes.repeated_bars:
            model = self._notes_by_bar.get(index - self.attributes.repeated_bars, [])
            notes = [replace(note) for note in model]
            ends = (note.onset_quarters + note.duration_quarters for note in notes)
            bar.filled_quarters = max([bar.filled_quarters, *ends])
        self._notes_by_bar[index] = notes
        bar.notes += notes

    def voice(self, label: str) -> int:
        """Return the number of a voice, which a file may give as any text."""
        if label not in self._voices:
            is_number = label.isascii() and label.isdigit() and len(label) < 4
            self._voices[label] = int(label) if is_number else len(self._voices) + 1
        return self._voices[label]


class _MeasureReader:
    def __init__(self, reader: PartReader, bar: WrittenBar) -> None:
        self._reader = reader
        self._attributes = reader.attributes
        self._bar = bar
        self._cursor = Cursor()
        self._counter = NoteCounter()
        self._chords: list[Chord] = []
        self._voice_ends: dict[int, Fraction] = {}
        self._layer = 0
        self._moved_back = False
        self._filled = ZERO

    def read(self, measure: Element) -> list[WrittenNote]:
        """Add the bar's marks and length to it, and return its notes."""
        for element in measure:
            if element.tag == "note":
                self._note(element)
            elif element.tag in ("backup", "forward"):
                self._move(element)
            else:
                self._mark(element)
        count, unit = self._attributes.meter
        full = Fraction(4 * count, unit)
        filled = full if abs(self._filled - full) <= self._cursor.slack else self._filled
        self._bar.filled_quarters = max(self._bar.filled_quarters, filled)
        notes = [note for chord in self._chords for note in chord.finished()]
        return with_doublings(without_tablature_copies(notes, self._attributes), self._attributes)

    def _move(self, element: Element) -> None:
        quarters = self._quarters(element.find("duration"))
        self._cursor.move(quarters if element.tag == "forward" else -quarters)
        self._moved_back |= element.tag == "backup"
        if element.tag == "forward":
            self._filled = max(self._filled, self._cursor.position)

    def _mark(self, element: Element) -> None:
        reader, bar, position = self._reader, self._bar, self._cursor.position
        if element.tag == "attributes":
            self._attributes.update(element, bar)
        elif element.tag == "barline":
            read_barline(element, bar, position, max(position, self._filled))
        elif element.tag in ("direction", "sound", "harmony"):
            for sound in element.iter("sound"):
                bar.starts_repeat |= keyword(sound, "forward-repeat") == "yes"
                for change in sound.iterfind("instrument-change"):
                    bar.marks += changed_program(change, reader.instruments, position, reader.part)
                if sound.find("swing/first") is not None:
                    reader.score.warn_once(bar, SWING)
            offset = optional_number(element.findtext("offset")) or ZERO
            shifted = max(position + offset / self._attributes.divisions, ZERO)
            if element.tag == "direction":
                bar.marks += read_direction(element, position, shifted, reader.part)
            elif element.tag == "sound":
                bar.marks += read_sound(element, shifted, reader.part)
            else:
                bar.marks += read_harmony(element, shifted, self._attributes.transposition(1))

    def _note(self, element: Element) -> None:
        children = {child.tag: child for child in element}
        is_rest = "pitch" not in children and "unpitched" not in children
        numbers = self._counter.count(rest=is_rest, grace="grace" in children)
        duration = ZERO if "grace" in children else self._duration(element, children)
        if "chord" not in children or not self._chords:
            self._start_chord(element, children, duration, is_rest=is_rest)
        chord = self._chords[-1]
        staff = staff_number(children["staff"].text) or 1 if "staff" in children else 1
        note = written = None
        if not is_rest and (duration or chord.grace):
            written, sounding, unpitched = self._pitch(children, staff, chord.onset_quarters)
            note = WrittenNote(
                chord.onset_quarters, ZERO if chord.grace else duration, sounding,
                self._reader.part, staff, chord.voice, *numbers, grace=chord.grace,
                unpitched=unpitched, hidden=element.get("print-object") == "no",
            )  # fmt: skip
            if "tie" in children:
                kinds = {keyword(tie, "type") for tie in element.iterfind("tie")}
                note.starts_tie, note.ends_tie = "start" in kinds, "stop" in kinds
            if self._sounds(element, children, chord, note):
                chord.notes.append((note, written, self._attributes.key(staff)))
        if "notations" in children:
            read_notations(element, chord, note, self._reader.score, self._bar)

    def _sounds(
        self, element: Element, children: _Children, chord: Chord, note: WrittenNote
    ) -> bool:
        """Tell whether a notehead stands for a sound of its own."""
        reader = self._reader
        if "cue" in children and not (reader.plays_cues or note.hidden):
            reader.score.warn_once(self._bar, "cue notes are not played.")
            return False
        if element.get("time-only"):
            reader.score.warn_once(self._bar, "notes for one pass only are played on every pass.")
        if "notehead" not in children or note.unpitched:
            return True
        head = text_of(children["notehead"])
        if head == "slash" and text_of(children.get("stem")) == "none":
            reader.score.warn_once(self._bar, "slashes that ask for improvising are not played.")
            return False
        is_touched = head == "diamond" and reader.instrument.program in BOWED
        return not (is_touched and make_harmonic(chord, note))

    def _start_chord(
        self, element: Element, children: _Children, duration: Fraction, *, is_rest: bool
    ) -> None:
        onset = self._cursor.position
        voice = self._voice(text_of(children.get("voice")) or "1", onset)
        grace = None
        if "grace" in children:
            value = note_value(text_of(children.get("type")), len(element.findall("dot")))
            slashed = keyword(children["grace"], "slash") == "yes"
            grace = Grace(len(self._chords), slashed, value or Fraction(1, 2))
        self._chords.append(Chord(onset, duration, self._reader.part, voice, grace))
        self._cursor.advance(duration)
        end = self._voice_ends[voice] = self._cursor.position
        if is_rest and not onset and _is_whole_bar_rest(children):
            self._bar.rest_quarters = max(self._bar.rest_quarters, duration)
        elif end > self._filled:
            self._filled = end

    def _voice(self, label: str, onset: Fraction) -> int:
        """Return a number that no other voice has at that time, though staves may share labels."""
        voice = self._reader.voice(label)
        if self._moved_back:
            self._moved_back, self._layer = False, 0
            while self._layer < _VOICES_PER_LAYER and (
                self._voice_ends.get(voice + self._layer * _VOICES_PER_LAYER, ZERO) > onset
            ):
                self._layer += 1
        return voice + self._layer * _VOICES_PER_LAYER

    def _quarters(self, duration: Element | None) -> Fraction:
        if duration is None:
            return ZERO
        quarters = _in_quarters(duration.text, *self._attributes.divisions.as_integer_ratio())
        if quarters is None:
            raise BadValueError(duration, "a duration of 0 or more")
        return quarters

    def _duration(self, element: Element, children: _Children) -> Fraction:
        """Return a note's length: its notated value, if the duration is that rounded or absent."""
        duration = self._quarters(children.get("duration"))
        tuplet = children.get("time-modification")
        if duration and tuplet is None:
            return duration
        value = note_value(text_of(children.get("type")), len(element.findall("dot")))
        if value and tuplet is not None:
            value *= child_number(tuplet, "normal-notes", 0, 10_000) or 1
            value /= child_number(tuplet, "actual-notes", 0, 10_000) or 1
        if not value:
            if "duration" not in children:
                raise BadValueError(element, "a <duration> in it")
            return duration
        if error := abs(value - duration):
            division = 1 / self._attributes.divisions
            if duration and error > max(min(division, value / 4), value / 25):
                return duration
            self._cursor.slack += error if duration else 0
        return value

    def _pitch(
        self, children: _Children, staff: int, onset: Fraction
    ) -> tuple[Spelling, Spelling, bool]:
        """Return the written and the sounding pitch, and whether the note is a drum's."""
        reader = self._reader
        before = reader.instrument
        if "instrument" in children:
            reader.instrument = reader.instruments.get(children["instrument"].get("id", ""), before)
        instrument = reader.instrument
        if "pitch" not in children:
            place = children["unpitched"]
            shown = spelling_of(place, "display-") if len(place) > 1 else None
            key = instrument.drum_key
            drum = spell(drum_key(shown, *instrument.names) if key is None else key)
            return drum, drum, True
        written, is_microtone = _written_pitch(children["pitch"])
        if is_microtone:
            reader.score.warn_once(self._bar, "microtones are played at the nearest semitone.")
        if instrument.on_drum_channel and staff in self._attributes.percussion_staves:
            return written, spell(instrument.drum_key or written.pitch), True
        if instrument.program != before.program:
            self._bar.marks.append(ProgramChange(onset, instrument.program, reader.part))
        interval = self._attributes.transposition(staff)
        is_plain = interval == Interval() and abs(written.alter) <= 2
        return written, written if is_plain else written.transposed(interval), False


@lru_cache(maxsize=4096)
def _in_quarters(duration: str | None, divisions: int, per_quarters: int) -> Fraction | None:
    value = optional_number(duration)
    return None if value is None or value < 0 else value * per_quarters / divisions


_PITCHES: dict[tuple[tuple[str, str | None], ...], tuple[Spelling, bool]] = {}


def _written_pitch(pitch: Element) -> tuple[Spelling, bool]:
    """Return a pitch and whether it was rounded. A score has few, so they are remembered."""
    key = tuple([(child.tag, child.text) for child in pitch])
    if key not in _PITCHES:
        if len(_PITCHES) > 4096:
            _PITCHES.clear()
        alter = optional_number(pitch.findtext("alter")) or ZERO
        _PITCHES[key] = spelling_of(pitch), alter.denominator != 1
    return _PITCHES[key]


def _is_whole_bar_rest(children: _Children) -> bool:
    rest = children.get("rest")
    return rest is not None and (
        keyword(rest, "measure") == "yes" or text_of(children.get("type")) in ("", "whole")
    )
