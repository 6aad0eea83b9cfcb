"""``gttm2dm database``: install the GTTM database."""

from pathlib import Path

import click

from gttm2dm.site.database.install import CREDIT, MIRROR_URL, install_database
from gttm2dm.site.database.sources import is_url


@click.command("database")
@click.argument("source", required=False)
@click.option(
    "-o",
    "--output",
    "folder",
    type=click.Path(path_type=Path),
    default="gttm-database",
    show_default=True,
    metavar="DIR",
    help="The folder to install into. Files that you have edited there are kept.",
)
@click.option(
    "--corrections",
    type=click.Path(path_type=Path),
    metavar="CSV",
    help="A table with the column number, and any of title, composer and tempo "
    "(quarters per minute).",
)
def command(source: str | None, folder: Path, corrections: Path | None) -> None:
    """Install the GTTM database: 300 melodies with experts' analyses.

    SOURCE is the URL of a ZIP file, a ZIP file or a folder. Without it, a fixed commit of the
    public mirror github.com/Summer498/clone-of-gttm-database is downloaded (2 MB). Titles and
    composers are written into the scores and into DIR/index.csv.
    """
    if source is None:
        source = MIRROR_URL
    if is_url(source):
        click.echo(f"Downloading {source}", err=True)
    pieces = install_database(source, folder, corrections=corrections)
    count = len({piece.number for piece in pieces})
    click.echo(f"Installed {count} piece{'s' * (count != 1)} in {folder}.\n\n{CREDIT}", nl=False)
