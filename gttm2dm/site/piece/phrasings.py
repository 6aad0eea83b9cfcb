"""A piece's trees, and the phrases that each Alg finds in them."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import TypedDict

from gttm2dm.common.errors import InputError
from gttm2dm.common.text import plain_text
from gttm2dm.dm.to_score import DmScore
from gttm2dm.gttm.analysis import analyze
from gttm2dm.gttm.files.reading import read_tree
from gttm2dm.gttm.tree import Tree
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.rendering.sources import load_phrases
from gttm2dm.score.model import Score
from gttm2dm.site.building.choices import Choices
from gttm2dm.site.building.digests import digest, file_digest
from gttm2dm.site.building.job import Job
from gttm2dm.site.building.ledger import Ledger
from gttm2dm.site.building.names import distinct

_MARKS = "marks"
_ANALYSED = {"ts": "auto", "pr": "auto-pr"}
_TITLES = {
    "ts": "time-span",
    "pr": "prolongational",
    "auto": "automatic",
    "auto-pr": "automatic prolongational",
    _MARKS: "own marks",
}


class TreePicture(TypedDict):
    notes: list[tuple[float, str]]
    """The position and the name of each leaf."""
    nodes: list[list[int]]
    """Each node's first leaf, last leaf and head, then its primary and secondary child."""


class _Found(TypedDict):
    picture: TreePicture | None
    phrases: dict[str, list[tuple[str, str, int]]]


@dataclass(frozen=True, slots=True)
class PhrasedTree:
    label: str
    title: str
    origin: str
    picture: TreePicture | None
    phrases: dict[str, tuple[Phrase, ...]]
    """By the Alg's number. A ``.mus`` score's own marks have the Alg ``""``."""


def phrase_trees(job: Job, ledger: Ledger, score: Score) -> tuple[list[PhrasedTree], list[str]]:
    """Return the trees that can be used, and what is wrong with the others."""
    trees, problems = [], []
    wanted = list(_wanted(job, score))
    for label, (kind, path) in zip(distinct(kind for kind, _ in wanted), wanted, strict=True):
        try:
            trees.append(_phrased(job, ledger, score, label, kind, path))
        except InputError as error:
            if path is None:
                raise
            problems.append(str(error))
    return trees or [_phrased(job, ledger, score, "auto", "auto", None)], problems


def _wanted(job: Job, score: Score) -> Iterator[tuple[str, Path | None]]:
    """Yield each tree's kind and file. A kind that is asked for and has no file is analysed."""
    given, asked = job.source.trees, job.choices.trees
    if not asked:
        if isinstance(score, DmScore) and load_phrases(score):
            yield _MARKS, None
        asked = tuple(kind for kind in _ANALYSED if kind in dict(given)) or ("auto",)
    kinds = (kind if kind in dict(given) else _ANALYSED.get(kind, kind) for kind in asked)
    for kind in dict.fromkeys(kinds):
        paths: list[Path | None] = [path for each, path in given if each == kind]
        yield from ((kind, path) for path in paths or [None])


def _phrased(
    job: Job, ledger: Ledger, score: Score, label: str, kind: str, path: Path | None
) -> PhrasedTree:
    choices = job.choices
    options = choices.algs, choices.melody, choices.from_root, choices.skip_level_1
    recipe = digest("tree", job.score_recipe(), kind, file_digest(path), options)
    found = ledger.remember(recipe, partial(_find, score, kind, path, choices))
    phrases = {
        alg: tuple(Phrase(Fraction(start), Fraction(end), level) for start, end, level in rows)
        for alg, rows in found["phrases"].items()
    }
    has_rival = sum(each == kind for each, _ in job.source.trees) > 1
    return PhrasedTree(
        label,
        plain_text(path.stem) if path and has_rival else _TITLES[kind],
        f"read from {path.name}" if path else "found by automatic analysis",
        found["picture"],
        phrases,
    )


def _find(score: Score, kind: str, path: Path | None, choices: Choices) -> _Found:
    tree = None if kind == _MARKS else _tree(score, kind, path, choices.melody)
    found = _Found(picture=_picture(tree) if tree else None, phrases={})
    for alg in choices.algs if tree else [None]:
        phrases = load_phrases(
            score,
            tree,
            alg=alg,
            melody=choices.melody,
            from_root=choices.from_root and tree is not None,
            skip_level_1=choices.skip_level_1,
        )
        rows = [(str(each.start_quarters), str(each.end_quarters), each.level) for each in phrases]
        found["phrases"]["" if alg is None else str(alg)] = rows
    return found


def _tree(score: Score, kind: str, path: Path | None, melody: str | None) -> Tree:
    if path:
        return read_tree(path, score, melody=melody)
    analysis = analyze(score, melody=melody)
    return analysis.time_span if kind == "auto" else analysis.prolongational


def _picture(tree: Tree) -> TreePicture:
    return TreePicture(
        notes=[(round(float(note.onset_quarters), 4), note.name) for note in tree.melody],
        nodes=[[node.first, node.last, node.head, *node.children] for node in tree.nodes],
    )
