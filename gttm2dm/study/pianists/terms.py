"""The rules that a fitted palette may have, with the shapes and sizes that each may take."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

from gttm2dm.dm.palette import Entry, Value
from gttm2dm.rendering.learned.model import STYLES
from gttm2dm.study.pianists.search import Choice, Range

_OFF = (0.0,)


@dataclass(frozen=True, slots=True)
class Term:
    """One entry of a palette to be. Sizes multiply the quantity of its shape."""

    shapes: Sequence[Entry]
    timing: Sequence[float] = _OFF
    level: Sequence[float] = _OFF

    @property
    def range(self) -> Range:
        return Range(len(self.shapes), self.timing, self.level)

    def entry(self, choice: Choice) -> Entry | None:
        """Return the entry, with :dur and :amp if it has two sizes. `None` if it does nothing."""
        shape, k = self.shapes[choice.shape], abs(choice.timing) or abs(choice.level)
        if not k:
            return None
        parameters = dict(shape.parameters)
        if _OFF not in (self.timing, self.level):
            shares = {"dur": round(choice.timing / k, 2), "amp": round(choice.level / k, 2)}
            parameters |= {name: share for name, share in shares.items() if share != 1}
        return Entry(shape.rule, round(k * shape.quantity, 2), parameters)


def sizes(least: float, most: float, step: float = 0.05) -> tuple[float, ...]:
    """Return evenly spaced sizes, the smallest first, since that one wins a tie."""
    steps = range(round(least / step), round(most / step) + 1)
    return tuple(sorted((round(step * each, 2) for each in steps), key=abs))


def _shapes(rule: str, ks: Sequence[float] = (1.0,), **options: Sequence[Value]) -> list[Entry]:
    combinations = product(ks, product(*options.values()))
    return [Entry(rule, k, dict(zip(options, values, strict=True))) for k, values in combinations]


_NESTED_ARCH = Term(
    _shapes(
        "NESTED-ARCH",
        turn=(0.5, 0.35, 0.65, 0.8),
        acc=(0.5, 0.2, 1.0),
        power=(2, 3, 5),
        inner=(0.65, 0.5, 0.85),
    ),
    sizes(0, 4),
    sizes(0, 4),
)
_FINAL_RITARD = Term(
    _shapes("FINAL-RITARD", (0.1, 0.2, 0.35, 0.5), length=(1500, 3000, 6000)), (0, 1)
)

AUDIBLE_ARCH = Term(
    _shapes("NESTED-ARCH", turn=(0.5, 0.4, 0.6, 0.7), acc=(0.5, 0.8), power=[2], inner=[0.85]),
    sizes(0.7, 1.2),
    sizes(1.3, 1.6),
)
"""The arch of the named palettes, on which even the phrases of two bars can be heard."""

_SMALL_RULES = (
    Term(_shapes("DURATION-CONTRAST"), sizes(-1.5, 1.5), sizes(-3, 3, 0.1)),
    Term(_shapes("DOUBLE-DURATION"), sizes(0, 1.5)),
    Term(_shapes("PUNCTUATION"), sizes(0, 1.5)),
    Term(_shapes("HIGH-LOUD"), level=sizes(0, 1.5)),
)
_ARCH_SHAPES = {"turn": (0.5, 0.3, 0.7), "acc": (1.0, 0.3), "power": (2, 4), "last": (1.0, 0.2)}
_PHRASE_ARCHES = [
    Term(_shapes("PHRASE-ARCH", phlevel=[level], **_ARCH_SHAPES), sizes(0, 3), sizes(0, 8, 0.1))
    for level in (1, 2, 3, 4)
]

DM_TERMS = (*_SMALL_RULES, *_PHRASE_ARCHES, _FINAL_RITARD)
AUDIBLE_DM_TERMS = (
    *_SMALL_RULES,
    *(replace(t, timing=sizes(0.2, 0.7), level=sizes(0.8, 2.5, 0.1)) for t in _PHRASE_ARCHES),
    replace(_FINAL_RITARD, timing=(0, 0.7)),
)
"""Those of the named palettes: every level has an arch, and at the end they pile up in reason."""

ALL_TERMS = (
    *_SMALL_RULES,
    _NESTED_ARCH,
    Term(
        _shapes("LEARNED-EXPRESSION", style=[f":{style}" for style in ("any", *STYLES)]),
        sizes(0, 1.5),
        sizes(0, 1.5),
    ),
    _FINAL_RITARD,
)
