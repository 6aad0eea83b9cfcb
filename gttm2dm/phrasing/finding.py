"""From a score, with or without a tree, to its phrases."""

from fractions import Fraction

from gttm2dm.gttm.analysis import analyze
from gttm2dm.gttm.tree import Tree
from gttm2dm.phrasing.algs import Alg, as_alg
from gttm2dm.phrasing.phgen import completed_length_quarters, phgen
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.score.model import Score


def find_phrases(
    score: Score,
    tree: Tree | None = None,
    *,
    alg: int | Alg = 2,
    melody: str | None = None,
    from_root: bool = False,
    skip_level_1: bool = False,
) -> tuple[Phrase, ...]:
    """Return a score's phrases, sorted by level and then by start."""
    tree = tree or analyze(score, melody=melody).time_span
    end = completed_length_quarters(score)
    phrases = phgen(score, tree, as_alg(alg), start_quarters=Fraction(0), end_quarters=end)
    kept = (phrase for phrase in phrases if phrase.level > 1 or not skip_level_1)
    return tuple(sorted(kept, key=lambda phrase: (phrase.level, phrase.start_quarters)))
