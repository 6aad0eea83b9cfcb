"""A quantised MIDI file as a score. Each channel of each track is a part."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from gttm2dm.common.errors import InputError
from gttm2dm.score.marks import Dynamic, Tempo
from gttm2dm.score.model import DRUM_CHANNEL, Part
from gttm2dm.score.readers.grid import add_bars
from gttm2dm.score.readers.midi.events import Events, read_events
from gttm2dm.score.readers.midi.quantise import Struck, position, share_on_grid, struck_notes
from gttm2dm.score.readers.midi.voices import read_velocities, separate_voices
from gttm2dm.score.spelling import Interval, Spelling, spell
from gttm2dm.score.written import (
    ZERO,
    NoteCounter,
    ProgramChange,
    SpanEnd,
    WrittenMark,
    WrittenNote,
    WrittenScore,
)

_LEAST_SHARE_ON_GRID = 0.6
_PEDAL_DOWN = 64

_Settings = Sequence[tuple[Fraction, int, Any]]


def read_midi(data: bytes, source: str) -> WrittenScore:
    """Return the score in a MIDI file whose notes lie on its beats."""
    events = read_events(data, source)
    _refuse_playing(events, source)
    per_quarter = events.ticks_per_quarter
    parts = {key: struck_notes(events.keys[key], per_quarter) for key in sorted(events.keys)}
    settings = [(position(tick, per_quarter), track, what) for tick, track, what in events.settings]
    meters = {
        at: (message.numerator, message.denominator)
        for at, _, message in settings
        if message.type == "time_signature" and message.numerator and message.denominator <= 128
    }
    has_conductor = all(track for track, _ in parts)
    score = WrittenScore(source, events.track_names.get(0, "") if has_conductor else "")
    length = max((note.end for notes in parts.values() for note in notes), default=ZERO)
    starts = add_bars(score, meters, length)
    keys = _read_keys(score, starts, settings)
    marks: list[WrittenMark] = [
        Tempo(at, round(60_000_000 / message.tempo, 3))
        for at, _, message in settings
        if message.type == "set_tempo" and message.tempo
    ]
    is_level = len({note.velocity for notes in parts.values() for note in notes}) == 1
    for part, ((track, channel), notes) in enumerate(parts.items()):
        score.parts.append(Part(f"P{part + 1}", events.track_names.get(track, "")))
        dynamics, accents = ({}, set()) if is_level else read_velocities(notes)
        marks += [Dynamic(at, name, part) for at, name in dynamics.items()]
        marks += _channel_marks(settings, track, channel, part)
        _add_notes(score, starts, keys, notes, accents, drums=channel == DRUM_CHANNEL)
    for mark in reversed(marks):  # Of several tempos at one tick the last holds, so it goes first.
        index = bisect_right(starts, mark.onset_quarters) - 1
        offset = mark.onset_quarters - starts[index]
        score.bars[index].marks.append(replace(mark, onset_quarters=offset))
    return score


def _refuse_playing(events: Events, source: str) -> None:
    ticks = [key.on_tick for keys in events.keys.values() for key in keys]
    share = share_on_grid(ticks, events.ticks_per_quarter)
    if ticks and share < _LEAST_SHARE_ON_GRID:
        raise InputError(
            f"{source}: only {share:.0%} of the notes lie on a beat or a division of one, so this "
            "is a performance and not a score. Quantise it in a sequencer, or find its phrases "
            "with `gttm2dm segment`."
        )


def _read_keys(score: WrittenScore, starts: Sequence[Fraction], settings: _Settings) -> list[int]:
    """Set the key signatures, and return the one in force in each bar."""
    for at, _, message in settings:
        if message.type == "key_signature":
            name, minor = message.key, message.key.endswith("m")
            tonic = Spelling.of(name[0], name.count("#") - name.count("b"), 0)
            fifths = Interval(tonic.degree, tonic.pitch - 12).fifths - 3 * minor
            score.bars[bisect_right(starts, at) - 1].key = fifths, "minor" if minor else "major"
    keys = [0]
    for bar in score.bars:
        keys.append(bar.key[0] if bar.key else keys[-1])
    return keys[1:]


def _channel_marks(
    settings: _Settings, track: int, channel: int, part: int
) -> Iterator[WrittenMark]:
    """A pedal acts on its whole channel. So does a program, unless the track has its own."""
    own = [each for each in settings if getattr(each[2], "channel", None) == channel]
    programs = [each for each in own if each[2].type == "program_change"]
    programs = [each for each in programs if each[1] == track] or programs
    for at, program in {at: message.program for at, _, message in programs}.items():
        yield ProgramChange(at, program, part)
    is_down = False
    for at, _, message in own:
        if message.type == "control_change" and is_down != (message.value >= _PEDAL_DOWN):
            is_down = not is_down
            yield SpanEnd(at, "pedal", is_down, part)


def _add_notes(
    score: WrittenScore,
    starts: Sequence[Fraction],
    keys: Sequence[int],
    notes: Sequence[Struck],
    accents: set[Fraction],
    *,
    drums: bool,
) -> None:
    counters: dict[int, NoteCounter] = {}
    for note, voice in zip(notes, separate_voices(notes), strict=True):
        index = bisect_right(starts, note.onset) - 1
        score.bars[index].notes.append(
            WrittenNote(
                note.onset - starts[index], note.end - note.onset, spell(note.pitch, keys[index]),
                len(score.parts) - 1, 1, voice, *counters.setdefault(index, NoteCounter()).count(),
                articulations=frozenset({"accent"} if note.onset in accents else ()),
                unpitched=drums,
            )
        )  # fmt: skip
