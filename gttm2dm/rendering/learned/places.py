"""Where notes read the model's curves, which have one value for each beat.

A place is a number of beats: 2.25 takes three quarters of beat 2's value and a quarter of beat
3's. So tempo and level glide from beat to beat, and nothing jumps at a beat line.
"""

import numpy as np

from gttm2dm.gttm.model.arrays import Floats
from gttm2dm.rendering.engine.surface import Surface
from gttm2dm.rendering.learned.beats import Beats


def step_places(surface: Surface, beats: Beats) -> Floats:
    """Return each step's place: its middle, or that of its first beat if it is longer.

    No beat list tells how long the last chord is held, so it keeps the pace before it.
    """
    edges = beats.counted(surface.steps)
    places: Floats = edges[:-1] + np.diff(edges).clip(None, 1) / 2 - 0.5
    places[-1] = places[max(len(places) - 2, 0)]
    return places


def level_places(surface: Surface, beats: Beats, quarters: Floats) -> Floats:
    """Return the places of positions. A beat's value holds at the mean of its own strikes."""
    struck = np.flatnonzero(beats.total(surface.strikes))
    return np.interp(quarters, beats.mean(surface.strikes, surface.strikes)[struck], struck)
