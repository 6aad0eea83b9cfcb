"""Names that users typed, made fit for a terminal or an XML file."""

import re
import unicodedata

_CONTROLS_AND_SPACES = re.compile("[\x00-\x20\x7f-\x9f\ud800-\udfff\ufffe\uffff]+")


def plain_text(text: str) -> str:
    r"""Return `text` on one line, without control characters, and with its accents composed.

    >>> plain_text(" Fu\u0308r\r\nElise")
    'Für Elise'
    """
    return unicodedata.normalize("NFC", _CONTROLS_AND_SPACES.sub(" ", text).strip())
