"""A score, its phrases and a palette, made ready to be played or exported. Both start here."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from gttm2dm.dm.palette import Entry, Palette
from gttm2dm.dm.to_score import DmScore, phrases_from_tracks
from gttm2dm.dm.tracks import Track
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.rendering.borrowed_arches import borrowed_shading, phrases_elsewhere
from gttm2dm.rendering.context import Context
from gttm2dm.rendering.engine.registry import all_rules
from gttm2dm.rendering.phrase_marks import follow_the_lead, mark_phrases
from gttm2dm.rendering.written.given_tracks import layout_of_tracks
from gttm2dm.rendering.written.tracks import lay_out
from gttm2dm.score.melody import melody_line
from gttm2dm.score.model import Score

# DM sounds these marks only through a rule. The quantities halve a staccato note, and overlap
# slurred notes by less than a tenth.
_RULE_FOR_MARK = {
    "legato-start": Entry("SCORE-LEGATO-ART", 0.1),
    "staccato": Entry("SCORE-STACCATO-ART", 0.65),
}
_MELODY_RULE = "MELODY-BALANCE"


@dataclass(frozen=True, slots=True)
class Arrangement:
    tracks: tuple[Track, ...]
    parts: tuple[int, ...]
    """For each track, an index into the score's parts."""
    palette: Palette
    """The palette that was given, and after it the rules that the written marks need."""
    context: Context
    unmarked_phrases: tuple[Phrase, ...]
    """Those that have fewer than two notes in the lead track, and so no arch under DM's rules."""
    borrowed_phrases: frozenset[Phrase]
    """Those that other parts play, whose arches are written out as tempo and accents."""


def arrange(
    score: Score, phrases: Sequence[Phrase], palette: Palette, *, melody: str | None = None
) -> Arrangement:
    """Return tracks with phrase marks, and the palette to play them with.

    A ``.mus`` score keeps its tracks and the palette gets nothing added, so it plays as in DM.
    """
    elsewhere = set[Phrase]()
    if isinstance(score, DmScore):
        keeps_marks = _same(phrases, phrases_from_tracks(score.tracks))
        plays_as_it_stands = keeps_marks and melody is None and not own_entries(palette)
        line = () if plays_as_it_stands else melody_line(score, melody)
        layout = layout_of_tracks(score, line, keep_phrase_marks=keeps_marks)
    else:
        keeps_marks, line = False, melody_line(score, melody)
        balanced = any(entry.rule == _MELODY_RULE and entry.quantity for entry in palette.entries)
        layout = lay_out(score, line, melody_apart=balanced)
        if elsewhere := phrases_elsewhere(layout, line, phrases, palette):
            shading = borrowed_shading(score, line, [p for p in phrases if p in elsewhere], palette)
            layout = lay_out(score, line, melody_apart=balanced, shading=shading)
        palette = _with_rules_for_marks(palette, layout.tracks)
    tracks, unmarked = layout.tracks, list[Phrase]()
    if phrases and not keeps_marks:
        own = [p for p in phrases if p not in elsewhere] if elsewhere else phrases
        lead, unmarked = mark_phrases(layout, own, palette)
        tracks = follow_the_lead(layout, lead, palette)
    context = Context(score, tuple(phrases), line, layout.lead, layout.melody_segments)
    return Arrangement(
        tracks, layout.parts, palette, context, tuple(unmarked), frozenset(elsewhere)
    )


def own_entries(palette: Palette) -> list[Entry]:
    """Return the entries that name gttm2dm's own rules."""
    own = {name for name, rule in all_rules().items() if rule.own}
    return [entry for entry in palette.entries if entry.rule in own]


def _same(phrases: Sequence[Phrase], others: tuple[Phrase, ...]) -> bool:
    return tuple(phrases) == others or set(phrases) == set(others)  # Fractions hash slowly.


def _with_rules_for_marks(palette: Palette, tracks: Sequence[Track]) -> Palette:
    """A palette that names such a rule itself, even switched off, has the last word."""
    marks = {flag for track in tracks for segment in track.segments for flag in segment.flags}
    named = {entry.rule for entry in palette.entries}
    added = (e for mark, e in _RULE_FOR_MARK.items() if mark in marks and e.rule not in named)
    return replace(palette, entries=(*palette.entries, *added))
