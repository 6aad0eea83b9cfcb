"""Carrying a tree over to a score that takes other repeats than the tree was made with."""

from collections.abc import Sequence
from itertools import pairwise

_ABOVE_THE_ROOT = -1


def follow_repeats(
    ranks: Sequence[int], gap_depths: Sequence[int], head_depths: Sequence[int]
) -> tuple[list[int], list[int]]:
    """Return the gap and head depths of the notes as played, where note i is leaf ``ranks[i]``.

    Leaves that are skipped drop out of the tree. A passage that comes again becomes a subtree
    each time, the same one, and these are joined at the top.
    """
    jumps = [(before, after) for before, after in pairwise(ranks) if after <= before]
    ends, starts = {before for before, _ in jumps}, {after for _, after in jumps}
    gaps = [
        _ABOVE_THE_ROOT if before in ends or after in starts else min(gap_depths[before:after])
        for before, after in pairwise(ranks)
    ]
    return gaps, [head_depths[rank] for rank in ranks]
