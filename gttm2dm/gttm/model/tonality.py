"""The key of a passage, and how well each note fits the key and the harmony around it."""

import numpy as np

from gttm2dm.gttm.model.arrays import EPSILON, Floats, columns
from gttm2dm.gttm.model.passage import Passage

# Krumhansl and Kessler's (1982) ratings of the twelve degrees, in major and in minor.
_PROFILES = np.array(
    [
        [6.35, 2.23, 3.48, 2.33, 4.38, 4.09, 2.52, 5.19, 2.39, 3.66, 2.29, 2.88],
        [6.33, 2.68, 3.52, 5.38, 2.60, 3.53, 2.54, 4.75, 3.98, 2.69, 3.34, 3.17],
    ]
)
_PROFILES = (_PROFILES - _PROFILES.mean(1, keepdims=True)) / _PROFILES.std(1, keepdims=True)
KEYS = np.array([np.roll(profile, tonic) for profile in _PROFILES for tonic in range(12)])
"""The standardised profiles of the major keys on C, C# and so on, then of the minor ones."""

_SIGNATURE_BONUS = 0.3

TRIADS = np.array(
    [np.roll(np.isin(range(12), (0, third, 7)), root) for third in (4, 3) for root in range(12)],
    dtype=float,
)
"""The pitch classes of the major triads on C, C# and so on, then of the minor ones."""


def find_key(weights: Floats, key_fifths: int) -> int:
    """Return the key that best fits twelve pitch-class weights: its tonic, plus 12 if minor."""
    fit = KEYS @ (weights - weights.mean()) / (12 * weights.std() + EPSILON)
    major_tonic = 7 * key_fifths % 12
    fit[[major_tonic, 12 + (major_tonic + 9) % 12]] += _SIGNATURE_BONUS
    return int(fit.argmax())


def tonal_features(passage: Passage) -> Floats:
    """Return for each note its stability in the key, its degree, and its fit to the harmony."""
    classes = passage.pitch % 12
    sounding = np.eye(12)[classes] * np.minimum(passage.duration, 1)[:, None]
    totals = sounding.sum(axis=0)
    key = find_key(totals, int(passage.key_fifths[len(passage) // 2]))
    degree = (classes - key) % 12
    fits = []
    for unit in np.floor(passage.onset + EPSILON), np.floor(2 * passage.onset + EPSILON):
        heard = (unit[:, None] == unit) @ sounding
        heard /= heard.sum(axis=1, keepdims=True)
        chords = np.exp(8 * heard @ TRIADS.T + KEYS[key] @ TRIADS.T / 2)
        fits.append((chords * TRIADS.T[classes]).sum(axis=1) / chords.sum(axis=1))
    return columns(
        KEYS[key, classes],
        degree == 0,
        degree == 7,
        degree == (4 if key < 12 else 3),
        (degree == 2) | (degree == 11),
        totals[classes] / totals.max(),
        *fits,
    )
