"""Reading files as people save them: any usual encoding, any line ending, within a size limit."""

import codecs
import os
import re
from pathlib import Path
from typing import TypeAlias

from gttm2dm.common.errors import InputError, warn
from gttm2dm.common.file_kinds import seeming
from gttm2dm.common.limits import MAX_FILE_BYTES, MAX_TEXT_BYTES, check_bytes

PathLike: TypeAlias = str | os.PathLike[str]

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)
}
# Western text has its accented letters one or two at a time, and never the unassigned bytes.
_NOT_WESTERN = re.compile("[\udc80-\udcff]{3}|[\udc81\udc8d\udc8f\udc90\udc9d]")


def read_bytes(path: PathLike, kind: str, *, limit: int = MAX_FILE_BYTES) -> bytes:
    """Return a file's content. `kind` says what it should be, such as ``"a score"``."""
    try:
        if Path(path).is_dir():
            raise InputError(f"{path}: this is a folder. Give the file that holds {kind}.")
        check_bytes(path, Path(path).stat().st_size, limit, kind)
        with Path(path).open("rb") as file:
            # A pipe has no size until it is read.
            data = file.read() if Path(path).is_file() else file.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file. Give the path of {kind}.") from None
    except OSError as error:
        raise InputError(
            f"{path}: cannot be read ({error.strerror}). Check the path and its permissions."
        ) from None
    check_bytes(path, len(data), limit, kind)
    if not data or data.isspace():
        raise InputError(f"{path}: the file is empty. Give a file that holds {kind}.")
    return data


def marked_encoding(data: bytes) -> str | None:
    """Return the encoding that a byte-order mark, or UTF-16's pattern of zeros, gives away."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    even_zeros, odd_zeros = head[0::2].count(0), head[1::2].count(0)
    if max(even_zeros, odd_zeros) > len(head) / 4 and min(even_zeros, odd_zeros) < len(head) / 40:
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    return None


def decode_text(data: bytes, source: PathLike, kind: str) -> str:
    """Return `data` as text with LF line ends. What is not Unicode is read as Windows-1252."""
    encoding = marked_encoding(data)
    if b"\0" in data and (not encoding or seeming(data)):
        raise _not_text(data, source, kind)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(
                f"{source}: byte {error.start} is not valid {error.encoding.upper()}, so the file "
                "is damaged or cut short. Save it again as UTF-8."
            ) from None
        text = _decode_legacy(data, source)
    if "\0" in text:
        raise _not_text(data, source, kind)
    # Joined files keep their byte-order marks, and old DOS editors end a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a")
    for line_end in ("\r\n", "\r", "\u2028", "\u2029"):
        text = text.replace(line_end, "\n")
    return text


def _not_text(data: bytes, source: PathLike, kind: str) -> InputError:
    return InputError(
        f"{source}: this is not a text file{seeming(data)}. Give a file that holds {kind}."
    )


def _decode_legacy(data: bytes, source: PathLike) -> str:
    """Read as Windows-1252 the bytes that are not UTF-8, and warn where that looks wrong."""
    escaped = data.decode(errors="surrogateescape")
    if found := _NOT_WESTERN.search(escaped):
        line = escaped.count("\n", 0, found.start()) + 1
        warn(
            f"{source}:{line}: the file does not say which encoding it has. It is read as "
            "Windows-1252; if names come out garbled, save it as UTF-8."
        )
    return escaped.translate(_WINDOWS_1252)


def read_text(path: PathLike, kind: str) -> str:
    """Return a text file's content, with LF line ends."""
    return decode_text(read_bytes(path, kind, limit=MAX_TEXT_BYTES), path, kind)
