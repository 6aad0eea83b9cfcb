"""From the phrases of a performance to phrases of its score, which can be rendered or exported."""

from bisect import bisect_left
from fractions import Fraction
from itertools import pairwise

from gttm2dm.common.errors import InputError
from gttm2dm.performance.curve import Curve, Floats
from gttm2dm.performance.segmentation import Segmentation
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.score.model import Score

_FINEST_DIVISION = 1000


def beat_quarters(curve: Curve) -> Floats:
    """Return the position in the score of each beat."""
    if curve.beat_quarters is None:
        raise InputError(
            f"{curve.name}: the positions of its beats are unknown. Read it with its score."
        )
    return curve.beat_quarters


def boundary_quarters(found: Segmentation) -> list[float]:
    """Return the position in the score of each boundary."""
    return [float(beat_quarters(found.curve)[beat]) for beat in found.boundaries]


def performed_phrases(found: Segmentation, score: Score) -> tuple[Phrase, ...]:
    """Return phrases of level 1 that cover the score and part where the performer's do.

    A phrase starts with a note, so a boundary within a rest or a held note moves on to the next.
    """
    onsets = sorted({note.onset_quarters for note in score.notes})
    places = (Fraction(q).limit_denominator(_FINEST_DIVISION) for q in boundary_quarters(found))
    following = (bisect_left(onsets, place) for place in places)
    starts = sorted({onsets[k] for k in (0, *following) if k < len(onsets)})
    stops = [*(start for start in starts if start < score.length_quarters), score.length_quarters]
    return tuple(Phrase(start, end, 1) for start, end in pairwise(stops))
