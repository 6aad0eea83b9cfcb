"""Finding scores, and the trees beside them, in files and folders."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from gttm2dm.common.errors import InputError, warn
from gttm2dm.common.text import plain_text
from gttm2dm.score.pieces import tune_numbers
from gttm2dm.site.building.choices import TREE_KINDS
from gttm2dm.site.building.folders import SCORE, TreeFile, kind_of, list_folder, piece_words
from gttm2dm.site.building.ledger import STATE
from gttm2dm.site.building.names import distinct, natural_order, slug
from gttm2dm.site.database.catalogue import Details, look_up, read_index
from gttm2dm.site.database.layout import INDEX, Piece, identify

PIECES = "pieces"
"""The folder, in a site, that has a folder for each piece."""


@dataclass(frozen=True, slots=True)
class Source:
    """A piece to make a page of."""

    score: Path
    name: str
    """From its file or folder. It stands in for a title."""
    slug: str = ""
    trees: tuple[TreeFile, ...] = ()
    tune: int | str | None = None
    details: Details = Details()  # noqa: RUF009
    """What the database's index says of it."""


def find_sources(paths: Iterable[Path], *, tune: str | None = None) -> list[Source]:
    """Return the pieces in some scores and folders. Without `tune`, every tune is one."""
    listing, catalogue = cache(list_folder), cache(_catalogue)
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
    for score in [each for each in scores.values() if not _is_analysis(each)] or scores.values():
        source = Source(score, _name(score), trees=listing(score.parent).trees_of(score))
        if known := identify(score.name):
            index = score.absolute().parent.parent / INDEX
            source = replace(source, details=look_up(catalogue(index), known[0]))
        sources += _tunes(source, tune)
    return list(_with_slugs(sources))


def with_tree_files(
    sources: Sequence[Source], asked: Sequence[str]
) -> tuple[list[Source], tuple[str, ...]]:
    """Return the sources and the kinds of tree, where `asked` has kinds and also names of files."""
    paths = {name: Path(name) for name in asked if name.lower() not in TREE_KINDS}
    for path in paths.values():
        if not path.is_file() or kind_of(path) in (None, SCORE):
            raise InputError(
                f"{path}: this is no tree. Give a time-span or prolongational tree's .xml file, "
                f"or one of {', '.join(TREE_KINDS)}."
            )
        if len(sources) > 1:
            raise InputError(
                f"{path}: a tree is for one piece, and there are {len(sources)}. Put each tree "
                "beside its score, where it is found without --tree."
            )
    files = {name: (kind_of(path) or "", path) for name, path in paths.items()}
    kinds = tuple(files[name][0] if name in files else name.lower() for name in asked)
    if not files:
        return list(sources), kinds
    others = (tree for tree in sources[0].trees if tree[0] not in dict(files.values()))
    return [replace(sources[0], trees=(*files.values(), *others))], kinds


def _is_analysis(path: Path) -> bool:
    """A pattern such as ``*.xml`` brings a score's analyses along with it."""
    known = identify(path.name)
    return known[1] != "MSC" if known else kind_of(path) not in (None, SCORE)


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


def _name(score: Path) -> str:
    if known := identify(score.name):
        return str(known[0])
    return plain_text(score.stem if piece_words(score) else score.resolve().parent.name)


def _catalogue(index: Path) -> dict[Piece, Details]:
    try:
        return read_index(index) if index.is_file() else {}
    except InputError as error:
        warn(f"{error} No titles are taken from it.")
        return {}


def _tunes(source: Source, tune: str | None) -> list[Source]:
    if tune is not None or len(numbers := tune_numbers(source.score)) < 2:
        return [replace(source, tune=tune)]
    return [replace(source, name=f"{source.name} {n}", tune=n, trees=()) for n in numbers]


def _with_slugs(sources: list[Source]) -> Iterator[Source]:
    """Pieces that share a name get that of the folder above as well."""
    uses = Counter(slug(source.name) for source in sources)
    slugs = []
    for source in sources:
        above = (each.name for each in source.score.resolve().parents if each.name != source.name)
        is_shared = uses[slug(source.name)] > 1
        slugs.append(slug(f"{next(above, '')} {source.name}" if is_shared else source.name))
    for source, name in zip(sources, distinct(slugs), strict=True):
        yield replace(source, slug=name)
