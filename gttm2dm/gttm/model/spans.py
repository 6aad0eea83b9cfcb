"""What makes a run of notes a subtree: its length, its edges against its inside, its echoes."""

import numpy as np

from gttm2dm.gttm.model.arrays import EPSILON, Array, Floats, columns, is_whole, limited
from gttm2dm.gttm.model.chart import span_indices
from gttm2dm.gttm.model.cues import Cues

_END_LOGIT = 4.0


def gap_features(cues: Cues) -> Floats:
    """Return a row for each gap between two notes."""
    inner = cues.gaps[1:-1]
    return columns(inner, *cues.context)


def span_features(cues: Cues, boundary_logits: Floats) -> Floats:
    """Return a row for each span. `boundary_logits` are the gap scorer's, for the inner gaps."""
    passage = cues.passage
    first, last = span_indices(len(passage))
    ends = np.full((1, boundary_logits.shape[1]), _END_LOGIT)
    logits = limited(np.concatenate((ends, boundary_logits, ends)), 2 * _END_LOGIT)
    level = np.append(passage.level, 0) + _hypermetre(passage.edges)
    gaps = columns(cues.gaps, logits, _echoed(passage.edges, logits[:, 0]))
    strengths = columns(
        logits, gaps[:, -1], level, np.append(0, cues.log_length), np.append(12, np.abs(cues.step))
    )
    return np.concatenate(
        (
            gaps[first],
            gaps[last + 1],
            columns(
                _size(cues, first, last),
                _edges_against_inside(strengths, first, last),
                _contents(cues, first, last),
                _parallelism(cues, first, last),
                *cues.context,
            ),
        ),
        axis=1,
    )


def _hypermetre(edges: Floats) -> Array:
    return is_whole(edges / 2) / 2 + is_whole(edges / 4) / 2


def _echoed(edges: Floats, logits: Floats) -> Floats:
    """Average each gap's logit with those of the gaps a whole number of double bars away."""
    in_step = is_whole((edges[:, None] - edges) / 2)
    return np.asarray(in_step @ logits / in_step.sum(axis=1))


def _running_max(values: Floats, first: Array, last: Array) -> Floats:
    """Return the greatest of ``values[first : last + 1]``, column by column."""
    order = np.arange(len(values))
    table = np.where((order[:, None] <= order)[:, :, None], values, np.float32(-99))
    return np.maximum.accumulate(table, axis=1)[first, last]


def _size(cues: Cues, first: Array, last: Array) -> Floats:
    passage = cues.passage
    edges, count = passage.edges, last - first + 1
    bars = np.maximum(edges[last + 1] - edges[first], EPSILON)
    log_bars = np.log2(bars)
    bar = np.floor(passage.onset + EPSILON)
    beat = np.floor(passage.onset * passage.beats_per_bar + EPSILON)
    half = np.floor(passage.onset * 2 + EPSILON)
    return columns(
        limited(log_bars, 4),
        np.log2(count),
        count == 2,
        count == 3,
        np.abs(log_bars - np.rint(log_bars)),
        is_whole(log_bars),
        is_whole(bars),
        is_whole(bars * passage.beats_per_bar[first]),
        limited(log_bars - passage.level[first], 3),
        bars / (edges[-1] - edges[0] + EPSILON),
        np.abs(bars / (edges[-1] - edges[0] + EPSILON) - 0.5),
        first == 0,
        last == len(passage) - 1,
        beat[first] == beat[last],
        half[first] == half[last],
        bar[first] == bar[last],
        (bar[last] - np.ceil(passage.onset[first] - EPSILON) + 1)[:, None] == (1, 2, 3, 4),
    )


def _edges_against_inside(strengths: Floats, first: Array, last: Array) -> Floats:
    """A group's edges should be stronger boundaries than any inside it (GPR 4)."""
    inside = _running_max(strengths, first + 1, last)
    before, after = strengths[first] - inside, strengths[last + 1] - inside
    return limited(np.concatenate((inside, before, after, np.minimum(before, after)), axis=1), 6)


def _contents(cues: Cues, first: Array, last: Array) -> Floats:
    passage = cues.passage
    slurs = np.cumsum(columns(passage.starts_slur, passage.ends_slur), axis=0)
    rests = np.cumsum(np.append(0, passage.is_before_rest))
    peaks = _running_max(columns(passage.level, cues.log_length), first, last)
    return columns(
        limited(slurs[last, 0] - slurs[first, 0], 2),
        limited(rests[last] - rests[first], 2),
        passage.level[first] - peaks[:, 0],
        passage.level[last] - peaks[:, 0],
        cues.log_length[first] - peaks[:, 1],
        limited(np.abs(passage.pitch[last] - passage.pitch[first]), 12),
    )


def _parallelism(cues: Cues, first: Array, last: Array) -> Floats:
    """Whether the next span starts alike, the one before ends alike, or the span echoes itself."""
    after, before = cues.likeness
    edges = cues.passage.edges
    in_step = np.triu(is_whole(2 * (edges[:, None] - edges)), 1)
    restarts = np.maximum.accumulate(after * in_step, axis=1)
    return columns(after[first, last + 1], before[first, last + 1], restarts[first, last])
