"""The instruments of MusicXML's part list."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction

from gttm2dm.common.safe_xml import Element
from gttm2dm.score.instruments import program_named
from gttm2dm.score.model import Part
from gttm2dm.score.readers.musicxml.values import optional_number, text_of
from gttm2dm.score.written import ProgramChange


@dataclass(frozen=True, slots=True)
class Instrument:
    """One of a part's instruments, or one drum of a set."""

    names: tuple[str, ...] = ()
    program: int = 0
    drum_key: int | None = None
    on_drum_channel: bool = False


def read_instruments(part_id: str, entry: Element | None) -> tuple[Part, dict[str, Instrument]]:
    """Return a part and its instruments by id, of which there is at least one."""
    if entry is None:
        return Part(part_id, ""), {"": Instrument()}
    name = " ".join(text_of(entry.find("part-name")).split())
    names = {
        each.get("id", ""): (
            text_of(each.find("instrument-sound")),
            text_of(each.find("instrument-name")),
            name,
        )
        for each in entry.iterfind("score-instrument")
    }
    settings = {each.get("id", ""): each for each in entry.iterfind("midi-instrument")}
    instruments = {
        key: _instrument(names.get(key, (name,)), settings.get(key))
        for key in {**settings, **names} or [""]
    }
    return Part(part_id, name, next(iter(instruments.values())).program), instruments


def changed_program(
    change: Element, instruments: Mapping[str, Instrument], onset: Fraction, part: int
) -> Iterator[ProgramChange]:
    """Yield what an ``<instrument-change>`` changes to: its own sound, or a listed instrument."""
    if sound := text_of(change.find("instrument-sound")):
        yield ProgramChange(onset, program_named(sound), part)
    elif listed := instruments.get(change.get("id", "")):
        yield ProgramChange(onset, listed.program, part)


def midi_number(settings: Element | None, tag: str) -> int | None:
    """Return a program, key or channel counted from 0, which MusicXML counts from 1."""
    value = None if settings is None else optional_number(settings.findtext(tag))
    return int(value) - 1 if value and 1 <= value <= 128 else None


def _instrument(names: tuple[str, ...], settings: Element | None) -> Instrument:
    program = midi_number(settings, "midi-program")
    return Instrument(
        names,
        program_named(*names) if program is None else program,
        midi_number(settings, "midi-unpitched"),
        midi_number(settings, "midi-channel") == 9,
    )
