"""Rules that stress what is tonally remarkable: notes far from the chord, chords far from home."""

from itertools import accumulate, pairwise
from math import sqrt

from gttm2dm.rendering.engine.harmony import MELODIC_CHARGE, chords_in_force, harmonic_charges
from gttm2dm.rendering.engine.registry import rule
from gttm2dm.rendering.engine.working import Tracks, WorkingTrack

_LONGEST_CRESCENDO_MS = 1900


@rule("MELODIC-CHARGE", ignored={"vibamp": 1})
def melodic_charge(tracks: Tracks, k: float, *, amp: float = 1, dur: float = 1) -> None:
    """Play notes longer and louder the further they lie from the chord's root.

    Distance is by the circle of fifths, from 0 to 6.5; each unit gives 0.2k dB (scaled by :amp)
    and 2k/3 % (scaled by :dur). Needs chord symbols.
    """
    for track, chords in chords_in_force(tracks):
        charges = {i: MELODIC_CHARGE[track.semitones_above(i, chords[i][0])] for i in track.notes}
        levels = _smoothed(track, {i: 0.2 * charge for i, charge in charges.items()})
        for i, charge in charges.items():
            track.dr[i] *= 1 + k * dur * charge / 150
            track.sl[i] += k * amp * levels[i]


@rule("HARMONIC-CHARGE", ignored={"vibfreq": 1})
def harmonic_charge(tracks: Tracks, k: float, *, amp: float = 1, dur: float = 1) -> None:
    """Swell and slow down towards chords that are far from the key.

    :amp scales the change of level and :dur that of timing. Needs chord symbols and a key.
    """
    for track, charges in harmonic_charges(tracks):
        weights = [k * sqrt(charge) for charge in charges]
        for i, height in _swells(track, [1.5 * weight for weight in weights]).items():
            if track.is_note(i):
                track.sl[i] += amp * height
                track.dr[i] *= 1 + dur * (sqrt(max(1 + 0.018 * height, 0)) - 1)
        for i, segment in enumerate(track.segments):
            track.dr[i] += (10 if segment.chord else 2) * dur * weights[i]


@rule("CHROMATIC-CHARGE")
def chromatic_charge(tracks: Tracks, k: float) -> None:
    """Play louder and slower where the line moves in small intervals; meant for atonal music."""
    for track in tracks:
        notes, pitches = track.notes, track.pitches
        closeness = {
            i: (32 - abs(pitches[i][0] - pitches[following][-1])) % 12 - 6
            for i, following in pairwise(notes)
            if following < len(track) - 1
        }
        if track is tracks[0] and len(notes) > 1 and notes[-2] in closeness:
            closeness[notes[-1]] = closeness[notes[-2]]
        indices, values = list(closeness), list(closeness.values())
        means = {indices[n]: sum(values[n - 2 : n + 3]) / 5 for n in range(2, len(values) - 2)}
        means |= {i: closeness[i] for i in notes[:2] + notes[-2:] if i in closeness}
        for i, mean in means.items():
            track.sl[i] += 1.35 * k * mean
            track.dr[i] *= 1 + 0.009 * k * mean


def _smoothed(track: WorkingTrack, levels: dict[int, float]) -> dict[int, float]:
    """Spread a note's stress to its neighbours in a quick, even, stepwise line."""
    ndr = track.ndr
    for i in track.triples:
        if levels[i - 1] < 2 * levels[i] and track.is_step(i - 1) and ndr[i - 1] == ndr[i] < 500:
            levels[i - 1] = round(0.75 * levels[i])
            if levels[i] > 2 * levels[i + 1]:
                levels[i + 1] = round(0.55 * levels[i])
    return levels


def _swells(track: WorkingTrack, heights: list[float]) -> dict[int, float]:
    """Return levels in dB that run from each chord's height to the next's, in performed time."""
    onsets = list(accumulate(track.dr, initial=0.0))
    last = len(track) - 1
    anchors = [i for i, segment in enumerate(track.segments) if segment.chord or i == last]
    levels: dict[int, float] = {}
    passed_over = None
    for anchor, target in pairwise(anchors):
        if anchor == passed_over:
            continue
        low, high = heights[anchor], heights[target]
        first = anchor
        while high > low and onsets[target] - onsets[first] >= _LONGEST_CRESCENDO_MS:
            levels[first] = low
            first += 1
        if first == target:
            passed_over = target
        span_ms = onsets[target] - onsets[first]
        for i in range(first, target):
            levels[i] = low + (high - low) * (
                (onsets[i] - onsets[first]) / span_ms if span_ms else 0
            )
    if passed_over != last:
        levels[last] = heights[last]
    return levels
