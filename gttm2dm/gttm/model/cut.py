"""Cutting a whole piece at barlines: a semi-Markov model over `Form`'s features."""

from dataclasses import dataclass

import numpy as np

from gttm2dm.gttm.model.arrays import EPSILON, Floats, Ints
from gttm2dm.gttm.model.form import MAX_SECTION_BARS, Form

# A section's size, unless a repeat or the end of the piece forces another. A usual bar is 1.
_MIN_SIZE, _MAX_SIZE = 4, 16
_BINDING = 1000.0
_LENGTHS = np.arange(1, MAX_SECTION_BARS + 1)


@dataclass(frozen=True)
class Cut:
    """The weights of `Form`'s features, and the setting of `best_cuts`."""

    barlines: Floats
    sections: Floats
    caution: Floats


def section_probabilities(form: Form, cut: Cut, bonus: Floats | float = 0) -> Floats:
    """Return the probability of each section, by start and length, by the forward-backward method.

    `bonus` is added to each barline's log odds.
    """
    bars = len(form.barlines)
    scores = form.sections @ cut.sections + (form.barlines @ cut.barlines + bonus)[:, None]
    forward, backward = np.full((2, bars + MAX_SECTION_BARS + 1), -np.inf)
    forward[0] = backward[bars] = 0
    for bar in range(bars):
        ends = forward[bar + 1 : bar + 1 + MAX_SECTION_BARS]
        np.logaddexp(ends, forward[bar] + scores[bar], out=ends)
    for bar in reversed(range(bars)):
        ends = backward[bar + 1 : bar + 1 + MAX_SECTION_BARS]
        backward[bar] = np.logaddexp.reduce(scores[bar] + ends)
    onward = backward[np.arange(bars)[:, None] + _LENGTHS]
    probabilities: Floats = np.exp(forward[:bars, None] + scores + onward - backward[0])
    return probabilities


def best_cuts(
    probabilities: Floats, originals: Ints, bar_sizes: Floats, caution: float
) -> list[int]:
    """Return the barlines to cut at, 0 included, given the probability of a cut at each.

    A cut is worth making if its chance of being within a bar of a true one is above `caution`
    times the mean chance of the true ones, so a piece of unclear form gets no fewer cuts.
    Barlines that have the same original stand at the same place in a repeated passage. They pool
    their evidence, and all are cut or none.
    """
    members = np.bincount(originals)[originals]
    pooled = np.bincount(originals, probabilities)[originals] / members
    chances = np.convolve(pooled, (0.5, 1, 0.5))[1:-1]
    gains = chances - caution * (chances[1:] @ pooled[1:]) / (pooled[1:].sum() + EPSILON)
    before = np.append(0, np.cumsum(bar_sizes))
    ends = np.minimum(np.arange(len(gains))[:, None] + _LENGTHS, len(gains))
    sizes = before[ends] - before[:-1, None]
    costs = np.maximum(_MIN_SIZE - sizes, 0) + np.maximum(sizes - _MAX_SIZE, 0) + (_LENGTHS == 1)
    is_cut = np.isin(originals, _best_path(gains, costs))
    return _best_path(np.where(members > 1, np.where(is_cut, _BINDING, -_BINDING), gains), costs)


def _best_path(gains: Floats, costs: Floats) -> list[int]:
    """Return the cuts with the greatest sum of gains, less the costs of the sections between."""
    bars = len(gains)
    best = np.full(bars + MAX_SECTION_BARS + 1, -np.inf)
    best[bars] = 0
    lengths = [0] * bars
    for bar in reversed(range(bars)):
        onward = best[bar + 1 : bar + 1 + MAX_SECTION_BARS] - costs[bar]
        lengths[bar] = int(onward.argmax()) + 1
        best[bar] = gains[bar] + onward[lengths[bar] - 1]
    cuts = [0]
    while cuts[-1] + lengths[cuts[-1]] < bars:
        cuts.append(cuts[-1] + lengths[cuts[-1]])
    return cuts
