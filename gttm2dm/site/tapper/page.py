"""The tapping page: one file that holds the recording, the piano roll, its style and scripts."""

from base64 import b64encode
from fractions import Fraction
from hashlib import sha256
from pathlib import Path

import numpy as np

from gttm2dm.common.errors import InputError
from gttm2dm.performance.grid import struck_grid
from gttm2dm.score.model import Score
from gttm2dm.site.tapper.recording import LEAD_IN_SECONDS, PEAKS_PER_SECOND, read_recording
from gttm2dm.site.templating import render_template


def tapping_page(audio_path: Path, score: Score | None = None) -> str:
    """Return the HTML of a page for tapping along with a recording."""
    roll = _piano_roll(score) if score else None
    recording = read_recording(audio_path)
    peaks = recording.peaks.tobytes()
    return render_template(
        "tap.html",
        name=audio_path.name,
        csv_name=f"{audio_path.stem}-beats.csv",
        score=score,
        mp3=b64encode(recording.mp3).decode(),
        data={
            # Takes are stored under the sound, so they survive renaming or remaking the page.
            "key": sha256(peaks).hexdigest(),
            "peaks": b64encode(peaks).decode(),
            "peaksPerSecond": PEAKS_PER_SECOND,
            "leadIn": LEAD_IN_SECONDS,
            "audible": recording.audible_seconds,
            "roll": roll,
        },
    )


def _piano_roll(score: Score) -> dict[str, object]:
    """Return notes and bars, placed in the beats that `segment` expects a list to have."""
    beats = struck_grid(score).quarters
    if not len(beats):
        raise InputError(f"{score.source}: its notes span no beat. Give the score that is played.")
    # Notes may begin before the first beat, and they end after the last.
    margin = float(score.length_quarters)
    quarters = np.r_[beats[0] - margin, beats, beats[-1] + margin]
    before, after = (margin / float(bar.beat_quarters) for bar in (score.bars[0], score.bars[-1]))
    counts = np.r_[-before, np.arange(len(beats)), len(beats) - 1 + after]

    def in_beats(position: Fraction) -> float:
        return round(float(np.interp(float(position), quarters, counts)), 3)

    return {
        "beatCount": len(beats),
        "notes": [
            (in_beats(note.onset_quarters), in_beats(note.end_quarters), note.pitch)
            for note in score.notes
            if note.grace is None
        ],
        "bars": [
            (in_beats(bar.start_quarters), bar.number)
            for bar in score.bars
            if not bar.lead_in_quarters
        ],
    }
