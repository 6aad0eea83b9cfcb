"""Where the beats of a score fall, and which of them a list of beat times stands for."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from gttm2dm.common.errors import InputError, warn
from gttm2dm.common.limits import MAX_CURVE_ROWS
from gttm2dm.performance.curve import MAX_BEATS_PER_BAR, Floats
from gttm2dm.score.model import Bar, Score

_OTHER_BEATS = tuple(map(Fraction, ("1", "1/2", "3/2", "2", "3", "4", "3/4", "1/4", "6")))
_ROUNDING_QUARTERS = 1e-6


@dataclass(frozen=True, slots=True, eq=False)
class Grid:
    """Positions of beats in quarters, and the number of beats that most bars have."""

    quarters: Floats
    per_bar: int | None

    def between(self, first_quarters: float, last_quarters: float) -> "Grid":
        """Return the beats from one position to another, both included."""
        start = np.searchsorted(self.quarters, first_quarters - _ROUNDING_QUARTERS)
        stop = np.searchsorted(self.quarters, last_quarters + _ROUNDING_QUARTERS)
        return Grid(self.quarters[start:stop], self.per_bar)


def beat_grid(bars: Sequence[Bar], source: str, beat_quarters: Fraction | None = None) -> Grid:
    """Return the beats of the time signatures, dotted in compound meters, up to the last barline.

    Beats count from the downbeats, so a pickup that is shorter than a beat has none.
    """
    positions: list[float] = []
    counts: Counter[int] = Counter()
    for bar in _in_lasting_meters(bars):
        beat = beat_quarters or bar.beat_quarters
        first = bar.start_quarters + -bar.lead_in_quarters % beat
        count = -((first - bar.end_quarters) // beat)
        positions += (float(first) + float(beat) * np.arange(count)).tolist()
        counts[round(bar.full_quarters / beat)] += 1
        if len(positions) > MAX_CURVE_ROWS:
            raise InputError(f"{source}: there are over {MAX_CURVE_ROWS:,} beats. Split the piece.")
    per_bar = counts.most_common(1)[0][0]
    if first + count * beat == bar.end_quarters:
        positions.append(float(bar.end_quarters))
    return Grid(np.array(positions), per_bar if 1 <= per_bar <= MAX_BEATS_PER_BAR else None)


def struck_grid(score: Score) -> Grid:
    """Return the beats from the first note's onset to the last's, as annotators mark them."""
    return beat_grid(score.bars, score.source).between(*_onset_range(score))


def fit_grid(score: Score, count: int, source: str) -> Grid:
    """Return the positions of `count` listed beats, which begin at the score's first note.

    The list may stop up to a bar before the last note or go on to the end. If the time signature's
    beat does not give that many, other note values are tried.
    """
    first, last = _onset_range(score)
    for beat in (None, *_OTHER_BEATS):
        whole = beat_grid(score.bars, score.source, beat)
        fewest = len(whole.between(first, last).quarters) - (whole.per_bar or 1)
        for grid in (whole.between(first, np.inf), whole):
            if fewest <= count <= len(grid.quarters):
                if beat is not None:
                    warn(
                        f"{source}: the {count} beats fit {score.source} if each lasts "
                        f"{float(beat):g} quarters, so they are read that way."
                    )
                return Grid(grid.quarters[:count], grid.per_bar)
    raise InputError(
        f"{source}: there are {count} beats, but {score.source} has "
        f"{len(struck_grid(score).quarters)}. Check the repeats (--no-repeats), or give each "
        "beat's position in a column named quarter."
    )


def _onset_range(score: Score) -> tuple[float, float]:
    if not score.notes:
        raise InputError(f"{score.source}: there are no notes. Give the score that is played.")
    return float(score.notes[0].onset_quarters), float(score.notes[-1].onset_quarters)


def _in_lasting_meters(bars: Sequence[Bar]) -> Iterator[Bar]:
    """Give a pickup or another short bar that has a signature of its own the meter around it."""
    previous = None
    for bar, following in zip(bars, [*bars[1:], None], strict=True):
        model = previous or following or bar
        lasts = following is not None and following.meter == bar.meter
        if not lasts and bar.duration_quarters < model.full_quarters and bar.meter != model.meter:
            missing = model.full_quarters - bar.duration_quarters
            completes = previous is None or previous.duration_quarters == missing
            bar = replace(bar, meter=model.meter, lead_in_quarters=missing * completes)
        yield bar
        previous = bar
