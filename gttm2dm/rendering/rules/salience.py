"""Switches that find the notes to accent: by meter, harmony and contour."""

from bisect import bisect_left
from fractions import Fraction
from itertools import accumulate
from math import exp, log, sqrt

from gttm2dm.dm.tracks import DEFAULT_METER, DEFAULT_MM
from gttm2dm.rendering.engine.harmony import harmonic_charges
from gttm2dm.rendering.engine.registry import rule
from gttm2dm.rendering.engine.working import Tracks, WorkingTrack, in_force

# Four pulses for each meter, in sixteenths. Any other meter has those of 4/4.
_PULSES = {
    (4, 4): (2, 4, 8, 16), (2, 2): (4, 8, 16, 32), (4, 2): (4, 8, 16, 32), (3, 2): (4, 8, 24, 48),
    (3, 4): (2, 4, 12, 24), (5, 4): (2, 4, 20, 20), (6, 4): (2, 4, 12, 24), (3, 8): (2, 6, 12, 48),
    (6, 8): (2, 6, 12, 24), (7, 8): (1, 2, 8, 28), (9, 8): (2, 6, 18, 36), (12, 8): (2, 6, 12, 24),
    (5, 16): (5, 5, 10, 20), (6, 16): (3, 3, 6, 12), (7, 16): (7, 7, 7, 14),
    (9, 16): (3, 3, 9, 18), (10, 16): (10, 10, 10, 20), (11, 16): (11, 11, 11, 22),
    (12, 16): (1, 3, 6, 12), (13, 16): (2, 4, 13, 13), (14, 16): (7, 7, 7, 14),
    (15, 16): (1, 3, 15, 15), (17, 16): (2, 4, 17, 17), (19, 16): (19, 19, 19, 19),
}  # fmt: skip
_NOTES_REMEMBERED = 10


@rule("MARK-METRICAL-ACCENT")
def mark_metrical_accent(tracks: Tracks) -> None:
    """Mark notes for METRICAL-ACCENT, by the pulses that they fall on.

    Pulses of about two seconds count most. They are counted from the last time signature.
    """
    weights: list[tuple[int, float]] = []
    for track, mm in in_force(tracks, lambda segment: segment.mm, DEFAULT_MM):
        per_whole, onsets = track.counted_grid
        marks = track.saliences["accent-m"] = {}
        origin = 0
        for i, segment in enumerate(track.segments):
            if segment.meter or not weights:
                origin, weights = onsets[i], _pulse_weights(segment.meter or DEFAULT_METER, mm[i])
            if segment.note_names:
                sixteenths = Fraction(16 * (onsets[i] - origin), per_whole)
                marks[i] = sum(weight for pulse, weight in weights if sixteenths % pulse == 0)


@rule("MARK-HARMONIC-ACCENT")
def mark_harmonic_accent(tracks: Tracks) -> None:
    """Mark notes for HARMONIC-ACCENT: those at which a chord far from the key begins.

    Needs chord symbols and a key.
    """
    for track, charges in harmonic_charges(tracks):
        track.saliences["accent-h"] = {
            i: 1.5 * sqrt(charges[i]) for i in track.notes if track.segments[i].chord and charges[i]
        }


@rule("MARK-MELODIC-ACCENT")
def mark_melodic_accent(tracks: Tracks) -> None:
    """Mark notes for MELODIC-CONTOUR-ACCENT: those reached by leap, far from the recent mean."""
    for track in tracks:
        marks = {}
        for i, distance in _distances_from_recent_mean(track).items():
            leap = track.intervals[i - 1] or 0
            salience = sqrt(max(distance, -0.7 * distance) * max(leap, -0.2 * leap)) / 2.5
            if salience > 0:
                passing = track.is_step(i - 1) and track.is_step(i)
                marks[i] = 0.0 if passing and leap * (track.intervals[i] or 0) > 0 else salience
        track.saliences["accent-c"] = {
            i: salience
            for i, salience in marks.items()
            if i == len(track) - 1 or salience >= max(marks.get(i - 1, 0), marks.get(i + 1, 0))
        }


def _pulse_weights(meter: tuple[int, int], mm: float) -> list[tuple[int, float]]:
    sixteenth_seconds = 60 * meter[1] / mm / 16
    return [
        (pulse, 0.9 * exp(-0.5 * (log(pulse * sixteenth_seconds / 2) / log(1.65)) ** 2))
        for pulse in _PULSES.get(meter, _PULSES[DEFAULT_METER])
    ]


def _distances_from_recent_mean(track: WorkingTrack) -> dict[int, float]:
    """Return each note's semitones above the mean of the last two bars, or the last ten notes."""
    notes = track.notes
    sums = list(accumulate((track.pitches[i][0] for i in notes), initial=0))
    distances = {}
    window_start = previous_bar = this_bar = 0  # Each as a count of the notes before it.
    for i, opens_bar in enumerate(track.bars):
        count = bisect_left(notes, i)
        if opens_bar:
            window_start, previous_bar, this_bar = previous_bar, this_bar, count
        window_start = max(min(window_start, count - _NOTES_REMEMBERED), 0)
        if count and track.is_note(i):
            mean = (sums[count] - sums[window_start]) / (count - window_start)
            distances[i] = track.pitches[i][0] - mean
    return distances
