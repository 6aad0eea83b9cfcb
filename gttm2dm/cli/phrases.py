"""``gttm2dm phrases``."""

from pathlib import Path

import click

from gttm2dm.cli import options
from gttm2dm.phrasing.table import format_phrases


@click.command("phrases")
@options.score_argument
@options.reading_options
@options.phrasing_options
def command(score_path: Path, reading: options.Reading, phrasing: options.Phrasing) -> None:
    """Print SCORE's phrases as CSV, with start and end in quarter notes.

    Edit the table and give it to render or export with --phrases.
    """
    score = reading.score(score_path)
    click.echo(format_phrases(phrasing.phrases(score, reading.melody), score), nl=False)
