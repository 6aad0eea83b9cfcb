"""The score as it stands on the page: what every reader builds, before its form is unfolded.

Positions are in quarters from the start of their own bar. Ties are not joined, the two ends of a
slur have not met, and words are still words.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from gttm2dm.common.errors import warn
from gttm2dm.score.marks import ChordSymbol, Dynamic, Fermata, Tempo, Words
from gttm2dm.score.model import Articulation, Grace, Ornament, Part
from gttm2dm.score.spelling import KeyAlters, Spelling

ZERO = Fraction(0)
SWING = "swing is played as it is written, evenly."

SpanKind: TypeAlias = Literal["slur", "hairpin", "pedal", "sostenuto", "dashes"]
SignpostKind: TypeAlias = Literal["segno", "coda", "to-coda", "fine", "da-capo", "dal-segno"]


@dataclass(frozen=True, slots=True)
class OrnamentSign:
    """An ornament whose neighbours are still to be found. Everything here is at written pitch."""

    ornament: Ornament
    spelling: Spelling
    key: KeyAlters
    alter_above: int | None = None
    alter_below: int | None = None


@dataclass(slots=True)
class WrittenNote:
    """One notehead."""

    onset_quarters: Fraction
    duration_quarters: Fraction
    sounding: Spelling
    part: int
    staff: int = 1
    voice: int = 1
    number_in_bar: int = 1
    compact_number_in_bar: int = 1
    starts_tie: bool = False
    ends_tie: bool = False
    grace: Grace | None = None
    sign: OrnamentSign | None = None
    articulations: frozenset[Articulation] = frozenset()
    unpitched: bool = False
    hidden: bool = False


@dataclass(frozen=True, slots=True)
class SpanEnd:
    """Where a slur, a hairpin, a pedal or a line of dashes starts or stops."""

    onset_quarters: Fraction
    kind: SpanKind
    starts: bool
    part: int
    label: str = ""
    """Tells overlapping spans apart."""
    voice: int = 1
    rising: bool = False


@dataclass(frozen=True, slots=True)
class TempoRatio:
    """A metric modulation: the new tempo in quarters over the old one."""

    onset_quarters: Fraction
    ratio: float


@dataclass(frozen=True, slots=True)
class ProgramChange:
    """The player takes another instrument."""

    onset_quarters: Fraction
    program: int
    part: int


@dataclass(frozen=True, slots=True)
class Signpost:
    """A sign or an instruction of the form, other than repeat signs and endings."""

    onset_quarters: Fraction
    kind: SignpostKind
    label: str = ""
    """Ties a jump to its target, where there are several."""
    until: Literal["fine", "coda"] | None = None
    with_repeats: bool = False


WrittenMark: TypeAlias = (
    ChordSymbol | Dynamic | Fermata | ProgramChange | Signpost | SpanEnd | Tempo | TempoRatio
    | Words
)  # fmt: skip


@dataclass(slots=True)
class WrittenBar:
    """One bar of all parts. Meter and key are `None` where they do not change."""

    number: str
    filled_quarters: Fraction = ZERO
    """How far its longest voice reaches."""
    rest_quarters: Fraction = ZERO
    """The length of its whole-bar rests, which do not shrink to fit a pickup."""
    meter: tuple[int, int] | None = None
    key: tuple[int, Literal["major", "minor"] | None] | None = None
    notes: list[WrittenNote] = field(default_factory=list)
    marks: list[WrittenMark] = field(default_factory=list)
    starts_repeat: bool = False
    repeat_times: int | None = None
    """If it ends with a repeat sign, how often the passage is played."""
    repeats_after_jump: bool = False
    ending: frozenset[int] | None = None
    """If an ending starts here, the passes on which it is played; none if it does not say."""
    stops_ending: bool = False
    double_barline: bool = False
    """Whether it ends with one."""
    inner_barlines: dict[Fraction, "WrittenBar"] = field(default_factory=dict)
    """By offset, each as an empty bar that has its opening and closing signs."""


@dataclass(slots=True)
class WrittenScore:
    """What a reader hands to `assemble`."""

    source: str
    title: str = ""
    composer: str = ""
    parts: list[Part] = field(default_factory=list)
    bars: list[WrittenBar] = field(default_factory=list)
    sections: list[range] = field(default_factory=list)
    """Stretches of bars in playing order, if the file lists that itself."""
    sections_list_repeats: bool = False
    """Whether that list is the whole form, so that repeat signs are not to be followed too."""
    _warned: set[str] = field(default_factory=set)

    def play_sections(self, firsts: Mapping[str, int], names: Iterable[str]) -> None:
        """List the sections to play, given the first bar of each in the order of the page.

        The one without a name is what comes before the first label.
        """
        starts = [*firsts.values(), len(self.bars)]
        sections = dict(zip(firsts, map(range, starts, starts[1:]), strict=True))
        self.sections = [sections[name] for name in ("", *names)]

    def warn_once(self, bar: WrittenBar, message: str) -> None:
        """Warn of something at the first bar in which it occurs."""
        if message not in self._warned:
            self._warned.add(message)
            warn(f"{self.source}: bar {bar.number}: {message}")


class NoteCounter:
    """Numbers the notes and rests of one part in one bar, in both ways that GTTM ids do."""

    def __init__(self) -> None:
        self._all = self._compact = 0
        self._resting = False

    def count(self, *, rest: bool = False, grace: bool = False) -> tuple[int, int]:
        """Return the two numbers of the next note or rest. A grace note's second one is 0."""
        self._all += 1
        if grace:
            return self._all, 0
        self._compact += not (rest and self._resting)
        self._resting = rest
        return self._all, self._compact
