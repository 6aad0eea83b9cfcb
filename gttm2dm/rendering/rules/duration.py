"""Rules that sharpen or soften the contrast between long and short notes."""

from collections.abc import Mapping

from gttm2dm.rendering.engine.registry import rule
from gttm2dm.rendering.engine.working import Tracks, WorkingTrack


@rule("DURATION-CONTRAST")
def duration_contrast(tracks: Tracks, k: float, *, amp: float = 1, dur: float = 1) -> None:
    """Make short notes shorter and softer.

    The effect peaks at notes of 200 ms, with 16.5k ms and 0.825k dB, and ends at 600 ms. :dur
    and :amp scale the two. Pairs that DOUBLE-DURATION acts on are left alone.
    """
    for track in tracks:
        for i, contrast in without_double_durations(track, shortness(track)).items():
            track.dr[i] += 1.5 * k * dur * contrast
            track.sl[i] += 0.075 * k * amp * contrast


@rule("DOUBLE-DURATION")
def double_duration(tracks: Tracks, k: float) -> None:
    """Even out a 2:1 rhythm.

    A note half as long as the one before, and shorter than the next, takes 12k% of its own
    length from the one before.
    """
    for track in tracks:
        for i in _halved_notes(track):
            track.take_from_previous(i, 0.12 * k * track.ndr[i])


@rule("SOCIAL-DURATION-CARE")
def social_duration_care(tracks: Tracks, k: float) -> None:
    """Lengthen very short notes.

    A note under 100 ms that is shorter than both neighbours takes 10k ms from the one before.
    """
    for track in tracks:
        dr = track.dr
        for i in track.notes:
            if i > 0 and track.is_note(i + 1) and dr[i] < min(100, dr[i - 1], dr[i + 1]):
                track.take_from_previous(i, 10 * k)


def shortness(track: WorkingTrack) -> dict[int, float]:
    """Return DM's contrast value, from 0 down to -11, for each note of 30 to 600 ms."""
    values = {}
    for i in track.notes:
        duration = track.dr[i]
        if 30 < duration < 201:
            values[i] = -11 * (duration - 30) / 170
        elif 201 <= duration < 401:
            values[i] = -7 - (400 - duration) / 50
        elif 401 <= duration < 600:
            values[i] = -7 * (600 - duration) / 200
    return values


def without_double_durations(track: WorkingTrack, values: Mapping[int, float]) -> dict[int, float]:
    """Return `values` without both notes of each 2:1 pair."""
    paired = {i - before for i in _halved_notes(track) for before in (0, 1)}
    return {i: value for i, value in values.items() if i not in paired}


def _halved_notes(track: WorkingTrack) -> list[int]:
    ndr = track.ndr
    return [
        i
        for i in track.triples
        if ndr[i + 1] > ndr[i] and track.dr[i] < 1000 and round(2 * ndr[i]) == round(ndr[i - 1])
    ]
