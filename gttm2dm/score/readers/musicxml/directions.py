"""The directions and sounds of MusicXML: words, dynamics, hairpins, pedal, tempo and jumps."""

from collections.abc import Iterator
from fractions import Fraction

from gttm2dm.common.safe_xml import Element
from gttm2dm.score.marks import Dynamic, Tempo, Words
from gttm2dm.score.playing.dynamics import dynamic_of_velocity
from gttm2dm.score.playing.tempo_words import beats_per_minute
from gttm2dm.score.readers.musicxml.instruments import midi_number
from gttm2dm.score.readers.musicxml.values import (
    keyword,
    note_value,
    optional_number,
    staff_number,
    text_of,
)
from gttm2dm.score.written import (
    ProgramChange,
    Signpost,
    SignpostKind,
    SpanEnd,
    TempoRatio,
    WrittenMark,
)

_FORTE_VELOCITY = 90
"""What MusicXML's dynamics are a percentage of."""

_NIENTE = "pppp"
_SIGNPOSTS: dict[str, SignpostKind] = {
    "segno": "segno", "coda": "coda", "tocoda": "to-coda", "fine": "fine", "dacapo": "da-capo",
    "dalsegno": "dal-segno",
}  # fmt: skip
_SYMBOLS = {
    "segno": "\U0001d10b", "coda": "\U0001d10c", "metNoteWhole": "\ueca2",
    "metNoteHalfUp": "\ueca3", "metNoteQuarterUp": "\u2669", "metNote8thUp": "\u266a",
    "metAugmentationDot": ".",
}  # fmt: skip
_PEDAL_STARTS = {
    "start": True, "change": True, "resume": True, "stop": False, "discontinue": False,
}  # fmt: skip
_PEDAL_WORDS = {"ped": True, "ped.": True, "\ue650": True, "*": False, "\ue655": False}


def read_direction(
    direction: Element, anchor: Fraction, shown: Fraction, part: int
) -> list[WrittenMark]:
    """Return the marks of a direction that is attached at `anchor` and printed at `shown`.

    A line starts and stops where it is printed. Other marks take effect at their note, unless
    their offset says that it sounds.
    """
    offset = direction.find("offset")
    onset = shown if offset is not None and keyword(offset, "sound") == "yes" else anchor
    staff = staff_number(direction.findtext("staff")) or None
    sounds = [m for sound in direction.iterfind("sound") for m in read_sound(sound, onset, part)]
    marks: list[WrittenMark] = []
    text = ""
    for sign in direction.iterfind("direction-type/*"):
        if sign.tag == "words" or (sign.tag == "rehearsal" and len(text_of(sign)) > 2):
            text += f" {sign.text or ''}"
        elif sign.tag == "symbol":
            text += f" {_SYMBOLS.get(text_of(sign), '')}"
        elif sign.tag == "dynamics":
            marks += read_dynamics(sign, onset, part, staff)
        elif sign.tag == "metronome":
            marks += _metronome(sign, onset)
        elif sign.tag in ("segno", "coda"):
            marks.append(Signpost(onset, _SIGNPOSTS[sign.tag]))
        else:
            marks += _line_end(sign, onset, shown, part, staff or 1)
    if (text := " ".join(text.split())).lower() in _PEDAL_WORDS:
        marks.append(SpanEnd(onset, "pedal", _PEDAL_WORDS[text.lower()], part))
    elif text:
        marks.append(Words(onset, text, part))
    return _combined(marks, sounds)


def read_dynamics(
    dynamics: Element, onset: Fraction, part: int, staff: int | None
) -> Iterator[WrittenMark]:
    """Yield the marks in ``<dynamics>``. Those that it spells out freely count as words."""
    for sign in dynamics:
        if sign.tag != "other-dynamics":
            yield Dynamic(onset, _NIENTE if sign.tag == "n" else sign.tag, part, staff)
        elif text_of(sign):
            yield Words(onset, text_of(sign), part)


def read_sound(sound: Element, onset: Fraction, part: int) -> Iterator[WrittenMark]:
    """Yield the marks in ``<sound>``."""
    if tempo := optional_number(sound.get("tempo")):
        yield Tempo(onset, float(tempo))
    if percent := optional_number(sound.get("dynamics")):
        yield Dynamic(onset, dynamic_of_velocity(float(percent) * _FORTE_VELOCITY / 100), part)
    if pedal := keyword(sound, "damper-pedal"):
        yield SpanEnd(onset, "pedal", pedal not in ("no", "0"), part)
    if pizzicato := keyword(sound, "pizzicato"):
        yield Words(onset, "pizz." if pizzicato == "yes" else "arco", part)
    for attribute, kind in _SIGNPOSTS.items():
        if (label := keyword(sound, attribute)) not in ("", "no"):
            yield Signpost(onset, kind, label)
    for settings in sound.iterfind("midi-instrument"):
        if (program := midi_number(settings, "midi-program")) is not None:
            yield ProgramChange(onset, program, part)


def _combined(printed: list[WrittenMark], sounds: list[WrittenMark]) -> list[WrittenMark]:
    """A sound's tempo and jumps overrule the signs; what else it says only stands in."""
    if any(isinstance(mark, Signpost) for mark in sounds):
        printed = [mark for mark in printed if not isinstance(mark, Signpost)]
    shown = {type(mark) for mark in printed} & {Dynamic, SpanEnd, Words}
    return [mark for mark in sounds if type(mark) not in shown] + printed


def _line_end(
    sign: Element, onset: Fraction, shown: Fraction, part: int, staff: int
) -> Iterator[SpanEnd | Dynamic]:
    kind, label = keyword(sign, "type"), sign.get("number", "1")
    if sign.tag == "wedge" and kind in ("crescendo", "diminuendo", "stop"):
        yield SpanEnd(shown, "hairpin", kind != "stop", part, label, staff, kind == "crescendo")
        if keyword(sign, "niente") == "yes" and kind != "diminuendo":
            yield Dynamic(shown, _NIENTE, part, staff)
    elif sign.tag == "pedal" and kind in _PEDAL_STARTS:
        yield SpanEnd(shown, "pedal", _PEDAL_STARTS[kind], part, label)
    elif sign.tag == "pedal" and kind == "sostenuto":
        yield SpanEnd(shown, "sostenuto", True, part, label)
    elif sign.tag in ("dashes", "bracket") and kind in ("start", "stop"):
        position = onset if kind == "start" else shown  # It starts with its words.
        yield SpanEnd(position, "dashes", kind == "start", part, sign.tag + label, staff)


def _metronome(metronome: Element, onset: Fraction) -> Iterator[Tempo | TempoRatio]:
    units: list[Fraction] = []
    for unit in metronome.iter("beat-unit", "metronome-type"):
        following = (sibling.tag for sibling in unit.itersiblings())
        dots = next((i for i, tag in enumerate([*following, ""]) if not tag.endswith("-dot")), 0)
        value = note_value(text_of(unit), dots) or Fraction(1)
        parent = unit.getparent()
        if units and parent is not None and parent.tag == "beat-unit-tied":
            units[-1] += value
        else:
            units.append(value)
    if units and (beats := beats_per_minute(metronome.findtext("per-minute") or "")):
        yield Tempo(onset, beats * float(units[0]))
    elif len(units) == 2:
        yield TempoRatio(onset, float(units[1] / units[0]))
