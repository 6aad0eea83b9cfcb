"""Cross-validate the automatic analysis: ``python -m gttm2dm.study.analysis.validate ../shared``.

Pieces are dealt into five folds in turn. Both analyses of a piece go to the same fold, as does a
tune that is there under two numbers. Each fold is analysed by a model, and cut by weights and a
setting, that were fitted to the other four.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import cycle, pairwise
from pathlib import Path
from statistics import fmean, stdev

import click

from gttm2dm.common.errors import InputError
from gttm2dm.common.progress import with_progress
from gttm2dm.gttm.analyser import Analyser
from gttm2dm.gttm.analysis import Analysis
from gttm2dm.gttm.model.weights import Model
from gttm2dm.score.melody import melody_line
from gttm2dm.score.model import Score
from gttm2dm.study.analysis.corpus import AnalysedMelody, PhrasedPiece, read_corpus
from gttm2dm.study.analysis.cut import cut_example_of, fit_cut
from gttm2dm.study.analysis.metrics import f1, head_accuracy, phrase_boundary_f1, span_f1, start_f1
from gttm2dm.study.analysis.training import example_of, fit_model

_FOLDS = 5
_RUN_STEPS = 7  # Melodies that share many runs of this many intervals have the same tune.
_TARGETS = {
    "time-span span F1": 0.70,
    "time-span head accuracy": 0.62,
    "grouping boundary F1": 0.70,
    "Alg.2 phrase boundary F1": 0.72,
    "prolongational span F1": None,
    "prolongational head accuracy": None,
    "level-1 starts, F1 within a bar": 0.70,
    "level-1 starts, F1 within a beat": None,
    "level-1 starts, F1 exact": None,
}


def cross_validate(
    melodies: Sequence[AnalysedMelody], pieces: Sequence[PhrasedPiece]
) -> dict[tuple[str, bool], list[float]]:
    """Return every piece's result, by the measure and by whether slurs were kept."""
    examples = list(zip(_folds(melodies), map(example_of, melodies), strict=True))
    cut_examples = [(i % _FOLDS, cut_example_of(piece)) for i, piece in enumerate(pieces)]
    results = defaultdict(list)
    for fold in with_progress(range(_FOLDS), _FOLDS, "folds"):
        cut = fit_cut([example for home, example in cut_examples if home != fold])
        model = fit_model([example for home, example in examples if home != fold], cut)
        held_out = [e.melody for home, e in examples if home == fold]
        for slurs in True, False:
            measured = [
                *(_measure_melody(m, model, slurs) for m in held_out if not m.is_second_opinion),
                *(_measure_piece(piece, model, slurs) for piece in pieces[fold::_FOLDS]),
            ]
            for measure, value in (pair for pairs in measured for pair in pairs):
                results[measure, slurs].append(value)
    return results


def _folds(melodies: Sequence[AnalysedMelody]) -> list[int]:
    """Deal out the melodies. One that has the number or the tune of an earlier one joins that."""
    dealt: list[tuple[str, set[tuple[int, ...]], int]] = []
    turns = cycle(range(_FOLDS))
    for melody in melodies:
        steps = [b.pitch - a.pitch for a, b in pairwise(melody.trees["time-span"].melody)]
        runs = {tuple(steps[i : i + _RUN_STEPS]) for i in range(len(steps) - _RUN_STEPS + 1)}
        homes = [
            fold
            for piece, others, fold in dealt
            if piece == melody.piece or len(runs & others) > 0.3 * min(len(runs), len(others))
        ]
        dealt.append((melody.piece, runs, homes[0] if homes else next(turns)))
    return [fold for _, _, fold in dealt]


def _analysis(score: Score, model: Model, slurs: bool) -> Analysis:
    score = score if slurs else replace(score, slurs=())
    return Analysis(Analyser(score, melody_line(score), model))


def _measure_melody(
    melody: AnalysedMelody, model: Model, slurs: bool
) -> Iterator[tuple[str, float]]:
    analysis = _analysis(melody.score, model, slurs)
    for kind, wanted in melody.trees.items():
        found = analysis.time_span if kind == "time-span" else analysis.prolongational
        yield f"{kind} span F1", span_f1(found, wanted)
        yield f"{kind} head accuracy", head_accuracy(found, wanted)
        if kind == "time-span":
            yield "Alg.2 phrase boundary F1", phrase_boundary_f1(melody.score, found, wanted)
    yield "grouping boundary F1", f1(analysis.grouping.starts() - {0}, melody.group_starts)


def _measure_piece(piece: PhrasedPiece, model: Model, slurs: bool) -> Iterator[tuple[str, float]]:
    analysis = _analysis(piece.score, model, slurs)
    starts = [float(analysis.melody[section.start].onset_quarters) for section in analysis.sections]
    bar = piece.score.bars[len(piece.score.bars) // 2]
    reaches = {"within a bar": bar.full_quarters, "within a beat": bar.beat_quarters, "exact": 0}
    for name, reach in reaches.items():
        value = start_f1(piece.score, starts, piece.starts_quarters, float(reach))
        yield f"level-1 starts, F1 {name}", value


def format_results(results: dict[tuple[str, bool], list[float]]) -> str:
    """Return a Markdown table of the means over pieces, with their standard errors."""
    lines = ["| Measure | Pieces | Result | Without slurs | Target |", "|---|---|---|---|---|"]
    for measure, target in _TARGETS.items():
        if values := results.get((measure, True)):
            error = stdev(values) / len(values) ** 0.5 if len(values) > 1 else 0
            lines.append(
                f"| {measure} | {len(values)} | {fmean(values):.3f} ± {error:.3f} "
                f"| {fmean(results[measure, False]):.3f} | {f'{target:.2f}' if target else ''} |"
            )
    return "\n".join(lines)


@click.command()
@click.argument("data", type=click.Path(path_type=Path))
def command(data: Path) -> None:
    """Measure the automatic analysis on DATA/gttm and DATA/pianists, five-fold by piece."""
    try:
        melodies, pieces = read_corpus(data)
    except InputError as error:
        raise click.ClickException(str(error)) from None
    click.echo(format_results(cross_validate(melodies, pieces)))


if __name__ == "__main__":
    command()
