"""Telling which files in a folder are scores, and which trees go with each."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from gttm2dm.common.errors import warn
from gttm2dm.common.reading import marked_encoding
from gttm2dm.score.formats import score_format
from gttm2dm.site.building.names import natural_order

TreeFile: TypeAlias = tuple[str, Path]
"""A tree's kind, ``ts`` or ``pr``, and its file."""

SCORE = "score"

_GENERATIONS = {
    **dict.fromkeys((".musicxml", ".mxl", ".xml", ".krn", ".kern", ".mei", ".abc", ".txt", ""), 0),
    ".mus": 1,
    ".mid": 2,
    ".midi": 2,
}
"""The extensions that are looked at. Of files of one name, the later are made from the earlier."""

_UNTELLING = (".xml", ".txt", "")
_HEAD_BYTES = 20_000
_XML_ELEMENT = re.compile(r"<(?:[\w.-]+:)?([a-z][\w.-]*)")
_COMMENT = re.compile(r"<!--.*?(-->|$)", re.DOTALL)
_TREE_ROOTS = {"tstree": "ts", "prtree": "pr"}
_KIND_WORDS = {"msc", "score", "ts", "pr", "tree"}


@dataclass(frozen=True, slots=True)
class Folder:
    scores: tuple[Path, ...]
    trees: dict[tuple[str, ...], list[TreeFile]]
    """By the `piece_words` of their score."""

    def trees_of(self, score: Path) -> tuple[TreeFile, ...]:
        return tuple(self.trees.get(piece_words(score), ()))


def list_folder(folder: Path) -> Folder:
    paths: list[Path] = []
    with suppress(OSError):
        paths = sorted(sorted(folder.iterdir()), key=lambda path: natural_order(path.name))
    kinds = {
        path: kind_of(path)
        for path in paths
        if path.suffix.lower() in _GENERATIONS and path.name[0] != "." and path.is_file()
    }
    scores = [path for path, kind in kinds.items() if kind == SCORE]
    earliest = {
        path.stem: _generation(path) for path in sorted(scores, key=_generation, reverse=True)
    }
    originals = [path for path in scores if _generation(path) == earliest[path.stem]]
    trees = [(kind, path) for path, kind in kinds.items() if kind and kind != SCORE]
    return Folder(tuple(originals), _share_out(trees, originals) if originals else {})


def kind_of(path: Path) -> str | None:
    """Return ``score``, ``ts``, ``pr`` or `None`. A damaged file counts, so that it is reported."""
    suffix = path.suffix.lower()
    root = _xml_root(path) if suffix == ".xml" else "none"
    if root in _TREE_ROOTS:
        return _TREE_ROOTS[root]
    if suffix not in _UNTELLING or score_format(path):
        return SCORE
    words = _words(path) if suffix == ".xml" else []
    named = next((kind for kind in _TREE_ROOTS.values() if kind in words), None)
    return named or (SCORE if root is None or "msc" in words else None)


def piece_words(path: Path) -> tuple[str, ...]:
    """Return the words of a file's name that tell the piece, and not the kind of file.

    >>> piece_words(Path("MSC-268_1.xml")) == piece_words(Path("268_1.ts.xml"))
    True
    """
    return tuple(word for word in _words(path) if word not in _KIND_WORDS)


def _words(path: Path) -> list[str]:
    return re.findall(r"[^\W_]+", path.stem.casefold())


def _generation(path: Path) -> int:
    return _GENERATIONS[path.suffix.lower()]


def _xml_root(path: Path) -> str | None:
    with suppress(OSError), path.open("rb") as file:
        head = file.read(_HEAD_BYTES)
        text = head.decode(marked_encoding(head) or "latin-1", errors="ignore").lower()
        if element := _XML_ELEMENT.search(_COMMENT.sub("", text)):
            return element[1]
    return None


def _share_out(
    trees: Sequence[TreeFile], scores: Sequence[Path]
) -> dict[tuple[str, ...], list[TreeFile]]:
    """Give each tree to the score whose name begins its own, or else to the only notated score."""
    names = set(map(piece_words, scores))
    notated = {piece_words(score) for score in scores if not _generation(score)} or names
    shared: dict[tuple[str, ...], list[TreeFile]] = defaultdict(list)
    for kind, path in trees:
        words = piece_words(path)
        beginnings = (words[:length] for length in range(len(words), -1, -1))
        owners = [name for name in beginnings if name in names][:1] or list(notated)
        if len(owners) == 1:
            shared[owners[0]].append((kind, path))
        else:
            warn(
                f"{path}: this tree is left out, since it is not clear which score it is for. "
                f"Name it after that score, as in {scores[0].stem}-{kind.upper()}.xml."
            )
    return dict(shared)
