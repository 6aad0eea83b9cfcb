"""The tempos of a score as it is played, from numbers and, where there are none, from words."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from gttm2dm.score.marks import DEFAULT_QUARTERS_PER_MINUTE, Tempo, TempoChange, Words
from gttm2dm.score.playing.tempo_words import TempoWords, read_tempo_words
from gttm2dm.score.playing.timeline import Place, Timeline
from gttm2dm.score.written import ZERO, TempoRatio

_SLOWEST, _FASTEST = 4.0, 2000.0
"""Quarters per minute. A MIDI file cannot hold a tempo much below the first."""

_SAME_MARK_QUARTERS = 4
"""A number this soon after a word in the same bar is that word's number."""


@dataclass(slots=True)
class _Direction:
    """All that is said about tempo at one place, in any part."""

    number: float | None = None
    ratio: float | None = None
    words: list[tuple[int, TempoWords]] = field(default_factory=list)
    """With the part in which they stand."""


class _State(NamedTuple):
    current: float | None = None
    main: float | None = None
    """What "a tempo" returns to."""
    bent: bool = False


def played_tempos(
    timeline: Timeline, dashes: Mapping[tuple[int, Fraction], Fraction]
) -> tuple[tuple[Tempo, ...], tuple[TempoChange, ...]]:
    """Return the tempos and their changes. A jump back restores the tempo that held there."""
    directions = _directions(timeline)
    returns = dict(timeline.returns())
    conductor = _Conductor(dashes)
    states: list[_State] = []
    for index, bar in enumerate(timeline.bars):
        if index in returns:
            conductor.restore(bar.start_quarters, states[returns[index]])
        states.append(conductor.state)
        for offset, direction in directions.get(bar.written_index, {}).items():
            conductor.follow(timeline.position(index, offset), direction)
    conductor.tempos.pop(timeline.bars[-1].end_quarters, None)
    return tuple(_effective(conductor.tempos, conductor.changes)), tuple(conductor.changes.values())


def _effective(
    tempos: Mapping[Fraction, float], changes: Mapping[Fraction, TempoChange]
) -> Iterator[Tempo]:
    """Leave out a tempo that only says again what still holds."""
    holding = None
    for position in sorted({*tempos, *changes}):
        if tempos.get(position, holding) != holding:
            holding = tempos[position]
            yield Tempo(position, holding)
        if position in changes and changes[position].kind != "a-tempo":
            holding = None


def _directions(timeline: Timeline) -> dict[int, dict[Fraction, _Direction]]:
    """Return the directions by bar on the page and by offset, in order."""
    found: dict[Place, _Direction] = defaultdict(_Direction)
    for place, tempo in timeline.on_page(Tempo):
        if _SLOWEST <= tempo.quarters_per_minute <= _FASTEST:
            found[place].number = found[place].number or tempo.quarters_per_minute
        else:
            timeline.score.warn_once(
                timeline.score.bars[place.bar],
                f"a tempo outside {_SLOWEST:g} to {_FASTEST:g} quarters a minute is ignored.",
            )
    for place, modulation in timeline.on_page(TempoRatio):
        found[place].ratio = modulation.ratio
    for place, words in timeline.on_page(Words):
        for played in timeline.visits[place.bar][:1]:
            meaning = read_tempo_words(words.text, timeline.bars[played])
            if meaning != TempoWords():
                found[place].words.append((words.part, meaning))
                found[place].number = found[place].number or meaning.metronome
    by_bar: dict[int, dict[Fraction, _Direction]] = defaultdict(dict)
    for place, direction in _gathered(sorted(found.items()), timeline):
        by_bar[place.bar][place.offset_quarters] = direction
    return by_bar


def _gathered(
    directions: Sequence[tuple[Place, _Direction]], timeline: Timeline
) -> list[tuple[Place, _Direction]]:
    """Join a word to the number that follows it, and let the first tempo hold from the start."""
    opening = _opening(timeline)
    gathered: list[tuple[Place, _Direction]] = []
    for place, direction in directions:
        if gathered and direction.number and _awaits_number(gathered[-1][1]):
            before = gathered[-1][0]
            is_near = place.offset_quarters - before.offset_quarters < _SAME_MARK_QUARTERS
            if place <= opening or (place.bar == before.bar and is_near):
                gathered[-1][1].number = direction.number
                continue
        opens = (
            not gathered and place <= opening and (direction.number or _awaits_number(direction))
        )
        gathered.append((Place(0, ZERO) if opens else place, direction))
    return gathered


def _opening(timeline: Timeline) -> Place:
    """Return the last place that still counts as the start: the first note or downbeat."""
    first_note = next(
        (
            Place(index, min(note.onset_quarters for note in bar.notes))
            for index, bar in enumerate(timeline.score.bars)
            if bar.notes
        ),
        Place(0, ZERO),
    )
    bar = timeline.bars[0]
    is_upbeat = bar.lead_in_quarters > 0 or first_note > Place(0, bar.duration_quarters / 3)
    return max(first_note, Place(1, ZERO)) if is_upbeat else first_note


def _awaits_number(direction: _Direction) -> bool:
    return not direction.number and any(
        words.named or words.character or words.ratio or words.first_tempo
        for _, words in direction.words
    )


class _Conductor:
    def __init__(self, dashes: Mapping[tuple[int, Fraction], Fraction]) -> None:
        self.state = _State()
        self.tempos: dict[Fraction, float] = {}
        self.changes: dict[Fraction, TempoChange] = {}
        self._dashes = dashes
        self._numbers: dict[float, float] = {}
        """The number that came with each name, so that a later "Allegro" is the same one."""

    def restore(self, position: Fraction, state: _State) -> None:
        if self.state.bent:
            self.changes[position] = TempoChange(position, "a-tempo")
        if self.state.current != state.current:
            self.tempos[position] = state.current or DEFAULT_QUARTERS_PER_MINUTE
        self.state = state._replace(bent=False)

    def follow(self, position: Fraction, direction: _Direction) -> None:
        part, change = next(((p, w.change) for p, w in direction.words if w.change), (0, None))
        tempo = direction.number or self._from_words(direction)
        if change == "a-tempo" and not tempo and self.state.current != self.state.main:
            tempo = self.state.main
        if direction.number:
            self._numbers |= {w.named: direction.number for _, w in direction.words if w.named}
        bends = change not in (None, "a-tempo")
        # A number that comes with "rit." is how the engraver made it sound.
        is_passing = bends and bool(direction.number) and self.state.main is not None
        if tempo:
            self.tempos[position] = tempo = min(max(tempo, _SLOWEST), _FASTEST)
            self.state = _State(tempo, self.state.main if is_passing else tempo)
        if change and not is_passing:
            end = self._dashes.get((part, position)) if bends else None
            self.changes[position] = TempoChange(position, change, end)
            self.state = self.state._replace(bent=bends)

    def _from_words(self, direction: _Direction) -> float | None:
        main = self.state.main or DEFAULT_QUARTERS_PER_MINUTE
        if direction.ratio:
            return main * direction.ratio
        for _, words in direction.words:
            if words.first_tempo:
                return self.tempos.get(ZERO, DEFAULT_QUARTERS_PER_MINUTE)
            if words.ratio:
                return main * words.ratio
            if words.named:
                return self._numbers.get(words.named, words.named)
        characters = (words.character for _, words in direction.words if words.character)
        return None if self.state.main else next(characters, None)
