"""Parsing XML from anywhere: no entities, no network, and errors that give the line."""

import re
from typing import TypeAlias

from lxml import etree

from gttm2dm.common.errors import InputError
from gttm2dm.common.limits import MAX_XML_DEPTH
from gttm2dm.common.reading import PathLike, decode_text, marked_encoding, read_bytes

Element: TypeAlias = etree._Element

_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)["']""")
_ENTITY_DECLARATION = b"<!ENTITY"


def read_xml(path: PathLike, kind: str) -> Element:
    """Return the root element of an XML file. `kind` says what it should be."""
    return parse_xml(read_bytes(path, kind), path, kind)


def parse_xml(data: bytes, source: PathLike, kind: str) -> Element:
    """Return the root element of XML data, without comments or processing instructions."""
    data = _as_utf8(data, source, kind).lstrip()
    if not data.startswith(b"<"):
        raise InputError(f"{source}:1: this is not XML. Give a file that holds {kind}.")
    if (position := data.find(_ENTITY_DECLARATION)) >= 0:
        line = data.count(b"\n", 0, position) + 1
        raise InputError(
            f"{source}:{line}: the file declares XML entities, which are never loaded. "
            "Write their text in their place and remove the declarations."
        )
    parser = etree.XMLParser(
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
                f"{MAX_XML_DEPTH}. Split the piece into shorter ones."
            ) from None
        raise InputError(
            f"{source}:{error.lineno}: the XML is damaged or cut short ({error.msg}). "
            "Mend that line, or export the file again."
        ) from None


def _as_utf8(data: bytes, source: PathLike, kind: str) -> bytes:
    """Recode to UTF-8. Editors change the encoding and leave the declaration, so bytes win."""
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
