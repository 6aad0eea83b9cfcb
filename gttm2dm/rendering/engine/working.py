"""Tracks as the rules see and change them. The names of the quantities are DM's.

``ndr`` is a segment's nominal duration and ``dr`` the performed time to the next onset, ``dro``
the silence at its end (negative for an overlap), all in ms. ``sl`` is its sound level in dB.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise
from typing import TypeAlias, TypeVar

from gttm2dm.dm.names import DB_PER_ACCENT, DYNAMICS_DB, midi_number, pitch_class
from gttm2dm.dm.tracks import DEFAULT_METER, DEFAULT_MM, Segment, Track
from gttm2dm.rendering.engine.single_precision import f32

T = TypeVar("T")


class WorkingTrack:
    """One track during a run. Each list has an item for each segment.

    `index` is the track's place in the score, or `None` for the sync track, from which all
    timing comes in the end. A rest's `sl` is kept like a note's and never heard.
    """

    def __init__(self, track: Track, index: int | None, ndr: list[float], source: str) -> None:
        self.source = source
        """The score's name, for messages."""
        self.track = track
        self.index = index
        self.segments = segments = track.segments
        self.ndr = ndr
        self.dr = list(ndr)
        self.dro: list[float | None] = [None] * len(segments)
        self.written_sl = _written_levels_db(segments)
        self.sl = list(self.written_sl)
        self.cents: dict[int, int] = {}
        """The segments at which the pitch bend is set."""
        self.bars = [segment.bar is not None for segment in segments]
        self.phrase_start = [segment.phrase_start for segment in segments]
        self.phrase_end = [segment.phrase_end for segment in segments]
        self.saliences: dict[str, dict[int, float]] = {}
        """For each kind of accent, the segments that have one."""
        for i, segment in enumerate(segments):
            for kind, salience in segment.saliences:
                self.saliences.setdefault(kind, {})[i] = salience

    def __len__(self) -> int:
        return len(self.segments)

    @cached_property
    def pitches(self) -> list[tuple[int, ...]]:
        """MIDI numbers, highest first; none for a rest."""
        chords = {segment.note_names for segment in self.segments}
        sounded = {each: tuple(sorted(map(midi_number, each), reverse=True)) for each in chords}
        return [sounded[segment.note_names] for segment in self.segments]

    @cached_property
    def notes(self) -> list[int]:
        """The indices of all segments but the rests. Each part of a tie is a note."""
        return [i for i, segment in enumerate(self.segments) if segment.note_names]

    @cached_property
    def intervals(self) -> list[int | None]:
        """Semitones from each top note to the next, or `None` unless both segments are notes.

        The last is `None`, so index -1 serves for the interval into the first segment.
        """
        steps = [b[0] - a[0] if a and b else None for a, b in pairwise(self.pitches)]
        return [*steps, None]

    @cached_property
    def triples(self) -> list[int]:
        """The indices of the notes that stand between two notes."""
        steps = self.intervals
        return [i for i in self.notes if steps[i - 1] is not None and steps[i] is not None]

    @cached_property
    def nominal_onsets_ms(self) -> list[float]:
        """The nominal time of each segment, and then that of the track's end."""
        return list(accumulate(self.ndr, initial=0.0))

    @cached_property
    def onsets_quarters(self) -> Sequence[Fraction]:
        """The score position of each segment, and then that of the track's end."""
        return self.track.onsets_quarters

    @cached_property
    def counted_grid(self) -> tuple[int, Sequence[int]]:
        """Steps per whole note, and the onsets in those steps from which DM counts beats."""
        return self.track.grid()

    def is_note(self, i: int) -> bool:
        """Tell whether there is a segment `i` and it is not a rest."""
        return 0 <= i < len(self.segments) and bool(self.segments[i].note_names)

    def is_step(self, i: int) -> bool:
        """Tell whether the line moves on from segment `i` by a semitone or a tone."""
        return self.intervals[i] in (-2, -1, 1, 2)

    def semitones_above(self, i: int, tone: str) -> int:
        """Return the pitch class of a segment's first listed note, counted up from `tone`."""
        return (pitch_class(self.segments[i].note_names[0]) - pitch_class(tone)) % 12

    def add_dro(self, i: int, silence_ms: float) -> None:
        self.dro[i] = (self.dro[i] or 0.0) + silence_ms

    def take_from_previous(self, i: int, time_ms: float) -> None:
        """Start segment `i` earlier, and leave every other onset where it is."""
        self.dr[i - 1] -= time_ms
        self.dr[i] += time_ms


Tracks: TypeAlias = Sequence[WorkingTrack]


def start(tracks: Sequence[Track], source: str) -> list[WorkingTrack]:
    """Return the tracks as they are before any rule has run."""
    working = [
        WorkingTrack(track, index, _nominal_durations_ms(track.segments), source)
        for index, track in enumerate(tracks)
    ]
    _add_bar_marks(working)
    return working


def in_force(
    tracks: Tracks, mark: Callable[[Segment], T | None], opening: T
) -> Iterator[tuple[WorkingTrack, list[T]]]:
    """Yield each track with the latest `mark` at each of its segments.

    As in DM, a mark lasts from the end of one track into the next, until that sets its own.
    """
    current = opening
    for track in tracks:
        yield track, [current := mark(segment) or current for segment in track.segments]


def _nominal_durations_ms(segments: Sequence[Segment]) -> list[float]:
    unit = DEFAULT_METER[1]
    whole_ms = 60_000 * unit / DEFAULT_MM
    known: dict[tuple[int, int], float] = {}
    durations = []
    for segment in segments:
        if segment.meter:
            unit = segment.meter[1]
        if segment.mm:
            whole_ms, known = f32(60_000 * unit / f32(segment.mm)), {}
        length = segment.length_wholes.as_integer_ratio()
        if length not in known:
            known[length] = f32(whole_ms * f32(length[0] / length[1]))
        durations.append(known[length])
    return durations


def _written_levels_db(segments: Sequence[Segment]) -> list[float]:
    dynamic = "mp"
    return [
        DYNAMICS_DB[dynamic := each.dyn or dynamic] + DB_PER_ACCENT * each.accent
        for each in segments
    ]


def _add_bar_marks(tracks: Tracks) -> None:
    """Mark the bars that the meter implies. DM stops for good at the first that is written."""
    for track in tracks:
        bar_wholes, position = Fraction(*DEFAULT_METER), Fraction(0)
        for i, segment in enumerate(track.segments):
            if track.bars[i]:
                return
            if segment.meter:
                bar_wholes, position = Fraction(*segment.meter), Fraction(0)
            full = position > 0 and position % bar_wholes == 0
            track.bars[i] = i == 0 or full or segment.meter is not None
            position = position % bar_wholes + segment.length_wholes
