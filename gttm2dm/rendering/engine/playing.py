"""The rule engine: a palette applied to tracks, step for step as Director Musices does it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from gttm2dm.common.errors import InputError, warn
from gttm2dm.dm.pal_file import format_entry
from gttm2dm.dm.palette import Entry, Palette
from gttm2dm.dm.synths import velocity
from gttm2dm.dm.tracks import Track
from gttm2dm.rendering.context import Context
from gttm2dm.rendering.engine.registry import Inapplicable, all_rules
from gttm2dm.rendering.engine.sync import fit_to_sync_track
from gttm2dm.rendering.engine.sync_track import make_sync_track
from gttm2dm.rendering.engine.working import Tracks, WorkingTrack, start
from gttm2dm.rendering.palettes import checked

_SHORTEST_SOUND_MS = 10
_BEYOND_REASON = 1e15


@dataclass(frozen=True, slots=True)
class PlayedTrack:
    """A track as it is performed. Each tuple has an item for each of its segments."""

    track: Track
    pitches: tuple[tuple[int, ...], ...]
    """MIDI numbers, highest first; none for a rest."""
    onset_ms: tuple[float, ...]
    ndr: tuple[float, ...]
    """The nominal duration in ms."""
    dr: tuple[float, ...]
    """The performed time to the next onset in ms."""
    dro: tuple[float, ...]
    """The silence at the end in ms, so a note sounds for ``dr - dro``. Negative is an overlap."""
    sl: tuple[float | None, ...]
    """The sound level in dB; `None` for a rest."""
    velocity: tuple[int | None, ...]
    cents: tuple[int, ...]
    """The pitch bend in force."""


def play(
    tracks: Sequence[Track], palette: Palette, context: Context | None = None
) -> tuple[PlayedTrack, ...]:
    """Return the tracks as `palette` plays them. Only gttm2dm's own rules need `context`."""
    palette = checked(palette)
    working = start(tracks, context.score.source if context else "<score>")
    synchronised = len(working) > 1 and palette.sync != "NO-SYNC"
    if synchronised:
        working.append(make_sync_track(working, simple=palette.sync == "SIMPLE-MEL-SYNC"))
    for entry in palette.entries:
        if entry.quantity:
            _apply(entry, working, context, palette.place(entry))
    if synchronised:
        fit_to_sync_track(working)
    return tuple(map(_played, working[: len(tracks)]))


def _apply(entry: Entry, tracks: Tracks, context: Context | None, place: str) -> None:
    rule = all_rules()[entry.rule]
    arguments: dict[str, object] = {"k": entry.quantity} if rule.quantity else {}
    for name, value in entry.parameters.items():
        if argument := rule.parameters[name].argument:
            arguments[argument] = value
    try:
        if rule.own:
            if context is None:
                raise Inapplicable("the score that the tracks were made from")
            arguments["context"] = context
        rule.function(tracks, **arguments)
        reasonable = all(map(_is_reasonable, tracks))
    except Inapplicable as need:
        warn(f"{tracks[0].source}: {entry.rule} ({place}) is skipped, because it needs {need}.")
        return
    except InputError:
        raise
    except (ArithmeticError, ValueError):  # The latter from math, outside a function's domain.
        reasonable = False
    if not reasonable:
        raise InputError(
            f"{place}: {format_entry(entry)} gives times or levels that cannot be played. "
            "Choose values nearer to the defaults, which `gttm2dm rules` lists."
        )


def _is_reasonable(track: WorkingTrack) -> bool:
    """Tell whether every value is a number of sane size. A sum shows up any NaN or infinity."""
    columns = (track.dr, track.sl, filter(None, track.dro))
    return sum(sum(map(abs, column)) for column in columns) < _BEYOND_REASON


def _played(track: WorkingTrack) -> PlayedTrack:
    dr = [1.0 if duration < 0 else duration for duration in track.dr]
    dro = [0.0] * len(track)
    for i, silence in enumerate(track.dro):
        if silence is not None and not track.segments[i].tie:
            too_short = dr[i] - silence < _SHORTEST_SOUND_MS
            dro[i] = float(round(dr[i] - _SHORTEST_SOUND_MS) if too_short else silence)
    sl = [
        level if pitches else None for level, pitches in zip(track.sl, track.pitches, strict=True)
    ]
    synth, cents = track.track.synth, 0
    return PlayedTrack(
        track.track,
        tuple(track.pitches),
        tuple(accumulate(dr[:-1], initial=0.0)),
        tuple(track.ndr),
        tuple(dr),
        tuple(dro),
        tuple(sl),
        tuple(None if level is None else velocity(level, synth) for level in sl),
        tuple(cents := track.cents.get(i, cents) for i in range(len(track))),
    )
