"""``gttm2dm render``."""

from pathlib import Path

import click

from gttm2dm import api
from gttm2dm.cli import options
from gttm2dm.common.writing import refuse_overwriting, staged
from gttm2dm.rendering.performance import check_output


@click.command("render")
@options.score_argument
@click.option(
    "-o",
    "--output",
    type=options.FILE,
    required=True,
    metavar="OUT",
    help="A .mid, .wav, .flac, .ogg or .mp3 file.",
)
@options.palette_option
@click.option(
    "--table", "table_path", type=options.FILE, metavar="CSV", help="Also list each note."
)
@click.option("--soundfont", type=options.FILE, metavar="SF2", help="The instruments for audio.")
@options.reading_options
@options.phrasing_options
def command(
    score_path: Path,
    output: Path,
    palette: str,
    table_path: Path | None,
    soundfont: Path | None,
    reading: options.Reading,
    phrasing: options.Phrasing,
) -> None:
    """Play SCORE as expressive MIDI or audio.

    SCORE is MusicXML, .mxl, kern, MEI, ABC, quantised MIDI or a Director Musices .mus file.
    """
    check_output(output, soundfont)
    inputs = [score_path, phrasing.tree, phrasing.table, palette, soundfont]
    refuse_overwriting([output, table_path], inputs)
    score = reading.score(score_path)
    phrases = phrasing.phrases(score, reading.melody)
    performance = api.render(score, phrases, palette=palette, melody=reading.melody)
    with staged({table_path: performance.table_csv()} if table_path else {}):
        performance.write(output, soundfont=soundfont)
