"""Print the measured figures of the segmenters, from the reference data.

python -m gttm2dm.study.segmenters.figures ../shared [PART...]
"""

import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from pathlib import Path
from statistics import fmean
from typing import TypeAlias

import click
import numpy as np

from gttm2dm.common.errors import InputError, InputWarning
from gttm2dm.common.tables import read_table
from gttm2dm.performance.comparison import distance
from gttm2dm.performance.curve import FEATURES
from gttm2dm.performance.segmentation import METHODS, PRIORS_NAMES, credences_of, segment
from gttm2dm.performance.sources import read_curve, read_curves
from gttm2dm.phrasing.algs import ALGS
from gttm2dm.phrasing.finding import find_phrases
from gttm2dm.rendering.palettes import read_palette
from gttm2dm.score.reader import read_score
from gttm2dm.study.analysis.corpus import read_corpus
from gttm2dm.study.roundtrip import Recovery, Version, recovery, round_trip
from gttm2dm.study.segmenters.arch_renderings import uneven_melody
from gttm2dm.study.segmenters.mazurkas import across_mazurkas, single_mazurkas

_Results: TypeAlias = dict[tuple[str, str, str], list[list[Recovery]]]
"""Groups of results by row, method and feature."""

_TEMPOS = (50, 70, 90, 120, 140, 160)
_METERS = ((2, 4), (3, 4), (4, 4), (6, 8))
_TEMPO_ROW, _METER_ROW = "{} quarters a minute", "{0[0]}/{0[1]}"
_FIRST_SEED = 1000  # Lower seeds made the melodies on which the adaptive settings were chosen.
_MAZURKA_BAR_QUARTERS = 3
_PLAYED = {
    "LuA01M": "bach-prelude-854",
    "ADIG01": "mozart-sonata-12-1",
    "LeungM07M": "chopin-berceuse",
}


def exactness(data: Path) -> Iterator[str]:
    """Yield the largest differences from the authors' credences and the reference distances."""
    folder = data / "segmentation"
    found = {p.stem: segment(read_curve(p), priors="paper") for p in folder.glob("inputs/*.csv")}
    errors = defaultdict(list)
    for name, each in found.items():
        boundaries, arcs = credences_of(each)
        expected = np.loadtxt(folder / "expected" / f"{name}.csv", skiprows=1)
        errors["boundary credences"].append(np.abs(boundaries - expected).max())
        if (path := folder / "segments" / f"{name}.csv").exists():
            start, end, credence = np.loadtxt(path, delimiter=",", skiprows=1).T
            ours = arcs[start.astype(int), (end - start).astype(int)]
            errors["arc credences"].append(np.abs(ours - credence).max())
    table = read_table(folder / "distances.csv", "distances", ["first", "second", "distance"])
    for row in table.rows:
        apart = distance(found[row.cells[0]], found[row.cells[1]])
        errors["distances"].append(abs(apart - float(table.number(row, 2))))
    for kind, values in errors.items():
        yield f"{kind}: the largest difference in {len(values)} cases is {max(values):.1e}"


def mazurkas(data: Path) -> Iterator[str]:
    yield from single_mazurkas(data)
    yield from across_mazurkas(data)


def arches(_data: Path) -> Iterator[str]:
    """Yield F for renderings of one level of uneven phrases with the palette ``paper``."""
    palette = read_palette("paper")
    results: _Results = defaultdict(list)
    for seed, (tempo, meter, varied) in enumerate(product(_TEMPOS, _METERS, (False, True, True))):
        score, phrases = uneven_melody(_FIRST_SEED + seed, meter, tempo, varied=varied)
        trip = round_trip(Version("", "", phrases), score, palette)
        for found in trip.segmentations:
            each = trip.recoveries(found)[1]
            for row in _TEMPO_ROW.format(tempo), _METER_ROW.format(meter), "all":
                results[row, found.method, found.curve.feature].append([each])
    yield from _table(
        results, [*map(_TEMPO_ROW.format, _TEMPOS), *map(_METER_ROW.format, _METERS), "all"]
    )


def gttm(data: Path) -> Iterator[str]:
    """Yield F for ``paper`` with each Alg on the time-span trees, over the levels that it plays."""
    palette = read_palette("paper")
    results: _Results = defaultdict(list)
    for melody, alg in product(read_corpus(data)[0], range(len(ALGS))):
        phrases = find_phrases(melody.score, melody.trees["time-span"], alg=alg)
        played = tuple(phrase for phrase in phrases if phrase.level <= 4)
        trip = round_trip(Version("", "", played), melody.score, palette)
        for found in trip.segmentations if trip.levels else ():
            each = recovery(found, trip.levels, trip.bar_quarters)
            results[f"Alg.{alg}", found.method, found.curve.feature].append([each])
    yield from _table(results)


def pianists(data: Path) -> Iterator[str]:
    """Yield F against the expert's phrases, averaged over performances and then over pieces."""
    results: _Results = defaultdict(list)
    for piece in read_corpus(data)[1]:
        for feature, name in zip(FEATURES, ("times.csv", "loudness.csv"), strict=True):
            path = data / "pianists" / piece.piece / name
            curves = read_curves(path, feature=feature, score=piece.score, repair=True)
            for priors, method in product(PRIORS_NAMES, METHODS):
                found = (segment(curve, method=method, priors=priors) for curve in curves)
                own = [recovery(f, piece.starts_quarters, _MAZURKA_BAR_QUARTERS) for f in found]
                results[priors, method, feature].append(own)
    yield from _table(results)


def alignment(data: Path) -> Iterator[str]:
    """Yield how near the aligned beats of played MIDI files come to ASAP's annotated ones."""
    for name, piece in _PLAYED.items():
        path = next((data / "pianists" / "raw").rglob(f"{name}.mid"))
        score = read_score(data / "pianists" / piece / "score.musicxml", repeats=False)
        ours = read_curve(path, score=score)
        theirs = read_curve(path.with_name(f"{name}_annotations.txt"))
        assert ours.beat_seconds is not None and theirs.beat_seconds is not None
        errors = 1000 * np.abs(ours.beat_seconds - theirs.beat_seconds)
        yield (
            f"{piece}: {np.mean(errors <= 50):.1%} of {len(errors)} beats within 50 ms, median "
            f"{np.median(errors):.0f} ms; tempo r = {np.corrcoef(ours, theirs)[0, 1]:.3f}"
        )


def _table(results: _Results, rows: Sequence[str] = ()) -> Iterator[str]:
    """Yield a Markdown table of mean F, with chance in brackets. Each group has equal weight."""
    columns = list(product(FEATURES, METHODS))
    yield "| | Cases | " + " | ".join(f"{method}, {feature}" for feature, method in columns) + " |"
    yield "|---" * (len(columns) + 2) + "|"
    for row in rows or dict.fromkeys(key[0] for key in results):
        cells = []
        for feature, method in columns:
            groups = results[row, method, feature]
            f = fmean(fmean(each.accuracy.f for each in group) for group in groups)
            chance = fmean(fmean(each.chance_f for each in group) for group in groups)
            cells.append(f"{f:.2f} ({chance:.2f})")
        yield f"| {row} | {sum(map(len, groups))} | " + " | ".join(cells) + " |"


PARTS: Mapping[str, Callable[[Path], Iterator[str]]] = {
    part.__name__: part for part in (exactness, mazurkas, arches, gttm, pianists, alignment)
}


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
def command(data: Path, parts: tuple[str, ...]) -> None:
    """Print the figures of the segmenters. DATA is the folder of reference data."""
    for name in parts or PARTS:
        click.echo(f"\n## {name}\n")
        try:
            with warnings.catch_warnings(action="ignore", category=InputWarning):
                for line in PARTS[name](data):
                    click.echo(line)
        except InputError as error:
            raise click.ClickException(str(error)) from None


if __name__ == "__main__":
    command()
