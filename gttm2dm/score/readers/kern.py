"""Humdrum's kern, read by converter21.

That skips expansion lists, changes of instrument and many tempos, so those are read here.
"""

import re
from bisect import bisect_left, bisect_right
from fractions import Fraction
from typing import Any

from gttm2dm.common.errors import InputError, warn
from gttm2dm.score.instruments import program_named
from gttm2dm.score.marks import Tempo, Words
from gttm2dm.score.playing.bars import page_bars
from gttm2dm.score.playing.division import divide_by_meter
from gttm2dm.score.playing.tempo_words import beats_per_minute
from gttm2dm.score.readers.chords import GLISSANDO
from gttm2dm.score.readers.kern_lines import Lines, kern_lines
from gttm2dm.score.readers.library import converting
from gttm2dm.score.written import WrittenScore

# Kern holds sounding pitches. These say only how to print them.
_PRINTING = re.compile(r"(?<![^\t])\*(ITrd[^\t]*|X?(8|15)(va|ba|ma))(?![^\t])")
_ABSURD_LENGTH = re.compile(r"[0-9]{6}|%[0-9]{4}|(?<![0-9])0{4}|\.{9}")


def read_kern(data: bytes, source: str, tune: int | str | None) -> WrittenScore:
    """Return one piece of a Humdrum file."""
    lines = kern_lines(data, source, tune)
    unbarred = _is_unbarred(lines)
    numbered = _with_barlines_at_sections(lines, at_meters=unbarred)
    with converting(source, "kern"):
        from converter21.humdrum import HumdrumFile

        from gttm2dm.score.readers.streams.score import read_stream

        humdrum = HumdrumFile()
        humdrum.readString("\n".join(_simplified(line) for _, line in numbered))
        if not humdrum.isValid:
            raise ValueError(humdrum.parseError)
        _check_notes(humdrum, [number for number, _ in numbered], source)
        stream = humdrum.createMusic21Stream()
        _add_instrument_changes(stream, humdrum)
    score = read_stream(stream, source, None)
    if slide := _first_glissando(humdrum):
        warn(f"{source}:{numbered[slide - 1][0]}: {GLISSANDO}")
    if unbarred:
        divide_by_meter(score)
    if score.bars:
        tokens = _interpretations(humdrum)
        bar_starts = [Fraction(0), *(bar.end_quarters for bar in page_bars(score))]
        _add_tempos(score, tokens, bar_starts)
        _follow_expansion_list(score, tokens, bar_starts)
    return score


def _simplified(line: str) -> str:
    if line.startswith(("*", "!", "=")):
        return _PRINTING.sub("*", line)
    # A groupetto note, Q, takes no time unless something else starts with it.
    takes_time = any(re.search("[0-9]", t) and not re.search("[qQ]", t) for t in line.split("\t"))
    return line if takes_time else line.replace("Q", "qq")


def _is_unbarred(lines: Lines) -> bool:
    """Tell whether no barline stands between the first note and the last."""
    kinds = "".join("=" if line[0] == "=" else "n" for _, line in lines if line[0] not in "*!")
    return "=" not in kinds.strip("=")


def _with_barlines_at_sections(lines: Lines, *, at_meters: bool) -> Lines:
    """Put an invisible barline where a section, or else a meter, starts within a bar."""
    result: Lines = []
    in_bar = section_starts = False
    for number, line in lines:
        if line.startswith("="):
            in_bar = section_starts = False
        elif line.startswith("*>") and "[" not in line:
            section_starts = in_bar
        elif at_meters and in_bar and re.match(r"\*M[0-9]", line):
            result.append((number, _invisible_barline(line)))
            in_bar = section_starts = False
        elif not line.startswith(("*", "!")):
            if section_starts:
                result.append((number, _invisible_barline(line)))
            in_bar, section_starts = True, False
        result.append((number, line))
    return result


def _invisible_barline(line: str) -> str:
    return "\t".join(["=-"] * (line.count("\t") + 1))


def _add_instrument_changes(stream: Any, humdrum: Any) -> None:
    """Put in each ``*I`` code after the start. The staves are the spines from right to left."""
    from music21.instrument import Instrument

    tracks = [start.track for start in humdrum.kernSpineStartList()]
    staves = dict(zip(reversed(tracks), stream.parts, strict=False))
    for line in humdrum.lines():
        for token in line.tokens() if line.isInterpretation and line.durationFromStart else ():
            if token.isInstrumentCode and (staff := staves.get(token.track)) is not None:
                if staff.recurse().getElementsByClass(Instrument).first() is None:
                    staff.insert(0, Instrument())
                name = humdrum.getInstrumentNameFromCode(token.instrumentCode, None)
                change = Instrument()
                change.midiProgram = program_named(re.sub(r"\B(?=[A-Z])", " ", name))
                staff.insert(line.durationFromStart, change)


def _check_notes(humdrum: Any, line_numbers: list[int], source: str) -> None:
    """Refuse what converter21 would pass over in silence."""
    for line, number in zip(humdrum.lines(), line_numbers, strict=False):
        for token in line.tokens() if line.isData else ():
            if not token.isKern or token.text == ".":
                continue
            if not re.search(r"[a-gA-GrR]", token.text) or _ABSURD_LENGTH.search(token.text):
                raise InputError(
                    f"{source}:{number}: {token.text[:40]!r} is not a note or a rest. "
                    "Write a duration and a pitch, such as 4c#."
                )


def _first_glissando(humdrum: Any) -> int | None:
    """Return the number, from 1, of the first line on which one starts."""
    for number, line in enumerate(humdrum.lines(), 1):
        if (
            line.isData
            and "H" in line.text
            and any(t.isKern and "H" in t.text for t in line.tokens())
        ):
            return number
    return None


def _interpretations(humdrum: Any) -> list[tuple[Fraction, str]]:
    """Return the tokens that start with a star, each with its position in quarters."""
    return [
        (Fraction(line.durationFromStart), token.text)
        for line in humdrum.lines()
        if line.isInterpretation
        for token in line.tokens()
    ]


def _add_tempos(
    score: WrittenScore, tokens: list[tuple[Fraction, str]], bar_starts: list[Fraction]
) -> None:
    for position, text in dict.fromkeys(tokens):
        if text.startswith("*MM") and position < bar_starts[-1]:
            index = bisect_right(bar_starts, position) - 1
            offset, number = position - bar_starts[index], beats_per_minute(text)
            mark = Tempo(offset, number) if number else Words(offset, text[3:].strip("[]"))
            score.bars[index].marks.insert(0, mark)


def _follow_expansion_list(
    score: WrittenScore, tokens: list[tuple[Fraction, str]], bar_starts: list[Fraction]
) -> None:
    lists = (text[3:-1] for _, text in tokens if text.startswith("*>[") and text.endswith("]"))
    names = [name.strip() for name in next(lists, "").split(",") if name.strip()]
    starts = {"": Fraction(0)}
    for position, text in tokens:
        if text.startswith("*>") and "[" not in text:
            starts.setdefault(text[2:].strip(), position)
    if not set(names) <= set(starts):
        warn(
            f"{score.source}: the expansion list names a section that is not there, so the repeat "
            "signs are followed instead. Check its labels."
        )
    elif names:
        score.play_sections({n: bisect_left(bar_starts, at) for n, at in starts.items()}, names)
        score.sections_list_repeats = True
