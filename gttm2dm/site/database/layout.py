"""The database's files: ``<piece>/<KIND>-<piece>.xml``, where a piece is ``01`` or ``268_2``."""

import re
from dataclasses import dataclass
from typing import Self

ROOT_ELEMENTS = {
    "MSC": "score-partwise",
    "TS": "tstree",
    "PR": "prtree",
    "GPR": "GPR",
    "MPR": "MPR",
    "HM": "region",
}
"""Each kind of file, in the index's order, with the root of its XML."""

INDEX = "index.csv"
SONG_LIST = "song-list.ts"
"""Where the mirror keeps titles and composers."""

_PIECE = re.compile(r"(\d{1,6})(?:_(\d)|[.,]0+)?", re.ASCII)  # Some programs write 49.0.
_FILE_NAME = re.compile(rf"({'|'.join(ROOT_ELEMENTS)})-(.+)\.xml", re.IGNORECASE | re.ASCII)


@dataclass(frozen=True, slots=True, order=True)
class Piece:
    """A piece's number and, if it was analysed twice, which analysis this is."""

    number: int
    analysis: int = 0

    @classmethod
    def parse(cls, text: str) -> Self | None:
        match = _PIECE.fullmatch(text)
        return cls(int(match[1]), int(match[2] or 0)) if match else None

    def __str__(self) -> str:
        return f"{self.number:02}" + (f"_{self.analysis}" if self.analysis else "")

    def file(self, kind: str) -> str:
        """Return where a file is installed. Nothing of a source's own paths goes into this."""
        return f"{self}/{kind}-{self}.xml"


def identify(file_name: str) -> tuple[Piece, str] | None:
    """Return the piece and the kind of a database file, or `None` for any other file.

    >>> identify("msc-7.xml")
    (Piece(number=7, analysis=0), 'MSC')
    """
    match = _FILE_NAME.fullmatch(file_name)
    piece = Piece.parse(match[2]) if match else None
    return (piece, match[1].upper()) if match and piece else None
