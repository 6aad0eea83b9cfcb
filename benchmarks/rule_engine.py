"""The rule engine beside Director Musices (DM), on the first movement of Mozart's K. 545."""

import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

from harness import SHARED, Case, program

import gttm2dm
from gttm2dm.dm.mus_reader import read_mus
from gttm2dm.dm.mus_writer import format_mus

SCORE = SHARED / "director-musices/scores/Mozart-k545-1.mus"
DM_SECONDS = 2.5
"""What DM took to apply the paper's palette to this score and write MIDI."""

_scratch = tempfile.TemporaryDirectory()


def cases() -> list[Case]:
    if not SCORE.exists():
        return []
    tracks = read_mus(SCORE)
    tenfold, output = Path(_scratch.name, "tenfold.mus"), Path(_scratch.name, "out.mid")
    tenfold.write_text(format_mus(replace(each, segments=each.segments * 10) for each in tracks))
    size = f"{sum(len(track.segments) for track in tracks)} segments"
    scores = gttm2dm.read_score(SCORE), gttm2dm.read_score(tenfold)
    warm, warm_tenfold = (partial(_play, score) for score in scores)
    read, read_tenfold = (partial(_play, path) for path in (SCORE, tenfold))
    whole, whole_tenfold = (
        program("gttm2dm", "render", score, "--palette", "paper", "-o", output)
        for score in (SCORE, tenfold)
    )
    return [
        Case("rules and MIDI, warm", size, warm, "DM", DM_SECONDS, warm_tenfold),
        Case("the same with reading", size, read, "DM", DM_SECONDS, read_tenfold),
        Case("render .mus, whole command", size, whole, "DM", DM_SECONDS, whole_tenfold),
    ]


def _play(score: gttm2dm.Score | Path) -> bytes:
    return gttm2dm.render(score, palette="paper").midi_bytes()
