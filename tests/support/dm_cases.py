"""The results of the real Director Musices, and how far ours lie from them."""

import csv
import warnings
from functools import cache

from gttm2dm.dm.mus_reader import read_mus
from gttm2dm.rendering.engine.playing import play
from gttm2dm.rendering.palettes import read_palette
from support.shared import SHARED

DM = SHARED / "director-musices"
TOLERANCES = {"ndr": 0.1, "dr": 0.1, "dro": 0.01, "sl": 0.001, "onset_ms": 0.5, "velocity": 0}


def rows(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def cases():
    return rows(DM / "cases.csv") if DM.is_dir() else []


@cache
def stock_score(path):
    with warnings.catch_warnings(action="ignore"):
        return read_mus(DM / path)


def play_case(score, palette):
    with warnings.catch_warnings(action="ignore"):
        return play(stock_score(score), read_palette(DM / palette))


def largest_differences(played, expected_path):
    """Return the largest difference in each column. Rows, pitches and rests must be the same."""
    ours = [(t, i, track) for t, track in enumerate(played) for i in range(len(track.dr))]
    largest = dict.fromkeys(TOLERANCES, 0.0)
    for (t, i, track), row in zip(ours, rows(DM / expected_path), strict=True):
        assert (t, i) == (int(row["track"]), int(row["index"]))
        assert track.pitches[i] == tuple(map(int, row["pitches"].split()))
        for column in TOLERANCES:
            value = getattr(track, column)[i]
            assert (value is None) == (row[column] == "")
            if value is not None:
                largest[column] = max(largest[column], abs(value - float(row[column])))
    return largest
