"""``gttm2dm fit``."""

from pathlib import Path

import click

from gttm2dm.cli import options
from gttm2dm.cli.parallel_options import parallel_options
from gttm2dm.cli.piece_options import Sources, source_options
from gttm2dm.common.errors import InputError
from gttm2dm.common.parallel import Workers
from gttm2dm.common.writing import refuse_overwriting, write_file
from gttm2dm.phrasing.algs import ALGS
from gttm2dm.study.pianists.evaluation import means_csv
from gttm2dm.study.pianists.fitting import fit
from gttm2dm.study.pianists.parameters import Parameters


@click.command("fit")
@source_options
@click.option(
    "-o", "--output", type=options.FILE, required=True, metavar="PAL", help="The palette to write."
)
@click.option("--dm-only", is_flag=True, help="Keep to the rules that Director Musices has.")
@click.option(
    "--alg",
    "number",
    type=click.IntRange(0, len(ALGS) - 1),
    metavar="N",
    help="Keep to this set of phGen's parameters, and do not fit them.",
)
@options.reading_options
@parallel_options()
def command(
    sources: Sources,
    output: Path,
    dm_only: bool,
    number: int | None,
    reading: options.Reading,
    workers: Workers,
) -> None:
    """Fit a palette, and phGen's parameters, to one performance or to many.

    Give a SCORE and PERFORMANCEs of it (beat lists, played MIDI, or audio with --beats), or
    FOLDERs: each is a piece, with score.musicxml, beats.csv, times.csv and loudness.csv, or a
    corpus of such pieces.

    A palette cannot hold phGen's parameters or a tempo, so its first lines give them as options
    for render and export. What is printed is evaluate's table for the fitted performances.
    """
    if output.suffix.lower() != ".pal":
        raise InputError(f"{output}: what is written is a palette. End the name in .pal.")
    refuse_overwriting([output], sources.files)
    if sources.table and number is not None:
        raise click.UsageError("--phrases takes the place of phGen. Leave out one of the two.")
    fitted = fit(
        sources.pieces(reading),
        None if number is None else Parameters(number),
        name=str(output),
        dm_only=dm_only,
        workers=workers,
    )
    write_file(output, fitted.text)
    click.echo(means_csv(fitted.evaluations), nl=False)
    click.echo(f"Wrote {output}. {fitted.advice}", err=True)
