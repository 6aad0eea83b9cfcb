"""What ``<attributes>`` sets for a part: divisions, meter, key, clefs and transposition."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from gttm2dm.common.safe_xml import Element
from gttm2dm.score.readers.musicxml.values import (
    BadValueError,
    child_number,
    keyword,
    number,
    staff_number,
    text_of,
    whole_numbers,
)
from gttm2dm.score.spelling import LETTERS, Interval, KeyAlters, key_alters
from gttm2dm.score.written import WrittenBar

_ALL_STAVES = 0
_MODES: dict[str, Literal["major", "minor"]] = {
    "major": "major", "ionian": "major", "minor": "minor", "aeolian": "minor",
}  # fmt: skip


@dataclass(slots=True)
class Attributes:
    """The settings in force. Keys and transpositions are by staff."""

    divisions: Fraction = Fraction(1)
    meter: tuple[int, int] = (4, 4)
    repeated_bars: int = 0
    """How many bars a bar-repeat sign stands for, while one is in force."""
    percussion_staves: set[int] = field(default_factory=set)
    tablature_staves: set[int] = field(default_factory=set)
    _doublings: dict[int, int] = field(default_factory=lambda: {_ALL_STAVES: 0})
    _keyed: WrittenBar | None = None
    """The latest bar whose key this part has set."""
    _keys: dict[int, KeyAlters] = field(default_factory=lambda: {_ALL_STAVES: key_alters(0)})
    _intervals: dict[int, Interval] = field(default_factory=lambda: {_ALL_STAVES: Interval()})

    def key(self, staff: int) -> KeyAlters:
        return self._keys.get(staff) or self._keys[_ALL_STAVES]

    def transposition(self, staff: int) -> Interval:
        return self._intervals.get(staff) or self._intervals[_ALL_STAVES]

    def doubling(self, staff: int) -> int:
        """Return the octave in which each note sounds too: 1 above, -1 below, or 0 for none."""
        return self._doublings.get(staff, self._doublings[_ALL_STAVES])

    def update(self, element: Element, bar: WrittenBar) -> None:
        """Take over what an element sets. The first part to give a meter or key sets the bar's."""
        if (divisions := element.find("divisions")) is not None:
            self.divisions = number(divisions, 0, 10**12)
            if not self.divisions:
                raise BadValueError(divisions, "a number above 0")
        for time in element.iterfind("time"):
            if meter := _meter(time):
                self.meter, bar.meter = meter, bar.meter or meter
        for clef in element.iterfind("clef"):
            staff, shape = _staff(clef) or 1, text_of(clef.find("sign")).lower()
            for name, staves in (
                ("percussion", self.percussion_staves),
                ("tab", self.tablature_staves),
            ):
                staves.discard(staff)
                if shape == name:
                    staves.add(staff)
        before = self.transposition(1)
        for transpose in element.iterfind("transpose"):
            if not _staff(transpose):
                self._intervals.clear()
                self._doublings.clear()
            self._doublings[_staff(transpose)] = _doubling(transpose)
            self._intervals[_staff(transpose)] = _interval(transpose)
        if self._keyed is bar and bar.key:  # The transposition may come after the key.
            bar.key = bar.key[0] + self.transposition(1).fifths - before.fifths, bar.key[1]
        for key in element.iterfind("key"):
            self._set_key(key, bar)
        for sign in element.iterfind("measure-style/measure-repeat"):
            count = next(iter(whole_numbers(text_of(sign))), 1)
            self.repeated_bars = count if keyword(sign, "type") == "start" else 0

    def _set_key(self, key: Element, bar: WrittenBar) -> None:
        fifths = child_number(key, "fifths", -20, 20)
        alters = list(key_alters(fifths))
        for step, alter in zip(key.iterfind("key-step"), key.iterfind("key-alter"), strict=False):
            if (letter := text_of(step).upper()) in tuple(LETTERS):
                alters[LETTERS.index(letter)] = round(number(alter, -3, 3))
        if not _staff(key):
            self._keys.clear()
        self._keys[_staff(key)] = tuple(alters)
        if bar.key is None and not self.percussion_staves:
            sounding = fifths + self.transposition(_staff(key) or 1).fifths
            self._keyed = bar
            bar.key = sounding, _MODES.get(text_of(key.find("mode")).lower())


def _staff(element: Element) -> int:
    return staff_number(element.get("number"))


def _interval(transpose: Element) -> Interval:
    semitones = child_number(transpose, "chromatic", -60, 60)
    degrees = child_number(transpose, "diatonic", -40, 40) or round(semitones * 7 / 12)
    octaves = child_number(transpose, "octave-change", -5, 5)
    return Interval(degrees + 7 * octaves, semitones + 12 * octaves)


def _doubling(transpose: Element) -> int:
    double = transpose.find("double")
    return 0 if double is None else 1 if keyword(double, "above") == "yes" else -1


def _meter(time: Element) -> tuple[int, int] | None:
    """Return a time signature, with ``3+2/8`` and ``2/4+3/8`` added up."""
    terms = []
    for beats, beat_type in zip(time.iterfind("beats"), time.iterfind("beat-type"), strict=False):
        count, units = sum(whole_numbers(text_of(beats))), whole_numbers(text_of(beat_type))
        if not 0 < count <= 10_000:
            raise BadValueError(beats, "the number of beats in a bar")
        if len(units) != 1 or not 0 < units[0] <= 1024:
            raise BadValueError(beat_type, "the lower number of the time signature")
        terms.append((count, units[0]))
    unit = math.lcm(*(unit for _, unit in terms))
    return (sum(count * unit // each for count, each in terms), unit) if terms else None
