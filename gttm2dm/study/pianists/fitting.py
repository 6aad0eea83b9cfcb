"""Fitting a palette to performances."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from gttm2dm.common.errors import InputError
from gttm2dm.common.parallel import THIS_PROCESS, Workers, parallel_map
from gttm2dm.dm.pal_file import format_palette
from gttm2dm.dm.palette import Entry, Palette
from gttm2dm.phrasing.algs import Alg
from gttm2dm.rendering.engine.registry import all_rules
from gttm2dm.rendering.written.tempo import opening_tempo
from gttm2dm.study.pianists.bench import BALANCE, Bench
from gttm2dm.study.pianists.evaluation import Evaluation, Trial, evaluate_all
from gttm2dm.study.pianists.parameters import Parameters, fit_parameters
from gttm2dm.study.pianists.pieces import Loader, Piece, loaded
from gttm2dm.study.pianists.search import Covariances, covariances, search
from gttm2dm.study.pianists.terms import ALL_TERMS, DM_TERMS, Term

_LEAST_DEPTH = 0.7  # A close fit goes deeper. More would only magnify a loose fit's errors.


@dataclass(frozen=True, slots=True)
class Fitted:
    """A palette, and how it comes out on the pieces that it was fitted to."""

    palette: Palette
    options: str
    """What `render` and `export` need besides, since a palette cannot hold it."""
    evaluations: Sequence[Evaluation]

    @property
    def advice(self) -> str:
        return f"Use it with: --palette {shlex.quote(self.palette.source)}{self.options}"

    @property
    def text(self) -> str:
        first, *others = self.evaluations
        fitted_to = f"{len(self.evaluations)} pieces" if others else first.piece
        return format_palette(
            self.palette, [f"Fitted to performances of {fitted_to}.", self.advice]
        )


def fit(
    pieces: Sequence[Loader],
    parameters: Parameters | None = None,
    *,
    name: str,
    dm_only: bool = False,
    workers: Workers = THIS_PROCESS,
) -> Fitted:
    """Fit phGen's parameters, unless they or the phrases are given, and then the palette."""
    only = pieces[0]() if len(pieces) == 1 else None
    pieces = [loaded(only)] if only else pieces
    if not (parameters or (only and only.has_own_phrases)):
        parameters = fit_parameters(pieces, workers=workers)
    work = partial(try_rules, alg=parameters.alg if parameters else None, dm_only=dm_only)
    progress = None if only else "pieces fitted"
    tried = list(parallel_map(work, pieces, workers=workers, progress=progress))
    palette = best_palette(tried, DM_TERMS if dm_only else ALL_TERMS, dm_only=dm_only)
    trial = Trial([replace(palette, source=name)], [parameters] if parameters else [])
    evaluations = evaluate_all(pieces, trial, workers=workers)
    options = f" --alg {parameters}" if parameters else ""
    if only and len(only.performances.seconds):
        options += f" --tempo {_tempo(only, evaluations[0]):.0f}"
    return Fitted(trial.palettes[0], options, evaluations)


def try_rules(load: Loader, *, alg: Alg | None, dm_only: bool) -> Covariances:
    """Return how the effect of each shape of each rule stands to a piece's performances."""
    piece = load()
    bench = Bench(piece, piece.phrases(alg), balanced=not dm_only)
    shapes = (shape for term in (DM_TERMS if dm_only else ALL_TERMS) for shape in term.shapes)
    found = covariances(bench, piece.performances, [bench.effect(shape) for shape in shapes])
    if found[0] is None and found[1] is None:
        raise InputError(
            f"{piece.name}: neither tempo nor loudness varies in its performances, so there is "
            "nothing to fit. Give a performance that is phrased."
        )
    return found


def best_palette(tried: Sequence[Covariances], terms: Sequence[Term], *, dm_only: bool) -> Palette:
    """Return the palette of `terms`, which must have the shapes that were `tried`."""
    choices, _ = search(tried, [term.range for term in terms], least_depth=_LEAST_DEPTH)
    entries = list(filter(None, map(Term.entry, terms, choices)))
    if not all(all_rules()[entry.rule].own for entry in entries):  # Ours keep the average tempo.
        entries.append(Entry("NORMALIZE-DR"))
    return Palette(tuple(entries if dm_only else [BALANCE, *entries]))


def _tempo(piece: Piece, evaluation: Evaluation) -> float:
    """Return the opening tempo at which the rendering lasts as long as the median performance."""
    played = evaluation.results[0].played
    assert played is not None
    ours, theirs = (
        np.median(np.ptp(each.seconds, axis=1)) for each in (played, piece.performances)
    )
    return float(opening_tempo(piece.score) * ours / theirs)
