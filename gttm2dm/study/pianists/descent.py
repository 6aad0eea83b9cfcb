"""Fitting one network by gradient descent, a piece at a time.

The loss is the measure by which renderings are judged. For timing and for loudness it is minus
the mean correlation with the pianists, plus a penalty on the log of the depth's ratio to its aim.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from gttm2dm.gttm.model.arrays import EPSILON, Floats
from gttm2dm.rendering.learned.model import STYLES, UNITS
from gttm2dm.rendering.learned.network import Network, distances, layer, sizes
from gttm2dm.study.analysis.descent import adam_direction
from gttm2dm.study.pianists.blend import Blend

_FLAGS = slice(-len(STYLES) - 1, None)  # The last inputs: the style, and the constant 1.


@dataclass(frozen=True, slots=True, kw_only=True)
class Schedule:
    """How a network is fitted."""

    units: int = 32
    steps: int = 6000
    rate: float = 0.005
    decay: float = 0.35
    feature_dropout: float = 0.3
    unit_dropout: float = 0.1
    depth_weight: float = 0.3


@dataclass(frozen=True, slots=True)
class Goal:
    """What one of the network's curves should achieve in a piece, at the pianists' beats."""

    reading: Blend
    """From the network's beats to the pianists'."""
    given: Floats
    """What the written marks and the arches do already."""
    slopes: Floats | float
    """How much the measured value rises with the curve: velocity for each dB, or 1."""
    pianists: Floats
    """The mean of their standardised curves."""
    spread: float
    """The standard deviation to aim for."""

    def played(self, curve: Floats) -> Floats:
        return self.given + self.slopes * self.reading(curve)


@dataclass(frozen=True, slots=True)
class Lesson:
    """One view of one piece."""

    inputs: Floats
    bar_beats: int
    goals: tuple[Goal, Goal]
    weight: float


def fit_network(
    draw: Callable[[np.random.Generator], Lesson], schedule: Schedule, seed: int
) -> Network:
    """Fit a network to lessons that are drawn at random."""
    random, units = np.random.default_rng(seed), schedule.units
    layers = len(distances(1))
    inputs = draw(random).inputs.shape[1]
    shapes = (inputs, units), (layers, units, 3 * units), (layers, units), (units, 4)
    ends = np.cumsum([np.prod(shape) for shape in shapes])
    weights = random.normal(0, 0.04, ends[-1]).astype(np.float32)
    parts = zip(np.split(weights, ends[:-1]), shapes, strict=True)
    network = Network(*(part.reshape(shape) for part, shape in parts))  # Views of `weights`.
    moments = np.zeros((2, len(weights)), np.float32)
    for step in range(1, schedule.steps + 1):
        gradient = np.concatenate(gradients(network, draw(random), schedule, random), axis=None)
        rate = schedule.rate * min(step / 50, 1 - (step - 1) / schedule.steps)
        weights *= 1 - rate * schedule.decay
        weights -= rate * adam_direction(moments, gradient, step)
    return network


def gradients(
    network: Network, lesson: Lesson, schedule: Schedule, random: np.random.Generator
) -> Sequence[Floats]:
    """Return the loss's gradient in each field of the network, with some of it dropped out."""

    def kept(count: int, dropout: float) -> Floats:
        return ((random.random(count) >= dropout) / (1 - dropout)).astype(np.float32)

    features = kept(len(network.entry), schedule.feature_dropout)[:, None]
    features[_FLAGS] = 1
    units, spans = schedule.units, distances(lesson.bar_beats)
    masks = [kept(units, schedule.unit_dropout) for _ in range(len(spans) + 1)]
    added = [np.maximum(lesson.inputs @ (network.entry * features * masks[0]), 0)]
    hidden = [added[0]]
    for kernel, bias, distance, mask in zip(
        network.kernels, network.biases, spans, masks[1:], strict=True
    ):
        added.append(layer(hidden[-1], kernel * np.tile(mask, 3), bias * mask, distance))
        hidden.append(hidden[-1] + added[-1])
    error = _output_error(hidden[-1] @ network.exit, lesson, schedule)
    exit_gradient, error = hidden[-1].T @ error, error @ network.exit.T
    kernels, biases = np.empty_like(network.kernels), np.empty_like(network.biases)
    for i, distance in reversed(list(enumerate(spans))):
        inner = error * (added[i + 1] > 0) * masks[i + 1]
        taps = np.zeros((len(inner), 3 * units), np.float32)
        taps[:-distance, :units] = inner[distance:]
        taps[:, units:-units] = inner
        taps[distance:, -units:] = inner[:-distance]
        kernels[i], biases[i] = hidden[i].T @ taps, inner.sum(axis=0)
        error += taps @ network.kernels[i].T
    entry = lesson.inputs.T @ (error * (added[0] > 0)) * features * masks[0]
    return entry, kernels, biases, exit_gradient


def _output_error(outputs: Floats, lesson: Lesson, schedule: Schedule) -> Floats:
    error = np.empty_like(outputs)
    for i, (goal, size) in enumerate(zip(lesson.goals, sizes(outputs) * UNITS, strict=True)):
        curve = size * (outputs[:, i] - outputs[:, i].mean())
        gradient = lesson.weight * _curve_gradient(curve, goal, schedule)
        error[:, i] = size * (gradient - gradient.mean())
        error[:, 2 + i] = gradient @ curve / len(curve)
    return error


def _curve_gradient(curve: Floats, goal: Goal, schedule: Schedule) -> Floats:
    played = goal.played(curve)
    spread = played.std() + EPSILON
    played = (played - played.mean()) / spread
    correlation = played @ goal.pianists / len(played)
    too_deep = 2 * schedule.depth_weight * np.log(spread / goal.spread)
    gradient = ((correlation + too_deep) * played - goal.pianists) / (len(played) * spread)
    return goal.reading.backwards(goal.slopes * gradient)
