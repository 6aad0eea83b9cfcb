"""Reading a MIDI file's notes, tempo map and bars. Markers and all other text are left unread."""

import io
from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import Any

import numpy as np

from gttm2dm.common.errors import InputError
from gttm2dm.common.limits import MAX_BARS, MAX_NOTES, MAX_QUARTERS
from gttm2dm.performance.curve import Floats
from gttm2dm.performance.grid import Grid, beat_grid
from gttm2dm.score.model import Bar

MAX_MIDI_BYTES = 20_000_000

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
                if (count := count + 1) > MAX_BARS:
                    raise InputError(
                        f"{self.source}: there are over {MAX_BARS:,} bars. Split the file."
                    )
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
    file = _parsed(data[max(data.find(b"MThd", 0, 64), 0) :], source)
    notes, tempos, meters = [], {0: _DEFAULT_SECONDS_PER_QUARTER}, {0: (4, 4)}
    for track in file.tracks:
        events = list(zip(accumulate(message.time for message in track), track, strict=True))
        notes += _notes(events)
        for tick, message in events:
            if message.type == "set_tempo" and message.tempo and file.ticks_per_beat > 0:
                tempos[tick] = message.tempo / 1e6
            elif message.type == "time_signature" and message.numerator:
                meters[tick] = (message.numerator, message.denominator)
    ticks = _ticks_per_quarter(file.ticks_per_beat)
    if not notes:
        raise InputError(f"{source}: the MIDI file has no notes. Give one that has.")
    if len(notes) > MAX_NOTES or max(note[1] for note in notes) > MAX_QUARTERS * ticks:
        raise InputError(
            f"{source}: the file is over the limit of {MAX_NOTES:,} notes or "
            f"{MAX_QUARTERS:,} quarters. Split it into shorter files."
        )
    onsets, releases, pitches, velocities = np.array(sorted(notes), dtype=np.float64).T
    tempo_ticks, seconds_per_quarter = np.array(sorted(tempos.items()), dtype=np.float64).T
    return Midi(
        source,
        onsets / ticks,
        releases / ticks,
        pitches,
        velocities,
        tempo_ticks / ticks,
        seconds_per_quarter,
        tuple((Fraction(tick) / Fraction(ticks), meter) for tick, meter in sorted(meters.items())),
    )


def _parsed(data: bytes, source: str) -> Any:
    import mido

    try:
        file = mido.MidiFile(file=io.BytesIO(data), clip=True)
    except Exception as error:  # mido raises many kinds, and bare Exception among them.
        raise InputError(
            f"{source}: the MIDI file is damaged or cut short "
            f"({str(error) or 'it ends too early'}). Export it again."
        ) from None
    if file.type not in (0, 1) or not _ticks_per_quarter(file.ticks_per_beat):
        raise InputError(
            f"{source}: the MIDI header gives type {file.type} and {file.ticks_per_beat} ticks a "
            "quarter, so the tracks share no time. Export it as type 0 or 1."
        )
    return file


def _ticks_per_quarter(division: int) -> float:
    """A negative division counts SMPTE frames, and its quarter is taken to last half a second."""
    if division >= 0:
        return division
    frames = -(division >> 8)
    return (29.97 if frames == 29 else frames) * (division & 0xFF) * _DEFAULT_SECONDS_PER_QUARTER


def _notes(events: list[tuple[int, Any]]) -> list[tuple[int, int, int, int]]:
    """Return a track's notes as onset, release, pitch and velocity."""
    notes = []
    held: defaultdict[tuple[int, int], deque[tuple[int, int]]] = defaultdict(deque)
    for tick, message in events:
        if message.type == "note_on" and message.velocity:
            held[message.channel, message.note].append((tick, message.velocity))
        elif message.type in ("note_on", "note_off") and held[message.channel, message.note]:
            onset, velocity = held[message.channel, message.note].popleft()
            notes.append((onset, tick, message.note, velocity))
    for (_, pitch), unreleased in held.items():
        notes += [(onset, onset, pitch, velocity) for onset, velocity in unreleased]
    return notes
