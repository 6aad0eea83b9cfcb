"""What GTTM's preference rules look at, as numbers for each note and each gap of a passage.

Gap i lies before note i, so a passage of n notes has n + 1 gaps, its two ends included. Rules are
numbered as in Lerdahl and Jackendoff (1983): GPR for grouping, TSRPR for time-span reduction.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gttm2dm.gttm.model.arrays import (
    EPSILON,
    Array,
    Floats,
    columns,
    following,
    is_whole,
    limited,
    previous,
)
from gttm2dm.gttm.model.passage import Passage
from gttm2dm.gttm.model.tonality import tonal_features

_LIKENESS_NOTES = 6
_LIKENESS_DECAY = 0.75


@dataclass(frozen=True)
class Cues:
    """The features of a passage's notes and gaps, each table worked out once."""

    passage: Passage

    @cached_property
    def log_length(self) -> Floats:
        """log2 of the time to the next onset, in bars."""
        return np.log2(self.passage.interval_to_next)

    @cached_property
    def step(self) -> Array:
        """The interval to the next note, in semitones."""
        pitch = self.passage.pitch
        return limited(following(pitch, pitch[-1]) - pitch, 12)

    @cached_property
    def tonal(self) -> Floats:
        return tonal_features(self.passage)

    @cached_property
    def context(self) -> Floats:
        """What holds for the whole passage: metre, pace, length and whether it has slurs."""
        passage = self.passage
        beats = passage.beats_per_bar[len(passage) // 2]
        return np.array(
            [
                beats % 3 == 0,
                beats % 4 == 0,
                np.clip(np.median(self.log_length) + 2.5, -2.5, 2.5),
                limited(np.log2((passage.edges[-1] - passage.edges[0]) / 8), 1.5),
                passage.slurred_on.any(),
            ]
        )

    @cached_property
    def likeness(self) -> tuple[Floats, Floats]:
        """How alike the music is after each two gaps, and before them, from 0 to 1 (GPR 6)."""
        passage, size = self.passage, len(self.passage)
        rhythm = np.abs(self.log_length[:, None] - self.log_length) < 0.01
        contour = (np.abs(self.step[:, None] - self.step) <= 1) + 0.0
        contour += np.sign(self.step)[:, None] == np.sign(self.step)
        contour += passage.pitch[:, None] == passage.pitch
        same = np.zeros((size + 2 * _LIKENESS_NOTES,) * 2, np.float32)
        inner = slice(_LIKENESS_NOTES, _LIKENESS_NOTES + size)
        same[inner, inner] = rhythm * (0.4 + 0.2 * contour)
        after, before = np.zeros((2, size + 1, size + 1), np.float32)
        for distance in reversed(range(_LIKENESS_NOTES)):
            for total, start in (
                (after, inner.start + distance),
                (before, inner.start - 1 - distance),
            ):
                window = same[start : start + size + 1, start : start + size + 1]
                total[:] = window * (1 - _LIKENESS_DECAY + _LIKENESS_DECAY * total) ** 0.7
        return after, before

    @cached_property
    def notes(self) -> Floats:
        """For each note, what makes it a head: metre, length, harmony and line (TSRPR 1 to 3)."""
        passage, length = self.passage, self.log_length
        step_out, step_in = self.step, previous(self.step)
        by_step_in, by_step_out = (np.abs(np.abs(s) - 1.5) < 1 for s in (step_in, step_out))
        return columns(
            passage.level,
            passage.level == 0,
            is_whole(passage.onset * passage.beats_per_bar),
            is_whole(passage.onset / 2),
            is_whole(passage.onset / 4),
            limited(following(passage.level) - passage.level, 3),
            limited(length + 2.5, 3),
            limited(np.log2(passage.duration) + 2.5, 3),
            limited(length - passage.level, 2),
            limited(length - previous(length, length[0]), 2),
            limited(length - following(length, length[-1]), 2),
            passage.is_before_rest,
            limited(passage.pitch - passage.pitch.mean(), 12),
            step_in,
            step_out,
            step_in == 0,
            step_out == 0,
            by_step_in,
            by_step_out,
            by_step_in & by_step_out,
            by_step_out & (step_out < 0),
            self.tonal,
            passage.starts_slur,
            passage.ends_slur,
            passage.staccato,
            passage.stressed,
            np.arange(len(passage)) == 0,
            np.arange(len(passage)) == len(passage) - 1,
        )

    @cached_property
    def gaps(self) -> Floats:
        """For each gap, what makes it a boundary."""
        inner = columns(self._proximity(), self._change(), self._metre(), self._parallelism())
        table = np.zeros((len(self.passage) + 1, inner.shape[1]), np.float32)
        table[1:-1] = inner[:-1]
        return table

    # Each of these has a row for the gap after each note.

    def _proximity(self) -> Floats:
        """Slurs, rests and long notes (GPR 2)."""
        passage, length = self.passage, self.log_length
        rest = np.maximum(passage.interval_to_next - passage.duration, 0)
        distance = passage.onset - passage.onset[:, None]
        near = np.abs(distance) <= 1 + EPSILON
        over_previous = length - previous(length, length[0])
        over_next = length - following(length, length[-1])
        return columns(
            limited(length + 2.5, 3),
            limited(length - np.median(length), 3),
            limited(over_previous, 2),
            limited(over_next, 2),
            np.minimum(over_previous, over_next) > EPSILON,
            limited(length - np.where(near & (distance != 0), length, -9).max(axis=1), 2),
            limited(length - np.where(near & (distance < 0), length, -9).max(axis=1), 2),
            limited(following(over_next), 2),
            limited(previous(over_previous), 2),
            passage.is_before_rest,
            np.sqrt(limited(rest, 1)),
            passage.ends_slur,
            following(passage.starts_slur),
            passage.slurred_on,
        )

    def _change(self) -> Floats:
        """Changes of register, direction and articulation (GPR 3), and closure."""
        passage, step = self.passage, self.step
        leap = np.abs(step)
        return columns(
            step,
            leap,
            leap == 0,
            leap <= 2,
            leap > np.maximum(previous(leap), following(leap)),
            previous(step),
            previous(leap),
            previous(leap) == 0,
            following(step),
            following(leap) == 0,
            step * previous(step) < 0,
            passage.staccato,
            following(passage.staccato),
            self.tonal[:, :3],
            self.tonal[:, -2],
            following(self.tonal[:, 0]),
        )

    def _metre(self) -> Floats:
        """The gap's place in the bar, and in spans of two, four and eight bars (GPR 5)."""
        passage = self.passage
        place, start, end = passage.edges[1:], passage.edges[0], passage.edges[-1]
        turns = 2 * np.pi * place[:, None] / (1, 2, 4)
        return columns(
            following(passage.level),
            is_whole(place),
            is_whole(place * passage.beats_per_bar),
            passage.level,
            passage.level == 0,
            limited(following(following(passage.level)) - following(passage.level), 3),
            np.ceil(place - EPSILON) - np.floor(passage.onset + EPSILON) > 1,
            np.cos(turns),
            np.sin(turns),
            is_whole((place - start)[:, None] / (0.5, 1, 2, 4)),
            np.exp(-np.abs(place - (start + end) / 2)),
            np.exp(start - place),
            np.exp(place - end),
        )

    def _parallelism(self) -> Floats:
        """Whether the opening returns here, and whether another repetition starts or ends here."""
        after, before = self.likeness
        lag = self.passage.edges[:, None] - self.passage.edges
        in_step = is_whole(lag) & (lag != 0)
        return columns(
            after[0],
            after[0] * in_step[0],
            before[-1] * in_step[-1],
            (after * in_step).max(axis=1),
            (before * in_step).max(axis=1),
            ((after - before) * in_step).max(axis=1),
            ((before - after) * in_step).max(axis=1),
        )[1:]
