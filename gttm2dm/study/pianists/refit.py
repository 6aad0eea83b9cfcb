"""Fit anew what gttm2dm ships: ``python -m gttm2dm.study.pianists.refit --help``."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from importlib.resources import files
from pathlib import Path

import click

from gttm2dm.common.errors import InputError
from gttm2dm.common.parallel import THIS_PROCESS, Workers, parallel_map
from gttm2dm.common.writing import write_files
from gttm2dm.dm.pal_file import format_palette
from gttm2dm.dm.palette import Palette
from gttm2dm.phrasing.algs import ALGS
from gttm2dm.rendering.learned.model import MODEL_PATH, format_model, standing_in
from gttm2dm.rendering.sources import DEFAULT_ALG
from gttm2dm.study.pianists.evaluation import Evaluation, Trial, evaluate, means_csv
from gttm2dm.study.pianists.fitting import best_palette, try_rules
from gttm2dm.study.pianists.folders import Folder, find_folders
from gttm2dm.study.pianists.lessons import Example, example_of, folds_of, styles_of
from gttm2dm.study.pianists.parameters import Parameters
from gttm2dm.study.pianists.search import Covariances
from gttm2dm.study.pianists.terms import AUDIBLE_DM_TERMS
from gttm2dm.study.pianists.training import PALETTE_STYLES, Pianist, train

FOLDS = 5

_DESCRIPTIONS = {
    "pianist": "Phrase arches, and the timing and dynamics learned from pianists. For any score.",
    "baroque": "As pianists play Bach: a steady pulse and a broad last cadence.",
    "classical": "As pianists play Haydn, Mozart and Beethoven: clear phrases at a firm tempo.",
    "romantic": "As pianists play Schubert, Chopin and later music: with a free rubato.",
    "mazurka": "As pianists play Chopin's mazurkas: uneven beats and a very free rubato.",
}
_CREDIT = "Fitted to performances in ASAP and MazurkaBL; see docs/pianists.md."


def shipped_files(pianist: Pianist) -> dict[Path, str]:
    """Return the model's file and the named palettes."""
    contents = {MODEL_PATH: format_model(pianist.model)}
    for name, palette in pianist.palettes.items():
        contents[_palette_path(name)] = format_palette(palette, [_DESCRIPTIONS[name], _CREDIT])
    return contents


def dm_palettes(folders: Sequence[Folder], tried: Sequence[Covariances]) -> dict[str, Palette]:
    """Return for each named palette the best that DM's rules can do for its style."""
    palettes = {}
    for name, style in PALETTE_STYLES.items():
        own = [each for f, each in zip(folders, tried, strict=True) if style in styles_of(f)]
        palette = best_palette(own or tried, AUDIBLE_DM_TERMS, dm_only=True)
        palettes[name] = replace(palette, source=f"{name}-dm")
    return palettes


def dm_files(palettes: Mapping[str, Palette]) -> dict[Path, str]:
    return {
        _palette_path(palette.source): format_palette(
            palette, [f"The nearest that Director Musices' own rules come to {name}.", _CREDIT]
        )
        for name, palette in palettes.items()
    }


def held_out(folder: Folder, pianist: Pianist, algs: Sequence[int] = (DEFAULT_ALG,)) -> Evaluation:
    """Return how a piece comes out through MIDI, by the palettes of its styles."""
    palettes = [
        palette
        for name, palette in pianist.palettes.items()
        if PALETTE_STYLES[name] in ("any", *styles_of(folder))
    ]
    with standing_in(pianist.model):
        return evaluate(folder, Trial(palettes, list(map(Parameters, algs))))


def cross_validate(
    examples: Sequence[Example],
    measured: Sequence[Folder],
    algs: Sequence[int],
    *,
    workers: Workers = THIS_PROCESS,
) -> list[Evaluation]:
    """Measure each of `measured` by a model and palettes that are fitted without its work."""
    folds = folds_of([example.folder for example in examples], FOLDS)
    evaluations: list[Evaluation] = []
    for fold in sorted(set(folds)):
        rest = [each for each, own in zip(examples, folds, strict=True) if own != fold]
        unseen = [e.folder for e in examples if e not in rest and e.folder in measured]
        work = partial(held_out, pianist=train(rest, workers=workers), algs=algs)
        evaluations += parallel_map(work, unseen, workers=workers, progress="pieces measured")
    return evaluations


def _palette_path(name: str) -> Path:
    return Path(str(files("gttm2dm.palettes") / f"{name}.pal"))


@click.command()
@click.argument("corpora", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--dm", is_flag=True, help="Fit the palettes that export gives DM instead.")
@click.option(
    "--cross-validate",
    "validate",
    is_flag=True,
    help=f"Write nothing, and measure the first corpus in {FOLDS} folds that keep works apart.",
)
@click.option(
    "--alg",
    "algs",
    type=click.IntRange(0, len(ALGS) - 1),
    multiple=True,
    default=[DEFAULT_ALG],
    help="With --cross-validate: render by these parameter sets.",
)
@click.option("-j", "--jobs", type=click.IntRange(0), default=1, help="Processes; 0 is all cores.")
def main(corpora: Sequence[Path], dm: bool, validate: bool, algs: Sequence[int], jobs: int) -> None:
    """Fit the learned rule and the named palettes to CORPORA, and write them into the package."""
    if dm and validate:
        raise click.UsageError("Give either --dm or --cross-validate.")
    try:
        folders, workers = find_folders(corpora), Workers(jobs)
        if dm:
            work = partial(try_rules, alg=None, dm_only=True)
            tried = list(parallel_map(work, folders, workers=workers, progress="pieces"))
            write_files(dm_files(dm_palettes(folders, tried)))
            return
        examples = list(parallel_map(example_of, folders, workers=workers, progress="pieces"))
        if validate:
            measured = find_folders(corpora[:1])
            click.echo(
                means_csv(cross_validate(examples, measured, algs, workers=workers)), nl=False
            )
        else:
            write_files(shipped_files(train(examples, workers=workers)))
    except InputError as error:
        raise click.ClickException(str(error)) from None


if __name__ == "__main__":
    main()
