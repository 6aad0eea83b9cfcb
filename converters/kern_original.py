"""The output of the original kern2dm (Craig Stuart Sapp, Humdrum Extras), byte for byte."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from gttm2dm.rendering.engine.single_precision import f32

from .humdrum import KERN, Line, Spine, quarters
from .kern_bars import downbeat_lines
from .kern_tokens import NO_PITCH, length_text, note_name, printed_names

_TEMPO = re.compile(r"\*MM\s*([+-]?(?:[0-9]{1,30}\.?[0-9]*|\.[0-9]+))")
_METER = re.compile(r"\*M\s*([+-]?[0-9]{1,9})(?:/\s*([+-]?[0-9]{1,9}))?")


@dataclass(slots=True)
class _Scan:
    """One pass over the file, which prints one spine."""

    number: int
    name: str = ""
    bar: int = 0
    has_begun: bool = False
    held: dict[str, str] = field(default_factory=dict)
    """The properties that wait for the next segment."""

    def interpret(self, token: str) -> None:
        if token.endswith(":") and not token.startswith("**"):
            tonic = (note_name(token) or NO_PITCH).rstrip("-0123456789")
            modus = "maj" if token[1].isupper() else "min" if token[1].islower() else ""
            self.held["key"] = f'"{tonic}"'
            self.held["modus"] = modus and f'"{modus}"'
        elif re.match(r"\*I[a-z]", token):
            self.name = token[2:]
        elif tempo := _TEMPO.match(token):
            self.held["mm"] = f"{f32(float(tempo[1])):g}" if float(tempo[1]) > 0 else ""
        elif meter := _METER.match(token):
            self.held["meter"] = f"({int(meter[1])} {int(meter[2] or -1)})"

    def segment(self, token: str, *, is_downbeat: bool) -> Iterator[str]:
        if not self.has_begun:
            self.has_begun = True
            self.name = self.name or f"track {self.number}"
            yield f' :trackname "{self.name}"'
        self.bar += is_downbeat
        parts = [f"bar {self.bar}"] if is_downbeat else []
        parts.append(_note(token))
        for name in ("key", "modus", "mm", "meter"):
            if value := self.held.pop(name, ""):
                parts.append(f"{name} {value}")
        yield f" ({' '.join(parts)})"


def original_mus(lines: Sequence[Line], length_quarters: Fraction) -> str:
    """Return the text that the original prints: a scan for each spine, the rightmost first."""
    downbeats = downbeat_lines(lines, length_quarters)
    count = max(spine.number for line in lines for spine in line.spines)
    opening = next(i for i, line in enumerate(lines) if line.spines)
    stop = scanned_count(lines)
    output: list[str] = []
    for number in range(count, 0, -1):
        scanned = lines[0 if number == count else opening : None if number == 1 else stop]
        output.extend(_scanned(scanned, _Scan(number), downbeats))
    return "".join(f"{row}\n" for row in output)


def scanned_count(lines: Sequence[Line]) -> int:
    """Return how many lines the scans of spine 2 and on read. They stop at a leading ``*-``."""
    return next((i + 1 for i, line in enumerate(lines) if line.tokens[0] == "*-"), len(lines))


def _scanned(lines: Sequence[Line], scan: _Scan, downbeats: set[int]) -> Iterator[str]:
    for line in lines:
        first = line.tokens[0]
        if not line.spines:
            marks = 3 if first.startswith("!!!") else 2
            yield ";" * marks + first[marks:]
            continue
        own = _own_tokens(line, scan.number)
        if not own:
            continue
        token, spine = own[0]
        if first.startswith("!"):
            yield ";" + token[1:]
        elif first.startswith("*"):
            if token == KERN:
                yield "mono-track"
            for each, _ in own:
                scan.interpret(each)
        elif line.is_data and spine.kind == KERN and token != ".":
            yield from scan.segment(token, is_downbeat=line.number in downbeats)


def _own_tokens(line: Line, number: int) -> list[tuple[str, Spine]]:
    return [pair for pair in zip(line.tokens, line.spines, strict=True) if pair[1].number == number]


def _note(token: str) -> str:
    length = length_text(quarters(token))
    if "r" in token:
        return f"n (nil {length}) rest t"
    names = printed_names(token)
    pitch = " ".join(f'"{name}"' for name in names)
    tie = " tie t" if "[" in token or "_" in token else ""
    return f"n ({f'({pitch})' if len(names) > 1 else pitch} {length}){tie}"
