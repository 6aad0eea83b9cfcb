"""Reading a score, beside music21's parse of the same file."""

import copy
from functools import partial

from harness import SHARED, Case
from lxml import etree
from music21 import converter

from gttm2dm.score.reader import parse_score

SCORE = SHARED / "pianists/mazurka-56-3/score.musicxml"


def cases() -> list[Case]:
    data = SCORE.read_bytes()
    return [
        Case(
            "read MusicXML",
            f"{len(parse_score(data, SCORE.name).notes):,} notes",
            partial(parse_score, data, SCORE.name),
            "music21",
            partial(converter.parse, SCORE, forceSource=True),
            partial(parse_score, _tenfold(data), SCORE.name),
        )
    ]


def _tenfold(data: bytes) -> bytes:
    root = etree.fromstring(data)
    for part in root.iterfind("part"):
        part.extend([copy.deepcopy(measure) for measure in 9 * list(part)])
    return etree.tostring(root)
