"""Humdrum's kern, read by converter21.

That skips expansion lists and many tempos, so those are read here.
"""

import re
from bisect import bisect_left, bisect_right
from fractions import Fraction
from typing import Any

from gttm2dm.common.errors import InputError, warn
from gttm2dm.score.marks import Tempo, Words
from gttm2dm.score.playing.bars import page_bars
from gttm2dm.score.playing.tempo_words import beats_per_minute
from gttm2dm.score.readers.kern_lines import Lines, kern_lines
from gttm2dm.score.readers.library import converting
from gttm2dm.score.written import WrittenScore

# Kern holds sounding pitches. These say only how to print them.
_PRINTING = re.compile(r"(?<![^\t])\*(ITrd[^\t]*|X?(8|15)(va|ba|ma))(?![^\t])")
_ABSURD_LENGTH = re.compile(r"[0-9]{6}|%[0-9]{4}|(?<![0-9])0{4}|\.{9}")


def read_kern(data: bytes, source: str, tune: int | str | None) -> WrittenScore:
    """Return one piece of a Humdrum file."""
    numbered = _with_barlines_at_sections(kern_lines(data, source, tune))
    with converting(source, "kern"):
        from converter21.humdrum import HumdrumFile

        from gttm2dm.score.readers.streams.score import read_stream

        humdrum = HumdrumFile()
        humdrum.readString("\n".join(_simplified(line) for _, line in numbered))
        if not humdrum.isValid:
            raise ValueError(humdrum.parseError)
        _check_notes(humdrum, [number for number, _ in numbered], source)
        stream = humdrum.createMusic21Stream()
    score = read_stream(stream, source, None)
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


def _with_barlines_at_sections(lines: Lines) -> Lines:
    """Put an invisible barline where a section starts within a bar."""
    result: Lines = []
    in_bar = section_starts = False
    for number, line in lines:
        if line.startswith("="):
            in_bar = section_starts = False
        elif line.startswith("*>") and "[" not in line:
            section_starts = in_bar
        elif not line.startswith(("*", "!")):
            if section_starts:
                result.append((number, "\t".join(["=-"] * (line.count("\t") + 1))))
            in_bar, section_starts = True, False
        result.append((number, line))
    return result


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
