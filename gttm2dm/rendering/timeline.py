"""The timing that all tracks share: a time in seconds for every position in the score."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gttm2dm.rendering.engine.playing import PlayedTrack


@dataclass(frozen=True, slots=True)
class Timeline:
    """Corresponding positions and times, both strictly rising from 0, with steady tempo between."""

    quarters: tuple[float, ...]
    seconds: tuple[float, ...]

    def seconds_at(self, position_quarters: float) -> float:
        return interpolate(position_quarters, self.quarters, self.seconds)


def interpolate(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Return y on the line through the points, whose first and last pieces run on for ever."""
    right = bisect_right(xs, x, 1, len(xs) - 1)
    left = right - 1
    return ys[left] + (x - xs[left]) * (ys[right] - ys[left]) / (xs[right] - xs[left])


def segment_positions(played: PlayedTrack) -> list[float]:
    """Return each segment's position in quarters, and then the track's end."""
    per_whole, onsets = played.track.grid()
    return [4 * onset / per_whole for onset in onsets]


def shared_timeline(lead: PlayedTrack, followers: Sequence[PlayedTrack]) -> Timeline:
    """Return the lead's timing, refined by the tracks that are synchronised with it."""
    tracks = [lead, *followers]
    positions = [segment_positions(track) for track in tracks]
    seconds: dict[float, float] = {}
    sounding: list[tuple[float, float]] = []
    for track, own in zip(tracks, positions, strict=True):
        for index, pitches in enumerate(track.pitches):
            if pitches:
                seconds.setdefault(own[index], track.onset_ms[index] / 1000)
                sounding.append((own[index], own[index + 1]))
    # A rest's onset is synchronised only when all tracks fall silent with it.
    silences = set(_silences(sounding))
    for track, own in zip(tracks, positions, strict=True):
        ends_ms = [*track.onset_ms[1:], track.onset_ms[-1] + track.dr[-1]]
        for position, time_ms in zip(own[1:], ends_ms, strict=True):
            if position in silences or position == own[-1]:
                seconds.setdefault(position, time_ms / 1000)
    points = [(0.0, 0.0)]
    for position, time in sorted(seconds.items()):
        if position > points[-1][0] and time > points[-1][1]:
            points.append((position, time))
    if len(points) == 1:  # Nothing has any length.
        points.append((1.0, 0.5))
    quarters, times = zip(*points, strict=True)
    return Timeline(quarters, times)


def _silences(spans: list[tuple[float, float]]) -> Iterator[float]:
    reach = 0.0
    for start, end in sorted(spans):
        if start > reach:
            yield reach
        reach = max(reach, end)
    yield reach
