"""Cutting a whole piece at barlines: a semi-Markov model over `Form`'s features."""

from dataclasses import dataclass

import numpy as np

from gttm2dm.gttm.model.arrays import Floats, Ints
from gttm2dm.gttm.model.form import MAX_SECTION_BARS, Form

MIN_BARS, MAX_BARS = 4, 16
"""The lengths of a section, unless a repeat or the end of the piece forces another."""

_LENGTHS = np.arange(1, MAX_SECTION_BARS + 1)
_WRONG_LENGTH_COSTS = 1.0 * (
    np.maximum(MIN_BARS - _LENGTHS, 0) + np.maximum(_LENGTHS - MAX_BARS, 0)
)
_BINDING = 1000.0


@dataclass(frozen=True)
class Cut:
    """The weights of `Form`'s features, and the probability above which a cut is worth making."""

    barlines: Floats
    sections: Floats
    threshold: Floats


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


def best_cuts(probabilities: Floats, originals: Ints, threshold: float) -> list[int]:
    """Return the barlines to cut at, 0 included, given the probability of a cut at each.

    Barlines that have the same original stand at the same place in a repeated passage. They pool
    their evidence, and all are cut or none.
    """
    members = np.bincount(originals)[originals]
    pooled = np.bincount(originals, probabilities)[originals] / members
    gains = np.convolve(pooled, (0.5, 1, 0.5))[1:-1] - threshold
    is_cut = np.isin(originals, _best_path(gains))
    return _best_path(np.where(members > 1, np.where(is_cut, _BINDING, -_BINDING), gains))


def _best_path(gains: Floats) -> list[int]:
    """Return the cuts with the greatest sum of gains, less the costs of wrong lengths."""
    bars = len(gains)
    best = np.full(bars + MAX_SECTION_BARS + 1, -np.inf)
    best[bars] = 0
    lengths = [0] * bars
    for bar in reversed(range(bars)):
        onward = best[bar + 1 : bar + 1 + MAX_SECTION_BARS] - _WRONG_LENGTH_COSTS
        lengths[bar] = int(onward.argmax()) + 1
        best[bar] = gains[bar] + onward[lengths[bar] - 1]
    cuts = [0]
    while cuts[-1] + lengths[cuts[-1]] < bars:
        cuts.append(cuts[-1] + lengths[cuts[-1]])
    return cuts
