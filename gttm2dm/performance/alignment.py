"""The beats of a played MIDI file, found by matching its notes with the score's (parangonar)."""

import contextlib
import io
import warnings
from collections import defaultdict
from typing import Any

import numpy as np

from gttm2dm.common.errors import InputError, warn
from gttm2dm.common.limits import MAX_ALIGNED_NOTES
from gttm2dm.performance.beats import Beats
from gttm2dm.performance.curve import Floats
from gttm2dm.performance.grid import struck_grid
from gttm2dm.performance.midi import Midi
from gttm2dm.score.model import Score

"""Alignment takes time and memory in proportion to the square of the number of notes."""

_LEAST_MATCHED = 0.6
_WELL_MATCHED = 0.8


def align(midi: Midi, score: Score) -> Beats:
    """Return when each beat of the score is played, from the first note's to the last's.

    A chord's time is the median of its notes'. Beats between onsets are interpolated.
    """
    grid = struck_grid(score)
    if max(len(score.notes), len(midi.pitches)) > MAX_ALIGNED_NOTES:
        raise InputError(
            f"{midi.source}: alignment is limited to {MAX_ALIGNED_NOTES:,} notes. "
            "Take one movement at a time, or give the beats with --beats."
        )
    onsets = midi.seconds_at(midi.onset_quarters)
    pairs = _matched_notes(midi, score)
    _check_share(len(pairs) / max(len(score.notes), len(onsets)), midi, score)
    played = defaultdict(list)
    for written, struck in pairs:
        if not score.notes[written].grace:
            played[float(score.notes[written].onset_quarters)].append(onsets[struck])
    quarters = np.array(sorted(played))
    seconds = np.array([np.median(played[position]) for position in quarters])
    # Where two onsets are out of order, neither can be trusted.
    ordered = (seconds == np.maximum.accumulate(seconds)) & (np.diff(seconds, prepend=-1) > 0)
    ordered &= seconds == np.minimum.accumulate(seconds[::-1])[::-1]
    _check_share(float(ordered.mean()) if ordered.sum() > 1 else 0.0, midi, score)
    beat_seconds = _extrapolated(grid.quarters, quarters[ordered], seconds[ordered])
    return Beats(midi.source, beat_seconds, grid.quarters, grid.per_bar)


def _check_share(share: float, midi: Midi, score: Score) -> None:
    finding = f"{midi.source}: only {share:.0%} of the notes match {score.source}."
    if share < _LEAST_MATCHED:
        raise InputError(f"{finding} Check the piece and its repeats (--no-repeats).")
    if share < _WELL_MATCHED:
        warn(f"{finding} Some beats may be wrong: check the repeats (--no-repeats).")


def _extrapolated(x: Floats, known_x: Floats, known_y: Floats) -> Floats:
    """Interpolate, and go on at the mean tempo where the first or last notes were not matched."""
    slope = float((known_y[-1] - known_y[0]) / (known_x[-1] - known_x[0]))
    y: Floats = np.interp(x, known_x, known_y) + slope * (x - x.clip(known_x[0], known_x[-1]))
    return y


def _matched_notes(midi: Midi, score: Score) -> list[tuple[int, int]]:
    """Return pairs of indices into the score's notes and the file's."""
    # The library warns of its optional parts and prints its progress.
    with warnings.catch_warnings(action="ignore"), contextlib.redirect_stdout(io.StringIO()):
        try:
            from parangonar import DualDTWNoteMatcher
        except ImportError:
            raise InputError(
                f"{midi.source}: aligning it with a score needs an extra. "
                "Install it with: pip install 'gttm2dm[align]'. Or give the beats with --beats."
            ) from None
        try:
            matches = DualDTWNoteMatcher()(_score_array(score), _played_array(midi))
        except (ValueError, IndexError, KeyError):  # What it does when too little matches.
            return []
    return [
        (int(match["score_id"]), int(match["performance_id"]))
        for match in matches
        if match["label"] == "match"
    ]


def _score_array(score: Score) -> Any:
    fields = [
        ("onset_beat", "f8"),
        ("duration_beat", "f8"),
        ("pitch", "i4"),
        ("is_grace", "?"),
        ("id", "U8"),
    ]
    rows = [
        (note.onset_quarters, note.duration_quarters, note.pitch, bool(note.grace), str(index))
        for index, note in enumerate(score.notes)
    ]
    return np.array(rows, dtype=fields)


def _played_array(midi: Midi) -> Any:
    onsets = midi.seconds_at(midi.onset_quarters)
    durations = midi.seconds_at(midi.release_quarters) - onsets
    fields = [("onset_sec", "f8"), ("duration_sec", "f8"), ("pitch", "i4"), ("id", "U8")]
    ids = map(str, range(len(onsets)))
    return np.array(list(zip(onsets, durations, midi.pitches, ids, strict=True)), dtype=fields)
