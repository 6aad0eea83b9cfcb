"""Whole commands: render beside music21's plain MIDI export, and the time to start."""

import copy
import tempfile
from pathlib import Path

from harness import SHARED, Case, program
from lxml import etree

PIECES = ("mozart-sonata-12-1", "beethoven-sonata-18-1", "mazurka-56-3")
MUSIC21 = (
    "import sys, music21;"
    "music21.converter.parse(sys.argv[1], forceSource=True).write('midi', sys.argv[2])"
)

_scratch = tempfile.TemporaryDirectory()


def ten_times(score: Path) -> Path:
    """Return a score in which each part's bars stand ten times over."""
    document = etree.parse(score)
    for part in document.iterfind("part"):
        part.extend([copy.deepcopy(bar) for _ in range(9) for bar in part.iterfind("measure")])
        for number, bar in enumerate(part.iterfind("measure"), 1):
            bar.set("number", str(number))
    longer = Path(_scratch.name, f"{score.parent.name}.musicxml")
    document.write(longer)
    return longer


def cases() -> list[Case]:
    from gttm2dm import read_score

    midi = Path(_scratch.name, "out.mid")
    scores = [SHARED / "pianists" / piece / "score.musicxml" for piece in PIECES]
    return [
        Case(
            "`gttm2dm --help`",
            "",
            program("gttm2dm", "--help"),
            "Python importing click",
            program("python", "-c", "import click"),
        ),
        *(
            Case(
                f"`render`, {score.parent.name}",
                f"{len(read_score(score).notes):,} notes",
                program("gttm2dm", "render", score, "-o", midi),
                "music21: parse, plain MIDI",
                program("python", "-c", MUSIC21, score, midi),
                program("gttm2dm", "render", ten_times(score), "-o", midi),
            )
            for score in scores
        ),
    ]
