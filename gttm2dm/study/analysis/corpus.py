"""The people's analyses that the automatic analysis is fitted to and measured against."""

import warnings
from dataclasses import dataclass
from pathlib import Path

from gttm2dm.common.errors import InputError, InputWarning
from gttm2dm.common.safe_xml import Element, read_xml
from gttm2dm.common.tables import read_table
from gttm2dm.gttm.files.note_ids import note_ids
from gttm2dm.gttm.files.reading import read_tree
from gttm2dm.gttm.tree import Tree, TreeKind
from gttm2dm.score.model import Score
from gttm2dm.score.reader import read_score


@dataclass(frozen=True, slots=True)
class AnalysedMelody:
    """One folder of the GTTM database."""

    piece: str
    is_second_opinion: bool
    score: Score
    trees: dict[TreeKind, Tree]
    group_starts: frozenset[int]
    """The notes, other than the first, with which a group of any level starts."""


@dataclass(frozen=True, slots=True)
class PhrasedPiece:
    """A whole piece, with the starts of an expert's phrases in quarters."""

    piece: str
    score: Score
    starts_quarters: tuple[float, ...]


def read_corpus(data: Path) -> tuple[list[AnalysedMelody], list[PhrasedPiece]]:
    """Read ``gttm/`` and ``pianists/`` in the folder of reference data, irregularities and all."""
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        return (
            [_read_melody(folder) for folder in _folders(data, "gttm/*/GPR-*.xml")],
            [_read_piece(folder) for folder in _folders(data, "pianists/*/phrases.csv")],
        )


def _folders(data: Path, pattern: str) -> list[Path]:
    if folders := sorted(path.parent for path in data.glob(pattern)):
        return folders
    raise InputError(f"{data}: there is no {pattern} here. Give the folder of reference data.")


def _read_melody(folder: Path) -> AnalysedMelody:
    msc, ts, pr, gpr = (folder / f"{kind}-{folder.name}.xml" for kind in ("MSC", "TS", "PR", "GPR"))
    score = read_score(msc)
    trees = {tree.kind: tree for tree in (read_tree(p, score) for p in (ts, pr) if p.exists())}
    leaves = _ids(read_xml(ts, "a tree"))
    conventions = (note_ids(score, trees["time-span"].melody, compact=c) for c in (False, True))
    names = next(names for ids in conventions if set(names := list(map(str, ids))) == leaves)
    groups = map(_ids, read_xml(gpr, "a grouping").iter("group"))
    starts = {next((i for i, name in enumerate(names) if name in group), 0) for group in groups}
    piece, _, opinion = folder.name.partition("_")
    return AnalysedMelody(piece, opinion == "2", score, trees, frozenset(starts - {0}))


def _ids(element: Element) -> set[str | None]:
    return {note.get("id") for note in element.iter("note")}


def _read_piece(folder: Path) -> PhrasedPiece:
    table = read_table(folder / "phrases.csv", "an expert's phrases", ["start"])
    starts = tuple(float(table.number(row, table.column("start"))) for row in table.rows)
    return PhrasedPiece(folder.name, read_score(folder / "score.musicxml"), starts)
