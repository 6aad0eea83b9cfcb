"""Where the original kern2dm puts its bar marks."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from .humdrum import KERN, Line

_METER = re.compile(r"\*M([0-9]{1,9})/([0-9]{1,9})(?:%([0-9]{1,9}))?")


def downbeat_lines(lines: Sequence[Line], length_quarters: Fraction) -> set[int]:
    """Return the numbers of the lines whose tokens get a bar mark.

    These lie at the start of the piece or of a bar, but not of one that only fills up a short bar
    before it. Without barlines, the original counts from 0 and so marks the second quarter.
    """
    starts, meters = _bars(lines)
    if not starts:
        return {line.number for line in lines if line.onset_quarters == 1}
    downbeats = iter(_downbeats([*starts, length_quarters], meters))
    downbeat = Fraction(0)
    found = set()
    for line in lines:
        if line.tokens[0].startswith("="):
            downbeat = next(downbeats)
        elif line.onset_quarters == downbeat:
            found.add(line.number)
    return found


def _bars(lines: Sequence[Line]) -> tuple[list[Fraction], list[Fraction]]:
    """Return the time of each barline, and the quarters in the meter at the end of its bar."""
    starts: list[Fraction] = []
    meters = [Fraction(0)]
    for line in lines:
        if line.tokens[0].startswith("="):
            starts.append(line.onset_quarters)
            meters.append(meters[-1])
        elif line.tokens[0].startswith("*"):
            kern = (
                t for t, spine in zip(line.tokens, line.spines, strict=True) if spine.kind == KERN
            )
            if meter := _METER.match(next(kern, "")):
                unit = Fraction(int(meter[2])) or Fraction(1, 2)
                meters[-1] = 4 * int(meter[1]) * int(meter[3] or 1) / unit
    return starts, meters[1:]


def _downbeats(barlines: list[Fraction], meters: list[Fraction]) -> list[Fraction]:
    """Return for each bar the time from which its beats are counted."""
    downbeats: list[Fraction] = []
    for bar, (start, end) in enumerate(pairwise(barlines)):
        if bar == len(downbeats):
            full = start + meters[bar]
            closing = bisect_left(barlines, full, bar + 1)
            is_filled = end < full and barlines[closing : closing + 1] == [full]
            downbeats += [start] * (closing - bar if is_filled else 1)
    return downbeats
