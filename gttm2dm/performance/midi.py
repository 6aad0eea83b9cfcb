"""Reading a MIDI file's notes, tempo map and bars. Markers and all other text are left unread."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from gttm2dm.common.errors import InputError
from gttm2dm.common.limits import MAX_QUARTERS
from gttm2dm.performance.curve import Floats
from gttm2dm.performance.grid import Grid, beat_grid
from gttm2dm.score.model import Bar
from gttm2dm.score.size import check_size

_DEFAULT_SECONDS_PER_QUARTER = 0.5
_EARLY_QUARTERS = 0.05
_EARLY_SECONDS = 0.05
_NEAR_QUARTERS = 1 / 9
_EXACT_QUARTERS = 0.012
_MAPPED_TEMPOS_PER_QUARTER = 1 / 8


@dataclass(frozen=True, slots=True, eq=False)
class Midi:
    """The notes of all tracks in order of onset, as parallel arrays, and the file's timing."""

    source: str
    onset_quarters: Floats
    release_quarters: Floats
    pitches: Floats
    velocities: Floats
    tempo_quarters: Floats
    """Where each tempo begins, from 0."""
    seconds_per_quarter: Floats
    meters: tuple[tuple[Fraction, tuple[int, int]], ...]
    """Where each time signature begins, from 0."""

    def seconds_at(self, quarters: Floats) -> Floats:
        """Return the times of positions, by the tempo map."""
        lengths = np.diff(self.tempo_quarters) * self.seconds_per_quarter[:-1]
        starts = np.concatenate([[0], lengths.cumsum()])
        k = np.searchsorted(self.tempo_quarters, quarters, side="right").clip(1) - 1
        since = (quarters - self.tempo_quarters[k]) * self.seconds_per_quarter[k]
        return np.asarray(starts[k] + since)

    def loudness_at_quarters(self, beat_quarters: Floats) -> Floats:
        """Return the mean velocity from 0.05 quarters before each beat to as long before the next.

        A beat without onsets keeps the value of the one before it.
        """
        return self._mean_velocities(self.onset_quarters, beat_quarters - _EARLY_QUARTERS)

    def loudness_at_seconds(self, beat_seconds: Floats) -> Floats:
        """Return the same for a played file, with 50 ms in the place of 0.05 quarters."""
        onsets = self.seconds_at(self.onset_quarters)
        return self._mean_velocities(onsets, beat_seconds - _EARLY_SECONDS)

    def ticks_are_beats(self) -> bool:
        """Tell a file on the bar grid from one that was played against a clock.

        Either the tempo map follows the music closely, or most beats that have a note near them
        have one exactly on them. In free playing, about a fifth do.
        """
        changes = np.count_nonzero(np.diff(self.seconds_per_quarter))
        if changes > max(_MAPPED_TEMPOS_PER_QUARTER * self.release_quarters.max(), 2):
            return True
        beats = self.grid().quarters
        near, exact = (
            np.count_nonzero(
                np.searchsorted(self.onset_quarters, beats + reach)
                - np.searchsorted(self.onset_quarters, beats - reach)
            )
            for reach in (_NEAR_QUARTERS, _EXACT_QUARTERS)
        )
        return bool(3 * exact >= 2 * near > 0)

    def grid(self) -> Grid:
        """Return the beats from tick 0 until the last note ends."""
        end = float(self.release_quarters.max())
        whole = beat_grid(list(self._bars(end)), self.source)
        beyond = int(np.searchsorted(whole.quarters, end - _NEAR_QUARTERS))
        return Grid(whole.quarters[: beyond + 1], whole.per_bar)

    def _bars(self, end_quarters: float) -> Iterator[Bar]:
        stops = [*(start for start, _ in self.meters[1:]), Fraction(2 * MAX_QUARTERS)]
        count = 0
        for (start, meter), stop in zip(self.meters, stops, strict=True):
            while start < stop and (start < end_quarters or count == 0):
                check_size(self.source, bars=(count := count + 1))
                duration = min(Fraction(4 * meter[0], meter[1]), stop - start)
                yield Bar(start, duration, str(count), meter)
                start += duration

    def _mean_velocities(self, onsets: Floats, starts: Floats) -> Floats:
        last_length = starts[-1] - starts[-2] if len(starts) > 1 else np.inf
        edges = np.searchsorted(onsets, np.append(starts, starts[-1] + last_length))
        counts = np.diff(edges)
        if not counts.any():
            raise InputError(
                f"{self.source}: no note begins within the beats. Give the beats of this file."
            )
        sums = np.diff(np.concatenate([[0], self.velocities.cumsum()])[edges])
        struck = np.where(counts > 0, np.arange(len(starts)), np.argmax(counts > 0))
        latest = np.maximum.accumulate(struck)
        means: Floats = sums[latest] / counts[latest]
        return means


def parse_midi(data: bytes, source: str) -> Midi:
    """Return the content of a standard MIDI file, bare or in a RIFF wrapper."""
    from gttm2dm.score.readers.midi.events import read_events

    events = read_events(data, source)
    ticks = events.ticks_per_quarter
    keys = sorted(key for channel in events.keys.values() for key in channel)
    if not keys:
        raise InputError(f"{source}: the MIDI file has no notes. Give one that has.")
    check_size(source, quarters=max(key.off_tick for key in keys) / ticks)
    tempos, meters = {0: _DEFAULT_SECONDS_PER_QUARTER}, {Fraction(0): (4, 4)}
    for tick, _, message in events.settings:
        if message.type == "set_tempo" and message.tempo:
            tempos[tick] = message.tempo / 1e6
        elif message.type == "time_signature" and message.numerator:
            meters[Fraction(tick, ticks)] = (message.numerator, message.denominator)
    onsets, releases, pitches, velocities = np.array(keys, dtype=np.float64).T
    tempo_ticks, seconds_per_quarter = np.array(list(tempos.items()), dtype=np.float64).T
    return Midi(
        source,
        onsets / ticks,
        releases / ticks,
        pitches,
        velocities,
        tempo_ticks / ticks,
        seconds_per_quarter,
        tuple(meters.items()),
    )
