"""Telling the format of a score from its content, and unpacking it."""

import io
import re
import zipfile
import zlib
from collections import Counter
from pathlib import Path
from typing import Literal, TypeAlias

from gttm2dm.common.errors import InputError
from gttm2dm.common.file_kinds import MIDI_START, ZIP_START, seeming, xml_root
from gttm2dm.common.limits import (
    MAX_ARCHIVE_ENTRIES,
    MAX_FILE_BYTES,
    MAX_TEXT_BYTES,
    check_bytes,
    check_grid,
    check_limit,
)
from gttm2dm.common.reading import PathLike, decode_text, marked_encoding
from gttm2dm.common.safe_xml import Element, check_xml_size, count_text, parse_xml
from gttm2dm.score.size import check_size

Format: TypeAlias = Literal["musicxml", "mxl", "kern", "mei", "abc", "midi"]

KIND = "a score"
_ACCEPTED = "Give a score as MusicXML, .mxl, kern, MEI, ABC or MIDI."
_HEAD_BYTES = 200_000
_CONTAINER = "META-INF/container.xml"
_XML_FORMATS: dict[str, Format] = {
    "score-partwise": "musicxml", "score-timewise": "musicxml", "mei": "mei", "meicorpus": "mei",
}  # fmt: skip
_DIVISIONS = re.compile(rb"<divisions>\s*([0-9]{1,30})")
_DURATION = re.compile(rb"<duration>([0-9]{1,9})<")
_CHORD_DURATION = re.compile(rb"<chord\b.{0,2000}?<duration>\s*([0-9]{1,9})", re.DOTALL)
_BACKUP = re.compile(rb"<backup\b.{0,2000}?<duration>\s*([0-9]{1,9})", re.DOTALL)
_SLOW_TO_READ_BYTES = 2_000_000


def score_format(path: PathLike) -> Format | None:
    """Return the format of a file from its first bytes, or `None` if it is not a score."""
    try:
        if not Path(path).is_file():
            return None
        with Path(path).open("rb") as file:
            found = _sniff(file.read(_HEAD_BYTES))
        if found == "mxl":
            with zipfile.ZipFile(path) as archive:
                return found if _score_entries(archive) else None
    except (OSError, *_ZIP_ERRORS):
        return None
    return found


def score_as_text(data: bytes, source: str) -> str:
    """Return the text of a kern or ABC file."""
    check_bytes(source, len(data), MAX_TEXT_BYTES, "kern and ABC")
    return decode_text(data, source, KIND)


def parse_score_xml(data: bytes, source: str) -> Element:
    """Return the root of a score, after a count of its size, which costs little memory."""
    check_xml_size(data, source)
    check_size(source, notes=count_text(data, "<note>") + count_text(data, "<note "))
    parts = max(count_text(data, "<score-part "), 1)
    check_size(source, bars=count_text(data, "<measure ") // parts)
    divisions = {int(found[1]) for found in _DIVISIONS.finditer(data)} - {0}
    check_grid(source, divisions)
    if divisions and len(data) > _SLOW_TO_READ_BYTES:
        check_size(source, quarters=_first_part_steps(data) // max(divisions))
    return parse_xml(data, source, KIND)


def _first_part_steps(data: bytes) -> int:
    """Return at most the length of the first part, in its divisions."""
    end = data.find(b"</part>")

    def total(pattern: re.Pattern[bytes]) -> int:
        found = Counter(pattern.findall(data, 0, end))
        return sum(int(steps) * count for steps, count in found.items())

    return total(_DURATION) - total(_CHORD_DURATION) - 2 * total(_BACKUP)


def unpack(data: bytes, source: str) -> tuple[Format, bytes]:
    """Return the format and the content of a score, which for ``.mxl`` are those inside."""
    found = _sniff(data[:_HEAD_BYTES])
    if found == "mxl":
        data = _unzip(data, source)
        found = _sniff(data[:_HEAD_BYTES])
    if found is None or found == "mxl":
        raise InputError(f"{source}: {_describe(data[:_HEAD_BYTES])}. {_ACCEPTED}")
    return found, data


def _sniff(head: bytes) -> Format | None:
    if head.startswith(ZIP_START):
        return "mxl"
    if MIDI_START.match(head):
        return "midi"
    text = _as_text(head)
    if root := xml_root(text):
        return _XML_FORMATS.get(root)
    if re.search(r"(^|[\t ,;])\*\*kern\b", text, re.MULTILINE | re.IGNORECASE):
        return "kern" if re.search(r"^\s*\*\*\w", text, re.MULTILINE) else None
    if all(re.search(rf"(?im)^[ \t]*{field}:", text) for field in ("K", "[XTML]")):
        return "abc"
    return None


def _as_text(head: bytes) -> str:
    text = head.decode(marked_encoding(head) or "utf-8", errors="replace")
    return text.lstrip("\ufeff").replace("\r", "\n")


def _describe(head: bytes) -> str:
    """Say what a file that is not a score seems to be."""
    text = _as_text(head)
    if not text.strip():
        return "the file is empty"
    return "this is not a score" + (seeming(head) or ("" if "\0" in text else seeming(text)))


_ZIP_ERRORS = (
    zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError,
    OverflowError,
)  # fmt: skip


def _unzip(data: bytes, source: str) -> bytes:
    check_limit(source, data.count(b"PK\x01\x02"), MAX_ARCHIVE_ENTRIES, "entries", _ACCEPTED)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = _score_entries(archive)
            if len(entries) > 1 and _CONTAINER in archive.namelist():
                container = _as_text(_read_entry(archive, _CONTAINER, source)[:_HEAD_BYTES])
                entries = [name for name in entries if name in container][:1] or entries
            if len(entries) == 1:
                return _read_entry(archive, entries[0], source)
    except InputError:
        raise
    except (OSError, *_ZIP_ERRORS) as error:
        raise InputError(
            f"{source}: the archive is damaged or cut short ({error}). Export the score again."
        ) from None
    raise InputError(
        f"{source}: this archive holds {len(entries) or 'no'} MusicXML files. "
        "Give one score, exported as MusicXML or .mxl."
    )


def _score_entries(archive: zipfile.ZipFile) -> list[str]:
    names = archive.namelist()
    if "[Content_Types].xml" in names or any(name.endswith(".mscx") for name in names):
        return []
    return [
        name
        for name in names
        if name.lower().endswith((".xml", ".musicxml"))
        and not name.upper().startswith(("META-INF/", "__MACOSX/"))
    ]


def _read_entry(archive: zipfile.ZipFile, name: str, source: str) -> bytes:
    entry = archive.getinfo(name)
    check_bytes(source, entry.file_size, MAX_FILE_BYTES, "a score, once unpacked")
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise NotImplementedError("an .mxl must be compressed with deflate")
    with archive.open(entry) as file:
        return file.read(entry.file_size + 1)  # A bounded read, in case the size is a lie.
