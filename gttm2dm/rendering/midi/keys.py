"""Keeping notes of one pitch out of each other's way.

A channel has each key once, so one note's release would silence another that shares it. A unison
between voices moves to a spare channel. Where there is none, or within one voice, the key is
struck again and held until the later of the two releases.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from gttm2dm.rendering.channels import PITCHED_CHANNELS
from gttm2dm.score.model import DRUM_CHANNEL


@dataclass(slots=True)
class Keystroke:
    on_tick: int
    off_tick: int
    pitch: int
    velocity: int
    channel: int
    player: int
    """The MIDI track that it belongs to."""
    voice: int
    bend: int = 0


def settle_collisions(strokes: Sequence[Keystroke]) -> list[Keystroke]:
    """Return the strokes in order, adjusted so that none cuts another short."""
    keys = _Keys({stroke.channel for stroke in strokes})
    ordered = sorted(strokes, key=lambda stroke: (stroke.on_tick, -stroke.velocity))
    return [stroke for stroke in ordered if keys.press(stroke)]


class _Keys:
    """The strokes that last pressed each key of each channel, and each player's spare channels."""

    def __init__(self, taken_channels: set[int]) -> None:
        self._unused = [number for number in PITCHED_CHANNELS if number not in taken_channels]
        self._spares: dict[int, list[int]] = defaultdict(list)
        self._down: dict[tuple[int, int], list[Keystroke]] = {}

    def press(self, stroke: Keystroke) -> bool:
        """Fit a stroke in, and tell whether it is still needed: it may double one of its player."""
        together: list[Keystroke] = []
        if self._holding(stroke.channel, stroke):
            self._make_room(stroke)
            others = self._holding(stroke.channel, stroke)
            stroke.off_tick = max([stroke.off_tick, *(other.off_tick for other in others)])
            together = [other for other in others if other.on_tick == stroke.on_tick]
            for other in others:
                other.off_tick = stroke.off_tick if together else stroke.on_tick
            if any(other.player == stroke.player for other in together):
                return False
        self._down[stroke.channel, stroke.pitch] = [*together, stroke]
        return True

    def _holding(self, channel: int, stroke: Keystroke) -> Sequence[Keystroke]:
        held = self._down.get((channel, stroke.pitch))
        return held if held and held[0].off_tick > stroke.on_tick else ()

    def _make_room(self, stroke: Keystroke) -> None:
        spares = self._spares[stroke.player]
        for channel in (stroke.channel, *spares):
            for held in self._holding(channel, stroke):
                if held.voice == stroke.voice and held.on_tick < stroke.on_tick:
                    held.off_tick = stroke.on_tick  # A legato overlap cannot apply to one key.
        if stroke.channel == DRUM_CHANNEL:
            return
        free = [each for each in (stroke.channel, *spares) if not self._holding(each, stroke)]
        if not free and self._unused:
            spares.append(self._unused.pop(0))
            free = spares[-1:]
        if free:
            stroke.channel = free[0]
