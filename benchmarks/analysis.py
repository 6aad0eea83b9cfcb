"""Automatic analysis of a sonata movement, beside the time that music21 takes to parse it."""

from dataclasses import replace
from functools import partial

from harness import SHARED, Case

from gttm2dm.gttm.analysis import analyze
from gttm2dm.phrasing.finding import find_phrases
from gttm2dm.score.model import Score
from gttm2dm.score.reader import read_score

SONATA = SHARED / "pianists" / "beethoven-sonata-18-1" / "score.musicxml"


def lengthened(score: Score, times: int) -> Score:
    """Play the notes several times, a semitone higher each time so that no analysis is reused."""
    bars, notes = [], []
    for turn in range(times):
        quarters, count = turn * score.length_quarters, turn * len(score.bars)
        bars += [
            replace(
                bar,
                start_quarters=bar.start_quarters + quarters,
                written_index=bar.written_index + count,
            )
            for bar in score.bars
        ]
        notes += [
            replace(
                note,
                onset_quarters=note.onset_quarters + quarters,
                bar=note.bar + count,
                pitch=note.pitch + turn,
            )
            for note in score.notes
        ]
    return replace(score, bars=tuple(bars), notes=tuple(notes))


# Each works on a copy of the score, because the latest analysis is remembered.
def phrases(score: Score) -> object:
    return find_phrases(replace(score))


def all_four(score: Score) -> object:
    analysis = analyze(replace(score))
    return analysis.time_span, analysis.prolongational, analysis.grouping, analysis.metre


def cases() -> list[Case]:
    from music21 import converter

    score = read_score(SONATA)
    long_score = lengthened(score, 10)
    return [
        Case(
            name,
            f"{len(score.notes):,} notes",
            partial(work, score),
            "music21 parse",
            partial(converter.parse, SONATA, forceSource=True),
            partial(work, long_score),
        )
        for name, work in (("analysis and phGen", phrases), ("all four analyses", all_four))
    ]
