"""Choosing the head of each subtree from those of its two halves (TSRPR 1 to 9)."""

from dataclasses import dataclass

import numpy as np

from gttm2dm.gttm.model.arrays import Floats, Ints, columns, limited
from gttm2dm.gttm.model.cues import Cues

PASSAGE_EDGE = -1
"""The depth of the gap before a passage, and after it."""


@dataclass(frozen=True, slots=True)
class Candidates:
    """The notes of one passage, or of several in a row, as contestants for head."""

    times: Floats
    """Onset and end in bars, then both as shares of the passage."""
    pitch: Floats
    merits: Floats
    """What a head is preferred for, and so is compared between two notes."""
    traits: Floats


def candidates_of(*passages: Cues) -> Candidates:
    tables = []
    for cues in passages:
        passage, edges = cues.passage, cues.passage.edges
        share = (edges - edges[0]) / max(edges[-1] - edges[0], 1)
        times = columns(edges[:-1], edges[1:], share[:-1], share[1:])
        merits = columns(
            cues.log_length,
            passage.is_before_rest,
            passage.level,
            passage.duration,
            passage.pitch,
            cues.tonal[:, [0, -2, -1]],
        )
        tables.append(
            (times, columns(passage.pitch)[:, 0], merits, columns(cues.notes, *cues.context))
        )
    return Candidates(*map(np.concatenate, zip(*tables, strict=True)))


def contest_features(notes: Candidates, gap_depths: Ints, contests: Ints) -> Floats:
    """Return a row for each contest between two heads.

    A contest is five notes: the subtree's first, the earlier head, the first of the later half,
    the later head, and the subtree's last. `gap_depths` is for the gap before each note, and the
    one after the last.
    """
    first, earlier, middle, later, last = contests.T
    onset, end, start_share, end_share = notes.times.T
    interval = notes.pitch[later] - notes.pitch[earlier]
    depth, before, after = gap_depths[middle], gap_depths[first], gap_depths[last + 1]
    lengths = columns(
        end[last] - onset[first],
        onset[middle] - onset[first],
        end[last] - onset[middle],
        onset[later] - onset[earlier],
    )
    return columns(
        notes.traits[earlier],
        notes.traits[later],
        np.sign(notes.merits[later] - notes.merits[earlier]),
        limited(np.log2(np.maximum(lengths, 1e-3)), 4),
        np.log2(middle - first),
        np.log2(last + 1 - middle),
        earlier == first,
        earlier == middle - 1,
        later == middle,
        later == last,
        limited(interval, 12),
        interval == 0,
        np.abs(np.abs(interval) - 1.5) < 1,
        # A subtree that closes a large group keeps its cadence, and one that opens it its start.
        start_share[first],
        end_share[last],
        limited(notes.merits[last, :2], 4),
        limited(notes.merits[middle - 1, :2], 4),
        limited(columns(depth, depth - before, depth - after), 4),
        depth - before == 1,
        depth - after == 1,
        before[:, None] <= (PASSAGE_EDGE, 1),
        after[:, None] <= (PASSAGE_EDGE, 1, 2),
    )
