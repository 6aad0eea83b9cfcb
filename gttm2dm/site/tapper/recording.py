"""A recording as the tapping page carries it: an outline to draw, and MP3 for any browser."""

import io
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import soundfile
from numpy.typing import NDArray

from gttm2dm.common.audio_files import open_audio
from gttm2dm.common.errors import InputError
from gttm2dm.common.reading import PathLike
from gttm2dm.rendering.audio.files import gain_for

PEAKS_PER_SECOND = 100
LEAD_IN_SECONDS = 2
"""Silence before the MP3's sound, so that a beat at the very start can be seen coming."""

_RATE_HZ = 44_100
_COMPRESSION = 0.78  # 96 kbit/s
_AUDIBLE_SHARE = 0.03  # Of the highest peak: −30 dB.


@dataclass(frozen=True, slots=True, eq=False)
class Recording:
    """Mono sound at full level."""

    mp3: bytes
    peaks: NDArray[np.uint8]
    """The highest sample of each hundredth of a second, from 0 to 255."""

    @property
    def audible_seconds(self) -> tuple[float, float]:
        """Where the sound begins and ends."""
        audible = np.flatnonzero(self.peaks > _AUDIBLE_SHARE * self.peaks.max())
        return int(audible[0]) / PEAKS_PER_SECOND, int(audible[-1] + 1) / PEAKS_PER_SECOND


def read_recording(path: PathLike) -> Recording:
    """Read an audio file twice, a second at a time: for its level, and then to encode it."""
    peaks = np.concatenate([np.zeros(0), *map(_peaks, _seconds(path))])
    highest = float(peaks.max(initial=0))
    if not 0 < highest < np.inf:
        fault = "is silent" if highest == 0 else "has samples that are not numbers"
        raise InputError(f"{path}: the recording {fault}. Export it again.")
    mp3 = io.BytesIO()
    # Browsers seek exactly only at a constant bit rate.
    quality = {"bitrate_mode": "CONSTANT", "compression_level": _COMPRESSION}
    with soundfile.SoundFile(mp3, "w", _RATE_HZ, 1, format="MP3", **quality) as file:
        file.write(np.zeros(LEAD_IN_SECONDS * _RATE_HZ))
        for samples in _seconds(path):
            file.write(samples * gain_for(highest))
    return Recording(mp3.getvalue(), np.round(255 * peaks / highest).astype(np.uint8))


def _seconds(path: PathLike) -> Iterator[NDArray[np.float64]]:
    """Yield each second in mono at `_RATE_HZ`. Straight lines between samples do for tapping."""
    with open_audio(path) as file:
        while len(block := file.read(file.samplerate, always_2d=True)):
            places = np.arange(0, len(block) * _RATE_HZ, file.samplerate) / _RATE_HZ
            yield np.interp(places, np.arange(len(block)), block.mean(axis=1))


def _peaks(samples: NDArray[np.float64]) -> NDArray[np.float64]:
    starts = np.arange(0, len(samples), _RATE_HZ // PEAKS_PER_SECOND)
    return np.maximum.reduceat(np.abs(samples), starts)
