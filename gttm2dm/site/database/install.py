"""From a source of the GTTM database to an installed folder with an index."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from gttm2dm.common.errors import InputError, warn
from gttm2dm.common.reading import decode_text
from gttm2dm.common.safe_xml import Element, parse_xml
from gttm2dm.common.tables import format_csv
from gttm2dm.common.writing import refuse_overwriting
from gttm2dm.site.database.catalogue import (
    INDEX_COLUMNS,
    Details,
    look_up,
    parse_index,
    parse_song_list,
    read_corrections,
    read_index,
)
from gttm2dm.site.database.layout import INDEX, ROOT_ELEMENTS, SONG_LIST, Piece, identify
from gttm2dm.site.database.scores import own_details, with_details
from gttm2dm.site.database.sources import SourceFile, read_source
from gttm2dm.site.database.updating import update_folder

MIRROR_URL = (
    "https://github.com/Summer498/clone-of-gttm-database/archive/"
    "ed306eeb69ea495199edd9d420ac5321278460c0.zip"
)

CREDIT = """\
The scores and analyses are from the GTTM database by Masatoshi Hamanaka,
https://gttm.jp/gttm/database/. Cite M. Hamanaka, K. Hirata and S. Tojo,
"Musical Structural Analysis Database Based on GTTM", ISMIR 2014.
No licence is known, so do not assume a right to pass the files on.
"""


def install_database(source: str, folder: Path, *, corrections: Path | None = None) -> list[Piece]:
    """Install the pieces in `source` (a URL, a ZIP file or a folder), and return them.

    Pieces that are in `folder` already stay. If a file is damaged, nothing is written.
    """
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: this is a file. Give a folder to install into.")
    refuse_overwriting([folder, folder / INDEX], [source, corrections])
    corrected = read_corrections(corrections) if corrections else {}
    files = read_source(source, skipped_folder=folder)
    by_piece = _by_piece(files, source)
    for piece in sorted(corrected.keys() - by_piece.keys() - {Piece(p.number) for p in by_piece}):
        warn(f"{corrections}: {source} has no piece {piece}, so its row is not used.")

    listed = _listed_details(files)
    index = read_index(folder / INDEX) if (folder / INDEX).exists() else {}
    contents = {"CREDIT.txt": CREDIT.encode()}
    for piece, piece_files in by_piece.items():
        details = look_up(corrected, piece) | look_up(listed, piece) | look_up(index, piece)
        index[piece], piece_contents = _prepare(piece, piece_files, details)
        contents |= piece_contents
    contents[INDEX] = _index_csv(index, folder, contents).encode()
    update_folder(folder, contents)
    return sorted(by_piece)


def _by_piece(files: Iterable[SourceFile], source: str) -> dict[Piece, dict[str, SourceFile]]:
    by_piece: dict[Piece, dict[str, SourceFile]] = {}
    for file in files:
        if identity := identify(file.name):
            piece, named_kind = identity
            kind = _true_kind(file, named_kind)
            first = by_piece.setdefault(piece, {}).setdefault(kind, file)
            if first.data != file.data:
                raise InputError(
                    f"{file.place}: {first.place} is another {kind} file for piece {piece}. "
                    "Remove one of the two."
                )
    if not by_piece:
        raise InputError(
            f"{source}: there is no file named like MSC-01.xml or TS-01.xml. "
            "Give a ZIP file or a folder that holds the GTTM database."
        )
    return by_piece


def _listed_details(files: Iterable[SourceFile]) -> dict[Piece, Details]:
    listed: dict[Piece, Details] = {}
    for file in files:
        if file.name.lower() == SONG_LIST:
            listed |= parse_song_list(decode_text(file.data, file.place, "titles"), file.place)
        elif file.name.lower() == INDEX:
            listed |= parse_index(file.data, file.place)
    return listed


def _prepare(
    piece: Piece, files: Mapping[str, SourceFile], details: Details
) -> tuple[Details, dict[str, bytes]]:
    """Return a piece's final details and its files. Only the score is changed."""
    contents = {piece.file(kind): file.data for kind, file in files.items()}
    if "MSC" in files:
        score = _parse(files["MSC"])
        details |= own_details(score)
        contents[piece.file("MSC")] = with_details(score, details)
    return details, contents


def _parse(file: SourceFile) -> Element:
    return parse_xml(file.data, file.place, "a score or an analysis")


def _true_kind(file: SourceFile, named_kind: str) -> str:
    """Go by the content, because the mirror has two files under each other's names."""
    root = _parse(file)
    kind = next((kind for kind, tag in ROOT_ELEMENTS.items() if tag == root.tag), None)
    if kind is None:
        raise InputError(
            f"{file.place}:{root.sourceline}: the file holds <{root.tag}> instead of "
            f"<{ROOT_ELEMENTS[named_kind]}>. Replace it or remove it."
        )
    if kind != named_kind:
        warn(f"{file.place}: the content is {kind}, not {named_kind}, and is installed as such.")
    return kind


def _index_csv(index: Mapping[Piece, Details], folder: Path, new: Mapping[str, bytes]) -> str:
    rows = []
    for piece, details in sorted(index.items()):
        names = {kind: piece.file(kind) for kind in ROOT_ELEMENTS}
        kinds = [kind for kind, name in names.items() if name in new or (folder / name).exists()]
        if kinds:
            rows.append((str(piece), details.title, details.composer, " ".join(kinds)))
        if kinds and "MSC" not in kinds:
            warn(f"{folder / names['MSC']}: this score is missing. Install it to use the piece.")
    return format_csv(INDEX_COLUMNS, rows)
