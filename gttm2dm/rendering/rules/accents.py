"""Rules that perform marked accents, each as a peak of level and length around its note."""

from bisect import bisect_left, bisect_right
from math import cos, exp, pi
from typing import Literal, TypeAlias

from gttm2dm.rendering.engine.registry import rule
from gttm2dm.rendering.engine.shapes import Shape, hand_gesture, power_curve
from gttm2dm.rendering.engine.working import Tracks, WorkingTrack

Curve: TypeAlias = Literal[
    ":linear", ":quadratic", ":cubic", ":cosine", ":gaussian", ":exponential", ":hand-gesture"
]

_FLANKS: dict[Curve, Shape] = {
    ":linear": power_curve(1),
    ":quadratic": power_curve(2),
    ":cubic": power_curve(3),
    ":cosine": lambda x: (1 - cos(pi * x)) / 2,
    ":gaussian": lambda x: exp(-10 * (1 - x) ** 2),
    ":exponential": lambda x: exp(-10 * (1 - x)),
    ":hand-gesture": hand_gesture,
}


@rule("METRICAL-ACCENT")
def metrical_accent(
    tracks: Tracks, k: float, *, curve: Curve = ":linear", amp: float = 1, dur: float = 1,
    width: float = 1,
) -> None:  # fmt: skip
    """Swell and linger around the notes that MARK-METRICAL-ACCENT marked.

    :amp and :dur scale level and timing, :width the length of the flanks, and :curve shapes them.
    """
    _accent(tracks, "accent-m", k * amp, k * dur, width, _FLANKS[curve])


@rule("MELODIC-CONTOUR-ACCENT")
def melodic_contour_accent(
    tracks: Tracks, k: float, *, curve: Curve = ":linear", amp: float = 1, dur: float = 1,
    width: float = 1,
) -> None:  # fmt: skip
    """Swell and linger around the notes that MARK-MELODIC-ACCENT marked.

    The parameters are those of METRICAL-ACCENT.
    """
    _accent(tracks, "accent-c", k * amp, k * dur, width, _FLANKS[curve])


@rule("HARMONIC-ACCENT")
def harmonic_accent(
    tracks: Tracks, k: float, *, curve: Curve = ":linear", amp: float = 1, dur: float = 1,
    width: float = 1,
) -> None:  # fmt: skip
    """Swell and linger around the notes that MARK-HARMONIC-ACCENT marked.

    The parameters are those of METRICAL-ACCENT.
    """
    _accent(tracks, "accent-h", k * amp, k * dur, width, _FLANKS[curve])


def _accent(tracks: Tracks, kind: str, amp: float, dur: float, width: float, flank: Shape) -> None:
    for track in tracks:
        for i, height in _highest_peaks(track, kind, width, flank).items():
            track.sl[i] += max(0, 2 * amp * height)
            track.dr[i] *= 1 + max(0, 0.05 * dur * height)


def _highest_peaks(track: WorkingTrack, kind: str, width: float, flank: Shape) -> dict[int, float]:
    onsets = track.nominal_onsets_ms
    heights: dict[int, float] = {}
    for note, salience in track.saliences.get(kind, {}).items():
        peak = 0.625 * salience + 1.875
        reach_ms = 250 * width * peak
        first = max(bisect_right(onsets, onsets[note] - reach_ms, hi=note + 1) - 1, 0)
        last = bisect_left(onsets, onsets[note] + reach_ms, note + 1, len(track)) - 1
        for i in range(first, last + 1):
            foot_ms = onsets[first if i < note else last]
            flank_ms = onsets[note] - foot_ms
            height = peak * flank((onsets[i] - foot_ms) / flank_ms) if flank_ms else peak
            heights[i] = max(heights.get(i, 0.0), height)
    return heights
