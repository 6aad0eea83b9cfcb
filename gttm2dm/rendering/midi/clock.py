"""The tempo map: MIDI's whole ticks and microseconds, made to follow a timeline."""

from dataclasses import dataclass
from fractions import Fraction

from gttm2dm.rendering.timeline import Timeline, interpolate

_RESOLUTIONS = (1920, 960, 480, 240, 96, 48)
_MOST_TICKS = 9_000_000  # pretty_midi takes ten million for the mark of a corrupt file.
_SLOWEST_MICROSECONDS = 0xFFFFFF
_NOISE_SECONDS = 0.000_1  # DM's 32-bit durations would otherwise litter a steady tempo map.
_ON_THE_GRID_SECONDS = 0.001


@dataclass(frozen=True, slots=True)
class Clock:
    ticks_per_quarter: int
    tempos: tuple[tuple[int, int], ...]
    """Each change of tempo: its tick, and microseconds per quarter."""
    ticks: tuple[int, ...]
    seconds: tuple[float, ...]
    """The time that a player reaches at each of `ticks`."""

    def tick_of(self, position_quarters: Fraction | float) -> int:
        return round(position_quarters * self.ticks_per_quarter)

    def tick_at(self, seconds: float) -> int:
        return max(round(interpolate(seconds, self.seconds, self.ticks)), 0)

    def onset_tick(self, position_quarters: float, seconds: float) -> int:
        """Return a note's place on the grid, unless that would make it sound early or late."""
        tick = self.tick_of(position_quarters)
        error = interpolate(tick, self.ticks, self.seconds) - seconds
        return tick if abs(error) <= _ON_THE_GRID_SECONDS else self.tick_at(seconds)


def clock_for(timeline: Timeline) -> Clock:
    """Return a tempo map in which each rounding error is made good by the next tempo."""
    length = timeline.quarters[-1]
    resolution = next((r for r in _RESOLUTIONS if r * length <= _MOST_TICKS), _RESOLUTIONS[-1])
    ticks, seconds = [0], [0.0]
    tempos: list[tuple[int, int]] = []
    for position, time in zip(timeline.quarters[1:], timeline.seconds[1:], strict=True):
        tick = max(round(position * resolution), 1)
        if tick == ticks[-1]:
            continue
        quarters, due = (tick - ticks[-1]) / resolution, time - seconds[-1]
        if not tempos or abs(tempos[-1][1] * quarters / 1e6 - due) > _NOISE_SECONDS:
            microseconds = min(max(round(due * 1e6 / quarters), 1), _SLOWEST_MICROSECONDS)
            tempos.append((ticks[-1], microseconds))
        ticks.append(tick)
        seconds.append(seconds[-1] + tempos[-1][1] * quarters / 1e6)
    return Clock(resolution, tuple(tempos), tuple(ticks), tuple(seconds))
