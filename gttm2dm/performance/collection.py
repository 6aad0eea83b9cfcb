"""Reading many performances at once, under names that tell them apart."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import Any

from gttm2dm.common.parallel import THIS_PROCESS, Workers, parallel_map
from gttm2dm.performance.curve import Curve, as_curve
from gttm2dm.performance.sources import read_curves


def read_files(
    paths: Sequence[Path],
    beats: Sequence[Path] = (),
    *,
    beats_per_bar: int | None = None,
    workers: Workers = THIS_PROCESS,
    **options: Any,
) -> list[list[Curve]]:
    """Return each file's curves. `beats` is empty, or has a beat list for each file."""
    files = parallel_map(partial(_read, **options), zip_longest(paths, beats), workers=workers)
    return [[as_curve(curve, beats_per_bar=beats_per_bar) for curve in curves] for curves in files]


def named_apart(paths: Sequence[Path], curves_by_path: Sequence[Sequence[Curve]]) -> list[Curve]:
    """Return all curves, with their file's path in any name that several of them have."""
    counts = Counter(curve.name for curves in curves_by_path for curve in curves)
    return [
        curve
        if counts[curve.name] == 1
        else replace(curve, name=str(path) if curve.name == path.stem else f"{path}:{curve.name}")
        for path, curves in zip(paths, curves_by_path, strict=True)
        for curve in curves
    ]


def file_labels(paths: Sequence[Path]) -> list[str]:
    """Return the files' stems, or else their folders' names, or else their paths.

    >>> file_labels([Path("06-2/times.csv"), Path("24-3/times.csv")])
    ['06-2', '24-3']
    """
    for labels in [path.stem for path in paths], [path.absolute().parent.name for path in paths]:
        if len(set(labels)) == len(paths):
            return labels
    return list(map(str, paths))


def _read(files: tuple[Path, Path | None], **options: Any) -> list[Curve]:
    return read_curves(files[0], beats=files[1], **options)
