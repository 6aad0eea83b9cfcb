"""How far a mark reaches when the page does not say."""

from fractions import Fraction

from gttm2dm.score.model import Score


def bars_later(score: Score, position_quarters: Fraction, bars: int) -> Fraction:
    """Return the first barline that is at least `bars` bars after a position, or the end."""
    index = score.bar_index_at(position_quarters)
    index += bars + (score.bars[index].start_quarters < position_quarters)
    return score.bars[index].start_quarters if index < len(score.bars) else score.length_quarters
