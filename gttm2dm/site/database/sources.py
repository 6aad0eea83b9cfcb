"""Getting the database's files from a URL, a ZIP file or a folder, within limits."""

import io
import os
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from http.client import HTTPException
from importlib.metadata import version
from pathlib import Path
from urllib.request import Request, urlopen

from gttm2dm.common.errors import InputError
from gttm2dm.common.limits import MAX_ARCHIVE_ENTRIES, MAX_FILE_BYTES
from gttm2dm.common.reading import read_bytes
from gttm2dm.site.database.layout import INDEX, SONG_LIST, identify

_SILENCE_SECONDS = 30
_ENTRY_SIGNATURE = b"PK\x01\x02"
# Python unpacks other methods without a bound on memory.
_BOUNDED_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


@dataclass(frozen=True, slots=True)
class SourceFile:
    """A file's bare name, its place for messages, and its content."""

    name: str
    place: str
    data: bytes


def is_url(source: str) -> bool:
    """Tell a URL from a path, which may begin with a drive letter."""
    return re.match(r"[a-z][a-z0-9+.-]+://", source, re.IGNORECASE) is not None


def read_source(source: str, *, skipped_folder: Path) -> list[SourceFile]:
    """Return the scores, analyses and lists of titles in `source`, at whatever depth they lie."""
    if is_url(source):
        return _unzip(_download(source), source)
    if Path(source).is_dir():
        paths = list(_walk(Path(source), skipped_folder.resolve()))
        _check_size(sum(path.stat().st_size for path in paths), source)
        return [SourceFile(p.name, str(p), read_bytes(p, "a part of the database")) for p in paths]
    return _unzip(read_bytes(source, "the GTTM database"), source)


def _is_wanted(name: str) -> bool:
    return identify(name) is not None or name.lower() in (INDEX, SONG_LIST)


def _check_size(size_bytes: int, source: str) -> None:
    if size_bytes > MAX_FILE_BYTES:
        raise InputError(
            f"{source}: this holds more than the limit of {MAX_FILE_BYTES // 1_000_000} MB, and "
            "the GTTM database has under 30. Check that it is the right source."
        )


def _walk(folder: Path, skipped_folder: Path) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(
            name for name in folders if Path(parent, name).resolve() != skipped_folder
        )
        yield from (Path(parent, name) for name in sorted(filter(_is_wanted, names)))


def _download(url: str) -> bytes:
    if not url.lower().startswith(("http://", "https://")):
        raise InputError(f"{url}: only http and https are fetched. Give a local file by its path.")
    try:
        request = Request(url, headers={"User-Agent": f"gttm2dm/{version('gttm2dm')}"})
        with urlopen(request, timeout=_SILENCE_SECONDS) as response:
            promised = int(response.headers.get("Content-Length", 0))
            _check_size(promised, url)
            data: bytes = response.read(MAX_FILE_BYTES + 1)
        _check_size(len(data), url)
        if len(data) < promised:
            raise HTTPException(f"it broke off after {len(data)} of {promised} bytes")
    except InputError:
        raise
    except (OSError, HTTPException, ValueError) as error:
        raise InputError(
            f"{url}: the download failed ({getattr(error, 'reason', error)}). Check the address "
            "and the connection, or save the ZIP file with a browser and give its path."
        ) from None
    return data


def _unzip(data: bytes, source: str) -> list[SourceFile]:
    if data.count(_ENTRY_SIGNATURE) > MAX_ARCHIVE_ENTRIES:  # Merely listing them takes memory.
        raise InputError(
            f"{source}: the ZIP file has more than the limit of {MAX_ARCHIVE_ENTRIES} entries. "
            "Check that it is the right source."
        )
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = [entry for entry in archive.infolist() if _is_wanted(_bare_name(entry))]
            _check_size(sum(entry.file_size for entry in entries), source)
            return [_unpack(archive, entry, source) for entry in entries]
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError) as error:
        raise InputError(
            f"{source}: this is not a ZIP file, or it is damaged ({error}). "
            "Give the database as a whole ZIP file or as a folder."
        ) from None


def _bare_name(entry: zipfile.ZipInfo) -> str:
    return re.split(r"[/\\]", entry.filename)[-1]


def _unpack(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, source: str) -> SourceFile:
    place = f"{source}/{entry.filename}"
    is_encrypted = entry.flag_bits & 1
    if is_encrypted or entry.compress_type not in _BOUNDED_METHODS:
        raise InputError(
            f"{place}: the file is encrypted or packed in an unusual way. "
            "Unpack the ZIP file yourself and give the folder."
        )
    with archive.open(entry) as file:
        # Asking for the stated size bounds the memory even if the statement is false.
        return SourceFile(_bare_name(entry), place, file.read(entry.file_size + 1))
