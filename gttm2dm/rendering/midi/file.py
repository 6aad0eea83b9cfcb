"""Putting the MIDI file together."""

from collections.abc import Sequence
from dataclasses import replace

from gttm2dm.dm.synths import pitch_bend
from gttm2dm.dm.to_score import DmScore
from gttm2dm.rendering.arrangement import Arrangement
from gttm2dm.rendering.channels import Wish, assign_channels
from gttm2dm.rendering.midi.clock import clock_for
from gttm2dm.rendering.midi.conductor import conductor_events
from gttm2dm.rendering.midi.events import standard_midi_file
from gttm2dm.rendering.midi.keys import Keystroke, settle_collisions
from gttm2dm.rendering.midi.players import Player, player_events
from gttm2dm.rendering.notes import PlayedNote
from gttm2dm.rendering.timeline import Timeline
from gttm2dm.rendering.written.swells import swells


def midi_bytes(arrangement: Arrangement, notes: Sequence[PlayedNote], timeline: Timeline) -> bytes:
    """Return a type 1 file: the conductor's track, then one for each instrument."""
    score, clock = arrangement.context.score, clock_for(timeline)
    players, player_of_track = _players(arrangement, tuned=any(note.cents for note in notes))
    keeps_channels = isinstance(score, DmScore)
    channels = assign_channels(
        [
            Wish(p.settings.program, p.drums, p.settings.channel - 1 if keeps_channels else None)
            for p in players
        ]
    )
    strokes = []
    for note in notes:
        player = player_of_track[note.track]
        on_tick = clock.onset_tick(note.onset_quarters, note.onset_seconds)
        off_tick = max(clock.tick_at(note.release_seconds), on_tick + 1)
        strokes.append(
            Keystroke(
                on_tick,
                off_tick,
                note.pitch,
                note.velocity,
                channels[player].number,
                player,
                note.track,
                pitch_bend(note.cents),
            )
        )
    own_strokes: list[list[Keystroke]] = [[] for _ in players]
    for stroke in settle_collisions(strokes):
        own_strokes[stroke.player].append(stroke)
    tracks = [conductor_events(score, arrangement.context.phrases, clock)] + [
        player_events(*own, timeline, clock)
        for own in zip(players, channels, own_strokes, strict=True)
    ]
    end_tick = clock.tick_of(score.length_quarters)
    return standard_midi_file(tracks, ticks_per_quarter=clock.ticks_per_quarter, end_tick=end_tick)


def _players(arrangement: Arrangement, *, tuned: bool) -> tuple[list[Player], list[int]]:
    """Join the voices of each part, unless they are `tuned`: a pitch bend moves a whole channel."""
    score = arrangement.context.score
    players: list[Player] = []
    indices: dict[tuple[int, bool, int], int] = {}
    player_of_track = []
    swells_of_part = swells(score)
    for index, (track, part) in enumerate(zip(arrangement.tracks, arrangement.parts, strict=True)):
        pedals = [pedal for pedal in score.pedals if pedal.part == part]
        name = track.name if tuned else score.parts[part].name or track.name
        player = Player(
            replace(score.parts[part], name=name), track, pedals, swells_of_part.get(part, ())
        )
        key = part, player.drums, index if tuned else 0
        if key not in indices:
            indices[key] = len(players)
            players.append(player)
        player_of_track.append(indices[key])
    return players, player_of_track
