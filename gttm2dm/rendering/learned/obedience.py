"""Keeping the model from undoing the written marks, and from doing them twice."""

from itertools import pairwise

import numpy as np

from gttm2dm.gttm.model.arrays import EPSILON, Floats
from gttm2dm.rendering.engine.surface import Surface
from gttm2dm.rendering.learned.beats import Beats
from gttm2dm.rendering.written.tempo import opening_tempo
from gttm2dm.score.model import Score

_MOST_DRIFT = 0.07  # Of a section's mean stretch from its metronome mark.
_SECTION_BARS = 4  # A tempo that lasts less is part of a ritardando or a cadenza.
_OPEN_HAIRPIN_BARS = 2
_LEAST_STEP_DB, _MOST_AGAINST_DB, _ROUNDS = 1.5, 0.5, 12
_SHORTEST, _LONGEST, _LONGEST_FERMATA = 0.62, 2.0, 1.25  # As ratios to the written length.


def keep_tempos(surface: Surface, stretches: Floats) -> Floats:
    """Return the steps' stretches, moved so that each section is about at its written tempo."""
    score, kept = surface.score, stretches - surface.mean_stretch(stretches)
    marks = [score.bars[0].start_quarters, *(tempo.onset_quarters for tempo in score.tempos)]
    for start, end in pairwise([*marks, score.length_quarters]):
        own = slice(*np.searchsorted(surface.steps[:-1], [float(start), float(end)]))
        lasts = end - start >= _SECTION_BARS * score.bars[score.bar_index_at(start)].full_quarters
        if lasts and own.start < own.stop:
            drift = surface.mean_stretch(kept, own)
            kept[own] -= drift - np.clip(drift, -_MOST_DRIFT, _MOST_DRIFT)
    return kept


def within_bounds(surface: Surface, stretches: Floats) -> Floats:
    """Return the steps' stretches, cut back. A fermata or a written ritardando leaves less room."""
    score = surface.score
    starts = [float(tempo.onset_quarters) for tempo in score.tempos]
    marked = np.array(
        [opening_tempo(score), *(tempo.quarters_per_minute for tempo in score.tempos)]
    )
    seconds = surface.step_seconds / np.diff(surface.steps)
    written = (seconds * marked[np.searchsorted(starts, surface.step_middles)] / 60).clip(1e-6)
    least = (_SHORTEST / written).clip(_SHORTEST, 1)
    most = (_LONGEST / written).clip(_LONGEST_FERMATA, _LONGEST)
    return stretches.clip(np.log(least), np.log(most))


def keep_dynamics(score: Score, beats: Beats, levels_db: Floats, written_db: Floats) -> Floats:
    """Return the beats' levels without what runs against the dynamic marks.

    That holds for the piece as a whole, and for each step from one mark's section to the next.
    """
    written_db = written_db - written_db.mean()
    kept = _not_against(levels_db, written_db)
    marks = np.array([float(mark.onset_quarters) for mark in score.dynamics])
    is_new = beats.total(marks) > 0
    section = is_new.cumsum() - is_new[0]
    counts = np.bincount(section)
    steps_db = np.diff(np.bincount(section, written_db) / counts)
    signs = np.sign(steps_db) * (np.abs(steps_db) > _LEAST_STEP_DB)
    for _ in range(_ROUNDS):
        against = (-signs * np.diff(np.bincount(section, kept) / counts) - _MOST_AGAINST_DB).clip(0)
        shares = signs * against / (counts[:-1] + counts[1:])  # The shorter section gives way.
        kept += (np.append(0, shares * counts[:-1]) - np.append(shares * counts[1:], 0))[
            section
        ] / 2
    return kept


def keep_hairpins(score: Score, beats: Beats, levels_db: Floats) -> Floats:
    """Return the beats' levels without any trend that runs against a hairpin."""
    kept = levels_db.copy()
    for hairpin in score.hairpins:
        bar = score.bars[score.bar_index_at(hairpin.onset_quarters)]
        end = (
            hairpin.end_quarters or hairpin.onset_quarters + _OPEN_HAIRPIN_BARS * bar.full_quarters
        )
        first, last = beats.of(np.array([float(hairpin.onset_quarters), float(end)]))
        if last > first:
            ramp = np.linspace(-1, 1, last - first + 1) * (1 if hairpin.rising else -1)
            kept[first : last + 1] = _not_against(kept[first : last + 1], ramp)
    return kept


def _not_against(values: Floats, shape: Floats) -> Floats:
    """Take out of `values` any negative multiple of `shape`, whose mean is 0."""
    return values - min(float(values @ shape / (shape @ shape + EPSILON)), 0) * shape
