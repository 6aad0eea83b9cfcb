"""``gttm2dm tap``: make a page for tapping the beats of a recording."""

from pathlib import Path

import click

from gttm2dm.cli.options import FILE
from gttm2dm.common.errors import InputError
from gttm2dm.common.text import printable
from gttm2dm.common.writing import refuse_overwriting, write_file
from gttm2dm.rendering.sources import load_score


@click.command("tap")
@click.argument("audio", type=FILE)
@click.option("--score", "score_path", type=FILE, metavar="SCORE", help="Show it as a piano roll.")
@click.option("--no-repeats", is_flag=True, help="The recording leaves the score's repeats out.")
@click.option(
    "-o",
    "--output",
    type=FILE,
    metavar="PAGE",
    help="The .html file to write.  [default: NAME-tap.html, after AUDIO]",
)
def command(audio: Path, score_path: Path | None, no_repeats: bool, output: Path | None) -> None:
    """Make a page for tapping the beats of AUDIO (WAV, FLAC, Ogg or MP3).

    The page holds the recording and works offline. Open it in a browser, tap a few takes, and save
    their average as a list of beat times for `gttm2dm segment`.
    """
    from gttm2dm.site.tapper.page import tapping_page

    page = output or Path(f"{audio.stem}-tap.html")
    refuse_overwriting([page], [audio, score_path])
    if page.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{page}: a browser needs the extension .html. End the name with it.")
    score = load_score(score_path, repeats=not no_repeats) if score_path else None
    write_file(page, tapping_page(audio, score))
    click.echo(f"Open {printable(str(page))} in a browser.")
