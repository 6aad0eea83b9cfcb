"""Humdrum's kern, read by converter21.

That skips expansion lists and many tempos, so those are read here.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice, pairwise
from typing import Any

from gttm2dm.common.errors import InputError, warn
from gttm2dm.common.limits import MAX_NOTES
from gttm2dm.score.formats import score_as_text
from gttm2dm.score.marks import Tempo, Words
from gttm2dm.score.playing.bars import page_bars
from gttm2dm.score.playing.tempo_words import beats_per_minute
from gttm2dm.score.readers.library import converting
from gttm2dm.score.readers.tunes import Tune, choose_tune
from gttm2dm.score.size import check_size
from gttm2dm.score.written import WrittenScore

_NOTE = re.compile(r"(?<![^\t\n ])[\[({&]*+[0-9][0-9.%]*+[^\t\n a-gA-G]{0,8}+[a-gA-G]")
_TITLE = re.compile(r"^!!!OTL[^:\n]*:(.*)", re.MULTILINE)
# Kern holds sounding pitches. These say only how to print them.
_PRINTING = re.compile(r"(?<![^\t])\*(ITrd[^\t]*|X?(8|15)(va|ba|ma))(?![^\t])")
_ABSURD_LENGTH = re.compile(r"[0-9]{6}|%[0-9]{4}|(?<![0-9])0{4}|\.{9}")


def read_kern(data: bytes, source: str, tune: int | str | None) -> WrittenScore:
    """Return one piece of a Humdrum file."""
    text = score_as_text(data, source)
    check_size(source, bars=text.count("\n="))
    check_size(source, notes=sum(1 for _ in islice(_NOTE.finditer(text), MAX_NOTES + 1)))
    first_line, piece = choose_tune(list(_pieces(text)), tune, source)
    numbered = _with_barlines_at_sections(list(_tidy(piece, first_line, source)))
    with converting(source, "kern"):
        from converter21.humdrum import HumdrumFile

        from gttm2dm.score.readers.streams.score import read_stream

        humdrum = HumdrumFile()
        humdrum.readString("\n".join(line for _, line in numbered))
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


def _pieces(text: str) -> Iterator[Tune[tuple[int, str]]]:
    """Yield each piece with the number of its first line. Comments go with the piece below."""
    ends = [found.end() for found in re.finditer(r"^ *\*-(\t+\*-)*[ \t]*$", text, re.MULTILINE)]
    ends = [
        end for end, after in zip(ends, [*ends[1:], None], strict=True) if _opens(text, end, after)
    ]
    line = 1
    for number, (start, end) in enumerate(zip([0, *ends], [*ends, len(text)], strict=True), 1):
        piece = text[start:end]
        title = _TITLE.search(piece)
        yield Tune(number, title[1].strip() if title else "", (line, piece))
        line += piece.count("\n")


def _opens(text: str, start: int, end: int | None) -> bool:
    return "\n**" in text[start:end]


def _tidy(piece: str, first_line: int, source: str) -> Iterator[tuple[int, str]]:
    """Yield the lines that count, with their numbers, after checking their fields."""
    spines: int | None = None
    number = first_line
    for number, raw in enumerate(piece.split("\n"), first_line):
        line = raw.strip()
        if line.startswith("!!"):
            yield number, line
        elif line and (spines or (spines is None and line.startswith("**"))):
            fields = [field.strip() for field in re.split(r"\t[\t ]*", line)]
            if spines is None:
                fields = [
                    field.lower() if field.lower() in ("**kern", "**dynam") else field
                    for field in fields
                ]
            if len(fields) != (spines or len(fields)) or " **" in line:
                raise InputError(
                    f"{source}:{number}: the line has {len(fields)} fields, which does not match "
                    "the spines. Give each spine one field, and part them with tabs."
                )
            spines = _spines_after(fields) if line.startswith("*") else spines
            yield number, _PRINTING.sub("*", "\t".join(fields))
        elif line and spines == 0:
            raise InputError(f"{source}:{number}: this follows the closing *-. Move or remove it.")
    if spines:
        raise InputError(
            f"{source}:{number}: the file ends without *- in every spine, so it may be cut short. "
            "Add that line if the music is complete."
        )


def _spines_after(fields: list[str]) -> int:
    joined = sum(pair == ("*v", "*v") for pair in pairwise(fields))
    return len(fields) + fields.count("*^") + fields.count("*+") - fields.count("*-") - joined


def _with_barlines_at_sections(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Put an invisible barline where a section starts within a bar."""
    result: list[tuple[int, str]] = []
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
    check_size(source, quarters=float(humdrum.scoreDuration))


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
