"""The sync track: one line through every onset of the score, on which the rules set the timing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, pairwise
from math import lcm

from gttm2dm.common.errors import warn
from gttm2dm.dm.tracks import Segment, Track
from gttm2dm.rendering.engine.harmony import MELODIC_CHARGE, chords_in_force
from gttm2dm.rendering.engine.single_precision import f32
from gttm2dm.rendering.engine.sync import walk
from gttm2dm.rendering.engine.working import Tracks, WorkingTrack


@dataclass(slots=True)
class _Step:
    """A segment of the sync track in the making."""

    track: int
    index: int
    """With `track`, the segment whose pitch and marks it copies."""
    ndr: float
    dr: float
    entering: Sequence[Segment]
    """The segments whose phrase marks it takes over."""
    is_rest: bool = False
    lengthened_at: tuple[int, int] | None = None
    """The track and index of the first rest for which it was lengthened."""


def make_sync_track(tracks: Tracks, *, simple: bool) -> WorkingTrack:
    """Return the track of MELODIC-SYNC, or with `simple` that of SIMPLE-MEL-SYNC."""
    steps = _simple_steps(tracks) if simple else _melodic_steps(tracks)
    per_whole, positions = _common_grid(tracks)
    onsets = [positions[step.track][step.index] for step in steps]
    onsets.append(min(each[-1] for each in positions))
    lengths = [max(b - a, 0) for a, b in pairwise(onsets)]  # Tracks may differ in tempo.
    segments = [
        _segment(step, tracks, length, per_whole, ties=not simple)
        for step, length in zip(steps, lengths, strict=True)
    ]
    segments[0] = replace(segments[0], flags=frozenset({":mr"}))
    track = Track(tuple(segments), "sync-track")
    sync = WorkingTrack(track, None, [step.ndr for step in steps], tracks[0].source)
    sync.dr = [step.dr for step in steps]
    sync.bars = [tracks[step.track].bars[step.index] for step in steps]
    sync.counted_grid = per_whole, _counted_onsets(steps, lengths, positions)
    if (added_ms := sum(sync.dr) - sum(sync.ndr)) >= 1:
        warn(
            f"{sync.source}: as in DM, MELODIC-SYNC adds {added_ms:.0f} ms where tied notes or "
            "rests begin while no note is struck. Write tied notes as one, or use SIMPLE-MEL-SYNC."
        )
    return sync


def _simple_steps(tracks: Tracks) -> list[_Step]:
    """Follow the highest note that enters."""
    steps = []
    for entering, current, step_ms in walk(tracks):
        tops = [(tracks[t].pitches[current[t]][:1], t) for t in entering]
        top, highest = max(tops)
        source = highest if top else entering[0]
        segments = [tracks[t].segments[current[t]] for t in entering]
        steps.append(_Step(source, current[source], step_ms, step_ms, segments))
    return steps


def _melodic_steps(tracks: Tracks) -> list[_Step]:
    """Follow the shortest note that is struck."""
    spans = [_spans_ms(track) for track in tracks]
    charges = _melodic_charges(tracks)
    steps: list[_Step] = []
    for entering, current, step_ms in walk(tracks):
        segments = [tracks[t].segments[current[t]] for t in entering]
        struck = [(span, -t) for t in entering if (span := spans[t][current[t]]) is not None]
        if struck:
            opening_rest = steps[0].track if steps and steps[0].is_rest else None
            source = _leading_track(struck, charges, current, opening_rest)
            steps.append(_Step(source, current[source], step_ms, step_ms, segments))
        elif (
            steps
            and not any(segment.note_names for segment in segments)
            and any(track.is_note(i) for track, i in zip(tracks, current, strict=True))
        ):
            steps[-1].ndr = steps[-1].dr = f32(steps[-1].ndr + step_ms)
            steps[-1].lengthened_at = steps[-1].lengthened_at or (entering[0], current[entering[0]])
        else:
            source = min(reversed(entering), key=lambda t: tracks[t].ndr[current[t]])
            whole_ms = tracks[source].ndr[current[source]]  # This is what can add time.
            steps.append(_Step(source, current[source], step_ms, whole_ms, (), is_rest=True))
    return steps


def _leading_track(
    struck: list[tuple[float, int]],
    charges: list[dict[int, float]],
    current: list[int],
    opening_rest: int | None,
) -> int:
    """Choose among the shortest notes, given as span and negated track: by charge, if known."""
    if len(struck) == 1:
        return -struck[0][1]
    struck.sort()
    shortest = [-t for span, t in struck if round(span) == round(struck[0][0])]
    if charged := [t for t in shortest if t < len(charges)]:
        return max(reversed(charged), key=lambda t: charges[t][current[t]])
    return opening_rest if opening_rest in shortest else shortest[0]


def _spans_ms(track: WorkingTrack) -> list[float | None]:
    """Return each struck note's time with its ties and the rests after it; else `None`."""
    segments, ndr, last = track.segments, track.ndr, len(track) - 1
    spans: list[float | None] = [None] * len(track)
    end = -1
    for i in track.notes:
        if i > end:
            end, span = i, ndr[i]
            while end < last and segments[end].tie:
                end += 1
                span = f32(span + ndr[end])
            while end + 1 < last and not segments[end + 1].note_names:
                end += 1
                span = f32(span + ndr[end])
            spans[i] = span
    return spans


def _melodic_charges(tracks: Tracks) -> list[dict[int, float]]:
    """Return the charge of each note, for the leading tracks that all open with a chord."""
    known = next((t for t, track in enumerate(tracks) if not track.segments[0].chord), len(tracks))
    return [
        {i: MELODIC_CHARGE[track.semitones_above(i, chords[i][0])] for i in track.notes}
        for track, chords in (chords_in_force(tracks[:known]) if known else ())
    ]


def _common_grid(tracks: Tracks) -> tuple[int, list[list[int]]]:
    """Return steps per whole note, and each track's onsets and end in those steps."""
    grids = [track.counted_grid for track in tracks]
    per_whole = lcm(*(own for own, _ in grids))
    return per_whole, [[onset * per_whole // own for onset in onsets] for own, onsets in grids]


def _counted_onsets(
    steps: list[_Step], lengths: list[int], positions: list[list[int]]
) -> list[int]:
    """Add up note values as DM does, which lengthens a segment's time but not its note value."""
    values = list(lengths)
    for n, step in enumerate(steps):
        if step.lengthened_at:
            track, index = step.lengthened_at
            values[n] = positions[track][index] - positions[step.track][step.index]
    return list(accumulate(values, initial=0))


def _segment(step: _Step, tracks: Tracks, length: int, per_whole: int, *, ties: bool) -> Segment:
    source = tracks[step.track].segments[step.index]
    note_names = () if step.is_rest else source.note_names
    plain = _plain_segment(note_names, length, per_whole, ties and source.tie)
    starts, ends, saliences = plain.phrase_start, plain.phrase_end, plain.saliences
    for segment in step.entering:  # The last track's list wins; lists are not merged.
        starts, ends = segment.phrase_start or starts, segment.phrase_end or ends
        saliences += segment.saliences
    if not (starts or ends or saliences or source.mm or source.key or source.chord):
        return plain
    return replace(
        plain, mm=source.mm, key=source.key, chord=source.chord, phrase_start=starts,
        phrase_end=ends, saliences=saliences,
    )  # fmt: skip


@lru_cache(maxsize=4096)
def _plain_segment(note_names: tuple[str, ...], length: int, per_whole: int, tie: bool) -> Segment:
    """Most segments have no marks and recur often, so they are shared."""
    return Segment(note_names, Fraction(length, per_whole), tie)
