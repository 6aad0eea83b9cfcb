"""Parsing XML from anywhere: no entities, no network, and errors that give the line."""

import re
from typing import Any, TypeAlias

from lxml import etree

from gttm2dm.common.errors import InputError
from gttm2dm.common.file_kinds import seeming
from gttm2dm.common.limits import MAX_XML_ATTRIBUTES, MAX_XML_DEPTH, MAX_XML_TAGS, check_limit
from gttm2dm.common.reading import PathLike, decode_text, marked_encoding, read_bytes

Element: TypeAlias = etree._Element

_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)["']""")
_ENTITY_DECLARATION = b"<!ENTITY"
_LARGE_BYTES = 10_000_000


def read_xml(path: PathLike, kind: str) -> Element:
    """Return the root element of an XML file. `kind` says what it should be."""
    return parse_xml(read_bytes(path, kind), path, kind)


def parse_xml(data: bytes, source: PathLike, kind: str) -> Element:
    """Return the root element of XML data, without comments or processing instructions."""
    check_xml_size(data, source)
    data = _as_utf8(data, source, kind).lstrip()
    if not data.startswith(b"<"):
        found = seeming(data[:10_000].decode(errors="replace"))
        raise InputError(f"{source}:1: this is not XML{found}. Give a file that holds {kind}.")
    if (position := data.find(_ENTITY_DECLARATION)) >= 0:
        line = data.count(b"\n", 0, position) + 1
        raise InputError(
            f"{source}:{line}: the file declares XML entities, which are never loaded. "
            "Write their text in their place and remove the declarations."
        )
    if len(data) > _LARGE_BYTES:  # A tree takes up to 30 times the file's size, so check first.
        _parsed(data, source, _NoTree())
    return _parsed(data, source)


def check_xml_size(data: bytes, source: PathLike) -> None:
    """Raise `InputError` if there are too many tags or attributes. No other count is as quick."""
    remedy = "Split the piece into movements."
    check_limit(source, count_text(data, "<"), MAX_XML_TAGS, "XML tags", remedy)
    check_limit(source, count_text(data, "="), MAX_XML_ATTRIBUTES, "XML attributes", remedy)


def count_text(data: bytes, text: str) -> int:
    """Return how often ASCII `text` stands in a file of any encoding, at no cost in memory."""
    encoding = marked_encoding(data) or "utf-8"
    width = 4 if "32" in encoding else 2 if "16" in encoding else 1
    return data.count(bytes(width - 1).join(bytes([letter]) for letter in text.encode()))


class _NoTree:
    """A parser target that keeps nothing."""

    def close(self) -> None:
        pass


def _parsed(data: bytes, source: PathLike, target: Any = None) -> Element:
    parser = etree.XMLParser(
        target=target,
        encoding="utf-8",
        resolve_entities=False,
        no_network=True,
        load_dtd=False,
        huge_tree=True,  # Lifts the depth limit from 256, which a long tree exceeds.
        remove_comments=True,
        remove_pis=True,
        collect_ids=True,
    )
    try:
        return etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        if "depth" in error.msg.lower():
            raise InputError(
                f"{source}:{error.lineno}: elements are nested beyond the limit of "
                f"{MAX_XML_DEPTH:,}. Split the piece into shorter ones."
            ) from None
        raise InputError(
            f"{source}:{error.lineno}: the XML is damaged or cut short ({error.msg}). "
            "Mend that line, or export the file again."
        ) from None


def _as_utf8(data: bytes, source: PathLike, kind: str) -> bytes:
    """Recode to UTF-8. Editors change the encoding and leave the declaration, so bytes win."""
    if data.isascii() and b"\0" not in data and data.count(b"\r") == data.count(b"\r\n"):
        return data.rstrip(b"\x1a")  # Recoding would cost three copies.
    if marked_encoding(data) is None and not _is_utf8(data):
        declared = _DECLARED_ENCODING.match(data)
        encoding = declared[1].decode() if declared else "utf-8"
        if not encoding.lower().startswith("utf"):
            try:
                data = data.decode(encoding).encode()
            except (LookupError, UnicodeError):
                raise InputError(
                    f"{source}:1: the file cannot be read as {encoding}, which it declares. "
                    "Save it as UTF-8."
                ) from None
    return decode_text(data, source, kind).encode()


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True
