"""The bars of a ``.mus`` score, from its bar marks and, where they are missing, its meter."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Literal, TypeAlias

from gttm2dm.dm.tracks import DEFAULT_METER, Segment
from gttm2dm.score.model import Bar
from gttm2dm.score.size import check_size
from gttm2dm.score.spelling import usual_key

Placed: TypeAlias = Sequence[tuple[Fraction, Segment]]
"""A track's segments, each with its onset in quarters."""

Key: TypeAlias = tuple[int, Literal["major", "minor"] | None]


def bars_of(tracks: Sequence[Placed], length_quarters: Fraction, source: str) -> tuple[Bar, ...]:
    """Return bars that cover the score. The track with the most bar marks sets the barlines."""
    numbers = max(
        (
            {at: each.bar for at, each in reversed(track) if each.bar is not None}
            for track in tracks
        ),
        key=len,
    )
    everything = [placed for track in reversed(tracks) for placed in track]  # The first wins.
    meters = {Fraction(0): DEFAULT_METER} | {
        at: each.meter for at, each in everything if each.meter
    }
    keys = {at: _key(each.key, each.modus) for at, each in everything if each.key}
    key_onsets = sorted(keys)
    bars: list[Bar] = []
    number = 0 if Fraction(0) in numbers or not numbers else numbers[min(numbers)] - 2
    for start, end, meter in _spans(sorted({*numbers, *meters}), meters, length_quarters):
        check_size(source, bars=len(bars) + 1)
        number = numbers.get(start, number + 1)
        known = bisect_right(key_onsets, start)
        fifths, mode = keys[key_onsets[known - 1]] if known else (0, None)
        is_pickup = not bars and end < length_quarters
        lead_in = max(_full_quarters(meter) - end, Fraction(0)) if is_pickup else Fraction(0)
        bars.append(
            Bar(start, end - start, str(number), meter, lead_in, len(bars), start, fifths, mode)
        )
    return tuple(bars)


def _spans(
    barlines: list[Fraction], meters: dict[Fraction, tuple[int, int]], length_quarters: Fraction
) -> Iterator[tuple[Fraction, Fraction, tuple[int, int]]]:
    """Yield each bar's start, end and meter. A stretch of two bars or more is divided."""
    meter = DEFAULT_METER
    inner = [barline for barline in barlines if barline < length_quarters]
    for start, end in pairwise([*inner, length_quarters]):
        meter = meters.get(start, meter)
        full = _full_quarters(meter)
        if end - start >= 2 * full or end == length_quarters:
            while end - start > full:
                yield start, start + full, meter
                start += full
        yield start, end, meter


def _full_quarters(meter: tuple[int, int]) -> Fraction:
    return Fraction(4 * meter[0], meter[1])


def _key(tonic: str, modus: str | None) -> Key:
    fifths = "FCGDAEB".index(tonic[0]) - 1 + 7 * (tonic.count("#") - tonic.count("b"))
    if modus == "min":
        return usual_key(fifths - 3), "minor"
    return usual_key(fifths), "major" if modus == "maj" else None
