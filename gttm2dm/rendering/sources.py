"""Scores and phrases from any source, Director Musices' own files included."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import TYPE_CHECKING

from gttm2dm.common.collector import collector_paused
from gttm2dm.common.errors import InputError
from gttm2dm.common.reading import PathLike, read_bytes
from gttm2dm.dm.mus_reader import decode_mus, looks_like_mus, parse_mus
from gttm2dm.dm.to_score import DmScore, phrases_from_tracks, score_from_tracks
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.rendering.written.signatures import faster
from gttm2dm.rendering.written.tempo import opening_tempo
from gttm2dm.score.marks import Tempo
from gttm2dm.score.model import Score

if TYPE_CHECKING:
    from music21.stream import Stream

    from gttm2dm.gttm.tree import Tree
    from gttm2dm.phrasing.algs import Alg

    ScoreSource = Score | PathLike | Stream  # type: ignore[type-arg]

DEFAULT_ALG = 2
DEFAULT_PALETTE = "pianist"

_SLOWEST, _FASTEST = 10, 1000


def load_score(
    source: ScoreSource,
    *,
    repeats: bool = True,
    tempo: float | None = None,
    tune: int | str | None = None,
) -> Score:
    """Return a score as it is to be played. One that has been read already is not read again."""
    if tempo is not None and not _SLOWEST <= tempo <= _FASTEST:
        raise InputError(
            f"The tempo is {tempo:g}. Give quarters per minute, from {_SLOWEST} to {_FASTEST}."
        )
    if isinstance(source, Score):
        score = source
    elif isinstance(source, str | os.PathLike):
        score = _read_file(os.fspath(source), repeats, tune)
    else:
        from gttm2dm.score.reader import read_score

        score = read_score(source, repeats=repeats, tune=tune)
    return score if tempo is None else _at_tempo(score, tempo)


def load_phrases(
    score: Score,
    tree: Tree | PathLike | None = None,
    *,
    alg: int | Alg | None = None,
    melody: str | None = None,
    from_root: bool = False,
    skip_level_1: bool = False,
) -> tuple[Phrase, ...]:
    """Return phGen's phrases, or a ``.mus`` score's own if nothing asks for phGen."""
    if isinstance(score, DmScore) and tree is None and alg is None and not from_root:
        own = phrases_from_tracks(score.tracks)
        return tuple(phrase for phrase in own if phrase.level != 1 or not skip_level_1)

    from gttm2dm.gttm.files.reading import read_tree
    from gttm2dm.phrasing.finding import find_phrases

    return find_phrases(
        score,
        read_tree(tree, score, melody=melody) if isinstance(tree, str | os.PathLike) else tree,
        alg=DEFAULT_ALG if alg is None else alg,
        melody=melody,
        from_root=from_root,
        skip_level_1=skip_level_1,
    )


def _read_file(path: str, repeats: bool, tune: int | str | None) -> Score:
    data = read_bytes(path, "a score")  # Only once, since it may be a pipe.
    if looks_like_mus(data):
        with collector_paused():
            return score_from_tracks(parse_mus(decode_mus(data, path), path), path)

    from gttm2dm.score.reader import parse_score

    return parse_score(data, path, repeats=repeats, tune=tune)


def _at_tempo(score: Score, quarters_per_minute: float) -> Score:
    """Return the score with that opening tempo, and every later one in its old proportion."""
    ratio = quarters_per_minute / opening_tempo(score)
    if isinstance(score, DmScore):
        return score_from_tracks([faster(track, ratio) for track in score.tracks], score.source)
    later = (
        replace(tempo, quarters_per_minute=tempo.quarters_per_minute * ratio)
        for tempo in score.tempos
        if tempo.onset_quarters > 0
    )
    return replace(score, tempos=(Tempo(score.bars[0].start_quarters, quarters_per_minute), *later))
