"""A palette: the rules to apply, in order, and how tracks are kept together."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

Value: TypeAlias = bool | int | float | str
"""A parameter's value. 1 and 1.0 can mean different things. A keyword keeps its colon."""

Sync: TypeAlias = Literal["NO-SYNC", "MELODIC-SYNC", "SIMPLE-MEL-SYNC"]


@dataclass(frozen=True, slots=True)
class Entry:
    """One use of a rule, such as ``Entry("PHRASE-ARCH", 1.4, {"phlevel": 2})``."""

    rule: str
    quantity: bool | int | float = True
    """The rule's k, or for a rule without one, whether it is on. 0 and `False` skip the entry."""
    parameters: Mapping[str, Value] = field(default_factory=dict, hash=False)
    """By their names in a ``.pal`` file, in lower case and without the colon."""
    line: int = field(default=0, compare=False, repr=False)
    """Its line in the file, if it came from one."""


@dataclass(frozen=True, slots=True)
class Palette:
    """Rules in the order in which they run."""

    entries: tuple[Entry, ...]
    sync: Sync = "MELODIC-SYNC"
    source: str = field(default="<palette>", compare=False)
    """The palette's name or its file's, for messages."""

    def place(self, entry: Entry) -> str:
        """Return where an entry stands, for a message."""
        return f"{self.source}:{entry.line}" if entry.line else self.source
