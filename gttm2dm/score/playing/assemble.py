"""Turning the score on the page into the score as it is played."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from gttm2dm.common.errors import InputError
from gttm2dm.score.instruments import BOWED, PIZZICATO
from gttm2dm.score.marks import ChordSymbol, Fermata, Pedal, Slur, Words
from gttm2dm.score.model import Note, Part, Score
from gttm2dm.score.playing.bars import page_bars, played_bars
from gttm2dm.score.playing.dynamics import played_dynamics, played_hairpins
from gttm2dm.score.playing.form import playing_order
from gttm2dm.score.playing.spans import played_spans
from gttm2dm.score.playing.tempo import played_tempos
from gttm2dm.score.playing.ties import played_notes
from gttm2dm.score.playing.timeline import Timeline
from gttm2dm.score.size import check_size
from gttm2dm.score.text import plain
from gttm2dm.score.written import SWING, ProgramChange, WrittenScore

_UNPLAYED_WORDS = {
    re.compile(r"^\W*(\w+ )?(swing|swung|shuffle)\b(?<!no swing)"): SWING,
    re.compile(r"\bped\w*\.? ?sim|\bsim\w*\.? ped"): "the pedal is played only where it is marked.",
}


def assemble(written: WrittenScore, *, repeats: bool) -> Score:
    """Unfold the form, join the ties, pair the spans and interpret the words."""
    notes = sum(len(bar.notes) for bar in written.bars)
    if not notes:
        raise InputError(f"{written.source}: the score has no notes to play. Give one that has.")
    check_size(written.source, notes=notes)
    _warn_of_unplayed_words(written)
    page = page_bars(written)
    bars = played_bars(page, playing_order(written, page) if repeats else range(len(page)))
    timeline = Timeline(written, bars)
    words = tuple(
        dict.fromkeys(replace(mark, onset_quarters=at) for at, mark in timeline.played(Words))
    )
    dashes = {
        (start.part, onset): end for onset, end, start in played_spans(timeline, "dashes") if end
    }
    tempos, tempo_changes = played_tempos(timeline, dashes)
    hairpins = played_hairpins(timeline, words, dashes)
    slurs = played_spans(timeline, "slur")
    pedals = [Pedal(at, end, s.part) for at, end, s in played_spans(timeline, "pedal") if end]
    chords = {at: mark.note_names for at, mark in reversed(timeline.played(ChordSymbol))}
    parts, struck = _parts(timeline, words), played_notes(written, bars)
    return Score(
        parts=parts,
        bars=tuple(bars),
        notes=struck,
        source=written.source,
        title=written.title,
        composer=written.composer,
        tempos=tempos,
        tempo_changes=tempo_changes,
        fermatas=_fermatas(timeline),
        dynamics=played_dynamics(timeline, words, hairpins),
        hairpins=hairpins,
        slurs=tuple(Slur(at, end, start.part, start.voice) for at, end, start in slurs if end),
        pedals=_for_both_hands(pedals, parts, struck),
        chord_symbols=tuple(ChordSymbol(*chord) for chord in sorted(chords.items())),
        words=words,
    )


def _warn_of_unplayed_words(score: WrittenScore) -> None:
    for bar in score.bars:
        for text in (plain(mark.text) for mark in bar.marks if isinstance(mark, Words)):
            for pattern, message in _UNPLAYED_WORDS.items():
                if pattern.search(text):
                    score.warn_once(bar, message)


def _fermatas(timeline: Timeline) -> tuple[Fermata, ...]:
    spans = {
        (onset, onset + mark.end_quarters - mark.onset_quarters)
        for onset, mark in timeline.played(Fermata)
    }
    return tuple(Fermata(*span) for span in sorted(spans))


def _for_both_hands(
    pedals: Sequence[Pedal], parts: Sequence[Part], notes: Sequence[Note]
) -> tuple[Pedal, ...]:
    """A piano that is written as two parts of one staff each has one pedal."""
    pianos = [index for index, part in enumerate(parts) if part.program == 0]
    pedalled = {pedal.part for pedal in pedals}
    if len(pianos) != 2 or len(pedalled.intersection(pianos)) != 1:
        return tuple(pedals)
    if len({(note.part, note.staff) for note in notes if note.part in pianos}) != 2:
        return tuple(pedals)
    return tuple(
        replace(pedal, part=part)
        for pedal in pedals
        for part in (pianos if pedal.part in pianos else [pedal.part])
    )


def _parts(timeline: Timeline, words: Sequence[Words]) -> tuple[Part, ...]:
    """Give each part its changes of instrument, "pizz." and "arco" among them."""
    parts = timeline.score.parts
    changes: list[dict[Fraction, int]] = [{} for _ in parts]
    for each in words:
        program = parts[each.part].program
        if program in BOWED and (found := re.search(r"\b(pizz|arco\b)", plain(each.text))):
            changes[each.part][each.onset_quarters] = PIZZICATO if found[1] == "pizz" else program
    for onset, change in timeline.played(ProgramChange):
        changes[change.part][onset] = change.program
    return tuple(
        _with_changes(part, own, timeline) if own else part
        for part, own in zip(parts, changes, strict=True)
    )


def _with_changes(part: Part, changes: dict[Fraction, int], timeline: Timeline) -> Part:
    """Keep the changes that change something. A jump back restores the instrument."""
    bars = timeline.bars
    returns = {
        bars[i].start_quarters: bars[first].start_quarters for i, first in timeline.returns()
    }
    program = opening = changes.get(Fraction(0), part.program)
    programs: dict[Fraction, int] = {}
    kept = []
    for position in sorted({*changes, *returns, *returns.values()}):
        restored = programs[returns[position]] if position in returns else program
        programs[position] = changes.get(position, restored)
        if programs[position] != program:
            program = programs[position]
            kept.append((position, program))
    return replace(part, program=opening, program_changes=tuple(kept))
