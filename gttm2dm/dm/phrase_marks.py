"""Phrases as Director Musices marks them: lists of the levels that start or end on a segment."""

from bisect import bisect_right
from collections.abc import Sequence


def marked(marks: Sequence[tuple[int, ...]], level: int) -> list[int]:
    """Return the indices of the segments whose list holds `level`."""
    return [i for i, levels in enumerate(marks) if levels and level in levels]


def paired(starts: Sequence[int], ends: Sequence[int], last_note: int) -> list[tuple[int, int]]:
    """Pair each start with the first end after it, as DM does; failing that, with `last_note`."""
    following = (bisect_right(ends, first) for first in starts)
    return [
        (first, ends[n] if n < len(ends) else max(first, last_note))
        for first, n in zip(starts, following, strict=True)
    ]
