"""The beats of a score, and gathering what happens in each. Positions are in quarters."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gttm2dm.gttm.grid import grid_bars
from gttm2dm.gttm.model.arrays import EPSILON, Array, Floats, Ints
from gttm2dm.score.model import Score


@dataclass(frozen=True)
class Beats:
    """The beats up to the one that holds the last onset. Each array has a row for each."""

    edges: Floats
    """Where each begins, and then where the last ends."""
    bar: Ints
    """The number of its downbeat, from 0."""
    in_bar: Ints
    per_bar: Ints
    compound: Ints

    def __len__(self) -> int:
        return len(self.bar)

    @property
    def starts(self) -> Floats:
        return self.edges[:-1]

    @cached_property
    def lengths(self) -> Floats:
        return np.diff(self.edges)

    @cached_property
    def bar_beats(self) -> int:
        """The number of beats that most bars have, kept from 2 to 6."""
        return int(np.median(self.per_bar).clip(2, 6))

    def of(self, quarters: Floats) -> Ints:
        """Return the beat that holds each position."""
        beats: Ints = np.searchsorted(self.starts, quarters + EPSILON).clip(1) - 1
        return beats

    def counted(self, quarters: Floats) -> Floats:
        """Return positions as numbers of beats."""
        beat = self.of(quarters)
        return beat + (quarters - self.starts[beat]) / self.lengths[beat]

    def total(self, quarters: Floats, values: Array | None = None) -> Floats:
        """Return the sum of the values in each beat, or their number."""
        return np.bincount(self.of(quarters), values, len(self)).astype(float)

    def mean(self, quarters: Floats, values: Array) -> Floats:
        """Return the mean of the values in each beat. An empty beat keeps the one before."""
        counts = self.total(quarters)
        return carried(self.total(quarters, values) / counts.clip(1), counts > 0)

    def most(self, quarters: Floats, values: Array, *, empty: float | None = 0) -> Floats:
        """Return the largest value in each beat. If `empty` is `None`, gaps keep the one before."""
        largest = np.full(len(self), -np.inf)
        np.maximum.at(largest, self.of(quarters), values)
        found = np.isfinite(largest)
        largest[~found] = empty or 0
        return carried(largest, found) if empty is None else largest

    def covered(self, starts: Floats, ends: Floats) -> Floats:
        """Return how many of the spans cover each beat, on average over its length."""
        return (
            np.diff(_time_since(starts, self.edges) - _time_since(ends, self.edges)) / self.lengths
        )

    def around(self, values: Floats, before: float, after: float) -> Floats:
        """Return the mean from `before` bars before each beat's start to `after` bars after it."""
        sums = np.concatenate([np.zeros((1, *values.shape[1:])), values.cumsum(axis=0)])
        index = np.arange(len(self))
        first = (index - math.ceil(before * self.bar_beats)).clip(0)
        stop = (index + math.ceil(after * self.bar_beats)).clip(first + 1, len(self))
        means: Floats = ((sums[stop] - sums[first]).T / (stop - first)).T
        return means


def beats_of(score: Score) -> Beats:
    """Return the beats of the time signatures, dotted in compound meters."""
    rows: list[tuple[float, int, int, int, bool]] = []
    for bar, grid in zip(score.bars, grid_bars(score), strict=True):
        beat = float(replace(bar, meter=grid.meter).beat_quarters)
        per_bar = max(round(float(grid.full_quarters) / beat), 1)
        downbeat, start = float(grid.downbeat_quarters), float(bar.start_quarters)
        first = math.floor((start - downbeat) / beat + EPSILON)
        stop = math.ceil((float(bar.end_quarters) - downbeat) / beat - EPSILON)
        rows += (
            (downbeat + i * beat, grid.count + i // per_bar, i % per_bar, per_bar,
             per_bar < grid.meter[0])
            for i in range(first, max(stop, first + 1))
        )  # fmt: skip
    table = np.array(rows)
    # The halves of a divided bar may share a beat.
    is_new = table[:, 0] > np.append(-np.inf, np.maximum.accumulate(table[:-1, 0])) + EPSILON
    table = table[is_new]
    edges = np.append(table[:, 0], max(float(score.length_quarters), table[-1, 0] + beat))
    last_onset = float(score.notes[-1].onset_quarters) if score.notes else 0
    count = max(int(np.searchsorted(table[:, 0], last_onset + EPSILON)), 1)
    return Beats(edges[: count + 1], *table[:count, 1:].astype(int).T)


def carried(values: Floats, known: Array) -> Floats:
    """Return the latest known value at each place, and the first known one before that."""
    return values[np.maximum.accumulate(np.where(known, np.arange(len(known)), known.argmax()))]


def shifted(values: Array, rows: int) -> Array:
    """Return the values of so many rows earlier, or later if negative. The ends repeat."""
    moved: Array = values[(np.arange(len(values)) - rows).clip(0, len(values) - 1)]
    return moved


def _time_since(events: Floats, quarters: Floats) -> Floats:
    """Return at each position the sum of the distances back to all earlier events."""
    events = np.sort(events)
    count = np.searchsorted(events, quarters)
    sums: Floats = count * quarters - np.append(0, events.cumsum())[count]
    return sums
