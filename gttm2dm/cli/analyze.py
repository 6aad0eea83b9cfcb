"""``gttm2dm analyze``."""

from pathlib import Path

import click

from gttm2dm.cli.options import FILE, Reading, reading_options, score_argument
from gttm2dm.common.writing import refuse_overwriting
from gttm2dm.gttm.analysis import FILE_NAMES, analyze


@click.command("analyze")
@score_argument
@click.option(
    "-o", "--output", "folder", type=FILE, required=True, metavar="DIR", help="Write here."
)
@reading_options
def command(score_path: Path, folder: Path, reading: Reading) -> None:
    """Write a score's GTTM analysis as XML, in the formats of the GTTM database.

    DIR gets the time-span tree (TS.xml), the prolongational tree (PR.xml), the grouping (GPR.xml)
    and the metre (MPR.xml). Edit a tree, and give it to another command with --tree.
    """
    refuse_overwriting([folder / name for name in FILE_NAMES], [score_path])
    analyze(reading.score(score_path), melody=reading.melody).write(folder)
