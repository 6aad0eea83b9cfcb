"""``gttm2dm tally``: count the votes of a listening test."""

from pathlib import Path

import click


@click.command("tally")
@click.argument("votes", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV: a row per comparison and piece.")
def command(votes: tuple[Path, ...], as_csv: bool) -> None:
    """Count the VOTES files saved from a site's listening test.

    Prints a row per piece and a group of columns per comparison, like Table 3 of Goto, Sakai and
    Tojo (2023), and two exact two-sided tests of each sum. "p (votes)" is the sign test, which
    takes every vote as independent. "p (listeners)" takes only the listeners as independent:
    quote that one for a claim about listeners in general.
    """
    from gttm2dm.study.listening.report import tally_csv, tally_text
    from gttm2dm.study.listening.tally import tally
    from gttm2dm.study.listening.votes import read_votes

    report = tally_csv if as_csv else tally_text
    click.echo(report(tally(read_votes(votes))), nl=False)
