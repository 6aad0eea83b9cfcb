"""``gttm2dm export``."""

from pathlib import Path

import click

from gttm2dm import api
from gttm2dm.cli import options
from gttm2dm.common.text import printable
from gttm2dm.common.writing import refuse_overwriting


@click.command("export")
@options.score_argument
@click.option(
    "-o",
    "--output",
    type=options.FILE,
    required=True,
    metavar="NAME.mus",
    help="Where to write the score. The palette goes beside it as NAME.pal.",
)
@options.palette_option
@options.reading_options
@options.phrasing_options
def command(
    score_path: Path,
    output: Path,
    palette: str,
    reading: options.Reading,
    phrasing: options.Phrasing,
) -> None:
    """Write SCORE, with its phrases, and a palette for Director Musices.

    What these files cannot hold is listed on standard error.
    """
    refuse_overwriting(api.export_paths(output), [score_path, phrasing.tree, phrasing.table])
    score = reading.score(score_path)
    phrases = phrasing.phrases(score, reading.melody)
    for remark in api.export(score, output, phrases, palette=palette, melody=reading.melody):
        click.echo(f"note: {printable(remark)}", err=True)
