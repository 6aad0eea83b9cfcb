"""Phrases as marks on the lead track, placed where DM's rules cannot trip over them."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from gttm2dm.dm.names import DB_PER_ACCENT
from gttm2dm.dm.palette import Palette
from gttm2dm.dm.tracks import Segment, Track
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.rendering.engine.playing import play
from gttm2dm.rendering.engine.registry import all_rules
from gttm2dm.rendering.written.shading import Steps
from gttm2dm.rendering.written.tracks import Layout

_ARCH_RULES = ("PHRASE-ARCH", "PHRASE-RITARDANDO")
_LINGERING_QUARTERS = 4  # How long the other tracks keep the lead's level once it rests.


def mark_phrases(
    layout: Layout, phrases: Sequence[Phrase], palette: Palette
) -> tuple[Track, list[Phrase]]:
    """Return the lead track with marks, and the phrases that it cannot carry.

    A phrase needs two struck notes of its own. One that an irregular tree makes overlap its
    neighbour starts where the neighbour ends.
    """
    attacks = layout.lead_attacks
    written_onsets = [onset for _, onset in attacks]
    turning_note = turning_notes(palette)
    starts: dict[int, list[int]] = defaultdict(list)
    ends: dict[int, list[int]] = defaultdict(list)
    first_free: dict[int, int] = defaultdict(int)
    unmarked = []
    for phrase in sorted(phrases, key=lambda phrase: (phrase.level, phrase.start_quarters)):
        first = max(bisect_left(written_onsets, phrase.start_quarters), first_free[phrase.level])
        last = bisect_left(written_onsets, phrase.end_quarters) - 1
        if last <= first or first + turning_note[phrase.level] >= len(attacks):
            unmarked.append(phrase)
            continue
        starts[attacks[first][0]].append(phrase.level)
        ends[attacks[last][0]].append(phrase.level)
        first_free[phrase.level] = last + 1
    track = layout.tracks[layout.lead]
    segments = list(track.segments)
    for index in starts.keys() | ends.keys():
        segments[index] = replace(
            segments[index], phrase_start=tuple(starts[index]), phrase_end=tuple(ends[index])
        )
    return replace(track, segments=tuple(segments)), unmarked


def follow_the_lead(layout: Layout, lead: Track, palette: Palette) -> tuple[Track, ...]:
    """Return all tracks, the others with the loudness of the lead's arches as accents.

    DM gives an arch's loudness only to the track with the marks, and only one track may have
    them. Without this, the melody would fade under its accompaniment at every phrase end.
    """
    arches = arches_of(palette)
    tracks = list(layout.tracks)
    if len(tracks) > 1 and arches.entries:
        levels_db = arch_levels(layout, lead, arches)
        for index, starts in enumerate(layout.starts_quarters):
            if index != layout.lead:
                tracks[index] = _with_accents(tracks[index], starts, levels_db)
    tracks[layout.lead] = lead
    return tuple(tracks)


def arches_of(palette: Palette) -> Palette:
    """Return the palette with none but the rules that follow phrase marks."""
    return replace(palette, entries=tuple(e for e in palette.entries if e.rule in _ARCH_RULES))


def turning_notes(palette: Palette) -> dict[int, int]:
    """Return, for each level that the palette shapes, the notes that a phrase needs to follow.

    A whole number for ``:turn`` counts notes, and DM stops if the track has too few left.
    """
    notes: dict[int, int] = defaultdict(int)
    for entry in palette.entries:
        if entry.rule in _ARCH_RULES and entry.quantity:
            parameters = all_rules()[entry.rule].parameters
            turn = entry.parameters.get("turn", parameters["turn"].default)
            level = entry.parameters.get("phlevel", parameters["phlevel"].default)
            if isinstance(level, int):
                notes[level] = max(notes[level], turn if isinstance(turn, int) else 0)
    return notes


def arch_levels(layout: Layout, lead: Track, arches: Palette) -> Steps:
    """Return what the arches add to the lead's level, in dB."""
    (plain,), (shaped,) = play([lead], replace(arches, entries=())), play([lead], arches)
    starts = layout.starts_quarters[layout.lead]
    steps = {Fraction(0): 0.0}
    attacks = [index for index, _ in layout.lead_attacks]
    for index, following in zip(attacks, [*attacks[1:], len(starts)], strict=True):
        steps[starts[index]] = (shaped.sl[index] or 0.0) - (plain.sl[index] or 0.0)
        rests = [each for each in range(index, following) if not lead.segments[each].note_names]
        if rests and (fades := starts[rests[0]] + _LINGERING_QUARTERS) <= starts[rests[-1]]:
            steps[fades] = 0.0
    return Steps(list(steps), list(steps.values()))


def _with_accents(track: Track, starts: Sequence[Fraction], levels_db: Steps) -> Track:
    positions = levels_db.positions_quarters
    segments: list[Segment] = []
    step = 0
    for segment, start in zip(track.segments, starts, strict=True):
        if segment.note_names and not (segments and segments[-1].tie):
            while step + 1 < len(positions) and positions[step + 1] <= start:
                step += 1
            accent = round(segment.accent + levels_db.values[step] / DB_PER_ACCENT, 4)
            segment = replace(segment, accent=accent)
        segments.append(segment)
    return replace(track, segments=tuple(segments))
