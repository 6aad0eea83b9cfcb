"""Arches for the phrases whose melody lies in another part than the lead track.

DM takes phrase marks in one track only, and that track is one instrument's. So these phrases are
played on a guide track of the melody alone, and what the arches do there is written into the real
tracks as changes of tempo and as accents.
"""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate

from gttm2dm.dm.palette import Palette
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.rendering.engine.playing import play
from gttm2dm.rendering.phrase_marks import arch_levels, arches_of, mark_phrases
from gttm2dm.rendering.written.shading import Shading, Steps
from gttm2dm.rendering.written.tracks import Layout, lay_out
from gttm2dm.score.model import Note, Score


def phrases_elsewhere(
    layout: Layout, melody: Sequence[Note], phrases: Sequence[Phrase], palette: Palette
) -> set[Phrase]:
    """Return the phrases that the palette would arch, but other parts play most of."""
    lead_part = layout.parts[layout.lead]
    foreign = [0, *accumulate(note.part != lead_part for note in melody)]
    if not foreign[-1] or not arches_of(palette).entries:
        return set()
    onsets = [note.onset_quarters for note in melody]
    found = set()
    for phrase in phrases:
        first = bisect_left(onsets, phrase.start_quarters)
        stop = bisect_left(onsets, phrase.end_quarters)
        if stop - first >= 2 and 2 * (foreign[stop] - foreign[first]) > stop - first:
            found.add(phrase)
    return found


def borrowed_shading(
    score: Score, melody: Sequence[Note], phrases: Sequence[Phrase], palette: Palette
) -> Shading:
    """Return the tempo and loudness that the palette's arches give to these phrases."""
    ends = [*(note.onset_quarters for note in melody[1:]), score.length_quarters]
    line = tuple(
        Note(at := note.onset_quarters, min(note.end_quarters, end) - at, 60, "C4", bar=note.bar)
        for note, end in zip(melody, ends, strict=True)
    )
    layout = lay_out(Score(score.parts, score.bars, line, score.source, tempos=score.tempos), line)
    guide, _ = mark_phrases(layout, phrases, palette)
    arches = arches_of(palette)
    (played,) = play([guide], arches)
    (plain,) = play([guide], replace(arches, entries=()))
    starts = layout.starts_quarters[layout.lead]
    ratios: dict[Fraction, float] = {
        start: written / shaped
        for start, written, shaped in zip(starts, plain.dr, played.dr, strict=True)
        if written > 0 and shaped > 0
    }
    return Shading(Steps.of({Fraction(0): 1.0} | ratios), arch_levels(layout, guide, arches))
