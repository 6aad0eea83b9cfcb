"""Performances of one piece, at the same beats. Positions are quarters of the score as played."""

from dataclasses import dataclass

import numpy as np

from gttm2dm.gttm.model.arrays import Array, Floats

# A synthesiser's amplitude goes as velocity squared, and sones as amplitude to the 0.6.
_SONES_EXPONENT = 1.2


@dataclass(frozen=True, slots=True, eq=False)
class Performances:
    """Times and loudness, each with a column for every beat and a row for whoever has them."""

    quarters: Floats
    is_downbeat: Array
    seconds: Floats
    loudness: Floats
    in_sones: Array
    """For each row of `loudness`, whether it is in sones, on any scale, and not in velocities."""

    @property
    def paces(self) -> Floats:
        """The log of the seconds that a quarter takes, from each beat to the next."""
        return np.log(np.diff(self.seconds) / np.diff(self.quarters))

    @property
    def bar_paces(self) -> Floats:
        """The same from each downbeat to the next."""
        downbeats = self.is_downbeat
        return np.log(np.diff(self.seconds[:, downbeats]) / np.diff(self.quarters[downbeats]))

    @property
    def bar_loudness(self) -> Floats:
        """The mean from each downbeat to the next."""
        downbeats = np.flatnonzero(self.is_downbeat)
        before = self.loudness.cumsum(axis=1) - self.loudness
        means: Floats = np.diff(before[:, downbeats]) / np.diff(downbeats)
        return means

    @property
    def comparable_loudness(self) -> Floats:
        """Loudness in proportion to velocity, whichever unit it is in."""
        exponents = np.where(self.in_sones, 1 / _SONES_EXPONENT, 1)[:, None]
        levels: Floats = self.loudness.clip(1e-9) ** exponents
        return levels

    @property
    def rubato(self) -> float:
        """The median standard deviation of `paces`."""
        return float(np.median(self.paces.std(axis=1))) if len(self.seconds) else np.nan

    def dynamics(self, mean_velocity: float) -> float:
        """Return the median standard deviation of loudness, in velocities.

        Sones count by their spread relative to their mean, for playing at `mean_velocity`.
        """
        if not len(self.loudness):
            return np.nan
        means = np.abs(self.loudness.mean(axis=1)).clip(1e-9)
        scales = np.where(self.in_sones, mean_velocity / (_SONES_EXPONENT * means), 1)
        return float(np.median(scales * self.loudness.std(axis=1)))


def standardised(curves: Floats) -> Floats:
    """Return each row with the mean 0 and the standard deviation 1. A flat row becomes 0."""
    if not curves.size:
        return curves
    centred = curves - curves.mean(axis=1, keepdims=True)
    spreads = centred.std(axis=1, keepdims=True)
    # Less than this is the rounding of a tempo map.
    scaled: Floats = np.divide(centred, spreads, out=np.zeros_like(centred), where=spreads > 1e-3)
    return scaled
