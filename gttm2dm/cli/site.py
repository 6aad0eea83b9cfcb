"""``gttm2dm site``."""

from pathlib import Path

import click

from gttm2dm.cli import options
from gttm2dm.cli.parallel_options import parallel_options
from gttm2dm.common.parallel import Workers
from gttm2dm.phrasing.algs import ALGS
from gttm2dm.site.building import choices
from gttm2dm.site.building.discovery import find_sources, with_tree_files
from gttm2dm.site.building.site import Report, build_site

_ALG_NAMES = [str(number) for number in range(len(ALGS))]


@click.command("site")
@click.argument("sources", metavar="SOURCE...", nargs=-1, required=True, type=options.FILE)
@click.option(
    "-o", "--output", type=options.FILE, required=True, metavar="DIR", help="The site's folder."
)
@click.option(
    "--tree",
    "trees",
    multiple=True,
    metavar="KIND_OR_XML",
    help="ts or pr: that tree beside each score, or an analysis where there is none. auto or "
    "auto-pr: the analysis. For one piece, also a file.  [default: those beside it, or else auto]",
)
@click.option(
    "--alg",
    "algs",
    multiple=True,
    type=click.Choice([*_ALG_NAMES, "all"], case_sensitive=False),
    default=list(map(str, choices.DEFAULT_ALGS)),
    show_default=True,
    help="phGen's parameter set.",
)
@click.option(
    "--palette",
    "palettes",
    multiple=True,
    default=choices.DEFAULT_PALETTES,
    show_default=True,
    metavar="NAME_OR_FILE",
    help="A .pal file, or a name from `gttm2dm palettes`.",
)
@click.option("--skip-level-1", is_flag=True, help="Perform no arch on the outermost level.")
@click.option("--from-root", is_flag=True, help="Do not cut a long piece into sections first.")
@options.reading_options
@click.option(
    "--audio",
    type=click.Choice(choices.AUDIO_FORMATS, case_sensitive=False),
    default=choices.AUDIO_FORMATS[0],
    show_default=True,
    help="ogg is small and quick to make; mp3 and flac play in older Safari too.",
)
@click.option(
    "--soundfont", type=options.FILE, metavar="SF2", help="Better instruments, in stereo; slower."
)
@parallel_options(default_jobs=0)
def command(
    sources: tuple[Path, ...],
    output: Path,
    trees: tuple[str, ...],
    algs: tuple[str, ...],
    palettes: tuple[str, ...],
    skip_level_1: bool,
    from_root: bool,
    reading: options.Reading,
    audio: str,
    soundfont: Path | None,
    workers: Workers,
) -> None:
    """Build pages for seeing and hearing phrasings side by side.

    A SOURCE is a score, or a folder that is searched for scores and the trees beside them. Give
    --tree, --alg and --palette as often as you like: each piece is played in every combination,
    and flat. The pages work offline, from DIR/index.html, and include a blind listening test.

    Building again makes only what has changed. A piece that cannot be used stops no other, and
    makes the exit status 1.
    """
    found, kinds = with_tree_files(find_sources(sources, tune=reading.tune), trees)
    numbers = (int(n) for alg in algs for n in (_ALG_NAMES if alg == "all" else [alg]))
    chosen = choices.Choices(
        trees=kinds,
        algs=tuple(dict.fromkeys(numbers)),
        palettes=choices.labelled_palettes(palettes),
        from_root=from_root,
        skip_level_1=skip_level_1,
        repeats=not reading.no_repeats,
        tempo=reading.tempo,
        melody=reading.melody,
        audio_format=audio,
        soundfont=soundfont,
    )
    show_report(build_site(found, output, chosen, workers=workers))


def show_report(report: Report) -> None:
    """Say what was done and what to open, and exit with status 1 if anything failed."""
    for problem in report.problems:
        click.echo(f"error: {problem}", err=True)
    click.echo(f"Pieces: {report.made} made, {report.unchanged} unchanged.")
    click.echo(f"Open {click.format_filename(report.index)} in a browser.")
    if report.problems:
        raise SystemExit(1)
