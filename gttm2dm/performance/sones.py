"""The loudness of audio in sones, by a Bark-band model, and its value at each beat.

The steps are Terhardt's outer-ear weighting, critical bands, Schroeder's spreading function, and
the sum over the bands of Zwicker's specific loudness, (0.5 + 0.5 E / E0)^0.25 − 1 for an excitation
E above the threshold E0. A full-scale sine is 92 dB SPL, and 1 kHz at 40 dB SPL is one sone.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gttm2dm.common.audio_files import open_audio
from gttm2dm.common.errors import InputError
from gttm2dm.common.reading import PathLike
from gttm2dm.performance.curve import Floats
from gttm2dm.performance.smoothing import gaussian_average

_FULL_SCALE_DB = 92.0
_ONE_SONE_DB = 40.0
_THRESHOLD_POWER = 4.0  # 6 dB, with which the level follows Zwicker's full model on piano music.
_FRAME_SECONDS = 0.046
_FRAMES_PER_BLOCK = 256
_BANDS = 24
_SMOOTHING_BEATS = 1.0  # About what reproduces the beat loudness of MazurkaBL from its sones.
_OVERHANG_SECONDS = 1.0


@dataclass(frozen=True, slots=True, eq=False)
class LoudnessSignal:
    """Loudness at short, even steps of time."""

    source: str
    seconds: Floats
    sones: Floats

    def at_beats(self, beat_seconds: Floats) -> Floats:
        """Return the signal under a Gaussian window, of deviation one beat, at each beat."""
        if beat_seconds[-1] > self.seconds[-1] + _OVERHANG_SECONDS:
            raise InputError(
                f"{self.source}: it ends at {self.seconds[-1]:.1f} s, but its beats go on to "
                f"{beat_seconds[-1]:.1f} s. Give the beats of this recording, in seconds."
            )
        step = (self.seconds[-1] - self.seconds[0]) / max(len(self.seconds) - 1, 1) or 1.0
        deviation = _SMOOTHING_BEATS * float(np.median(np.diff(beat_seconds))) / step
        smooth = gaussian_average(self.sones, float(np.clip(deviation, 0.1, len(self.sones))))
        return np.interp(beat_seconds, self.seconds, smooth)


def read_audio_loudness(path: PathLike) -> LoudnessSignal:
    """Return the loudness of an audio file, which is read a few seconds at a time."""
    with open_audio(path) as file:
        hop = _hop(file.samplerate)
        sones = np.concatenate([_sones(frames, file.samplerate) for frames in _frames(file, hop)])
        seconds = (np.arange(len(sones)) + 1.0) * hop / file.samplerate
    if not np.isfinite(sones).all():
        raise InputError(
            f"{path}: a sample near {seconds[np.isfinite(sones).argmin()]:.2f} s is not a number. "
            "Export the audio again."
        )
    return LoudnessSignal(str(path), seconds, sones)


def _hop(rate_hz: int) -> int:
    """Return half a frame in samples, as a multiple of 64, for which the FFT is fast."""
    return 64 * round(_FRAME_SECONDS / 2 * rate_hz / 64)


def _frames(file: Any, hop: int) -> Iterator[Floats]:
    """Yield blocks of half-overlapping frames, by frame, channel and sample."""
    tail = file.read(hop, always_2d=True, fill_value=0)
    while True:
        fresh = file.read(_FRAMES_PER_BLOCK * hop, always_2d=True)
        silence = np.zeros((-len(fresh) % hop if len(fresh) else hop, file.channels))
        block = np.concatenate([tail, fresh, silence])
        yield sliding_window_view(block, 2 * hop, axis=0)[::hop]
        if len(fresh) < _FRAMES_PER_BLOCK * hop:
            return
        tail = block[-hop:]


def _sones(frames: Floats, rate_hz: int) -> Floats:
    length = frames.shape[-1]
    return _uncalibrated(frames, rate_hz) / _one_sone(length, rate_hz)


def _uncalibrated(frames: Floats, rate_hz: int) -> Floats:
    length = frames.shape[-1]
    spectra = np.fft.rfft(frames * np.hanning(length))
    # Powers are averaged, since channels in opposite phase would cancel in a mono mix.
    power = (spectra.real**2 + spectra.imag**2).mean(axis=1)
    excitation = np.maximum(power @ _excitation_weights(length, rate_hz) / _THRESHOLD_POWER, 1)
    total: Floats = ((0.5 + 0.5 * excitation) ** 0.25 - 1).sum(axis=1)
    return total


@cache
def _one_sone(length: int, rate_hz: int) -> float:
    amplitude = 10 ** ((_ONE_SONE_DB - _FULL_SCALE_DB) / 20)
    tone = amplitude * np.sin(2 * np.pi * 1000 * np.arange(length) / rate_hz)
    return float(_uncalibrated(tone[None, None], rate_hz)[0])


@cache
def _excitation_weights(length: int, rate_hz: int) -> Floats:
    """Return the matrix that takes a frame's power spectrum to each band's excitation."""
    khz = np.maximum(np.fft.rfftfreq(length, 1 / rate_hz), 1) / 1000
    ear_db = -3.64 * khz**-0.8 + 6.5 * np.exp(-0.6 * (khz - 3.3) ** 2) - 1e-3 * khz**4
    bark = 13 * np.arctan(0.76 * khz) + 3.5 * np.arctan((khz / 7.5) ** 2)
    apart = np.arange(_BANDS) - np.floor(bark)[:, None] + 0.474
    masking_db = 15.81 + 7.5 * apart - 17.5 * np.sqrt(1 + apart**2)
    full_scale_power = length * (np.hanning(length) ** 2).sum() / 4
    weights: Floats = 10 ** ((_FULL_SCALE_DB + ear_db[:, None] + masking_db) / 10)
    return weights / float(full_scale_power)
