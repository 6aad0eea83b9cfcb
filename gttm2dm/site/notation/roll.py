"""A piano roll in systems, for a score that has no notation or cannot be engraved."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

from gttm2dm.score.model import Bar, Score
from gttm2dm.site.notation.sheet import DECIMALS, MARGIN, WIDTHS, Sheet, System, written_notes

_SEMITONE = 85
_TOP = 480  # Room for the bar numbers.
_LEFT = MARGIN + 450  # Room for the names of the Cs.
_WIDTH_PER_ONSET = 520
_TEXT = 'stroke="none" font-size="290" opacity=".7"'


@dataclass(frozen=True, slots=True)
class _Strip:
    """A note, or the part of it that lies in one bar."""

    number: int
    start_quarters: float
    end_quarters: float
    pitch: int


def piano_roll(score: Score) -> Sheet:
    """Return a sheet on which time runs evenly and each note is a strip at its key's height."""
    by_index = {bar.written_index: bar for bar in reversed(score.bars)}
    bars = [by_index[index] for index in sorted(by_index)]
    sheet = Sheet(is_engraved=False, symbols="", notes=[], layouts={})
    strips: dict[int, list[_Strip]] = defaultdict(list)
    for (index, start, end), note in written_notes(score):
        while index in by_index and end > start:
            length = round(float(by_index[index].duration_quarters), DECIMALS)
            strips[index].append(_Strip(len(sheet["notes"]), start, min(end, length), note.pitch))
            sheet["notes"].append((index, start, min(end, length)))
            index, start, end = index + 1, 0, round(end - length, DECIMALS)
    onsets = len({place[:2] for place in sheet["notes"]})
    quarters = float(sum(bar.duration_quarters for bar in bars))
    quarter_width = _WIDTH_PER_ONSET * max(onsets / (quarters or 1), 1)
    for name, width in WIDTHS.items():
        room = width - _LEFT - MARGIN
        lines = list(_lines(bars, room / quarter_width))
        longest = max(float(sum(bar.duration_quarters for bar in line)) for line in lines)
        sheet["layouts"][name] = [_system(line, strips, room / (longest or 1)) for line in lines]
    return sheet


def _lines(bars: Sequence[Bar], most_quarters: float) -> Iterator[list[Bar]]:
    line: list[Bar] = []
    for bar in bars:
        if line and sum(each.duration_quarters for each in (*line, bar)) > most_quarters:
            yield line
            line = []
        line.append(bar)
    yield line


def _system(bars: Sequence[Bar], strips: dict[int, list[_Strip]], quarter_width: float) -> System:
    pitches = [strip.pitch for bar in bars for strip in strips[bar.written_index]] or [60]
    keys = range(max(pitches) + 2, min(min(pitches) - 3, max(pitches) - 11), -1)
    bottom = _TOP + _SEMITONE * len(keys)
    system = System(svg="", height=bottom + _TOP, right=_LEFT, heads=[])
    marks = []
    for bar in bars:
        x = system["right"]
        marks.append(f'<path d="M{x} {_TOP - 300}V{bottom}" stroke-width="14" opacity=".45"/>')
        marks.append(f'<text x="{x + 70}" y="{_TOP - 70}" {_TEXT}>{escape(bar.number)}</text>')
        for strip in strips[bar.written_index]:
            left = x + round(strip.start_quarters * quarter_width)
            right = max(x + round(strip.end_quarters * quarter_width) - 30, left + 40)
            y = _TOP + _SEMITONE * keys.index(strip.pitch) - 15
            marks.append(
                f'<rect data-note="{strip.number}" x="{left}" y="{y}" width="{right - left}" '
                f'height="{_SEMITONE + 30}" rx="45"/>'
            )
            system["heads"].append((strip.number, left, right))
        system["right"] += round(bar.duration_quarters * quarter_width)
    system["svg"] = "".join([*_keyboard(keys, system["right"]), *marks])
    return system


def _keyboard(keys: range, right: int) -> Iterator[str]:
    for row, pitch in enumerate(keys):
        y = _TOP + _SEMITONE * row
        if pitch % 12 in (1, 3, 6, 8, 10):
            yield f'<path d="M{_LEFT} {y}H{right}v{_SEMITONE}H{_LEFT}z" opacity=".06"/>'
        elif pitch % 12 == 0:
            yield f'<text x="{MARGIN}" y="{y + 140}" {_TEXT}>C{pitch // 12 - 1}</text>'
