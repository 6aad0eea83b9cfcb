"""PUNCTUATION: finding the ends of small melodic gestures.

Evidence for a comma after each segment is gathered as weights, and then thinned. Having no weight
is not the same as having weight 0.
"""

from bisect import bisect_right
from collections.abc import Iterator
from typing import TypeAlias

from gttm2dm.dm.names import pitch_class
from gttm2dm.rendering.engine.harmony import chords_in_force
from gttm2dm.rendering.engine.registry import rule
from gttm2dm.rendering.engine.working import Tracks, WorkingTrack

Weights: TypeAlias = dict[int, float]

# Pairs of semitones above the chord's root.
_RISING_RESOLUTIONS = {(11, 0), (6, 7), (3, 4), (2, 4), (2, 3)}
_FALLING_RESOLUTIONS = {(1, 0), (2, 0), (7, 0), (9, 7), (8, 7), (5, 3), (5, 4)}
_GESTURE_LEVEL = 7


@rule("PUNCTUATION")
def punctuation(
    tracks: Tracks, k: float, *, dur: float = 1, duroff: float = 1, markphlevel7: bool = False
) -> None:
    """Find the ends of small melodic gestures, and mark each with a comma.

    A comma is a silence of 20k to 60k ms (scaled by :duroff), and lengthens its note by 45% of
    that (scaled by :dur). With :markphlevel7 T the gestures become phrases of level 7.
    """
    for track in tracks:
        weights = _weights(track)
        for i, weight in weights.items():
            if weight > 0 and track.is_note(i + 1):
                comma_ms = k * (20 + (min(max(track.dr[i], 160), 640) - 160) / 12)
                track.add_dro(i, duroff * comma_ms)
                track.dr[i] += 0.45 * dur * comma_ms
        if markphlevel7 and track.notes:
            _mark_gestures(track, weights)


def _weights(track: WorkingTrack) -> Weights:
    last = len(track) - 1
    resolutions = dict.fromkeys(_resolutions(track), 2.0)
    weights: Weights = {i: 10.0 for i in track.notes if i < last and not track.is_note(i + 1)}
    _add(weights, resolutions)
    _remove(weights, [i for i in weights if track.is_step(i - 1) and track.is_step(i)])
    _add(weights, _leaps(track))
    _add(weights, long := _long_notes(track))
    mean_ms = sum(track.dr) / len(track)
    _remove(
        weights, [i for i in weights if _is_penultimate(track, i) or track.dr[i] < 0.6 * mean_ms]
    )
    _add(weights, before_short := _notes_before_short_ones(track))
    _add(weights, {i: -min(long[i], before_short[i]) for i in long if i in before_short})
    for i in resolutions:
        if i - 1 in weights:
            weights[i - 1] -= 4
            if weights[i - 1] < 0:
                del weights[i - 1]
    for i in sorted(weights):
        if track.intervals[i] == 0 and i in weights and i + 1 in weights:
            del weights[i if weights[i] <= weights[i + 1] else i + 1]
    threshold = sum(weights.values()) / max(len(weights), 1) / 2
    return {i: weight for i, weight in weights.items() if weight >= threshold}


def _add(weights: Weights, more: Weights) -> None:
    for i, weight in more.items():
        weights[i] = weights.get(i, 0.0) + weight


def _remove(weights: Weights, indices: list[int]) -> None:
    for i in indices:
        del weights[i]


def _is_penultimate(track: WorkingTrack, i: int) -> bool:
    """Tell whether one more note follows note `i` before a rest or the end."""
    return track.intervals[i] is not None and not track.is_note(i + 2)


def _resolutions(track: WorkingTrack) -> Iterator[int]:
    """Yield the notes on which an appoggiatura resolves within one chord."""
    if not track.segments[0].chord:
        return
    _, chords = next(chords_in_force([track]))
    for i, interval in enumerate(track.intervals):
        if interval and not track.segments[i + 1].chord:
            root, *others = chords[i]
            move = (track.semitones_above(i, root), track.semitones_above(i + 1, root))
            major = bool(others) and pitch_class(others[0]) - pitch_class(root) == 4
            rises = move in _RISING_RESOLUTIONS or (major and move == (9, 10))
            if rises if interval > 0 else move in _FALLING_RESOLUTIONS:
                yield i + 1


def _leaps(track: WorkingTrack) -> Weights:
    weights: Weights = {}
    dr = track.dr
    for i in range(2, len(track) - 2):
        before, leap, after = track.intervals[i - 1 : i + 2]
        if before is None or leap is None or after is None or abs(leap) < 3:
            continue
        sign = 1 if leap > 0 else -1
        if strength := _leap_strength(sign * before, abs(leap), sign * after):
            slowness_ms = dr[i - 2] + dr[i] + 2 * dr[i + 1] + dr[i + 2]
            size = 0.175 * abs(leap) - 0.4
            weights[i] = round(1.2 * strength * size * (4000 - slowness_ms) / 3000)
    return weights


def _leap_strength(before: int, leap: int, after: int) -> int:
    """Return how clearly a leap parts two gestures. Intervals count in the leap's direction."""
    patterns = (
        (before < 0 and after < 0 and leap > round(-1.5 * min(before, after)), 10),
        (-3 < before < 0 < after < 3, 9),
        (before <= 0 and -3 < after <= 0, 9),
        (-3 < before <= 0 and after <= 0, 5),
        (before < 0 < after < 3, 5),
        (before > 0 and -3 < after <= 0, 4),
        (0 <= before < 3 and (0 <= after < 3 or 0 < 2 * after < leap), 3),
    )
    return next((strength for matches, strength in patterns if matches), 0)


def _long_notes(track: WorkingTrack) -> Weights:
    """Weigh the longest of five segments, and a long note at the start or after a rest."""
    ndr = track.ndr
    weights: Weights = {}
    for i in track.triples:
        if 2 <= i < len(track) - 2 and max(ndr[i - 2 : i]) <= ndr[i] > max(ndr[i + 1 : i + 3]):
            share = ndr[i] / sum(ndr[i - 1 : i + 2])
            weights[i] = 13.65 * (0.78 + (share - 0.5) * 0.45 / 0.17)
    for i in track.notes:
        if not track.is_note(i - 1) and i + 1 < len(track) and ndr[i] > ndr[i + 1]:
            weights[i] = 5.0
    return weights


def _notes_before_short_ones(track: WorkingTrack) -> Weights:
    """Weigh the note before a run of shorter notes, or before one short note between long ones."""
    ndr, dr = track.ndr, track.dr
    weights: Weights = {}
    for i in track.triples:
        if ndr[i - 1] > ndr[i] == ndr[i + 1]:
            weights[i - 1] = 1.5 * (min(max(dr[i - 1] / dr[i], 1), 4) - 1) if dr[i] else 4.5
        elif ndr[i - 1] > ndr[i] < ndr[i + 1]:
            weights[i - 1] = 6.0
    return weights


def _mark_gestures(track: WorkingTrack, weights: Weights) -> None:
    notes = track.notes
    following = (bisect_right(notes, i) for i in weights)
    for i in {notes[0], *(notes[n] for n in following if n < len(notes))}:
        track.phrase_start[i] += (_GESTURE_LEVEL,)
    for i in {*weights, notes[-1]}:
        track.phrase_end[i] += (_GESTURE_LEVEL,)
