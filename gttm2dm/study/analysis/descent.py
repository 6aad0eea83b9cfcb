"""Fitting a `Network` by gradient descent, with Adam, dropout and weight decay."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from gttm2dm.gttm.model.arrays import Floats, sigmoid
from gttm2dm.gttm.model.network import Network

LossGradient: TypeAlias = Callable[[Sequence[int], Floats], Floats]
"""Takes the numbers of some examples and their rows' scores; gives the loss's gradient in these."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Schedule:
    """How one scorer is fitted."""

    members: int
    """How many networks are fitted apart from each other and then averaged."""
    units: int
    epochs: int
    batch: int = 8
    rate: float = 0.005
    decay: float = 0.5
    dropout: float = 0.2
    """The share of features, and of hidden units, that is left out of each step."""


def logistic_loss(targets: Sequence[Floats]) -> LossGradient:
    """Return the gradient of the log loss. A target that is NaN is unknown, and has no effect."""

    def gradient(examples: Sequence[int], scores: Floats) -> Floats:
        errors: Floats = sigmoid(scores) - np.concatenate([targets[i] for i in examples])
        return np.nan_to_num(errors)

    return gradient


def fit_network(
    features: Sequence[Sequence[Floats]], outputs: int, loss: LossGradient, schedule: Schedule
) -> Network:
    """Fit a network. Each example has several views, of which each step takes one at random."""
    sample = np.concatenate([views[0][:: len(views[0]) // 200 + 1] for views in features])
    mean, spread = sample.mean(axis=0), np.maximum(sample.std(axis=0), 0.3)
    members = [
        _descend(features, outputs, loss, schedule, mean, spread, np.random.default_rng(seed))
        for seed in range(schedule.members)
    ]
    return Network(
        np.hstack([member.hidden for member in members]),
        np.hstack([member.hidden_bias for member in members]),
        np.vstack([member.output for member in members]) / len(members),
        np.mean([member.output_bias for member in members], axis=0),
    )


def _descend(
    features: Sequence[Sequence[Floats]],
    outputs: int,
    loss: LossGradient,
    schedule: Schedule,
    mean: Floats,
    spread: Floats,
    random: np.random.Generator,
) -> Network:
    """The weights apply to standardised features; `network` folds that scaling into them."""
    shapes = (len(mean), schedule.units), (schedule.units,), (schedule.units, outputs), (outputs,)
    weights = [random.normal(0, 0.05, shape).astype(np.float32) for shape in shapes]
    moments = [np.zeros((2, *shape), np.float32) for shape in shapes]

    def network(input_scale: Floats, unit_scale: Floats) -> Network:
        hidden = weights[0] * input_scale[:, None]
        return Network(
            hidden, weights[1] - mean @ hidden, weights[2] * unit_scale[:, None], weights[3]
        )

    def kept(count: int) -> Floats:
        return (random.random(count) >= schedule.dropout) / np.float32(1 - schedule.dropout)

    order = np.concatenate([random.permutation(len(features)) for _ in range(schedule.epochs)])
    batches = [each.tolist() for each in np.array_split(order, -(-len(order) // schedule.batch))]
    for step, batch in enumerate(batches, 1):
        rows = np.concatenate([features[i][int(random.integers(len(features[i])))] for i in batch])
        input_scale, unit_scale = kept(len(mean)) / spread, kept(schedule.units)
        thinned = network(input_scale, unit_scale)
        active = thinned.activations(rows)
        error = loss(batch, active @ thinned.output + thinned.output_bias)
        error = error.astype(np.float32)
        inner_error = error @ thinned.output.T
        inner_error *= active > 0
        inner_total = inner_error.sum(axis=0)
        gradients = (
            (rows.T @ inner_error - np.outer(mean, inner_total)) * input_scale[:, None],
            inner_total,
            active.T @ error * unit_scale[:, None],
            error.sum(axis=0),
        )
        rate = schedule.rate * min(step / 20, 1 - (step - 1) / len(batches))
        for weight, moment, gradient in zip(weights, moments, gradients, strict=True):
            weight *= 1 - rate * schedule.decay * (weight.ndim > 1)
            weight -= rate * adam_direction(moment, gradient, step)
    return network(1 / spread, np.ones(schedule.units, np.float32))


def adam_direction(moments: Floats, gradient: Floats, step: int) -> Floats:
    """Update the two running `moments`, and return the step of Kingma and Ba (2015)."""
    moments[0] += 0.1 * (gradient - moments[0])
    moments[1] += 0.01 * (gradient**2 - moments[1])
    size = np.sqrt(moments[1] / (1 - 0.99**step)) + 1e-6
    direction: Floats = moments[0] / (1 - 0.9**step) / size
    return direction
