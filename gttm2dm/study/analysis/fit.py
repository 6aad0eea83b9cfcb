"""Refit the automatic analysis: ``python -m gttm2dm.study.analysis.fit ../shared``."""

from pathlib import Path

import click

from gttm2dm.common.errors import InputError
from gttm2dm.common.writing import write_file
from gttm2dm.gttm.model.weights import MODEL_PATH, format_model
from gttm2dm.study.analysis.corpus import read_corpus
from gttm2dm.study.analysis.cut import cut_example_of, fit_cut
from gttm2dm.study.analysis.training import example_of, fit_model


@click.command()
@click.argument("data", type=click.Path(path_type=Path))
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    default=MODEL_PATH,
    help="Write here instead of over the installed model.",
)
def command(data: Path, output: Path) -> None:
    """Fit the automatic analysis to DATA/gttm, and its cut of whole pieces to DATA/pianists."""
    try:
        melodies, pieces = read_corpus(data)
        cut = fit_cut(list(map(cut_example_of, pieces)))
        write_file(output, format_model(fit_model(list(map(example_of, melodies)), cut)))
    except InputError as error:
        raise click.ClickException(str(error)) from None
    click.echo(f"{output}: fitted to {len(melodies)} analyses and {len(pieces)} whole pieces")


if __name__ == "__main__":
    command()
