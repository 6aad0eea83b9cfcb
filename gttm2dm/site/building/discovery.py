"""Finding scores, and the trees beside them, in files and folders."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from gttm2dm.common.errors import InputError, warn
from gttm2dm.common.reading import marked_encoding
from gttm2dm.common.text import plain_text
from gttm2dm.score.formats import score_format
from gttm2dm.site.building.ledger import STATE
from gttm2dm.site.building.names import distinct, natural_order, slug
from gttm2dm.site.database.catalogue import Details, look_up, read_index
from gttm2dm.site.database.layout import INDEX, Piece, identify

PIECES = "pieces"
"""The folder, in a site, that has a folder for each piece."""

_NOTATION = (".musicxml", ".mxl", ".krn", ".kern", ".mei", ".abc")
_PLAYED = (".mus", ".mid", ".midi")
_UNTELLING = (".xml", ".txt", ".hmd", "")
"""Files with these extensions are scores only if their content says so."""

_HEAD_BYTES = 4096
_XML_ELEMENT = re.compile(r"<(?:[\w.-]+:)?([a-z][\w.-]*)")
_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
_TREE_ROOTS = {"tstree": "ts", "prtree": "pr"}
_KIND_WORDS = {"msc", "score", "ts", "pr", "tree"}


@dataclass(frozen=True, slots=True)
class Source:
    """A piece to make a page of."""

    score: Path
    name: str
    """From its file or folder. It stands in for a title."""
    slug: str = ""
    trees: tuple[tuple[str, Path], ...] = ()
    """Each with its kind, ``ts`` or ``pr``."""
    tune: int | str | None = None
    details: Details = Details()  # noqa: RUF009
    """What the database's index says of it."""


@dataclass(frozen=True, slots=True)
class _Folder:
    scores: tuple[Path, ...]
    trees: tuple[tuple[str, Path], ...]


def find_sources(paths: Iterable[Path], *, tune: str | None = None) -> list[Source]:
    """Return the pieces in some scores and folders. Without a `tune`, a file gives all of its."""
    listing, catalogue = cache(_listing), cache(_catalogue)
    scores: dict[str, Path] = {}
    for path in paths:
        if not path.exists():
            raise InputError(f"{path}: no such file or folder. Give a score, or a folder of them.")
        found = [s for f in _folders(path) for s in listing(f).scores] if path.is_dir() else [path]
        if not found:
            raise InputError(
                f"{path}: there is no score in this folder. Give a folder with MusicXML, kern, "
                "MEI, ABC, MIDI or .mus files."
            )
        for score in found:
            scores.setdefault(os.path.realpath(score), score)
    sources = []
    for score in scores.values():
        source = Source(score, _name(score), trees=_trees_of(score, listing(score.parent)))
        if known := identify(score.name):
            index = score.absolute().parent.parent / INDEX
            source = replace(source, details=look_up(catalogue(index), known[0]))
        sources += _tunes(source, tune)
    return list(_with_slugs(sources))


def _folders(top: Path) -> Iterator[Path]:
    """Yield a folder and those below it, but for hidden ones and the pieces of a site."""
    seen: set[str] = set()
    for folder, inner, _ in os.walk(top, onerror=_warn_unreadable, followlinks=True):
        seen.add(os.path.realpath(folder))
        skipped = {"__MACOSX", PIECES if STATE in inner else ""}
        inner[:] = [
            name
            for name in sorted(inner, key=natural_order)
            if name not in skipped
            and not name.startswith(".")
            and os.path.realpath(Path(folder, name)) not in seen
        ]
        yield Path(folder)


def _warn_unreadable(error: OSError) -> None:
    warn(f"{error.filename}: cannot be searched ({error.strerror}), so it is left out.")


def _listing(folder: Path) -> _Folder:
    scores, trees = [], []
    names: list[str] = []
    with suppress(OSError):
        names = sorted(sorted(os.listdir(folder)), key=natural_order)  # noqa: PTH208
    for path in (folder / name for name in names if not name.startswith(".")):
        if path.suffix.lower() in _NOTATION + _PLAYED + _UNTELLING and path.is_file():
            if (kind := _kind(path)) == "score":
                scores.append(path)
            elif kind:
                trees.append((kind, path))
    # A .mus or MIDI file that is named like a score is taken to be made from it.
    notated = {path.stem for path in scores if path.suffix.lower() not in _PLAYED}
    exported = {path.stem for path in scores if path.suffix.lower() == ".mus"}
    originals = (
        path
        for path in scores
        if path.suffix.lower() not in _PLAYED
        or path.stem not in (notated if path.suffix.lower() == ".mus" else notated | exported)
    )
    return _Folder(tuple(originals), tuple(trees))


def _kind(path: Path) -> str | None:
    """Return ``score``, ``ts``, ``pr`` or `None`. A damaged file counts, so that it is reported."""
    suffix, words = path.suffix.lower(), _words(path)
    if suffix != ".xml":
        return "score" if suffix not in _UNTELLING or score_format(path) else None
    root = _xml_root(path)
    if root in _TREE_ROOTS:
        return _TREE_ROOTS[root]
    if score_format(path):
        return "score"
    named = next((kind for kind in ("ts", "pr") if kind in words), None)
    return named or ("score" if root is None or "msc" in words else None)


def _xml_root(path: Path) -> str | None:
    with suppress(OSError), path.open("rb") as file:
        head = file.read(_HEAD_BYTES)
        text = head.decode(marked_encoding(head) or "latin-1", errors="ignore").lower()
        if element := _XML_ELEMENT.search(_COMMENT.sub("", text)):
            return element[1]
    return None


def _words(path: Path) -> list[str]:
    return re.findall(r"[^\W_]+", path.stem.casefold())


def _piece_words(path: Path) -> list[str]:
    return [word for word in _words(path) if word not in _KIND_WORDS]


def _trees_of(score: Path, folder: _Folder) -> tuple[tuple[str, Path], ...]:
    """A folder's only score has all its trees. Among several, a tree is named like its score."""
    others = [each for each in folder.scores if each.stem != score.stem]
    if all(each.suffix.lower() in _PLAYED for each in others) and (
        not others or score.suffix.lower() not in _PLAYED
    ):
        return folder.trees
    names = [_piece_words(each) for each in (score, *others)]
    own = []
    for kind, tree in folder.trees:
        words = _piece_words(tree)
        fitting = [name for name in names if words[: len(name)] == name]
        if not fitting:
            warn(
                f"{tree}: this tree is left out, since it is not clear which score it is for. "
                f"Name it after that score, as in {score.stem}-{kind.upper()}.xml."
            )
        elif max(fitting, key=len) == names[0]:
            own.append((kind, tree))
    return tuple(own)


def _name(score: Path) -> str:
    if known := identify(score.name):
        return str(known[0])
    is_generic = score.stem.casefold() in _KIND_WORDS
    return plain_text(score.resolve().parent.name if is_generic else score.stem)


def _catalogue(index: Path) -> dict[Piece, Details]:
    try:
        return read_index(index) if index.is_file() else {}
    except InputError as error:
        warn(f"{error} No titles are taken from it.")
        return {}


def _tunes(source: Source, tune: str | None) -> list[Source]:
    if tune is not None or len(numbers := list[int]()) < 2:
        return [replace(source, tune=tune)]
    return [replace(source, name=f"{source.name} {n}", tune=n, trees=()) for n in numbers]


def _with_slugs(sources: list[Source]) -> Iterator[Source]:
    """Pieces that share a name get that of the folder above as well."""
    uses = Counter(slug(source.name) for source in sources)
    slugs = []
    for source in sources:
        above = (each.name for each in source.score.resolve().parents if each.name != source.name)
        is_shared = uses[slug(source.name)] > 1
        slugs.append(slug(f"{next(above)} {source.name}" if is_shared else source.name))
    for source, name in zip(sources, distinct(slugs), strict=True):
        yield replace(source, slug=name)
