"""``gttm2dm palettes``."""

import click

from gttm2dm.common.text import printable
from gttm2dm.dm.pal_file import parse_palette
from gttm2dm.rendering.palettes import (
    checked,
    palette_description,
    palette_names,
    palette_text,
)


@click.command("palettes")
@click.argument("palette", required=False, metavar="[NAME_OR_FILE]")
def command(palette: str | None) -> None:
    """List the named palettes, or check and print one.

    To make your own, start from a copy: gttm2dm palettes paper > mine.pal
    """
    if palette is None:
        width = max(map(len, palette_names()))
        for name in palette_names():
            click.echo(f"{name:<{width}}  {palette_description(name)}")
    else:
        text = palette_text(palette)
        checked(parse_palette(text, palette))
        click.echo(printable(text).rstrip("\n"))
