"""What shows the form of a whole piece, bar by bar: repetition, cadence and texture.

Bars are numbered from the first downbeat, and barline b lies before bar b.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from gttm2dm.gttm.model.arrays import EPSILON, Array, Floats, Ints, columns, limited
from gttm2dm.gttm.model.passage import Passage, positions_in_bars
from gttm2dm.gttm.model.tonality import TRIADS
from gttm2dm.score.model import Score

MAX_SECTION_BARS = 40
_SLOTS = 12
_MAX_LAG_BARS = 128


@dataclass(frozen=True, slots=True)
class Form:
    """The features of each barline, and of the section of each length that would start there."""

    barlines: Floats
    """Shape (bars, features)."""
    sections: Floats
    """Shape (bars, `MAX_SECTION_BARS`, features). The second index is the length less one."""


@dataclass(frozen=True, slots=True)
class _Roll:
    """Notes on a grid of twelve slots to the bar."""

    struck: Floats
    """Shape (bars, slots): how many notes start."""
    sounding: Floats
    """Shape (bars, slots, pitch classes): whether any sounds."""
    lowest: Floats
    """Shape (bars, slots): the lowest pitch, or 128 in silence."""
    mean_pitch: Floats


def form_of(score: Score, melody: Passage, first_downbeat: int, bars: int) -> Form:
    notes = [note for note in score.notes if not note.grace]
    onset, duration = positions_in_bars(score, notes)
    texture = _roll(onset - first_downbeat, duration, np.array([n.pitch for n in notes]), bars)
    tune = _roll(melody.onset - first_downbeat, melody.duration, melody.pitch, bars)
    likeness = _likeness(tune, texture)
    barlines = columns(
        _repetition(likeness),
        _around(_cadence(texture), (-2, -1, 0)),
        _around(_repose(tune, texture), (-2, -1, 0)),
        _change(tune, texture),
    )
    return Form(barlines, _sections(likeness))


def _roll(onset: Floats, duration: Floats, pitch: Ints, bars: int) -> _Roll:
    inside = (onset >= 0) & (onset < bars - EPSILON)
    onset, duration, pitch = onset[inside], duration[inside], pitch[inside]
    size = bars * _SLOTS
    first = np.minimum(np.floor(onset * _SLOTS + EPSILON).astype(int), size - 1)
    stop = np.ceil((onset + np.minimum(duration, 2)) * _SLOTS - EPSILON).astype(int)
    counts = np.clip(stop, first + 1, size) - first
    slots = np.repeat(first - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
    held = np.repeat(pitch, counts)
    sounding, lowest = np.zeros((size, 12), np.float32), np.full(size, 128)
    sounding[slots, held % 12] = 1
    np.minimum.at(lowest, slots, held)
    bar = first // _SLOTS
    return _Roll(
        np.bincount(first, minlength=size).reshape(bars, _SLOTS).astype(np.float32),
        sounding.reshape(bars, _SLOTS, 12),
        lowest.reshape(bars, _SLOTS).astype(np.float32),
        (np.bincount(bar, pitch, bars) + 0.6) / (np.bincount(bar, minlength=bars) + 0.01),
    )


def _unit(rows: Array) -> Floats:
    rows = rows.reshape(len(rows), -1).astype(np.float32)
    rows /= np.linalg.norm(rows, axis=1, keepdims=True) + EPSILON
    return rows


def _shifted(values: Array, bars: int) -> Array:
    """Return at each bar the value of that many bars later, and zero beyond the ends."""
    result = np.zeros_like(values)
    kept = max(len(values) - abs(bars), 0)
    result[max(-bars, 0) :][:kept] = values[max(bars, 0) :][:kept]
    return result


def _mean_over(values: Floats, offsets: Sequence[int]) -> Floats:
    return sum((_shifted(values, offset) for offset in offsets), 0 * values) / len(offsets)


def _around(values: Floats, offsets: Iterable[int]) -> Floats:
    return columns(*(_shifted(values, offset) for offset in offsets))


def _likeness(tune: _Roll, texture: _Roll) -> Floats:
    """Return how like each bar is to those 1, 2, ... later (axis 1 is 0) and earlier (it is 1)."""
    profile = _unit(
        np.hstack((_unit(tune.sounding), _unit(tune.struck > 0), _unit(texture.sounding.sum(1))))
    )
    likeness = np.zeros((len(profile), 2, _MAX_LAG_BARS), np.float32)
    for lag in range(1, min(_MAX_LAG_BARS + 1, len(profile))):
        alike = np.einsum("ij,ij->i", profile[:-lag], profile[lag:]) ** 3
        likeness[:-lag, 0, lag - 1] = likeness[lag:, 1, lag - 1] = alike
    return likeness


def _repetition(likeness: Floats) -> Floats:
    """Whether a repeated stretch starts or ends at a barline, and what is repeated close by."""
    features = []
    for window in 2, 4:
        after = _mean_over(likeness, range(window))
        before = _mean_over(likeness, range(-window, 0))
        features += [
            (after - before)[:, :, 3:].max(axis=2),
            (before - after)[:, :, 3:].max(axis=2),
            after[:, :, 3:].max(axis=(1, 2)),
            before[:, :, 3:].max(axis=(1, 2)),
            after[:, :, [window - 1, 2 * window - 1]].reshape(-1, 4),
        ]
    bars = np.arange(1, min(_MAX_LAG_BARS + 1, len(likeness)))
    like_opening = np.zeros(len(likeness))
    like_opening[bars] = _mean_over(likeness, range(2))[bars, 1, bars - 1]
    return columns(*features, like_opening**2, likeness[:, :, 0])


def _cadence(texture: _Roll) -> Floats:
    """Whether a bar has the local tonic or dominant, and a root or bass that falls a fifth."""
    classes = texture.sounding.sum(axis=1)
    classes /= classes.sum(axis=1, keepdims=True) + EPSILON
    bass = texture.lowest[:, : _SLOTS // 2].min(axis=1).astype(int) % 12
    last_bass = texture.lowest[:, _SLOTS // 2 :].min(axis=1).astype(int) % 12
    fit = classes @ TRIADS.T
    root = (fit + 0.1 * (np.arange(24) % 12 == bass[:, None])).argmax(axis=1) % 12
    tonic = (_mean_over(fit, range(-7, 1))).argmax(axis=1) % 12
    falls_a_fifth = (_shifted(root, -1) - root) % 12 == 7
    return columns(
        fit.max(axis=1),
        root == tonic,
        (root - tonic) % 12 == 7,
        root == bass,
        falls_a_fifth & (root == bass),
        ((_shifted(bass, -1) - bass) % 12 == 7) | ((_shifted(last_bass, -1) - bass) % 12 == 7),
        (bass - last_bass) % 12 == 7,
        (_unit(classes) * _shifted(_unit(classes), -1)).sum(axis=1),
    )


def _repose(tune: _Roll, texture: _Roll) -> Floats:
    """Whether a bar moves less than its neighbours, or has rests."""
    activity = np.log1p(
        columns((tune.struck > 0).sum(1), (texture.struck > 0).sum(1), texture.struck.sum(1))
    )
    return columns(
        limited(activity - _mean_over(activity, (-2, -1, 1, 2)), 1),
        np.sqrt((tune.lowest == 128).mean(axis=1)),
        np.sqrt((texture.lowest == 128).mean(axis=1)),
        limited(tune.mean_pitch - _shifted(tune.mean_pitch, -1), 12) / 12,
    )


def _change(tune: _Roll, texture: _Roll) -> Floats:
    """How far rhythm, harmony, register and density differ on the two sides of a barline."""
    aspects = (
        _unit(tune.struck > 0),
        _unit(texture.struck),
        _unit(texture.sounding.sum(axis=1)),
        columns(tune.mean_pitch, texture.mean_pitch) / 12,
        columns(np.log1p(texture.struck.sum(axis=1))),
    )
    changes = [
        np.linalg.norm(_mean_over(a, range(bars)) - _mean_over(a, range(-bars, 0)), axis=1)
        for a in aspects
        for bars in (2, 4)
    ]
    change = limited(columns(*changes), 1)
    return change - _mean_over(change, (-2, -1, 1, 2))


def _sections(likeness: Floats) -> Floats:
    """A section's length, and whether it starts or ends as its neighbours do, or repeats itself."""
    length = np.arange(1, MAX_SECTION_BARS + 1)
    size = np.log2(length / 8)
    by_length = columns(
        1, size, size**2, length % 2 == 0, length % 4 == 0, length[:, None] == (4, 8, 12, 16)
    )
    opening = _mean_over(likeness, range(2))[:, 0, :MAX_SECTION_BARS]
    whole = _mean_over(likeness, range(4))[:, 0, :MAX_SECTION_BARS]
    closing = _mean_over(likeness, (-2, -1))[:, 0, :MAX_SECTION_BARS]
    restarts = np.maximum.accumulate(whole * (length >= 4), axis=1)
    inner = np.hstack((np.zeros((len(whole), 1)), restarts[:, :-1]))
    echoes = np.stack((opening, whole, closing, inner, whole * (length <= 4)), axis=2)
    repeated = np.broadcast_to(by_length, (len(likeness), *by_length.shape))
    return np.concatenate((repeated, echoes), axis=2, dtype=np.float32)
