"""The options that the commands which read performances have in common."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import click

from gttm2dm.common.writing import write_files
from gttm2dm.performance.curve import FEATURES, MAX_BEATS_PER_BAR, Feature
from gttm2dm.performance.marked_arcs import read_priors
from gttm2dm.performance.priors import Priors
from gttm2dm.performance.segmentation import METHODS, PRIORS_NAMES, PriorsName
from gttm2dm.score.model import Score

# The same as in `options`, whose import would cost these commands the whole renderer.
FILE = click.Path(path_type=Path, readable=False)
FEATURE = click.Choice(FEATURES, case_sensitive=False)
METHOD = click.Choice(METHODS, case_sensitive=False)

feature_option = click.option(
    "--feature",
    type=FEATURE,
    help="The curve to use.  [default: tempo, unless the file has loudness alone]",
)
priors_option = click.option(
    "--priors",
    type=click.Choice(PRIORS_NAMES, case_sensitive=False),
    default="adaptive",
    show_default=True,
    help="Settings that suit any tempo and depth of rubato, or the papers' own.",
)
fit_priors_option = click.option(
    "--fit-priors",
    "examples",
    type=(FILE, FILE),
    multiple=True,
    metavar="PERFORMANCE MARKS",
    help="Fit the priors to a performance whose phrases start on the beats in the column `beat` "
    "of MARKS. May be repeated.",
)
beats_per_bar_option = click.option(
    "--beats-per-bar",
    type=click.IntRange(1, MAX_BEATS_PER_BAR),
    metavar="N",
    help="Windows and phrase lengths scale with the bar.  [default: the file's, or else 3]",
)
repair_option = click.option(
    "--repair", is_flag=True, help="Even out beats that are far too short, and report them."
)
score_option = click.option(
    "--score",
    "score_path",
    type=FILE,
    metavar="SCORE",
    help="The score that is played. A freely played MIDI file is aligned with it.",
)
no_repeats_option = click.option(
    "--no-repeats", is_flag=True, help="The score is played straight through."
)


def output_option(
    name: str, help_text: str, metavar: str = "CSV"
) -> Callable[..., Callable[..., None]]:
    return click.option(name, type=FILE, metavar=metavar, help=help_text)


def played_score(path: Path | None, *, no_repeats: bool) -> Score | None:
    if path is None:
        return None
    from gttm2dm.rendering.sources import load_score

    return load_score(path, repeats=not no_repeats)


def chosen_priors(
    name: PriorsName, examples: Sequence[tuple[Path, Path]], feature: Feature, *, repair: bool
) -> PriorsName | Priors:
    if examples and name == "paper":
        raise click.UsageError("Give either --priors paper or --fit-priors.")
    return read_priors(examples, feature, repair=repair) if examples else name


def write_requested(
    paths: Mapping[str, Path | None], makers: Mapping[str, Callable[[Path], str | bytes]]
) -> None:
    """Make each output that has a path, and write them all or none."""
    write_files({path: makers[name](path) for name, path in paths.items() if path})
