"""The balance between a melody and its accompaniment."""

from gttm2dm.rendering.context import Context
from gttm2dm.rendering.engine.registry import rule
from gttm2dm.rendering.engine.working import Tracks

_STEP_DB = 2.5


@rule("MELODY-BALANCE")
def melody_balance(tracks: Tracks, context: Context, k: float) -> None:
    """Play the accompaniment softer than the melody.

    At k = 1 the difference is 2.5 dB, one step of the written dynamics. The melody keeps its level.
    """
    if not context.melody_segments:
        return
    for number, track in enumerate(tracks):
        for index in range(len(track)):
            if (number, index) not in context.melody_segments:
                track.sl[index] -= k * _STEP_DB
