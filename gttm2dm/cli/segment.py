"""``gttm2dm segment``."""

from pathlib import Path

import click

from gttm2dm.cli import curve_options as shared
from gttm2dm.common.writing import refuse_overwriting
from gttm2dm.performance import segment_tables as tables
from gttm2dm.performance.curve import Feature
from gttm2dm.performance.segmentation import Method, PriorsName, most_credible, segment
from gttm2dm.performance.sources import read_curve
from gttm2dm.site.plots.segmentation import credence_maps_plot, segmentation_plot
from gttm2dm.site.plots.style import check_plot_path


@click.command("segment")
@click.argument("performance", type=shared.FILE)
@shared.feature_option
@click.option(
    "--method",
    type=shared.METHOD,
    default="bayes",
    show_default=True,
    help="Bayesian arcs, concave arcs or splines by dynamic programming, or local maxima.",
)
@shared.priors_option
@shared.fit_priors_option
@click.option("--best", is_flag=True, help="bayes: give the single most credible segmentation.")
@click.option("--column", metavar="NAME", help="Choose from a table of many performances.")
@click.option("--beats", type=shared.FILE, metavar="FILE", help="Beat times for audio or MIDI.")
@shared.beats_per_bar_option
@shared.repair_option
@shared.score_option
@shared.no_repeats_option
@click.option("-o", "--output", type=shared.FILE, metavar="CSV", help="Write here, not to stdout.")
@shared.output_option("--curve", "Write the curve, with its fit or its credences.")
@shared.output_option("--credence", "bayes: write each beat's boundary credence.")
@shared.output_option("--arcs", "Write the arcs, with their credences or strengths.")
@shared.output_option("--lattice", "bayes: write the plausible phrases.")
@shared.output_option("--plot", "Draw the curve and its phrases: .png, .svg or .pdf.", "FILE")
@shared.output_option("--maps", "bayes: draw the credence maps and the lattice.", "FILE")
def command(
    performance: Path,
    feature: Feature | None,
    method: Method,
    priors: PriorsName,
    examples: tuple[tuple[Path, Path], ...],
    best: bool,
    column: str | None,
    beats: Path | None,
    beats_per_bar: int | None,
    repair: bool,
    score_path: Path | None,
    no_repeats: bool,
    **outputs: Path | None,
) -> None:
    """Find the phrases in PERFORMANCE, and print the beat (from 0) on which each new one starts.

    PERFORMANCE is a MIDI file, a list or table of beat times, a table with a column `tempo` or
    `loudness`, or audio with --beats.

    With --score, the result is a phrase table for `render --phrases` and `export --phrases`.
    """
    inputs = [performance, beats, score_path, *(path for pair in examples for path in pair)]
    refuse_overwriting(outputs.values(), inputs)
    check_plot_path(outputs["plot"])
    check_plot_path(outputs["maps"])
    score = shared.played_score(score_path, no_repeats=no_repeats)
    curve = read_curve(
        performance, feature=feature, column=column, beats=beats, score=score, repair=repair
    )
    chosen = shared.chosen_priors(priors, examples, curve.feature, repair=repair)
    found = segment(curve, method=method, priors=chosen, beats_per_bar=beats_per_bar)
    found = most_credible(found) if best else found
    if score is None:
        result = tables.boundaries_csv(found)
    else:
        from gttm2dm.phrasing.table import format_phrases
        from gttm2dm.study.performed_phrases import performed_phrases

        result = format_phrases(performed_phrases(found, score), score)
    shared.write_requested(
        outputs,
        {
            "output": lambda _: result,
            "curve": lambda _: tables.curve_csv(found),
            "credence": lambda _: tables.credence_csv(found),
            "arcs": lambda _: tables.arcs_csv(found),
            "lattice": lambda _: tables.lattice_csv(found),
            "plot": lambda path: segmentation_plot(found, path),
            "maps": lambda path: credence_maps_plot(found, path),
        },
    )
    if outputs["output"] is None:
        click.echo(result, nl=False)
