"""``gttm2dm demo``."""

from importlib.resources import files
from pathlib import Path

import click

from gttm2dm.cli import options
from gttm2dm.cli.parallel_options import parallel_options
from gttm2dm.cli.site import show_report
from gttm2dm.common.parallel import Workers
from gttm2dm.site.building.choices import DEFAULT_PALETTES, Choices, labelled_palettes
from gttm2dm.site.building.discovery import PIECES, find_sources
from gttm2dm.site.building.site import build_site


@click.command("demo")
@click.option(
    "-o",
    "--output",
    type=options.FILE,
    default="demo",
    show_default=True,
    metavar="DIR",
    help="The site's folder.",
)
@parallel_options(default_jobs=0)
def command(output: Path, workers: Workers) -> None:
    """Render the bundled examples and build a site to hear them.

    This is `gttm2dm site` on five melodies with trees and a piano minuet without.
    """
    sources = find_sources([Path(str(files("gttm2dm.examples")))])
    choices = Choices(palettes=labelled_palettes(DEFAULT_PALETTES))
    report = build_site(sources, output, choices, workers=workers)
    folder = click.format_filename(output / PIECES)
    click.echo(f"MIDI, audio, .mus and .pal files are in {folder}, a folder for each piece.")
    show_report(report)
