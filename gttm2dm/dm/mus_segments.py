"""Reading one segment of a ``.mus`` file: its properties, in every spelling that DM accepts."""

import re
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from gttm2dm.common.errors import InputError, warn
from gttm2dm.dm import names
from gttm2dm.dm.lisp import NIL, Datum, Form, Symbol, is_true, shown
from gttm2dm.dm.tracks import FLAGS, SALIENCES, Segment

_DOTS = {0: Fraction(1), 1: Fraction(3, 2), 2: Fraction(7, 4)}
_TUPLETS = {3: Fraction(2, 3), 5: Fraction(4, 5)}
_CHORD_NAME = re.compile(r"([A-G][#b]?)(|m|maj|min|dim)")
_SPELLINGS = {"t": "tuple", "bind": "tie"}
_MM_RANGE = (0.01, 100_000)


class Remarks:
    """What DM would misread in a file. Each kind is reported once, with its first place."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.line = 1
        self._first: dict[str, str] = {}
        self._counts: Counter[str] = Counter()

    def add(self, found: str, consequence: str) -> None:
        """Note something on the current line. Remarks with one `consequence` are of one kind."""
        self._first.setdefault(consequence, f"{self.source}:{self.line}: {found}")
        self._counts[consequence] += 1

    def error(self, message: str) -> InputError:
        return InputError(f"{self.source}:{self.line}: {message}")

    def report(self) -> None:
        for consequence, found in self._first.items():
            others = self._counts[consequence] - 1
            warn(f"{found}{f' (and {others} more like it)' if others else ''}. {consequence}")


def read_properties(form: Form, remarks: Remarks) -> dict[str, Datum]:
    """Return a segment's properties that are not ``nil``. Of a repeated one, the first counts."""
    properties: dict[str, Datum] = {}
    if len(form) % 2:
        raise remarks.error(
            f"in {shown(form)} a property has no value. Write pairs, such as tie t."
        )
    for index in range(0, len(form), 2):
        name, value = form[index], form[index + 1]
        if not isinstance(name, Symbol):
            raise remarks.error(
                f"{shown(name)} stands where the name of a property should. "
                'Write pairs, such as n ("C4" 1/4) tie t.'
            )
        if properties.setdefault(_SPELLINGS.get(name, name), value) != value and name in _FIELDS:
            remarks.add(f"a segment has {name} twice", "As in DM, only the first counts.")
    return {name: value for name, value in properties.items() if is_true(value)}


def read_segment(properties: dict[str, Datum], remarks: Remarks) -> Segment:
    """Return the segment that `properties` describe. Those that no rule reads are dropped."""
    note = properties.get("n")
    if not isinstance(note, Form) or len(note) < 2:
        raise remarks.error(
            'the segment needs a pitch and a length. Write them as n ("C4" 1/4), '
            "or for a rest n (nil 1/4) rest t."
        )
    note_names = () if "rest" in properties else _note_names(note[0], remarks)
    length = _length(note, properties, remarks)
    if len(properties) == 1:
        return Segment(note_names, length)
    fields: dict[str, Any] = {}
    for name, value in properties.items():
        if name in _FIELDS:
            field, convert, expected = _FIELDS[name]
            fields[field] = convert(value)
            if fields[field] is None:
                raise remarks.error(f"{name} is {shown(value)}. Write {expected}.")
        elif name in FLAGS:
            fields["flags"] = fields.get("flags", frozenset()) | {str(name)}
        elif name in SALIENCES and (salience := as_number(value)) is not None:
            fields["saliences"] = tuple(
                sorted([*fields.get("saliences", ()), (str(name), salience)])
            )
    return Segment(note_names, length, **fields)


def as_number(datum: Datum) -> float | None:
    """Return any kind of Lisp number as a float, and anything else as `None`."""
    return None if isinstance(datum, Form | str) else float(datum)


def _note_names(pitch: Datum, remarks: Remarks) -> tuple[str, ...]:
    if pitch in (NIL, ""):
        remarks.add("a segment has neither a pitch nor rest t", "It is taken as a rest.")
        return ()
    if isinstance(pitch, Form):
        return tuple(_note_name(each, remarks) for each in pitch)
    return (_note_name(pitch, remarks),)


def _note_name(datum: Datum, remarks: Remarks) -> str:
    """Return the name of the pitch that is heard, which for Cb and B# is not the one written."""
    name = datum.capitalize() if isinstance(datum, str) else ""
    if name in _PLAIN_NAMES:
        return name
    if not names.NOTE_NAME.fullmatch(name) or not 0 <= names.midi_number(name) <= 127:
        raise remarks.error(
            f'{shown(datum)} is not a pitch. Write one from "C0" to "G9", such as "F#3" or "Bb5".'
        )
    if names.has_double_accidental(name) or not name[-2:].lstrip("#bABCDEFG").isdigit():
        remarks.add(f"DM refuses the pitch {name}", "Here it is played as written.")
    elif names.crosses_octave(name):
        remarks.add(
            f"DM plays {name} an octave off",
            "So does gttm2dm; write B for Cb and C for B#, in the octave that you mean.",
        )
        return names.plain_note(min(12 * (int(name[-1]) + 1) + names.pitch_class(name), 127))
    return names.safe_note(name)


_PLAIN_NAMES = frozenset(
    f"{letter}{accidental}{octave}"
    for letter in "ABCDEFG"
    for accidental in ("", "#", "b")
    for octave in range(9)
    if not names.crosses_octave(letter + accidental)
)


def _length(note: Form, properties: dict[str, Datum], remarks: Remarks) -> Fraction:
    length = _plain_length(note)
    if length is None:
        raise remarks.error(
            f"{shown(note)} has no usable length. Write whole notes as a ratio, such as 1/4 or 3/8."
        )
    if "dot" in properties:
        dots = properties["dot"]
        if not isinstance(dots, int) or dots not in _DOTS:
            raise remarks.error(f"dot is {shown(dots)}. Write dot 1, dot 2, or a plain ratio.")
        length *= _DOTS[dots]
    if "tuple" in properties:
        length *= _tuplet(properties["tuple"], remarks)
    if not length:
        remarks.add(
            "a segment has no length",
            "In DM such a note hangs; here it is played as briefly as possible.",
        )
    return length


def _plain_length(note: Form) -> Fraction | None:
    if len(note) == 2 and type(note[1]) is Fraction and note[1].numerator > 0:
        return note[1]
    match note[1:]:
        case [Symbol("."), int(denominator)] if denominator > 0:
            return Fraction(1, denominator)
    parts = [part for part in note[1:] if isinstance(part, int | Fraction) and part >= 0]
    return Fraction(sum(parts)) if len(parts) == len(note) - 1 else None


def _tuplet(datum: Datum, remarks: Remarks) -> Fraction:
    match datum:
        case int() if datum in _TUPLETS:
            return _TUPLETS[datum]
        case [int(time), Symbol("."), int(notes)] if time > 0 and notes > 0:
            return Fraction(time, notes)
    raise remarks.error(
        f"tuple is {shown(datum)}. Write tuple 3, tuple 5, a pair such as tuple (4 . 7), or a "
        "plain ratio as the length."
    )


def _bar(datum: Datum) -> int:
    return datum if isinstance(datum, int) else 0  # To the rules, any value marks a bar.


def _meter(datum: Datum) -> tuple[int, int] | None:
    match datum:
        case [int(count), int(unit)] if 0 < count <= 1024 and 0 < unit <= 1024:
            return count, unit
    return None


def _mm(datum: Datum) -> float | None:
    mm = as_number(datum)
    return mm if mm is not None and _MM_RANGE[0] <= mm <= _MM_RANGE[1] else None


def _tone(datum: Datum) -> str | None:
    name = datum.capitalize() if isinstance(datum, str) else ""
    return names.safe_tone(name) if names.TONE_NAME.fullmatch(name) else None


def _modus(datum: Datum) -> str | None:
    return datum.lower() if isinstance(datum, str) else None


def _chord(datum: Datum) -> tuple[str, ...] | None:
    if isinstance(datum, Form):
        tones = tuple(filter(None, map(_tone, datum)))
        return tones if len(tones) == len(datum) else None
    named = _CHORD_NAME.fullmatch(datum.capitalize()) if isinstance(datum, str) else None
    if named is None:
        return None
    root, kind = named[1], {"": "maj", "m": "min"}.get(named[2], named[2])
    above = (names.plain_tone(names.pitch_class(root) + step) for step in names.TRIADS[kind][1:])
    return (root, *above)


def _levels(datum: Datum) -> tuple[int, ...] | None:
    if not isinstance(datum, Form):
        return None
    levels = tuple(level for level in datum if isinstance(level, int))
    return levels if len(levels) == len(datum) else None


def _dynamic(datum: Datum) -> str | None:
    name = datum.lower() if isinstance(datum, str) else ""
    return name if name in names.DYNAMICS_DB else None


def _pedal(datum: Datum) -> bool:
    return datum != 0


# For each property: its field in `Segment`, its converter, and what to write if that gives None.
_FIELDS: dict[str, tuple[str, Callable[[Datum], object], str]] = {
    "tie": ("tie", is_true, "tie t"),
    "bar": ("bar", _bar, "its number"),
    "meter": ("meter", _meter, "two whole numbers in brackets, such as (3 4)"),
    "mm": ("mm", _mm, "a tempo above 0, such as 96"),
    "key": ("key", _tone, 'a note name without an octave, such as "Eb"'),
    "modus": ("modus", _modus, '"maj" or "min"'),
    "q": ("chord", _chord, 'a triad such as "Am", or a list such as ("G" "B" "D" "F")'),
    "phrase-start": ("phrase_start", _levels, "a list of levels, such as (1) or (4 5)"),
    "phrase-end": ("phrase_end", _levels, "a list of levels, such as (1) or (4 5)"),
    "dyn": ("dyn", _dynamic, f"one of {' '.join(names.DYNAMICS_DB)}"),
    "accent": ("accent", as_number, "a number, in units of 4 dB"),
    "pedal": ("pedal", _pedal, "1 or 0"),
}
