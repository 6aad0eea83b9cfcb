"""The score as it is played: repeats unfolded, ties joined, pitches as they sound.

Positions are exact fractions of a quarter note from the start. A pickup starts at 0. Every
sequence is in order of time.
"""

from bisect import bisect_right
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from gttm2dm.score.marks import (
    ChordSymbol,
    Dynamic,
    Fermata,
    Hairpin,
    Pedal,
    Slur,
    Tempo,
    TempoChange,
    Words,
)

DRUM_CHANNEL = 9
"""General MIDI's channel for percussion, from 0."""

Articulation: TypeAlias = Literal[
    "staccato", "staccatissimo", "tenuto", "accent", "marcato", "breath", "arpeggio",
    "arpeggio-down",
]  # fmt: skip


@dataclass(frozen=True, slots=True)
class Ornament:
    """An ornament sign, with its neighbours resolved from key, bar and accidentals.

    A ``mordent`` goes to the lower neighbour and an ``inverted-mordent`` to the upper. A
    ``turn`` begins above. A ``tremolo`` repeats its note; an ``alternation`` is a tremolo
    between two notes or chords, whose first has ``alternation`` and whose second follows in the
    same voice with ``alternation-end``, each taking half of the time.
    """

    kind: Literal[
        "trill", "mordent", "inverted-mordent", "turn", "inverted-turn", "tremolo", "alternation",
        "alternation-end",
    ]  # fmt: skip
    semitones_above: int = 2
    semitones_below: int = 1
    delayed: bool = False
    """A turn that stands after its note."""
    long: bool = False
    """A mordent that goes to its neighbour twice."""
    stroke_quarters: Fraction = Fraction(1, 8)
    """The length of each note of a tremolo or an alternation."""
    wait_quarters: Fraction = Fraction(0)
    """How long the note is held plain first, when the sign stands on a tied continuation."""


@dataclass(frozen=True, slots=True)
class Grace:
    """What makes a note a grace note. It has its main note's onset and no duration."""

    order: int = 0
    """Its place among the grace notes before that main note. A grace chord shares one."""
    slashed: bool = True
    written_quarters: Fraction = Fraction(1, 2)


@dataclass(frozen=True, slots=True)
class Note:
    """One struck pitch, with all that is tied to it. A chord is several notes."""

    onset_quarters: Fraction
    duration_quarters: Fraction
    pitch: int
    """The MIDI number as it sounds; in a percussion part, the General MIDI drum key."""
    name: str
    """The sounding pitch as it is spelt, such as ``C4``, ``F#3`` or ``Bbb5``."""
    part: int = 0
    """An index into `Score.parts`."""
    staff: int = 1
    voice: int = 1
    """Unique within the part, across its staves."""
    bar: int = 0
    """An index into `Score.bars`: the bar in which the note is struck."""
    number_in_bar: int = 1
    """Its rank among the part's written notes and rests in that bar, as GTTM note ids count."""
    compact_number_in_bar: int = 1
    """The same when a run of rests counts once and grace notes do not count."""
    grace: Grace | None = None
    ornament: Ornament | None = None
    articulations: frozenset[Articulation] = frozenset()
    unpitched: bool = False
    hidden: bool = False
    """Not printed. Engravers add such notes to make an ornament sound."""

    @property
    def end_quarters(self) -> Fraction:
        return self.onset_quarters + self.duration_quarters


@dataclass(frozen=True, slots=True)
class Bar:
    """One bar, common to all parts. A repeated bar appears once for each time it is played."""

    start_quarters: Fraction
    duration_quarters: Fraction
    number: str
    """As the file names it: MusicXML's ``number`` attribute."""
    meter: tuple[int, int] = (4, 4)
    lead_in_quarters: Fraction = Fraction(0)
    """How far after the downbeat it starts: a pickup, or the second half of a divided bar."""
    written_index: int = 0
    """Its place on the page, from 0."""
    written_start_quarters: Fraction = Fraction(0)
    """Its start when no repeat is taken."""
    key_fifths: int = 0
    """The sounding key signature: sharps if positive, flats if negative."""
    mode: Literal["major", "minor"] | None = None
    opens_section: bool = False
    """Whether a double barline, a repeat sign or a jump comes just before it."""

    @property
    def end_quarters(self) -> Fraction:
        return self.start_quarters + self.duration_quarters

    @property
    def full_quarters(self) -> Fraction:
        """The length that the time signature asks for."""
        return Fraction(4 * self.meter[0], self.meter[1])

    @property
    def beat_quarters(self) -> Fraction:
        """The length of a beat, which is dotted in a compound meter."""
        count, unit = self.meter
        return Fraction(12 if count > 3 and count % 3 == 0 else 4, unit)


@dataclass(frozen=True, slots=True)
class Part:
    """An instrument."""

    id: str
    name: str
    program: int = 0
    """The General MIDI program, from 0."""
    program_changes: tuple[tuple[Fraction, int], ...] = ()
    """Position and program, wherever the player changes instrument."""


@dataclass(frozen=True, slots=True, repr=False)
class Score:
    """A piece of music as it is played. It has at least one bar."""

    parts: tuple[Part, ...]
    bars: tuple[Bar, ...]
    notes: tuple[Note, ...]
    """Sorted by onset, then part, voice and pitch; grace notes come before their main note."""
    source: str = "<score>"
    """The file's name, for messages."""
    title: str = ""
    composer: str = ""
    tempos: tuple[Tempo, ...] = ()
    tempo_changes: tuple[TempoChange, ...] = ()
    fermatas: tuple[Fermata, ...] = ()
    dynamics: tuple[Dynamic, ...] = ()
    hairpins: tuple[Hairpin, ...] = ()
    slurs: tuple[Slur, ...] = ()
    pedals: tuple[Pedal, ...] = ()
    chord_symbols: tuple[ChordSymbol, ...] = ()
    words: tuple[Words, ...] = ()

    @property
    def length_quarters(self) -> Fraction:
        return self.bars[-1].end_quarters

    def bar_index_at(self, position_quarters: Fraction) -> int:
        """Return the index of the bar that holds a position; the end belongs to the last bar."""
        after = bisect_right(self.bars, position_quarters, key=lambda bar: bar.start_quarters)
        return max(after - 1, 0)

    def __repr__(self) -> str:
        return (
            f"Score({self.title or self.source!r}, {len(self.parts)} parts, "
            f"{len(self.bars)} bars, {len(self.notes)} notes)"
        )
