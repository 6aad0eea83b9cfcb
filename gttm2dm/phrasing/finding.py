"""From a score, with or without a tree, to its phrases."""

from collections.abc import Iterator
from fractions import Fraction

from gttm2dm.gttm.analysis import analyze_line
from gttm2dm.gttm.grid import is_whole_piece
from gttm2dm.gttm.tree import Tree
from gttm2dm.phrasing.algs import Alg, as_alg
from gttm2dm.phrasing.phgen import completed_length_quarters, phgen
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.phrasing.whole_piece import phrase_whole_piece
from gttm2dm.score.melody import melody_line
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
    """Return a score's phrases by phGen, sorted by level and then by start.

    Without a `tree`, the line that `melody` chooses is analysed; a score of only rests has no
    phrases. `alg` is the number of one of the paper's parameter sets, or an `Alg`. Above 20 bars
    the tree is first cut into level-1 phrases of about eight bars, unless `from_root` is set.
    `skip_level_1` leaves that level out, and the others keep their numbers.
    """
    phrases = _phrases(score, tree, as_alg(alg), melody, from_root)
    kept = (phrase for phrase in phrases if phrase.level > 1 or not skip_level_1)
    return tuple(sorted(kept, key=lambda phrase: (phrase.level, phrase.start_quarters)))


def _phrases(
    score: Score, tree: Tree | None, alg: Alg, melody: str | None, from_root: bool
) -> Iterator[Phrase]:
    line = tree.melody if tree else melody_line(score, melody)
    if not line:
        return iter(())
    if from_root or not is_whole_piece(score):
        tree = tree or analyze_line(score, line).time_span
        end = completed_length_quarters(score)
        return phgen(score, tree, alg, start_quarters=Fraction(0), end_quarters=end)
    analysis = analyze_line(score, line)
    return phrase_whole_piece(score, tree or analysis.time_span, analysis.sections, alg)
