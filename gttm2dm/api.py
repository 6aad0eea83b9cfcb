"""The public functions that take a score. Each reads and fills in what it is not given."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

from gttm2dm.common.errors import InputError
from gttm2dm.common.reading import PathLike
from gttm2dm.common.writing import refuse_overwriting, write_files
from gttm2dm.dm.palette import Palette
from gttm2dm.phrasing import table
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.rendering import render as rendering
from gttm2dm.rendering.export import export_files
from gttm2dm.rendering.palettes import read_palette
from gttm2dm.rendering.performance import Performance
from gttm2dm.rendering.sources import DEFAULT_PALETTE, load_phrases, load_score
from gttm2dm.score.model import Score

if TYPE_CHECKING:
    from gttm2dm.gttm.analysis import Analysis
    from gttm2dm.gttm.tree import Tree
    from gttm2dm.phrasing.algs import Alg
    from gttm2dm.rendering.sources import ScoreSource


def read_score(
    source: ScoreSource,
    *,
    repeats: bool = True,
    tempo: float | None = None,
    tune: int | str | None = None,
) -> Score:
    """Read MusicXML, ``.mxl``, kern, MEI, ABC, quantised MIDI, ``.mus`` or a music21 stream.

    Without `repeats` the score is played straight through. `tempo` sets the opening tempo in
    quarters per minute, and later tempos keep their proportion to it. `tune` chooses from a file
    that holds several, by number or title.
    """
    return load_score(source, repeats=repeats, tempo=tempo, tune=tune)


def read_tree(path: PathLike, score: ScoreSource, *, melody: str | None = None) -> Tree:
    """Read a time-span or prolongational tree, and bind it to the notes of its score.

    The tree may be for the melody alone; `melody` then says which line that is, if more than one
    fits. A tree that was made for another score is refused.
    """
    from gttm2dm.gttm.files import reading

    return reading.read_tree(path, load_score(score), melody=melody)


def analyze(score: ScoreSource, *, melody: str | None = None) -> Analysis:
    """Return the GTTM analysis of a score's melody, or of the line that `melody` names."""
    from gttm2dm.gttm import analysis

    return analysis.analyze(load_score(score), melody=melody)


def read_phrases(path: PathLike, score: ScoreSource) -> tuple[Phrase, ...]:
    """Read a table with the columns ``level,start,end``, in quarters of the score as played."""
    return table.read_phrases(path, load_score(score))


def find_phrases(
    score: ScoreSource,
    tree: Tree | PathLike | None = None,
    *,
    alg: int | Alg | None = None,
    melody: str | None = None,
    from_root: bool = False,
    skip_level_1: bool = False,
) -> tuple[Phrase, ...]:
    """Return the phrases that phGen takes from a tree, sorted by level and then by start.

    Without a `tree` the score is analysed. `alg` is 0 to 5 or a parameter set, and 2 if it is not
    given; a ``.mus`` score that is given neither keeps its own marks. `melody` names the part,
    staff or voice that has the melody. A piece of more than 20 bars is first cut into level-1
    phrases, unless `from_root` is set. `skip_level_1` leaves the outermost level out.
    """
    return load_phrases(
        load_score(score),
        tree,
        alg=alg,
        melody=melody,
        from_root=from_root,
        skip_level_1=skip_level_1,
    )


def render(
    score: ScoreSource,
    phrases: Iterable[Phrase] | None = None,
    *,
    palette: Palette | PathLike = DEFAULT_PALETTE,
    melody: str | None = None,
) -> Performance:
    """Play a score under a palette, given by name or as a file.

    `phrases` defaults to those of `find_phrases`. Give an empty list to play without any.
    """
    return rendering.render(*_completed(score, phrases, palette, melody), melody=melody)


def export(
    score: ScoreSource,
    path: PathLike,
    phrases: Iterable[Phrase] | None = None,
    *,
    palette: Palette | PathLike = DEFAULT_PALETTE,
    melody: str | None = None,
) -> tuple[str, ...]:
    """Write a ``.mus`` file for Director Musices at `path`, and a ``.pal`` beside it.

    Returns a sentence for each thing that these files cannot hold or hold differently.
    """
    mus, pal = export_paths(path)
    score, phrases, palette = _completed(score, phrases, palette, melody)
    refuse_overwriting([mus, pal], [score.source, palette.source])
    files = export_files(score, phrases, palette, melody=melody)
    write_files({mus: files.mus, pal: files.pal})
    return files.remarks


def export_paths(path: PathLike) -> tuple[Path, Path]:
    """Return where `export` writes the score and the palette."""
    mus = Path(path)
    if mus.suffix.lower() != ".mus":
        raise InputError(f"{path}: export writes NAME.mus and NAME.pal. End the name in .mus.")
    return mus, mus.with_suffix(".pal")


def _completed(
    source: ScoreSource,
    phrases: Iterable[Phrase] | None,
    palette: Palette | PathLike,
    melody: str | None,
) -> tuple[Score, tuple[Phrase, ...], Palette]:
    palette = palette if isinstance(palette, Palette) else read_palette(palette)
    score = load_score(source)
    if phrases is None:
        return score, load_phrases(score, melody=melody), palette
    return score, tuple(_exact(phrase, score) for phrase in phrases), palette


def _exact(phrase: Phrase, score: Score) -> Phrase:
    """Return a phrase in fractions, should it have been made with floats."""
    start, end = phrase.start_quarters, phrase.end_quarters
    if not 0 <= start <= end <= score.length_quarters + 1e-6:
        raise InputError(
            f"{score.source}: the phrase from {float(start):g} to {float(end):g} is not a span of "
            f"the score. Give quarters from 0 to {float(score.length_quarters):g}."
        )
    start, end = (
        Fraction(edge).limit_denominator() if isinstance(edge, float) else Fraction(edge)
        for edge in (start, end)
    )
    return Phrase(start, end, phrase.level)
