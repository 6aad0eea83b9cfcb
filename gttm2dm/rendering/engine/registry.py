"""The one registry of rules. A rule is a function, and its signature is its definition.

    @rule("NAME")
    def name(tracks: Tracks, k: float, *, amp: float = 1) -> None:

Without ``k`` the rule is a switch. With ``context`` after ``tracks`` it is one of gttm2dm's own,
which DM does not have. Keyword parameters are those of the palette entry, with hyphens for
underscores, and are checked against their annotations. The docstring's first line is the summary.
Every module in ``gttm2dm.rendering.rules`` is found and loaded, so it must import nothing heavy.
"""

import inspect
import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Annotated, Literal, TypeVar, get_args, get_origin

from gttm2dm.dm.palette import Value
from gttm2dm.rendering import rules

RuleFunction = TypeVar("RuleFunction", bound=Callable[..., None])

_TYPES_IN_WORDS: dict[object, str] = {
    float: "a number",
    int: "a whole number",
    bool: "T or NIL",
    str: "text in quotation marks",
    object: "anything; it has no effect",
}


class Inapplicable(Exception):  # noqa: N818
    """Raised by a rule, before it changes anything, with what it needs and the score lacks."""


@dataclass(frozen=True, slots=True)
class Within:
    """In ``Annotated[float, Within(0, 5)]``, the range of a number, both ends included."""

    lowest: float
    highest: float


@dataclass(frozen=True, slots=True)
class Parameter:
    """A rule's quantity or one of its keyword parameters."""

    argument: str | None
    """Its name in the function, or `None` if DM accepts it and it has no effect."""
    annotation: object
    default: Value | None = None

    @property
    def accepts(self) -> str:
        """The values that it takes, in words."""
        kind, options = get_origin(self.annotation), get_args(self.annotation)
        if kind is Literal:
            return f"one of {' '.join(options)}"
        if kind is Annotated:
            return f"a number from {options[1].lowest:g} to {options[1].highest:g}"
        return _TYPES_IN_WORDS[options[0] if options else self.annotation]

    def fits(self, value: Value) -> bool:
        kind, options = get_origin(self.annotation), get_args(self.annotation)
        if kind is Literal:
            return value in options
        wanted = options[0] if options else self.annotation
        if wanted is float and not isinstance(value, bool | str):
            return kind is not Annotated or bool(options[1].lowest <= value <= options[1].highest)
        return wanted in (object, type(value))


@dataclass(frozen=True, slots=True)
class Rule:
    """A rule as a palette can name it."""

    name: str
    function: Callable[..., None]
    quantity: Parameter | None
    """`None` for a switch."""
    parameters: Mapping[str, Parameter]
    """By their names in a palette, without the colon."""
    own: bool
    """Whether it is gttm2dm's own, and unknown to DM."""

    @property
    def description(self) -> str:
        return inspect.getdoc(self.function) or ""

    @property
    def summary(self) -> str:
        return self.description.partition("\n")[0]


_RULES: dict[str, Rule] = {}


def rule(
    name: str,
    *,
    spelling: Mapping[str, str] | None = None,
    ignored: Mapping[str, Value] | None = None,
) -> Callable[[RuleFunction], RuleFunction]:
    """Register a function as a rule.

    `spelling` gives the palette's name of an argument where Python cannot spell it. `ignored`
    holds the parameters that DM accepts and that change nothing here, with their defaults.
    """

    def register(function: RuleFunction) -> RuleFunction:
        arguments = inspect.signature(function, eval_str=True).parameters
        parameters = {
            (spelling or {}).get(key, key.replace("_", "-")): Parameter(
                key, argument.annotation, argument.default
            )
            for key, argument in arguments.items()
            if argument.kind is argument.KEYWORD_ONLY
        }
        for key, default in (ignored or {}).items():
            parameters[key] = Parameter(None, object, default)
        quantity = Parameter("k", arguments["k"].annotation) if "k" in arguments else None
        _RULES[name] = Rule(name, function, quantity, parameters, "context" in arguments)
        return function

    return register


@cache
def all_rules() -> Mapping[str, Rule]:
    """Return every rule by its name, in alphabetical order."""
    for module in pkgutil.iter_modules(rules.__path__):
        import_module(f"{rules.__name__}.{module.name}")
    return dict(sorted(_RULES.items()))
