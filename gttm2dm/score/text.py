"""Making the words on a page comparable."""

import unicodedata
from functools import lru_cache

_LONGEST_DIRECTION = 200


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Return the start of `text` in lower case, without accents and with single spaces.

    >>> plain("  Più  MÄSSIG ")
    'piu massig'
    """
    letters = unicodedata.normalize("NFKD", text[:_LONGEST_DIRECTION].casefold())
    return " ".join("".join(c for c in letters if not "\u0300" <= c <= "\u036f").split())
