"""``gttm2dm roundtrip``."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import click

from gttm2dm.cli import curve_options as shared
from gttm2dm.cli import options
from gttm2dm.cli.parallel_options import parallel_options
from gttm2dm.common.parallel import Workers, parallel_map
from gttm2dm.common.writing import refuse_overwriting
from gttm2dm.dm.to_score import DmScore
from gttm2dm.performance.collection import file_labels
from gttm2dm.performance.curve import FEATURES, Feature
from gttm2dm.performance.segmentation import METHODS, Method, PriorsName
from gttm2dm.phrasing.algs import ALGS
from gttm2dm.rendering.palettes import read_palette
from gttm2dm.rendering.sources import DEFAULT_ALG
from gttm2dm.site.plots.roundtrip import roundtrip_plot
from gttm2dm.site.plots.style import check_plot_path
from gttm2dm.study.roundtrip import Version, accuracy_csv, boundaries_csv, round_trip


@click.command("roundtrip")
@options.score_argument
@click.option(
    "--tree",
    "trees",
    type=options.FILE,
    multiple=True,
    metavar="XML",
    help="A time-span or prolongational tree. Without one the score is analysed.",
)
@click.option(
    "--alg",
    "algs",
    type=click.IntRange(0, len(ALGS) - 1),
    multiple=True,
    metavar="N",
    help=f"phGen's parameter set.  [default: {DEFAULT_ALG}; a .mus score's own marks]",
)
@click.option(
    "--phrases",
    "tables",
    type=options.FILE,
    multiple=True,
    metavar="CSV",
    help="Use this table's phrases.",
)
@options.palette_option
@click.option("--method", "methods", type=shared.METHOD, multiple=True, help="[default: all]")
@click.option("--feature", "features", type=shared.FEATURE, multiple=True, help="[default: both]")
@shared.priors_option
@shared.output_option("--boundaries", "List each boundary as recovered, missed or spurious.")
@shared.output_option("--plot", "Draw the curves and the boundaries: .png, .svg or .pdf.", "FILE")
@options.reading_options
@click.option("--skip-level-1", is_flag=True, help="Leave the outermost level unperformed.")
@click.option("--from-root", is_flag=True, help="Run phGen from the root even above 20 bars.")
@options.phgen_options
@parallel_options()
def command(
    score_path: Path,
    trees: tuple[Path, ...],
    algs: tuple[int, ...],
    tables: tuple[Path, ...],
    palette: str,
    methods: tuple[Method, ...],
    features: tuple[Feature, ...],
    priors: PriorsName,
    reading: options.Reading,
    skip_level_1: bool,
    from_root: bool,
    alg_changes: dict[str, Any],
    workers: Workers,
    **outputs: Path | None,
) -> None:
    """Render SCORE, read the MIDI back, and print how well each segmenter recovers the phrases.

    Only the tempo map and the velocities are read. A boundary is recovered if one is found within
    a bar. A level's boundaries include those of the levels above it, and chance_f is the F of as
    many boundaries placed blindly.

    --tree, --alg, --phrases, --method and --feature may be repeated, to compare in one table.
    """
    refuse_overwriting(outputs.values(), [score_path, palette, *trees, *tables])
    check_plot_path(outputs["plot"])
    score = reading.score(score_path)
    common = options.Phrasing(None, None, None, from_root, skip_level_1)
    sources = [(name, "", replace(common, table=path)) for name, path in _labelled(tables)]
    if trees or algs or alg_changes or not tables:
        sources[:0] = _phgen_sources(common, trees, algs, alg_changes, isinstance(score, DmScore))
    versions = [
        Version(tree, alg, how.phrases(score, reading.melody)) for tree, alg, how in sources
    ]
    trip = partial(
        round_trip,
        score=score,
        palette=read_palette(palette),
        melody=reading.melody,
        methods=methods or METHODS,
        features=features or FEATURES,
        priors=priors,
    )
    trips = list(parallel_map(trip, versions, workers=workers))
    shared.write_requested(
        outputs,
        {"boundaries": lambda _: boundaries_csv(trips), "plot": partial(roundtrip_plot, trips)},
    )
    click.echo(accuracy_csv(trips), nl=False)


def _phgen_sources(
    common: options.Phrasing,
    trees: tuple[Path, ...],
    algs: tuple[int, ...],
    alg_changes: dict[str, Any],
    has_own_marks: bool,
) -> list[tuple[str, str, options.Phrasing]]:
    """Return every tree with every Alg, each under the names that the table gives them."""
    if has_own_marks and not (trees or algs or alg_changes or common.from_root):
        return [("marks", "", common)]
    return [
        (name, str(alg), replace(common, tree=tree, alg=replace(ALGS[alg], **alg_changes)))
        for name, tree in _labelled(trees) or [("auto", None)]
        for alg in algs or [DEFAULT_ALG]
    ]


def _labelled(paths: tuple[Path, ...]) -> list[tuple[str, Path | None]]:
    return list(zip(file_labels(paths), paths, strict=True))
