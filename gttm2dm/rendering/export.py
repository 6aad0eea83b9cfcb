"""A score and a palette as files for Director Musices, with a list of what they cannot hold."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace

from gttm2dm.common.errors import warn
from gttm2dm.dm.mus_writer import format_mus
from gttm2dm.dm.pal_file import format_palette
from gttm2dm.dm.palette import Entry, Palette
from gttm2dm.dm.to_score import DmScore
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.rendering.arrangement import Arrangement, arrange, own_entries
from gttm2dm.rendering.faults import first_fault
from gttm2dm.rendering.palettes import checked, dm_counterpart
from gttm2dm.rendering.written.swells import swells
from gttm2dm.score.model import DRUM_CHANNEL, Score


@dataclass(frozen=True, slots=True)
class Export:
    mus: str
    pal: str
    remarks: tuple[str, ...]
    """A sentence for each thing that the files cannot hold, or hold differently."""


def export_files(
    score: Score, phrases: Sequence[Phrase], palette: Palette, *, melody: str | None = None
) -> Export:
    """Return the text of a ``.mus`` and a ``.pal`` file, which DM plays as `render` would."""
    playable, palette_remarks = _for_dm(checked(palette), score)
    arrangement = arrange(score, phrases, playable, melody=melody)
    mended = []
    if isinstance(score, DmScore) and (fault := first_fault(arrangement.tracks, playable)):
        mended.append(f"The tracks are written anew from their notes: DM cannot play {fault}.")
        notes_alone = Score(**{each.name: getattr(score, each.name) for each in fields(Score)})
        arrangement = arrange(notes_alone, phrases, playable, melody=melody)
    if added := arrangement.palette.entries[len(playable.entries) :]:
        palette_remarks.append(f"The palette gains {_names(added)}, to sound the written marks.")
    return Export(
        _mus(arrangement),
        format_palette(arrangement.palette, palette_remarks),
        (*palette_remarks, *mended, *_losses(arrangement), *_lost_words(score)),
    )


def export_mus(score: Score, phrases: Sequence[Phrase], *, melody: str | None = None) -> str:
    """Return a ``.mus`` file that is not meant for any one palette, and warn of what it lacks."""
    arrangement = arrange(score, phrases, Palette(()), melody=melody)
    for loss in _losses(arrangement):
        warn(f"{score.source}: {loss}")
    return _mus(arrangement)


def _mus(arrangement: Arrangement) -> str:
    score = arrangement.context.score
    return format_mus(arrangement.tracks, [text for text in (score.title, score.composer) if text])


def _for_dm(palette: Palette, score: Score) -> tuple[Palette, list[str]]:
    remarks = []
    if counterpart := dm_counterpart(palette):
        remarks.append(
            f"DM lacks some rules of the palette {palette.source}, so this is the best fit that "
            "uses DM's rules alone."
        )
        palette = counterpart
    own = own_entries(palette)
    if own:
        remarks.append(f"The palette leaves out {_names(own)}, which DM does not have.")
    entries = [entry for entry in palette.entries if entry not in own]
    if len(score.bars) == 1 and any(entry.rule == "NORMALIZE-DR-BAR" for entry in entries):
        remarks.append("NORMALIZE-DR stands for NORMALIZE-DR-BAR, which fails in DM on one bar.")
        entries = [
            replace(entry, rule="NORMALIZE-DR") if entry.rule == "NORMALIZE-DR-BAR" else entry
            for entry in entries
        ]
    return replace(palette, entries=tuple(entries)), remarks


def _names(entries: Sequence[Entry]) -> str:
    return " and ".join(dict.fromkeys(entry.rule for entry in entries))


def _losses(arrangement: Arrangement) -> Iterator[str]:
    score = arrangement.context.score
    if score.pedals and not isinstance(score, DmScore):
        yield "The pedal is left out, since DM cannot lift it between one chord and the next."
    if swells(score):
        yield "A held note keeps the loudness of its attack, also under a hairpin or after fp."
    for part in score.parts:
        if part.program_changes:
            yield f"{part.name} keeps its first instrument, since a track cannot change it."
    channels = [track.channel for track in arrangement.tracks if track.channel != DRUM_CHANNEL + 1]
    if len(set(channels)) < len(channels) and not isinstance(score, DmScore):
        yield f"The {len(channels)} pitched tracks share 15 channels, like instruments together."
    if count := len(arrangement.borrowed_phrases):
        yield (
            "Phrases that another part plays have no marks, since DM takes them in one track. "
            f"Their arches are written out as tempo and accents: {count}."
        )
    if phrases := arrangement.unmarked_phrases:
        bar = score.bars[score.bar_index_at(min(phrase.start_quarters for phrase in phrases))]
        yield (
            "Phrases with too few notes in the melody's track for DM to shape are left out: "
            f"{len(phrases)}, the first in bar {bar.number}."
        )


def _lost_words(score: Score) -> Iterator[str]:
    if texts := list(dict.fromkeys(words.text for words in score.words)):
        examples = ", ".join(repr(text[:30]) for text in texts[:3])
        yield f"Words such as {examples} are not kept as text, only as tempo and loudness."
