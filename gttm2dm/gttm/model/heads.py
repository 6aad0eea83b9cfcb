"""Choosing the head of each subtree from those of its two halves (TSRPR 1 to 9)."""

import numpy as np

from gttm2dm.gttm.model.arrays import Floats, Ints, columns, limited
from gttm2dm.gttm.model.cues import Cues


def head_table(cues: Cues) -> Floats:
    """Return what `contest_features` needs to know of each note."""
    passage = cues.passage
    edges = passage.edges
    share = (edges - edges[0]) / max(edges[-1] - edges[0], 1)
    return columns(
        edges[:-1], edges[1:], share[:-1], share[1:], passage.pitch, *cues.context, cues.notes
    )


def contest_features(table: Floats, contests: Ints) -> Floats:
    """Return a row for each contest between two heads.

    A contest is five notes: the subtree's first, the earlier head, the first of the later half,
    the later head, and the subtree's last.
    """
    first, earlier, middle, later, last = contests.T
    onset, end, start_share, end_share, pitch = table[:, :5].T
    context, notes = table[:, 5:10], table[:, 10:]
    interval = pitch[later] - pitch[earlier]

    def log_bars(bars: Floats) -> Floats:
        return limited(np.log2(np.maximum(bars, 1e-3)), 4)

    return columns(
        notes[earlier],
        notes[later],
        np.sign(notes[later] - notes[earlier])[:, [0, 6, 7, 12, 21, 27, 28]],
        context[first],
        log_bars(end[last] - onset[first]),
        log_bars(onset[middle] - onset[first]),
        log_bars(end[last] - onset[middle]),
        log_bars(onset[later] - onset[earlier]),
        np.log2(middle - first),
        np.log2(last + 1 - middle),
        earlier == first,
        earlier == middle - 1,
        later == middle,
        later == last,
        start_share[first],
        end_share[last],
        notes[first, -2],
        notes[last, -1],
        notes[last][:, [6, 11]],
        notes[middle - 1][:, [6, 11]],
        limited(interval, 12),
        interval == 0,
        np.abs(np.abs(interval) - 1.5) < 1,
    )
