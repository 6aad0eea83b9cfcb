"""Playing the model's curves, within what the written marks allow."""

import numpy as np

from gttm2dm.gttm.model.arrays import Floats
from gttm2dm.rendering.engine.surface import Surface
from gttm2dm.rendering.learned.beats import Beats, beats_of
from gttm2dm.rendering.learned.features import features_of
from gttm2dm.rendering.learned.model import current_model
from gttm2dm.rendering.learned.obedience import (
    keep_dynamics,
    keep_hairpins,
    keep_tempos,
    within_bounds,
)
from gttm2dm.rendering.learned.places import level_places, step_places
from gttm2dm.score.model import Note

WRITTEN_SHARE = 0.75
"""How much is kept of the written dynamics' range, to which the model's own is added."""

_MOST_DB = 9.0
_SHORT_BARS, _ENDING_BARS = (16, 32), 1


def express(
    surface: Surface, melody: tuple[Note, ...], style: str, *, timing: float, level: float
) -> None:
    """Shape the tracks by the model. `timing` and `level` scale its two curves."""
    beats = beats_of(surface.score)
    table = features_of(surface, beats, melody)
    curves = current_model().predict(table.values, style, beats.bar_beats)
    stretches, levels_db = _level_if_short(curves, beats.bar_beats).T
    if timing:
        steps = keep_tempos(surface, _at(step_places(surface, beats), stretches))
        surface.stretch(timing * within_bounds(surface, steps))
    if level:
        _shape_levels(surface, beats, levels_db.clip(-_MOST_DB, _MOST_DB), level)


def _level_if_short(curves: Floats, bar_beats: int) -> Floats:
    """Take the trend out of a short piece, all but its ending.

    The model knows whole movements, and would let a tune slow and fade as over a last page.
    """
    body = len(curves) - _ENDING_BARS * bar_beats
    share = np.interp(len(curves) / bar_beats, _SHORT_BARS, (1, 0))
    if body < 2 * bar_beats:
        return curves
    beats = np.arange(len(curves)).clip(None, body)
    slopes = np.polyfit(beats[:body], curves[:body], 1)[0]
    levelled: Floats = curves - share * np.outer(beats - beats.mean(), slopes)
    return levelled


def _shape_levels(surface: Surface, beats: Beats, levels_db: Floats, size: float) -> None:
    written_db = surface.at_strikes(lambda track: track.written_sl)
    levels_db = keep_dynamics(
        surface.score, beats, levels_db, beats.mean(surface.strikes, written_db)
    )
    # A phrase arch may also run against a hairpin, so what earlier rules added counts too.
    added_db = beats.mean(surface.strikes, surface.at_strikes(lambda track: track.sl) - written_db)
    levels_db = keep_hairpins(surface.score, beats, levels_db + added_db) - added_db
    surface.raise_levels(lambda at: size * _at(level_places(surface, beats, at), levels_db))
    for track in surface.tracks:
        narrowing = (1 - WRITTEN_SHARE**size) * (track.written_sl - written_db.mean())
        track.sl[:] = (track.sl - narrowing).tolist()


def _at(places: Floats, values: Floats) -> Floats:
    return np.interp(places, np.arange(len(values)), values)
