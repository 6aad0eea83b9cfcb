"""``gttm2dm compare``."""

from functools import cache, partial
from pathlib import Path

import click

from gttm2dm.cli import curve_options as shared
from gttm2dm.cli.parallel_options import parallel_options
from gttm2dm.common.parallel import Workers, parallel_map
from gttm2dm.common.writing import refuse_overwriting
from gttm2dm.performance import comparison_tables as tables
from gttm2dm.performance.collection import file_labels, named_apart, read_files
from gttm2dm.performance.comparison import Comparison, check_count, compare
from gttm2dm.performance.curve import Feature
from gttm2dm.performance.mantel import mantel_tests
from gttm2dm.performance.segmentation import PriorsName, segment, summits_of
from gttm2dm.site.plots import comparison as plots
from gttm2dm.site.plots.style import check_plot_path


@click.command("compare")
@click.argument("paths", metavar="PERFORMANCE...", type=shared.FILE, nargs=-1, required=True)
@shared.feature_option
@shared.priors_option
@shared.fit_priors_option
@click.option(
    "--column",
    "columns",
    multiple=True,
    metavar="NAME",
    help="Take only this performance from a table of many. May be repeated.",
)
@click.option(
    "--beats",
    type=shared.FILE,
    multiple=True,
    metavar="FILE",
    help="Beat times for audio or MIDI: once for each PERFORMANCE, in the same order.",
)
@shared.beats_per_bar_option
@shared.repair_option
@shared.score_option
@shared.no_repeats_option
@click.option(
    "--mantel",
    is_flag=True,
    help="Take each file as the table of one piece, and test whether pianists who are close in "
    "one piece are close in another.",
)
@shared.output_option("--matches", "Write the matched and unmatched peaks of each pair.")
@shared.output_option("--summary", "Write each one's mean distance, map place and volatility.")
@shared.output_option("--typicality", "Write each local-maximum phrase's strength and typicality.")
@shared.output_option(
    "--plot", "Draw the matched peaks of two, the similarity map of more, or the tests.", "FILE"
)
@shared.output_option("--typicality-plot", "Draw where the performances peak.", "FILE")
@parallel_options()
def command(
    paths: tuple[Path, ...],
    feature: Feature | None,
    priors: PriorsName,
    examples: tuple[tuple[Path, Path], ...],
    columns: tuple[str, ...],
    beats: tuple[Path, ...],
    beats_per_bar: int | None,
    repair: bool,
    score_path: Path | None,
    no_repeats: bool,
    mantel: bool,
    workers: Workers,
    **outputs: Path | None,
) -> None:
    """Print how differently each pair of performances of a piece is phrased.

    Each PERFORMANCE is a file that `segment` takes, or a table with a column for each pianist. A
    boundary that only one of a pair has adds 1 to their distance; one that is a beat apart, 2/3.
    """
    if beats and len(beats) != len(paths):
        raise click.UsageError(f"Give --beats once for each of the {len(paths)} performances.")
    if mantel and any(path for name, path in outputs.items() if name != "plot"):
        raise click.UsageError("--mantel compares pieces. Of the outputs, it takes --plot alone.")
    check_count(len(paths))
    inputs = [*paths, *beats, score_path, *(path for pair in examples for path in pair)]
    refuse_overwriting(outputs.values(), inputs)
    check_plot_path(outputs["plot"])
    check_plot_path(outputs["typicality_plot"])
    curves = read_files(
        paths,
        beats,
        feature=feature,
        columns=columns,
        score=shared.played_score(score_path, no_repeats=no_repeats),
        repair=repair,
        beats_per_bar=beats_per_bar,
        workers=workers,
    )
    chosen = shared.chosen_priors(priors, examples, curves[0][0].feature, repair=repair)
    if mantel:
        pieces = parallel_map(partial(compare, priors=chosen), curves, workers=workers)
        results = mantel_tests(dict(zip(file_labels(paths), pieces, strict=True)))
        shared.write_requested(outputs, {"plot": partial(plots.mantel_plot, results)})
        click.echo(tables.mantel_csv(results), nl=False)
    else:
        comparison = compare(named_apart(paths, curves), priors=chosen, workers=workers)
        _write_details(comparison, priors, outputs)
        click.echo(tables.distances_csv(comparison), nl=False)


def _write_details(
    comparison: Comparison, priors: PriorsName, outputs: dict[str, Path | None]
) -> None:
    curves = comparison.curves
    summits = cache(lambda: [summits_of(segment(c, method="lmpd", priors=priors)) for c in curves])
    plot = plots.matched_peaks_plot if len(curves) == 2 else plots.similarity_map_plot
    shared.write_requested(
        outputs,
        {
            "matches": lambda _: tables.matches_csv(comparison),
            "summary": lambda _: tables.summary_csv(comparison, summits()),
            "typicality": lambda _: tables.typicality_csv(comparison.names, summits()),
            "plot": lambda path: plot(comparison, path),
            "typicality_plot": lambda path: plots.typicality_plot(curves, summits(), path),
        },
    )
