"""Names that users typed, made fit for a terminal or an XML file."""

import re
import unicodedata

_CONTROLS_AND_SPACES = re.compile("[\x00-\x20\x7f-\x9f\ud800-\udfff\ufffe\uffff]+")
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_STRAY_SURROGATES = re.compile("[\ud800-\udc7f\udd00-\udfff]")  # These stand for no byte.


def plain_text(text: str) -> str:
    r"""Return `text` on one line, without control characters, and with its accents composed.

    >>> plain_text(" Fu\u0308r\r\nElise")
    'Für Elise'
    """
    return unicodedata.normalize("NFC", _CONTROLS_AND_SPACES.sub(" ", text).strip())


def printable(text: str) -> str:
    r"""Return `text` with escapes for control characters, which a terminal would obey.

    The bytes of a file's name that the locale could not decode are read as UTF-8 if they are that.

    >>> print(printable("\x1b[2JF\udcc3\udcbcr caf\udce9"))
    \x1b[2JFür caf\xe9
    """
    if text.isprintable():
        return text
    text = _STRAY_SURROGATES.sub("\ufffd", text)
    decoded = text.encode(errors="surrogateescape").decode(errors="backslashreplace")
    return _CONTROLS.sub(lambda found: f"\\x{ord(found[0]):02x}", decoded)
