"""Keeping tracks together: the walk over all their onsets, and fitting them to the sync track."""

from collections.abc import Iterator
from typing import TypeAlias

from gttm2dm.rendering.engine.single_precision import f32
from gttm2dm.rendering.engine.working import Tracks

Event: TypeAlias = tuple[list[int], list[int], float]
"""The tracks that enter a new segment, the current segment of every track, and the nominal ms
to the next event. The second list is reused from one event to the next."""


def walk(tracks: Tracks) -> Iterator[Event]:
    """Yield each moment at which a segment starts, until any track runs out.

    Onsets count as one when the times left round to the same millisecond.
    """
    durations = [track.ndr for track in tracks]
    current = [0] * len(tracks)
    remaining = [ndr[0] for ndr in durations]
    entering = list(range(len(tracks)))
    while True:
        step = min(remaining)
        yield entering, current, step
        entering = []
        for t, left in enumerate(remaining):
            if left == step or (left - step <= 1 and round(left) == round(step)):
                entering.append(t)
                current[t] += 1
                if current[t] == len(durations[t]):
                    return
                remaining[t] = durations[t][current[t]]
            else:
                remaining[t] = f32(left - step)


def fit_to_sync_track(tracks: Tracks) -> None:
    """Change `dr` so that the tracks enter together with the last of them, the sync track.

    A segment marked ``:mr`` makes its own track the master from then on.
    """
    master = len(tracks) - 1
    dr = [track.dr for track in tracks]
    last = [len(track) - 1 for track in tracks]
    elapsed = [0.0] * len(tracks)
    for entering, current, _ in walk(tracks):
        for t in entering:
            if ":mr" in tracks[t].segments[current[t]].flags:
                master = t
        if master in entering:
            now = elapsed[master]
            for t in entering:
                if current[t]:
                    dr[t][current[t] - 1] += now - elapsed[t]
                    elapsed[t] = now
        ending = True
        for t in entering:
            elapsed[t] += dr[t][current[t]]
            ending = ending and current[t] == last[t]
        if ending:
            for t, i in enumerate(current):
                dr[t][i] += elapsed[master] - elapsed[t]
