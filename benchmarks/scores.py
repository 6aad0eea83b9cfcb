"""Reading a score, beside music21's parse of the same file."""

from functools import partial

from harness import SHARED, Case
from music21 import converter
from render import ten_times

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
            partial(parse_score, ten_times(SCORE).read_bytes(), SCORE.name),
        )
    ]
