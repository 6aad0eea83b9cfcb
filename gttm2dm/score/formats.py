"""Telling the format of a score from its content, and unpacking it."""

import io
import re
import zipfile
import zlib
from pathlib import Path
from typing import Literal, TypeAlias

from gttm2dm.common.errors import InputError
from gttm2dm.common.limits import MAX_FILE_BYTES, MAX_NOTES, MAX_TEXT_BYTES
from gttm2dm.common.reading import PathLike, decode_text, marked_encoding
from gttm2dm.common.safe_xml import Element, parse_xml
from gttm2dm.score.size import check_size

Format: TypeAlias = Literal["musicxml", "mxl", "kern", "mei", "abc", "midi"]

KIND = "a score"
_ACCEPTED = "Give a score as MusicXML, .mxl, kern, MEI, ABC or MIDI."
_HEAD_BYTES = 200_000
_MOST_TAGS = 24 * MAX_NOTES
_CONTAINER = "META-INF/container.xml"

_XML_ROOT = re.compile(
    r"(?:\s+|<\?.*?\?>|<!--.*?-->|<![^>]*>|\]>)*+<(?:[\w.-]+:)?([\w.-]+)", re.DOTALL
)
_XML_FORMATS: dict[str, Format] = {
    "score-partwise": "musicxml", "score-timewise": "musicxml", "mei": "mei", "meicorpus": "mei",
}  # fmt: skip
_OTHER_XML = {
    "tstree": "a time-span tree, which goes after --tree",
    "prtree": "a prolongational tree, which goes after --tree",
    "gpr": "a GTTM grouping analysis",
    "mpr": "a GTTM metrical analysis",
    "musescore": "a MuseScore file, which MuseScore can export as MusicXML",
    "opus": "a MusicXML opus, which only lists other files",
    "html": "a web page",
    "svg": "a picture",
}
_OTHER_BINARY = (
    (rb"%PDF", "a PDF, which holds only a picture of the notes"),
    (rb"RIFF....WAVE|fLaC|OggS|ID3|\xff[\xfb\xf3\xf2]|FORM....AIF|....ftyp", "audio"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8", "a picture"),
    (rb"ENIGMA|\x0fSIBELIUS", "a notation program's own file, which it can export as MusicXML"),
    (rb"\x1f\x8b", "compressed with gzip, and has to be unpacked first"),
)
_OTHER_TEXT = (
    (r"\b(all-rules|in-package)\b", "a palette, which goes after --palette"),
    (r"^\s*mono-track\b", "a Director Musices score, which gttm2dm.read_score reads"),
    (r"^\*\*\w", "Humdrum without a **kern spine"),
    (r"^X:", "ABC without a K: line"),
    (r"\\(version|relative)\b", "LilyPond source"),
    (r"\A[^\n]*[,;\t][^\n]*\n[^\n]*[,;\t]", "a table"),
)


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
    if len(data) > MAX_TEXT_BYTES:
        raise InputError(
            f"{source}: the file is over the limit of {MAX_TEXT_BYTES // 1_000_000} MB for kern "
            "and ABC. Split it into smaller files."
        )
    return decode_text(data, source, KIND)


def parse_score_xml(data: bytes, source: str) -> Element:
    """Return the root of a score, after counting its tags, which costs no memory."""
    encoding = marked_encoding(data) or "utf-8"
    width = 4 if "32" in encoding else 2 if "16" in encoding else 1

    def count(text: str) -> int:
        return data.count(bytes(width - 1).join(bytes([letter]) for letter in text.encode()))

    if count("<") > _MOST_TAGS:
        raise InputError(
            f"{source}: the score is over the limit of {_MOST_TAGS:,} XML tags. "
            "Split it into movements."
        )
    check_size(source, notes=count("<note>") + count("<note "))
    check_size(source, bars=count("<measure ") // max(count("<score-part "), 1))
    return parse_xml(data, source, KIND)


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
    if head.startswith(b"PK\x03\x04"):
        return "mxl"
    if re.match(rb"MThd|RIFF....RMID", head, re.DOTALL):
        return "midi"
    text = _as_text(head)
    if root := _XML_ROOT.match(text):
        return _XML_FORMATS.get(root[1].lower())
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
    guesses = [what for start, what in _OTHER_BINARY if re.match(start, head, re.DOTALL)]
    if root := _XML_ROOT.match(text):
        guesses.append(_OTHER_XML.get(root[1].lower(), f"XML whose root is <{root[1][:40]}>"))
    elif text.lstrip().startswith("<"):
        guesses.append("XML that is damaged or cut short")
    elif "\0" not in text:
        lines = re.sub(r"\n+", "\n", text[:5000])
        guesses += [what for sign, what in _OTHER_TEXT if re.search(sign, lines, re.M | re.I)]
    return f"this is not a score; it seems to be {guesses[0]}" if guesses else "this is not a score"


_ZIP_ERRORS = (
    zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError,
    OverflowError,
)  # fmt: skip


def _unzip(data: bytes, source: str) -> bytes:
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
    if entry.file_size > MAX_FILE_BYTES:
        raise InputError(
            f"{source}: unpacked, it is over the limit of {MAX_FILE_BYTES // 1_000_000} MB. "
            "Split the score into movements."
        )
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise NotImplementedError("an .mxl must be compressed with deflate")
    with archive.open(entry) as file:
        return file.read(entry.file_size + 1)  # A bounded read, in case the size is a lie.
