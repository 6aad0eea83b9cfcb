"""Finding where verovio's notes stand in the score as gttm2dm read it."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from gttm2dm.common.errors import InputError
from gttm2dm.score.model import Score
from gttm2dm.site.notation.sheet import DECIMALS, Written, written_notes

_LEAST_SHARE_FOUND = 0.8
_TOLERANCE_QUARTERS = 0.002


@dataclass(frozen=True, slots=True)
class Engraved:
    """A note as verovio times it, from the start of the page and without repeats."""

    id: str
    measure: int
    start_quarters: float
    end_quarters: float
    step: str
    """The letter and the octave, such as ``F4``."""
    is_near_grace: bool


def match_notes(
    notes: Sequence[Engraved], measure_starts: Sequence[float], score: Score
) -> dict[str, Written]:
    """Return each note's place, by its id. Raise `InputError` if the two readings disagree.

    Counting bars survives a bar whose length is read differently. Counting quarters survives
    bars that are joined, as in a long rest. Whichever finds more of the score's onsets is taken.
    """
    onsets = {place[:2] for place, _ in written_notes(score)}
    best: dict[str, Written] = {}
    most_found = -1
    for places in _by_bars(notes, measure_starts), _by_quarters(notes, score):
        places = _without_grace_delays(notes, places, score)
        if (found := len(onsets & {place[:2] for place in places})) > most_found:
            best = {note.id: place for note, place in zip(notes, places, strict=True)}
            most_found = found
    if most_found < _LEAST_SHARE_FOUND * len(onsets):
        raise InputError("verovio reads other notes in the file than those that are played")
    return best


def _place(note: Engraved, bar: int, bar_start_quarters: float) -> Written:
    start, end = note.start_quarters - bar_start_quarters, note.end_quarters - bar_start_quarters
    return bar, round(start, DECIMALS), round(end, DECIMALS)


def _by_bars(notes: Sequence[Engraved], measure_starts: Sequence[float]) -> list[Written]:
    return [_place(note, note.measure, measure_starts[note.measure]) for note in notes]


def _by_quarters(notes: Sequence[Engraved], score: Score) -> list[Written]:
    bars = sorted({(float(bar.written_start_quarters), bar.written_index) for bar in score.bars})
    places = []
    for note in notes:
        after = bisect_right(bars, (note.start_quarters + _TOLERANCE_QUARTERS, 0))
        start, index = bars[max(after - 1, 0)]
        places.append(_place(note, index, start))
    return places


def _without_grace_delays(
    notes: Sequence[Engraved], places: Sequence[Written], score: Score
) -> list[Written]:
    """verovio starts a note late that follows a grace note. Its pitch tells where it belongs."""
    mended = list(places)
    suspects: dict[tuple[int, str], list[int]] = defaultdict(list)
    for index in sorted(range(len(notes)), key=places.__getitem__):
        if notes[index].is_near_grace:
            suspects[places[index][0], notes[index].step].append(index)
    for (bar, start, end), played in written_notes(score):
        step = played.name[0] + played.name[1:].lstrip("#b")
        for index in suspects.get((bar, step), ()):
            if start - _TOLERANCE_QUARTERS <= places[index][1] < end - _TOLERANCE_QUARTERS:
                mended[index] = bar, start, places[index][2]
                break
    return mended
