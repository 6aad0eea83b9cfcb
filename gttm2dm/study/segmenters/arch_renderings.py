"""Made-up melodies with one level of uneven phrases, whose true boundaries are known."""

import random
from fractions import Fraction
from itertools import accumulate, pairwise

from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.score.marks import Tempo
from gttm2dm.score.model import Bar, Note, Part, Score

_PHRASES = 10
_PHRASE_BARS = (3, 6)
_SCALE = (("C4", 60), ("D4", 62), ("E4", 64), ("F4", 65), ("G4", 67), ("A4", 69), ("C5", 72))
# The ways to fill one beat or two, in beats.
_FIGURES = tuple(
    tuple(map(Fraction, figure.split()))
    for figure in ("1", "1", "1", "1/2 1/2", "1/2 1/2", "3/4 1/4", "2", "3/2 1/2", "1/2 1/4 1/4")
)


def uneven_melody(
    seed: int, meter: tuple[int, int], quarters_per_minute: float, *, varied: bool = True
) -> tuple[Score, tuple[Phrase, ...]]:
    """Return ten phrases of 3 to 6 bars, with a `varied` rhythm or with a note on every beat."""
    generator = random.Random(seed)
    bar = Bar(Fraction(0), Fraction(4 * meter[0], meter[1]), "1", meter)
    stops = [0, *accumulate(generator.randint(*_PHRASE_BARS) for _ in range(_PHRASES))]
    length = bar.duration_quarters
    bars = tuple(Bar(k * length, length, str(k + 1), meter) for k in range(stops[-1]))
    notes = []
    for index, each in enumerate(bars):
        onset = each.start_quarters
        while onset < each.end_quarters:
            room = (each.end_quarters - onset) / bar.beat_quarters
            figures = [figure for figure in _FIGURES if sum(figure) <= room]
            for beats in generator.choice(figures) if varied else figures[0]:
                name, pitch = generator.choice(_SCALE)
                notes.append(Note(onset, beats * bar.beat_quarters, pitch, name, bar=index))
                onset = notes[-1].end_quarters
    tempos = (Tempo(Fraction(0), quarters_per_minute),)
    score = Score((Part("P1", "Melody"),), bars, tuple(notes), f"melody {seed}", tempos=tempos)
    return score, tuple(Phrase(a * length, b * length, 1) for a, b in pairwise(stops))
