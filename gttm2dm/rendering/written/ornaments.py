"""Trills, mordents, turns, tremolos and arpeggios, written out as the sounds that they stand for.

Their speed is set in seconds, so neither a slow tempo nor a fermata drags them.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from gttm2dm.common.errors import InputError
from gttm2dm.common.limits import MAX_NOTES
from gttm2dm.rendering.written.sounds import Sound, plain_sound, quick_value
from gttm2dm.rendering.written.tempo import TempoSteps
from gttm2dm.score.model import Note, Ornament, Score

_ORNAMENT_SECONDS = 0.075
_ARPEGGIO_SECONDS = 0.04
_SHORTEST_STROKE_SECONDS = 0.05
_UNMEASURED_QUARTERS = Fraction(1, 8)  # Three strokes or more mean "as fast as possible".

# Each figure's notes: 1 is the upper neighbour, -1 the lower, 0 the written note.
_FIGURES = {
    "mordent": (0, -1, 0),
    "inverted-mordent": (0, 1, 0),
    "turn": (1, 0, -1, 0),
    "inverted-turn": (-1, 0, 1, 0),
}


def write_out_ornaments(score: Score, tempo: TempoSteps) -> list[Sound]:
    """Return the sounds of all notes but grace notes."""
    notes = [note for note in score.notes if not note.grace and note.duration_quarters > 0]
    _refuse_too_many(score, notes, tempo)
    alternations = _alternations(notes)
    sounds: list[Sound] = []
    for note in notes:
        if note.ornament is None:
            sounds.append(plain_sound(note))
        elif note in alternations:
            sounds += _alternate(note, note.ornament, *alternations[note], tempo)
        else:
            sounds += _ornament(note, note.ornament, tempo)
    return _roll_arpeggios(sounds, tempo)


def _refuse_too_many(score: Score, notes: Sequence[Note], tempo: TempoSteps) -> None:
    ornamented_seconds = sum(
        tempo.seconds(note.onset_quarters, note.end_quarters)
        for note in notes
        if note.ornament and note.ornament.kind not in _FIGURES
    )
    if len(notes) + ornamented_seconds / _ORNAMENT_SECONDS > MAX_NOTES:
        raise InputError(
            f"{score.source}: with its trills and tremolos written out, the score is over the "
            f"limit of {MAX_NOTES:,} notes. Check its tempo, or split it into movements."
        )


def _ornament(note: Note, sign: Ornament, tempo: TempoSteps) -> list[Sound]:
    waits = 0 < sign.wait_quarters < note.duration_quarters
    start = note.onset_quarters + (sign.wait_quarters if waits else 0)
    edges, steps = _shape(sign, start, note.end_quarters, tempo)
    if waits and steps[0] == 0:
        edges[0] = note.onset_quarters
    elif waits:
        edges, steps = [note.onset_quarters, *edges], [0, *steps]
    return _figure(note, sign, edges, steps)


def _shape(
    sign: Ornament, start: Fraction, end: Fraction, tempo: TempoSteps
) -> tuple[list[Fraction], Sequence[int]]:
    """Return the edges of an ornament's notes, and each note's step from the written one."""
    if sign.kind == "trill":
        edges = _even_edges(start, end, None, tempo)
        if len(edges) % 2:
            del edges[-2]  # An odd number of notes ends on the written one.
        if len(edges) > 4:
            return edges, [index % 2 for index in range(len(edges) - 1)]
    elif sign.kind not in _FIGURES:
        edges = _even_edges(start, end, sign.stroke_quarters, tempo)
        return edges, [0] * (len(edges) - 1)
    steps = _FIGURES.get(sign.kind, _FIGURES["inverted-mordent"])  # A trill with no room.
    if sign.long:
        steps = (*steps, *steps[1:])
    count = len(steps) + sign.delayed
    value = min(quick_value(_ORNAMENT_SECONDS, start, tempo), (end - start) / count)
    if sign.delayed:
        return [start, *(end - value * index for index in range(len(steps), -1, -1))], (0, *steps)
    return [*(start + value * index for index in range(count)), end], steps


def _figure(
    note: Note, sign: Ornament, edges: Sequence[Fraction], steps: Sequence[int]
) -> list[Sound]:
    semitones = {1: sign.semitones_above, 0: 0, -1: -sign.semitones_below}
    if note.unpitched:  # A drum has no neighbours: its trill is a roll.
        semitones = dict.fromkeys(semitones, 0)
    return [
        Sound(start, end, note.pitch + semitones[step], note, index == 0, index == len(steps) - 1)
        for index, (step, (start, end)) in enumerate(zip(steps, pairwise(edges), strict=True))
    ]


def _even_edges(
    start: Fraction, end: Fraction, stroke_quarters: Fraction | None, tempo: TempoSteps
) -> list[Fraction]:
    """Divide a span into strokes of a written value, or into quick notes if it has none."""
    edges = [start]
    while True:
        value = quick_value(_ORNAMENT_SECONDS, edges[-1], tempo)
        if stroke_quarters is not None:
            moving = (tempo.without_fermatas or tempo).at(edges[-1])
            seconds = float(stroke_quarters) * 60 / moving
            dragging = stroke_quarters <= _UNMEASURED_QUARTERS and seconds > 2 * _ORNAMENT_SECONDS
            if seconds >= _SHORTEST_STROKE_SECONDS and not dragging:
                is_held = tempo.at(edges[-1]) < moving
                value = quick_value(seconds, edges[-1], tempo) if is_held else stroke_quarters
        if edges[-1] + value * Fraction(7, 4) > end:
            return [*edges, end]
        edges.append(edges[-1] + value)


def _alternations(notes: Sequence[Note]) -> dict[Note, tuple[Fraction, Fraction]]:
    """Return, for each note of a two-note tremolo, the span that the pair shares."""
    halves: dict[tuple[int, int, Fraction], dict[str, list[Note]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for note in notes:
        if note.ornament and note.ornament.kind.startswith("alternation"):
            join = note.end_quarters if note.ornament.kind == "alternation" else note.onset_quarters
            halves[note.part, note.voice, join][note.ornament.kind].append(note)
    return {
        note: (pair["alternation"][0].onset_quarters, pair["alternation-end"][0].end_quarters)
        for pair in halves.values()
        if len(pair) == 2
        for half in pair.values()
        for note in half
    }


def _alternate(
    note: Note, sign: Ornament, start: Fraction, end: Fraction, tempo: TempoSteps
) -> Iterator[Sound]:
    strokes = list(pairwise(_even_edges(start, end, sign.stroke_quarters, tempo)))
    if len(strokes) < 2:
        yield plain_sound(note)
        return
    for index in range(sign.kind == "alternation-end", len(strokes), 2):
        yield Sound(*strokes[index], note.pitch, note, first=index == 0, last=False)


def _roll_arpeggios(sounds: list[Sound], tempo: TempoSteps) -> list[Sound]:
    """Spread each part's rolled chord from the beat on. Every note is held to its written end."""
    chords: dict[tuple[int, Fraction], list[int]] = defaultdict(list)
    for index, sound in enumerate(sounds):
        if sound.first and not sound.note.articulations.isdisjoint(("arpeggio", "arpeggio-down")):
            chords[sound.note.part, sound.onset_quarters].append(index)
    for (_, onset), members in chords.items():
        downwards = any("arpeggio-down" in sounds[index].note.articulations for index in members)
        members.sort(key=lambda index: sounds[index].pitch, reverse=downwards)
        room = min(sounds[index].end_quarters for index in members) - onset
        step = min(quick_value(_ARPEGGIO_SECONDS, onset, tempo), room / (2 * len(members)))
        for rank, index in enumerate(members):
            sounds[index] = replace(sounds[index], onset_quarters=onset + rank * step)
    return sounds
