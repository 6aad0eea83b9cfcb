"""Playing a score."""

from collections.abc import Sequence

from gttm2dm.common.collector import collector_paused
from gttm2dm.dm.palette import Palette
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.rendering.arrangement import arrange
from gttm2dm.rendering.engine.playing import play
from gttm2dm.rendering.performance import Performance
from gttm2dm.rendering.timeline import shared_timeline
from gttm2dm.score.model import Score


@collector_paused()
def render(
    score: Score, phrases: Sequence[Phrase], palette: Palette, *, melody: str | None = None
) -> Performance:
    """Return the performance that a palette's rules make of a score and its phrases."""
    arrangement = arrange(score, phrases, palette, melody=melody)
    tracks = play(arrangement.tracks, arrangement.palette, arrangement.context)
    followers = list(tracks)
    lead = followers.pop(arrangement.context.lead_track)
    timeline = shared_timeline(lead, [] if palette.sync == "NO-SYNC" else followers)
    return Performance(arrangement, tracks, timeline)
