"""Changes of loudness within a held note, which bowed, blown and sung parts can make."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby

from gttm2dm.dm.to_score import DmScore
from gttm2dm.rendering.written.dynamics import Loudness
from gttm2dm.score.instruments import SUSTAINING
from gttm2dm.score.model import Note, Score

_SHORTEST_QUARTERS = 1.5
_LEAST_DB = 1.0


def swells(score: Score) -> dict[int, list[tuple[Fraction, float]]]:
    """Return, by part, positions and the level from there on, in dB from that of the attack."""
    if isinstance(score, DmScore) or not (score.dynamics or score.hairpins):
        return {}
    sustaining = {index for index, part in enumerate(score.parts) if part.program in SUSTAINING}
    by_part: dict[int, list[Note]] = defaultdict(list)
    for note in score.notes if sustaining else ():
        if note.part in sustaining and not (note.grace or note.unpitched):
            by_part[note.part].append(note)
    if not by_part:
        return {}
    loudness = Loudness(score)
    found: dict[int, list[tuple[Fraction, float]]] = defaultdict(list)
    for part, notes in by_part.items():
        for note, next_onset in _held_alone(notes, score.length_quarters):
            steps = loudness.within(note)
            if any(abs(level_db) >= _LEAST_DB for _, level_db in steps):
                found[part] += [*steps, (next_onset, 0.0)]
    return dict(found)


def _held_alone(notes: Sequence[Note], end: Fraction) -> Iterator[tuple[Note, Fraction]]:
    """Yield each long plain chord that overlaps no other, as its longest note, and the next onset.

    A controller moves a whole channel, and the notes of an ornament each have their own level.
    """
    chords = [list(chord) for _, chord in groupby(notes, key=lambda note: note.onset_quarters)]
    next_onsets = [*(chord[0].onset_quarters for chord in chords[1:]), end]
    reach = Fraction(0)
    for chord, next_onset in zip(chords, next_onsets, strict=True):
        longest = max(chord, key=lambda note: note.duration_quarters)
        is_alone = reach <= longest.onset_quarters and longest.end_quarters <= next_onset
        is_plain = not any(note.ornament for note in chord)
        if is_alone and is_plain and longest.duration_quarters >= _SHORTEST_QUARTERS:
            yield longest, next_onset
        reach = max(reach, longest.end_quarters)
