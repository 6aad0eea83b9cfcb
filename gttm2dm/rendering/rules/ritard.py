"""The final ritardando, after a runner who comes to a stop (Friberg and Sundberg 1999)."""

from bisect import bisect_right
from math import log, pow

from gttm2dm.rendering.engine.registry import rule
from gttm2dm.rendering.engine.working import Tracks, WorkingTrack


@rule("FINAL-RITARD")
def final_ritard(tracks: Tracks, k: float, *, q: float = 3, length: float | None = None) -> None:
    """Slow down at the end of the piece.

    Over the last :length ms (1300k unless given) the tempo falls to 1/(1 + 3k) of itself, along
    a curve whose exponent is :q. A negative k speeds up instead.
    """
    for track in tracks:
        if len(track) > 1:
            _bend_ending(track, k, q, 1300 * abs(k) if length is None else length)


def _bend_ending(track: WorkingTrack, k: float, q: float, length_ms: float) -> None:
    onsets, dr, last = track.nominal_onsets_ms, track.dr, len(track) - 1
    first = max(bisect_right(onsets, onsets[last] - length_ms, hi=last) - 1, 0)
    span_ms = onsets[last] - onsets[first]
    for i in range(first, last):
        if onsets[i + 1] > onsets[i]:
            x0, x1 = ((onsets[j] - onsets[first]) / span_ms for j in (i, i + 1))
            stretch = (_elapsed(x1, k, q) - _elapsed(x0, k, q)) / (x1 - x0)
            dr[i] = dr[i] * stretch if k > 0 else max(5, dr[i] / stretch)
    if k < 0 and track.ndr[-2]:
        dr[-1] *= dr[-2] / track.ndr[-2]
    elif k > 0 and 1.25 * dr[-1] < dr[-2]:
        dr[-1] = 1.25 * dr[-2]


def _elapsed(x: float, k: float, q: float) -> float:
    """Return the time taken to reach `x`, 0 to 1, at the tempo ``(1 + c x) ** (1 / q)``."""
    c = pow(1 + 3 * abs(k), -q) - 1
    if c == 0:
        return x
    if q == 1:  # The limit of the formula below, at which DM divides by zero.
        return log(1 + c * x) / c
    return q * (pow(1 + c * x, (q - 1) / q) - 1) / ((q - 1) * c)
