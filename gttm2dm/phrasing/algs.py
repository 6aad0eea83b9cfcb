"""phGen's parameter sets: Alg.0 to Alg.5 of Goto, Sakai and Tojo (CMMR 2023), Table 1."""

import re
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import TypeAlias

from gttm2dm.common.errors import InputError
from gttm2dm.common.tables import parse_number

Number: TypeAlias = Fraction | float | str
"""Taken exactly as it reads: ``5.9`` is 59/10, and ``"2/3"`` is two thirds."""

_WEIGHT_FORMULAS = ("b0", "b0^2/n0")


@dataclass(frozen=True, slots=True, kw_only=True)
class Alg:
    """How phGen shares weight down a tree, and which subtrees it takes as phrases.

    A subtree is a phrase if it meets every threshold that is set. The defaults are Alg.2's,
    without its threshold on weight. Derive a set with ``dataclasses.replace(ALGS[2], gamma=0.6)``.
    """

    w0: Number = "b0^2/n0"
    """The root's weight: a number, ``"b0"`` or ``"b0^2/n0"``, for b0 quarters and n0 notes."""
    gamma: Number = Fraction(1, 2)
    """The share of a node's weight that goes to its primary branch, from 0 to 1."""
    min_weight: Number | None = None
    weight_above: Number | None = None
    min_notes: Number | None = 2
    min_beats: Number | None = None
    """Beats are quarter notes."""
    beats_above: Number | None = None
    min_beats_per_note: Number | None = None
    max_bars_times_level: Number | None = None
    deep_level: Number | None = None
    """From this level down, a phrase has at most `max_deep_notes` notes."""
    max_deep_notes: Number | None = None

    def __post_init__(self) -> None:
        for name in (field.name for field in fields(self)):
            value = getattr(self, name)
            if name == "w0" and (formula := _as_formula(value)):
                object.__setattr__(self, name, formula)
            elif value is not None or name in ("w0", "gamma"):
                object.__setattr__(self, name, _exact(name, value))
        if Fraction(self.gamma) > 1:
            raise InputError(f"gamma is {self.gamma}, but it is a share. Give 0 to 1, such as 2/3.")
        if (self.deep_level is None) != (self.max_deep_notes is None):
            raise InputError("deep_level and max_deep_notes work together. Give both or neither.")

    def root_weight(self, beats: Fraction, notes: int) -> Fraction:
        """Return w0 for a tree of that many quarters and notes."""
        if self.w0 in _WEIGHT_FORMULAS:
            return beats if self.w0 == "b0" else beats**2 / notes
        return Fraction(self.w0)

    def is_heavy_enough(self, weight: Fraction) -> bool:
        """Apply the thresholds on weight. Nothing below a node that fails them can pass."""
        return (self.min_weight is None or weight >= Fraction(self.min_weight)) and (
            self.weight_above is None or weight > Fraction(self.weight_above)
        )

    def accepts(self, *, level: int, notes: int, beats: Fraction, bars: int) -> bool:
        """Apply the rest of the paper's predicate P."""
        at_least = (
            (notes, self.min_notes),
            (beats, self.min_beats),
            (beats / notes, self.min_beats_per_note),
        )
        is_deep = self.deep_level is not None and level >= Fraction(self.deep_level)
        at_most = (
            (bars * level, self.max_bars_times_level),
            (notes, self.max_deep_notes if is_deep else None),
        )
        return (
            all(limit is None or value >= Fraction(limit) for value, limit in at_least)
            and all(limit is None or value <= Fraction(limit) for value, limit in at_most)
            and (self.beats_above is None or beats > Fraction(self.beats_above))
        )


def _as_formula(value: object) -> str | None:
    spelt = re.sub(r"[\s()]", "", str(value)).lower().replace("**", "^").replace("²", "^2")
    return spelt if spelt in _WEIGHT_FORMULAS else None


def _exact(name: str, value: object) -> Fraction:
    numerator, slash, denominator = str(value).partition("/")
    above, below = (
        parse_number(numerator.strip()),
        parse_number(denominator.strip() if slash else "1"),
    )
    if isinstance(value, Fraction) and value >= 0:
        return value
    if above is None or not below or above / below < 0:
        formulas = f", or {' or '.join(_WEIGHT_FORMULAS)}" if name == "w0" else ""
        raise InputError(
            f"{name} is {str(value)[:40]!r}. Give a number that is not negative, such as 0.6 or "
            f"2/3{formulas}."
        )
    return above / below


ALGS: tuple[Alg, ...] = (
    Alg(w0=8, weight_above=1, min_beats=2, min_notes=None),
    Alg(w0="b0", gamma="2/3", min_weight=4),
    Alg(w0="b0^2/n0", gamma="1/2", min_weight=3.75),
    Alg(w0="b0^2/n0", gamma="3/5", min_weight=5.9),
    Alg(min_beats_per_note=0.6, beats_above=4, deep_level=4, max_deep_notes=4),
    Alg(w0="b0", min_weight=0.5, max_bars_times_level=10),
)
"""The paper's parameter sets, by number."""


def as_alg(alg: int | Alg) -> Alg:
    """Return a parameter set as it is, or the paper's of that number."""
    if isinstance(alg, Alg):
        return alg
    if alg not in range(len(ALGS)):
        raise InputError(f"There is no Alg.{alg}. Choose from 0 to {len(ALGS) - 1}.")
    return ALGS[int(alg)]
