"""Finding where the original kern2dm's defects change what a file sounds like."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

from gttm2dm.dm.names import crosses_octave, has_double_accidental

from .humdrum import KERN, Line, quarters
from .kern_original import scanned_count
from .kern_tokens import NO_PITCH, length_text, noteheads, printed_names

_LOST = "Notes of further voices are lost"
_WRONG_LENGTH = "Lengths are wrong, so the tracks drift apart"
_REFUSED = "DM refuses the file for pitches with a double accidental"
_GARBLED = "DM refuses the file for notes without a pitch"
_MISPLACED = "DM plays Cb and B# an octave off"
_HANGING = "Grace notes have no length, and hang in DM"
_UNSTRUCK = "Partly tied chords are tied as a whole, so DM does not strike their new notes"
_WRONG_TEMPO = "Tempos count quarters where DM counts the meter's unit, so the speed is wrong"
_UNKNOWN_KEY = "DM cannot write MIDI in this key"

_KEYS_WITHOUT_SIGNATURE = re.compile(r"\*([GDAEB]#|[CF]-|[dgcf]-|[eb]#|.##|.--):")
_METER_UNIT = re.compile(r"\*M[0-9]+/([0-9]+)")


def defects(lines: Sequence[Line], source: str) -> list[str]:
    """Return a sentence for each defect that strikes, with its count and its first line."""
    counts: Counter[str] = Counter()
    first_lines: dict[str, int] = {}
    for line, defect in (*_note_defects(lines), *_mark_defects(lines)):
        counts[defect] += 1
        first_lines.setdefault(defect, line)
    found = [
        f"{source}:{line}: {defect} ({counts[defect]} in all), as with the original. Use --fix."
        for defect, line in first_lines.items()
    ]
    if not any(spine.kind == KERN for line in lines for spine in line.spines):
        found.append(f"{source}: there is no {KERN} spine, so the output has no track.")
    return found


def _note_defects(lines: Sequence[Line]) -> Iterator[tuple[int, str]]:
    stop = scanned_count(lines)
    for index, line in enumerate(lines):
        if not line.is_data:
            continue
        printed = set()
        for token, spine in zip(line.tokens, line.spines, strict=True):
            is_printed = spine not in printed and (index < stop or spine.number == 1)
            printed.add(spine)
            if spine.kind == KERN and token != ".":
                found = _token_defects(token) if is_printed else [_LOST] * len(noteheads(token))
                yield from ((line.number, defect) for defect in found)


def _token_defects(token: str) -> Iterator[str]:
    length, notes = quarters(token), noteheads(token)
    if Fraction(length_text(length) or 0) != length / 4:
        yield _WRONG_LENGTH
    if "r" in token:
        yield from [_LOST] * len(notes)
        return
    if not length:
        yield _HANGING
    if len({"[" in note or "_" in note for note in notes}) > 1:
        yield _UNSTRUCK
    for name in printed_names(token):
        if name == NO_PITCH:
            yield _GARBLED
        elif has_double_accidental(name):
            yield _REFUSED
        elif crosses_octave(name):
            yield _MISPLACED


def _mark_defects(lines: Sequence[Line]) -> Iterator[tuple[int, str]]:
    unit, tempo_line, is_opening = "4", 0, True
    for line in lines:
        if line.is_data:
            if tempo_line and unit != "4":
                yield tempo_line, _WRONG_TEMPO
            tempo_line, is_opening = 0, False
        elif line.tokens[0].startswith("*"):
            if is_opening and any(map(_KEYS_WITHOUT_SIGNATURE.fullmatch, line.tokens)):
                yield line.number, _UNKNOWN_KEY
            for token in line.tokens:
                if re.match(r"\*MM[0-9]", token):
                    tempo_line = line.number
                elif meter := _METER_UNIT.match(token):
                    unit = meter[1]
