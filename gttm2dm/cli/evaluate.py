"""``gttm2dm evaluate``."""

from functools import partial
from pathlib import Path

import click

from gttm2dm.cli import options
from gttm2dm.cli.curve_options import output_option, write_requested
from gttm2dm.cli.parallel_options import parallel_options
from gttm2dm.cli.piece_options import Sources, source_options
from gttm2dm.common.parallel import Workers
from gttm2dm.common.writing import refuse_overwriting
from gttm2dm.phrasing.algs import ALGS
from gttm2dm.rendering.palettes import palette_names, read_palette
from gttm2dm.rendering.sources import DEFAULT_ALG, DEFAULT_PALETTE
from gttm2dm.site.plots.evaluation import evaluation_plot
from gttm2dm.site.plots.style import check_plot_path
from gttm2dm.study.pianists.evaluation import Trial, evaluate_all, means_csv, pieces_csv
from gttm2dm.study.pianists.parameters import Parameters


@click.command("evaluate")
@source_options
@click.option(
    "--palette",
    "palettes",
    multiple=True,
    metavar="NAME_OR_FILE",
    help=f"Render by this palette. May be repeated.  [default: {DEFAULT_PALETTE}]",
)
@click.option(
    "--alg",
    "numbers",
    type=click.IntRange(0, len(ALGS) - 1),
    multiple=True,
    metavar="N",
    help=f"phGen's parameter set. May be repeated.  [default: {DEFAULT_ALG}]",
)
@click.option("--grid", is_flag=True, help="Try every Alg and named palette, where none is given.")
@click.option(
    "--rendering",
    "renderings",
    type=options.FILE,
    multiple=True,
    metavar="MIDI",
    help="Measure this file, whose ticks are positions in the score. May be repeated.",
)
@output_option("--pieces", "Also write a row for each piece.")
@output_option("--plot", "Draw the renderings against the pianists: .png, .svg or .pdf.", "FILE")
@options.reading_options
@options.phgen_options
@parallel_options()
def command(
    sources: Sources,
    palettes: tuple[str, ...],
    numbers: tuple[int, ...],
    grid: bool,
    renderings: tuple[Path, ...],
    reading: options.Reading,
    alg_changes: dict[str, str],
    workers: Workers,
    **outputs: Path | None,
) -> None:
    """Measure renderings against pianists, and print a row for each, the closest first.

    Give a SCORE and PERFORMANCEs of it (beat lists, played MIDI, or audio with --beats), or
    FOLDERs: each is a piece, with score.musicxml, beats.csv, times.csv and loudness.csv, or a
    corpus of such pieces.

    r is the correlation with a pianist, beat by beat or bar by bar. A depth is the standard
    deviation of timing or loudness, as a ratio to the pianists' median. The last rows show how
    well the pianists agree with each other.
    """
    refuse_overwriting(outputs.values(), [*sources.files, *palettes, *renderings])
    check_plot_path(outputs["plot"])
    if sources.table and (numbers or alg_changes):
        raise click.UsageError("--phrases takes the place of phGen. Leave out one of the two.")
    if grid:
        palettes = palettes or palette_names()
        numbers = numbers or (() if sources.table else tuple(range(len(ALGS))))
    if not palettes and (numbers or alg_changes or not renderings):
        palettes = (DEFAULT_PALETTE,)
    pieces = sources.pieces(reading)
    if renderings and len(pieces) > 1:
        raise click.UsageError("--rendering belongs to one piece, not to a corpus.")
    changes = tuple(alg_changes.items())
    numbers = numbers or ((DEFAULT_ALG,) if changes else ())
    trial = Trial(
        [read_palette(name) for name in dict.fromkeys(palettes)],
        [Parameters(number, changes) for number in dict.fromkeys(numbers)],
        renderings,
    )
    evaluations = evaluate_all(pieces, trial, workers=workers)
    write_requested(
        outputs,
        {
            "pieces": lambda _: pieces_csv(evaluations),
            "plot": partial(evaluation_plot, evaluations),
        },
    )
    click.echo(means_csv(evaluations), nl=False)
