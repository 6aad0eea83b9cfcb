"""Rendering pieces in several ways, and measuring each rendering's MIDI against the pianists."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, fields, replace
from functools import partial
from math import isnan
from pathlib import Path

from gttm2dm.common.limits import MAX_MIDI_BYTES
from gttm2dm.common.parallel import THIS_PROCESS, Workers, parallel_map
from gttm2dm.common.reading import read_bytes
from gttm2dm.common.tables import format_csv
from gttm2dm.dm.palette import Palette
from gttm2dm.performance.midi import parse_midi
from gttm2dm.rendering.render import render
from gttm2dm.rendering.sources import DEFAULT_ALG
from gttm2dm.study.pianists.metrics import (
    Measures,
    agreement,
    as_played,
    boundary_f1,
    mean_measures,
    measure,
)
from gttm2dm.study.pianists.parameters import Parameters
from gttm2dm.study.pianists.performances import Performances
from gttm2dm.study.pianists.pieces import Loader, Piece

HUMAN_ROWS = ("one pianist against another", "the others' mean against a pianist")

_COLUMNS = tuple(field.name for field in fields(Measures))


@dataclass(frozen=True, slots=True)
class Trial:
    """What to measure: every palette with every set of phGen's parameters, and MIDI files."""

    palettes: Sequence[Palette] = ()
    algs: Sequence[Parameters] = ()
    """Without any, each piece has its usual phrases."""
    midi_files: Sequence[Path] = ()


@dataclass(frozen=True, slots=True)
class Result:
    """One rendering of one piece."""

    rendering: str
    alg: str
    measures: Measures
    played: Performances | None = None


@dataclass(frozen=True, slots=True)
class Evaluation:
    """A piece's renderings, and after them its `HUMAN_ROWS`."""

    piece: str
    group: str
    pianists: Performances
    results: tuple[Result, ...]


@dataclass(frozen=True, slots=True)
class Mean:
    """One way of rendering, over the pieces of a group."""

    group: str
    rendering: str
    alg: str
    pieces: int
    measures: Measures


def evaluate_all(
    pieces: Sequence[Loader], trial: Trial, *, workers: Workers = THIS_PROCESS
) -> list[Evaluation]:
    work, progress = partial(evaluate, trial=trial), "pieces measured" if len(pieces) > 1 else None
    return list(parallel_map(work, pieces, workers=workers, progress=progress))


def evaluate(load: Loader, trial: Trial) -> Evaluation:
    """Return the measures of one piece."""
    piece = load()
    human = zip(HUMAN_ROWS, agreement(piece.performances), strict=True)
    results = (*_results(piece, trial), *(Result(name, "", each) for name, each in human))
    return Evaluation(piece.name, piece.group, piece.performances, results)


def _results(piece: Piece, trial: Trial) -> Iterator[Result]:
    for path in trial.midi_files:
        data = read_bytes(path, "a MIDI rendering", limit=MAX_MIDI_BYTES)
        played = as_played(parse_midi(data, str(path)), piece)
        yield Result(str(path), "", measure(played, piece.performances), played)
    algs: list[Parameters | None] = [*trial.algs] or [None]
    for chosen in algs if trial.palettes else ():
        name = str(chosen or ("" if piece.has_own_phrases else DEFAULT_ALG))
        phrases = piece.phrases(chosen.alg if chosen else None)
        found = boundary_f1(phrases, piece)
        for palette in trial.palettes:
            data = render(piece.score, phrases, palette, melody=piece.melody).midi_bytes()
            played = as_played(parse_midi(data, piece.score.source), piece)
            measures = replace(measure(played, piece.performances), boundary_f1=found)
            yield Result(palette.source, name, measures, played)


def means(evaluations: Sequence[Evaluation]) -> list[Mean]:
    """Return the means within each group: the closest rendering first, and the pianists last.

    Closeness is the sum of the correlations of tempo and of loudness.
    """
    gathered: dict[tuple[str, str, str], list[Measures]] = defaultdict(list)
    for evaluation in evaluations:
        for result in filter(_is_measured, evaluation.results):
            gathered[evaluation.group, result.rendering, result.alg].append(result.measures)
    rows = [Mean(*key, len(each), mean_measures(each)) for key, each in gathered.items()]

    def rank(row: Mean) -> tuple[str, bool, float]:
        closeness = sum(r for r in (row.measures.tempo_r, row.measures.loudness_r) if not isnan(r))
        is_human = row.rendering in HUMAN_ROWS
        return row.group, is_human, closeness if is_human else -closeness

    return sorted(rows, key=rank)


def means_csv(evaluations: Sequence[Evaluation]) -> str:
    """Return a row for each way of rendering each group."""
    rows = (
        (row.rendering, row.alg, *_cells(row.measures), row.pieces, row.group)
        for row in means(evaluations)
    )
    return format_csv(("rendering", "alg", *_COLUMNS, "pieces", "source"), rows)


def pieces_csv(evaluations: Sequence[Evaluation]) -> str:
    """Return a row for each rendering of each piece."""
    rows = (
        (evaluation.piece, result.rendering, result.alg, *_cells(result.measures))
        for evaluation in evaluations
        for result in filter(_is_measured, evaluation.results)
    )
    return format_csv(("piece", "rendering", "alg", *_COLUMNS), rows)


def _is_measured(result: Result) -> bool:
    """A single pianist has nobody to agree with."""
    return result.played is not None or any(_cells(result.measures))


def _cells(measures: Measures) -> list[str]:
    return ["" if isnan(value) else f"{value:z.3f}" for value in astuple(measures)]
