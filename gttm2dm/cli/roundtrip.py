"""``gttm2dm roundtrip``."""

from functools import partial
from itertools import product
from pathlib import Path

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
    versions = []
    if trees or algs or not tables:
        names = dict(zip(trees, file_labels(trees), strict=True))
        for tree, number in product(trees or [None], algs or [None]):
            alg = None if number is None else ALGS[number]
            phrasing = options.Phrasing(tree, None, alg, from_root, skip_level_1)
            own = isinstance(score, DmScore) and not (tree or alg or from_root)
            source = names[tree] if tree else "marks" if own else "auto"
            label = "" if own else str(DEFAULT_ALG if number is None else number)
            versions.append(Version(source, label, phrasing.phrases(score, reading.melody)))
    for table, name in zip(tables, file_labels(tables), strict=True):
        phrasing = options.Phrasing(None, table, None, from_root, skip_level_1)
        versions.append(Version(name, "", phrasing.phrases(score, reading.melody)))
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
