"""Rules for the offbeats: the segments that start half a beat after a beat."""

from collections.abc import Iterator

from gttm2dm.dm.tracks import DEFAULT_METER, DEFAULT_MM
from gttm2dm.rendering.engine.registry import rule
from gttm2dm.rendering.engine.working import Tracks, WorkingTrack, in_force


@rule("INEGALES")
def inegales(tracks: Tracks, k: float) -> None:
    """Delay each offbeat by 22k% of half a beat, as in French baroque music."""
    for track, i, half_beat_ms in _offbeats(tracks):
        delay_ms = 0.22 * k * half_beat_ms
        if track.dr[i - 1] - delay_ms > 50:
            track.take_from_previous(i, -delay_ms)


@rule("SWING")
def swing(tracks: Tracks, k: float, *, delay: float = 0, trackname: str | None = None) -> None:
    """Divide each beat in the ratio k:1.

    :delay makes a track that many ms late. :trackname confines the rule to one track.
    """
    for track in tracks:
        if _is_chosen(track, trackname):
            track.dr[0] += delay
    for track, i, half_beat_ms in _offbeats(tracks):
        if _is_chosen(track, trackname):
            track.take_from_previous(i, -half_beat_ms * (k - 1) / (k + 1))


@rule("OFFBEAT-SL")
def offbeat_sl(tracks: Tracks, k: float, *, trackname: str | None = None) -> None:
    """Play each offbeat 3k dB louder.

    :trackname confines the rule to one track.
    """
    for track, i, _ in _offbeats(tracks):
        if _is_chosen(track, trackname):
            track.sl[i] += 3 * k


def _is_chosen(track: WorkingTrack, name: str | None) -> bool:
    return name is None or name.casefold() == track.track.name.casefold()


def _offbeats(tracks: Tracks) -> Iterator[tuple[WorkingTrack, int, float]]:
    """Yield each offbeat with the ms in half a beat. The beat is the meter's lower number."""
    meters = in_force(tracks, lambda segment: segment.meter, DEFAULT_METER)
    tempos = in_force(tracks, lambda segment: segment.mm, DEFAULT_MM)
    for (track, meter), (_, mm) in zip(meters, tempos, strict=True):
        per_whole, onsets = track.counted_grid
        bar_start = 0
        for i, opens_bar in enumerate(track.bars):
            if opens_bar:
                bar_start = onsets[i]
            if 2 * meter[i][1] * (onsets[i] - bar_start) % (2 * per_whole) == per_whole:
                yield track, i, 30_000 / mm[i]
