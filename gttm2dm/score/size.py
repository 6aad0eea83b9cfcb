"""Refusing scores that are beyond the limits, before they take time or memory."""

from fractions import Fraction

from gttm2dm.common.errors import InputError
from gttm2dm.common.limits import MAX_BARS, MAX_LINES, MAX_NOTES, MAX_QUARTERS


def check_size(
    source: str,
    *,
    notes: int = 0,
    marks: int = 0,
    lines: int = 0,
    bars: int = 0,
    quarters: Fraction | float = 0,
    unfolded: bool = False,
) -> None:
    """Raise `InputError` if a count is over its limit."""
    for count, limit, unit in (
        (notes, MAX_NOTES, "notes"),
        (marks, MAX_NOTES, "marks"),
        (lines, MAX_LINES, "lines"),
        (bars, MAX_BARS, "bars"),
        (quarters, MAX_QUARTERS, "quarter notes in length"),
    ):
        if count > limit:
            remedy = (
                "Check how often its repeats are played, or use --no-repeats."
                if unfolded
                else "Check its durations, or split it into movements."
            )
            subject = "with its repeats, the score" if unfolded else "the score"
            raise InputError(f"{source}: {subject} is over the limit of {limit:,} {unit}. {remedy}")
