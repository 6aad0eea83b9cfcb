"""Piece folders, and corpus folders that hold them.

A piece folder has ``score.*``, ``beats.csv``, and ``times.csv`` or ``loudness.csv`` or both, and
may have ``phrases.csv``. A corpus folder may describe its pieces in ``index.csv``.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from gttm2dm.common.errors import InputError, suggestion
from gttm2dm.common.tables import read_table
from gttm2dm.gttm.model.arrays import Floats
from gttm2dm.performance.beat_lists import chosen_columns, read_beats, read_values
from gttm2dm.performance.sheet import read_sheet
from gttm2dm.rendering.sources import load_score
from gttm2dm.score.formats import score_format
from gttm2dm.score.model import Score
from gttm2dm.study.pianists.performances import Performances
from gttm2dm.study.pianists.pieces import LEAST_BEATS, Piece, is_in_sones

_LAYOUT = "score.musicxml, beats.csv, and times.csv or loudness.csv"


@dataclass(frozen=True, slots=True)
class Folder:
    """A piece folder, with what the index says of it. Calling it reads the piece."""

    path: Path
    style: str = ""
    group: str = ""
    repeats: bool = True
    """What is tried first. The other is taken if it agrees better with the beats."""

    @property
    def name(self) -> str:
        return self.path.resolve().name

    def __call__(self) -> Piece:
        performances = read_folder_performances(self.path)
        score = self._score(float(performances.quarters[-1]))
        analysis = _file(self.path, "phrases.csv")
        starts = _columns(analysis, "phrases", ["start"])[0] if analysis.exists() else None
        return Piece(self.name, score, performances, self.style, self.group, starts)

    def _score(self, last_beat_quarters: float) -> Score:
        paths = sorted(path for path in self.path.iterdir() if path.stem.lower() == "score")
        paths = list(filter(score_format, paths)) or paths  # There may be a score.pdf too.
        if len(paths) != 1:
            raise InputError(
                f"{self.path}: {len(paths)} files are named score. A piece folder holds {_LAYOUT}."
            )

        def distance(score: Score) -> float:
            return abs(
                float(score.notes[-1].onset_quarters if score.notes else 0) - last_beat_quarters
            )

        score = load_score(paths[0], repeats=self.repeats)
        if distance(score) >= score.bars[len(score.bars) // 2].full_quarters:
            score = min(score, load_score(paths[0], repeats=not self.repeats), key=distance)
        if ends_near(score, last_beat_quarters):
            return score
        raise InputError(
            f"{self.path / 'beats.csv'}: the last beat is at quarter {last_beat_quarters:g}, which "
            f"is not where {paths[0].name} ends, with or without its repeats. Give the score as "
            "it was played."
        )


def ends_near(score: Score, quarters: float) -> bool:
    """Tell whether a position lies within two bars of the score's last note."""
    slack = 2 * max(bar.full_quarters for bar in score.bars)
    return bool(score.notes) and (
        score.notes[-1].onset_quarters - slack <= quarters <= score.length_quarters + slack
    )


def find_folders(paths: Sequence[Path], styles: Sequence[str] = ()) -> list[Folder]:
    """Return the piece folders among `paths` and in them; with `styles`, only those styles."""
    found = [folder for path in paths for folder in _folders_in(path)]
    known = sorted({folder.style for folder in found} - {""})
    for style in styles:
        if style.lower() not in known:
            remedy = f"Choose from {', '.join(known)}." if known else "Name styles in index.csv."
            raise InputError(
                f"{paths[0]}: no piece has the style {style!r}.{suggestion(style, known)} {remedy}"
            )
    wanted = {style.lower() for style in styles} or {"", *known}
    return list({f.path.resolve(): f for f in found if f.style in wanted}.values())


def files_in(path: Path) -> list[Path]:
    """Return the files of a piece folder or a corpus that are read."""
    stems = "index", "score", "beats", "times", "loudness", "phrases"
    files = (*path.glob("*"), *path.glob("*/*"))
    return [file for file in files if file.stem.lower() in stems and not file.is_dir()]


def _file(folder: Path, name: str) -> Path:
    """Return the file of that name in any letter case, or else where it would be."""
    return min((f for f in folder.glob("*") if f.name.lower() == name), default=folder / name)


def _folders_in(path: Path) -> list[Folder]:
    if _file(path, "beats.csv").exists():
        with suppress(InputError, KeyError):  # The folder above need not be a corpus.
            return [replace(_indexed(path.resolve().parent)[path.resolve().name], path=path)]
        return [Folder(path)]
    folders = _indexed(path)
    for inner in sorted(path.glob("*")):
        if _file(inner, "beats.csv").exists():
            folders.setdefault(inner.name, Folder(inner))
    if not folders:
        raise InputError(f"{path}: there is no piece here. A piece folder holds {_LAYOUT}.")
    return list(folders.values())


def _indexed(corpus: Path) -> dict[str, Folder]:
    if not _file(corpus, "index.csv").exists():
        return {}
    table = read_table(_file(corpus, "index.csv"), "an index of pieces", ["piece"])
    columns = [table.find_column(name) for name in ("piece", "style", "source", "repeats")]
    cells = (["" if i is None else row.cell(i) for i in columns] for row in table.rows)
    return {
        name: Folder(corpus / name, style.lower(), source, repeats.lower() != "no")
        for name, style, source, repeats in cells
    }


def read_folder_performances(folder: Path) -> Performances:
    quarters, beats = _columns(_file(folder, "beats.csv"), "beats", ["quarter", "beat"])
    if len(quarters) < LEAST_BEATS or (np.diff(quarters) <= 0).any():
        raise InputError(
            f"{folder / 'beats.csv'}: the column quarter must rise from row to row, over at least "
            f"{LEAST_BEATS} rows. Give each beat's position in the score."
        )
    seconds, loudness = [], []
    if _file(folder, "loudness.csv").exists():
        sheet = read_sheet(_file(folder, "loudness.csv"), kind="a table of loudness")
        loudness = [read_values(sheet, i, "loudness") for i in chosen_columns(sheet, (), ())]
    if _file(folder, "times.csv").exists() or not loudness:
        sheet = read_sheet(_file(folder, "times.csv"), kind="a table of beat times")
        seconds = [
            read_beats(sheet, i, repair=False).seconds for i in chosen_columns(sheet, (), ())
        ]
    return Performances(
        quarters,
        beats == beats.min(),  # They may count from 0 or from 1.
        _rows(seconds, _file(folder, "times.csv"), len(quarters)),
        _rows([curve.values for curve in loudness], _file(folder, "loudness.csv"), len(quarters)),
        np.array([is_in_sones(curve) for curve in loudness], bool),
    )


def _rows(performances: Sequence[Floats], path: Path, beats: int) -> Floats:
    for values in performances:
        if len(values) != beats:
            raise InputError(
                f"{path}: a column has {len(values)} values, but beats.csv has {beats} rows. "
                "Give a row for each beat."
            )
    return np.reshape(performances, (-1, beats))


def _columns(path: Path, kind: str, names: Sequence[str]) -> Floats:
    table = read_table(path, f"a table of {kind}", names)
    columns = map(table.column, names)
    return np.array([[float(table.number(row, i)) for row in table.rows] for i in columns])
