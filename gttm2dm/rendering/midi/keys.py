"""Keeping notes of one pitch out of each other's way.

A channel has each key once, so one note's release would silence another that shares it. A unison
between voices moves to a spare channel. Where there is none, or within one voice, the key is
struck again and held until the later of the two releases.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from gttm2dm.rendering.channels import DRUM_CHANNEL, PITCHED_CHANNELS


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
    taken = {stroke.channel for stroke in strokes}
    unused = [number for number in PITCHED_CHANNELS if number not in taken]
    spares: dict[int, list[int]] = {}
    down: dict[tuple[int, int], list[Keystroke]] = {}
    settled = []

    def holding(channel: int, stroke: Keystroke) -> list[Keystroke]:
        held = down.get((channel, stroke.pitch), [])
        return held if held and held[0].off_tick > stroke.on_tick else []

    for stroke in sorted(strokes, key=lambda stroke: (stroke.on_tick, -stroke.velocity)):
        own = spares.setdefault(stroke.player, [])
        for channel in (stroke.channel, *own):
            for held in holding(channel, stroke):
                if held.voice == stroke.voice and held.on_tick < stroke.on_tick:
                    held.off_tick = stroke.on_tick  # A legato overlap cannot apply to one key.
        if holding(stroke.channel, stroke) and stroke.channel != DRUM_CHANNEL:
            if unused and all(holding(channel, stroke) for channel in own):
                own.append(unused.pop(0))
            stroke.channel = next((c for c in own if not holding(c, stroke)), stroke.channel)
        others = holding(stroke.channel, stroke)
        stroke.off_tick = max([stroke.off_tick, *(other.off_tick for other in others)])
        together = [other for other in others if other.on_tick == stroke.on_tick]
        for other in others:
            other.off_tick = stroke.off_tick if together else stroke.on_tick
        if all(other.player != stroke.player for other in together):
            down[stroke.channel, stroke.pitch] = [*together, stroke]
            settled.append(stroke)
    return settled
