"""Rules that part notes with silence, or join them with an overlap."""

from collections.abc import Callable, Iterator, Mapping
from typing import Annotated, TypeAlias

from gttm2dm.dm.tracks import staccato_notes
from gttm2dm.rendering.engine.registry import Within, rule
from gttm2dm.rendering.engine.working import Tracks, WorkingTrack
from gttm2dm.rendering.rules.duration import shortness, without_double_durations

Degree: TypeAlias = Annotated[float, Within(0, 5)]


@rule("DURATION-CONTRAST-ART", ignored={"rep": 1})
def duration_contrast_art(tracks: Tracks, k: float) -> None:
    """Detach short notes, by up to 50k ms, except under a slur and before a repeated pitch."""
    _detach(tracks, -4.5 * k, shortness)


@rule("PAUSE-AFTER-LONG")
def pause_after_long(tracks: Tracks, k: float, *, limit: float = 399) -> None:
    """Silence the last 25k% of notes longer than :limit ms, except under a slur."""

    def quarter_of_long_notes(track: WorkingTrack) -> Mapping[int, float]:
        pauses = {i: track.dr[i] / 4 for i in track.notes if track.dr[i] > limit}
        return without_double_durations(track, pauses)

    _detach(tracks, k, quarter_of_long_notes)


@rule("REPETITION-ARTICULATION-DRO")
def repetition_articulation(tracks: Tracks, k: float) -> None:
    """Leave 35k ms of silence before a repeated pitch."""
    for track in tracks:
        for i, interval in enumerate(track.intervals):
            if interval == 0 and not track.segments[i].tie:
                track.dro[i] = round(35 * k)


@rule("LEAP-ARTICULATION-DRO")
def leap_articulation(tracks: Tracks, k: float) -> None:
    """Leave a silence within a leap, longer for wider leaps and longer notes."""
    for track in tracks:
        for i, interval in enumerate(track.intervals):
            leap = min(abs(interval or 0), 9)
            if leap > 2 and track.dr[i] > 100 and track.dro[i] is None:
                track.dro[i] = round(8 * k * leap * (0.3 + (track.dr[i] - 100) / 2000))


@rule("SCORE-LEGATO-ART")
def score_legato(tracks: Tracks, k: Degree) -> None:
    """Overlap the notes under a slur. k = 1 is natural and 5 legatissimo."""
    if k <= 1:
        percent, percent_per_ms = 11.315 + 5.8533 * k, 0.0066 + 0.0043 * k
    else:
        percent, percent_per_ms = 16.063 + 1.105 * k, 0.011 - 0.00005 * k
    for track in tracks:
        for i in _slurred_notes(track):
            if track.intervals[i]:
                track.add_dro(i, -track.dr[i] * (percent - percent_per_ms * track.dr[i]) / 100)


@rule("SCORE-STACCATO-ART", ignored={"tempo-indication": 1})
def score_staccato(tracks: Tracks, k: Degree) -> None:
    """Shorten the notes marked staccato. k = 1 is natural and 5 staccatissimo."""
    silent_share = 0.665 * (0.3111 + 0.6889 * k if k <= 1 else 0.9675 + 0.0325 * k)
    for track in tracks:
        for i in staccato_notes(track.segments):
            track.add_dro(i, silent_share * track.dr[i])


def _detach(
    tracks: Tracks, scale: float, amounts: Callable[[WorkingTrack], Mapping[int, float]]
) -> None:
    """Add silences outside slurs and repetitions. As in DM, both states outlast a track."""
    unslurred = moving = True
    for track in tracks:
        wanted = amounts(track)
        for i, segment in enumerate(track.segments):
            if "legato-start" in segment.flags or "staccato" in segment.flags:
                unslurred = False
            elif "legato-end" in segment.flags:
                unslurred = True
            if track.intervals[i] is not None and not segment.tie and track.dro[i] is None:
                moving = track.intervals[i] != 0
            if unslurred and moving and i in wanted:
                track.add_dro(i, scale * wanted[i])


def _slurred_notes(track: WorkingTrack) -> Iterator[int]:
    slurred = False
    for i, segment in enumerate(track.segments):
        slurred = "legato-start" in segment.flags or (slurred and "legato-end" not in segment.flags)
        if slurred:
            yield i
