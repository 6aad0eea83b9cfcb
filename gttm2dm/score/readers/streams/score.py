"""A music21 stream: its parts, its bars and its repeat signs."""

from fractions import Fraction
from typing import Any

from music21 import bar as barlines
from music21 import instrument, layout, meter, spanner, stream

from gttm2dm.common.errors import InputError
from gttm2dm.score.instruments import program_named
from gttm2dm.score.marks import Fermata
from gttm2dm.score.model import Part
from gttm2dm.score.playing.division import divide_at_inner_barlines
from gttm2dm.score.playing.repeats import ending_passes
from gttm2dm.score.readers.grid import add_bars
from gttm2dm.score.readers.streams.spanners import read_spanners
from gttm2dm.score.readers.streams.staff import AnyStream, Places, StaffReader, contents
from gttm2dm.score.readers.tunes import Tune, choose_tune
from gttm2dm.score.size import check_size
from gttm2dm.score.written import ZERO, NoteCounter, WrittenBar, WrittenScore


def read_stream(music: Any, source: str, tune: int | str | None) -> WrittenScore:
    """Return the score in a stream of any kind, with or without bars. The stream is unchanged."""
    if not isinstance(music, stream.Stream):
        raise InputError(
            f"a score cannot be read from a {type(music).__name__}. "
            "Give the path of a file, or a music21 stream."
        )
    pieces = list(music.scores) if isinstance(music, stream.Opus) else [music]
    tunes = [Tune(number, _title(piece), piece) for number, piece in enumerate(pieces, 1)]
    music = choose_tune(tunes, tune, source)
    composer = music.metadata.composer if music.metadata else None
    score = WrittenScore(source, _title(music), composer or "")
    staves = list(music.getElementsByClass(stream.Part)) or [music]
    places = Places(_read_bars(score, music, staves))
    for index, group in enumerate(_parts(music, staves)):
        score.parts.append(_part(group[0], index))
        counters = [NoteCounter() for _ in score.bars]
        for number, staff in enumerate(group, 1):
            sounding = staff.atSoundingPitch if staff.atSoundingPitch != "unknown" else None
            transposes = (music.atSoundingPitch if sounding is None else sounding) is False
            reader = StaffReader(score, places, counters, index, number, transposes=transposes)
            reader.read(staff, above=music if not index and number == 1 else None)
    read_spanners(music, score, places)
    divide_at_inner_barlines(score)
    return score


def _title(music: AnyStream) -> str:
    return (music.metadata.bestTitle or "") if music.metadata else ""


def _parts(music: AnyStream, staves: list[AnyStream]) -> list[list[AnyStream]]:
    """Gather the staves that one player reads."""
    groups = {
        id(staff): id(group)
        for group in sorted(music.getElementsByClass(layout.StaffGroup), key=len, reverse=True)
        if group.symbol == "brace" or all(isinstance(each, stream.PartStaff) for each in group)
        for staff in group
    }
    parts: dict[tuple[int, int], list[AnyStream]] = {}
    for staff in staves:
        group = groups.get(id(staff), 0 if isinstance(staff, stream.PartStaff) else id(staff))
        program = 0 if isinstance(staff, stream.PartStaff) else _part(staff, 0).program
        parts.setdefault((group, program), []).append(staff)
    return list(parts.values())


def _part(staff: AnyStream, index: int) -> Part:
    first = staff.recurse().getElementsByClass(instrument.Instrument).first()
    name = getattr(staff, "partName", None) or (first.bestName() if first else "") or ""
    program = first.midiProgram if first else None
    if program is None:
        program = program_named(name, (first.instrumentName or "") if first else "")
    return Part(f"P{index + 1}", " ".join(name.split()), program)


def _read_bars(score: WrittenScore, music: AnyStream, staves: list[AnyStream]) -> list[Fraction]:
    """Make the bars, and return where each starts in the stream."""
    measures = [list(staff.getElementsByClass(stream.Measure)) for staff in staves]
    if not any(measures):
        meters = {
            offset: (element.numerator, element.denominator)
            for offset, element, _ in contents(music)
            if isinstance(element, meter.TimeSignature)
        }
        return add_bars(score, meters, Fraction(music.highestTime))
    longest = max(measures, key=len)
    check_size(score.source, bars=len(longest))
    for index, measure in enumerate(longest):
        number = measure.number if longest[0].number or longest[-1].number else index + 1
        score.bars.append(WrittenBar(f"{number}{measure.numberSuffix or ''}"))
    index_of = {id(each): index for staff in measures for index, each in enumerate(staff)}
    for staff in measures:
        for index, measure in enumerate(staff):
            _read_barlines(score.bars, index, measure)
    for bracket in music.recurse().getElementsByClass(spanner.RepeatBracket):
        if under := [index_of[id(each)] for each in bracket if id(each) in index_of]:
            score.bars[min(under)].ending = ending_passes(str(bracket.number))
            score.bars[max(under)].stops_ending = True
    return [Fraction(measure.offset) for measure in longest]


def _read_barlines(bars: list[WrittenBar], index: int, measure: stream.Measure) -> None:
    """A barline belongs to the bars on both of its sides, whichever holds it."""
    for line in measure.getElementsByClass(barlines.Barline):
        after = index if line is measure.leftBarline else index + 1
        offset = Fraction(measure.highestTime) if after > index else ZERO
        closed, opened = (bars[i] if 0 <= i < len(bars) else None for i in (after - 1, after))
        is_double = line.type in ("double", "final", "heavy-light", "heavy-heavy")
        if line is not measure.rightBarline and 0 < line.offset < offset:
            offset, closed, opened = Fraction(line.offset), None, None
            if is_double or isinstance(line, barlines.Repeat):
                closed = opened = bars[index].inner_barlines.setdefault(offset, WrittenBar(""))
        if isinstance(line, barlines.Repeat) and line.direction == "start":
            if opened:
                opened.starts_repeat = True
        elif isinstance(line, barlines.Repeat) and closed:
            closed.repeat_times = 2 if line.times is None else line.times
        elif closed and is_double:
            closed.double_barline = True
        if line.pause is not None:
            bars[index].marks.append(Fermata(offset, offset))
