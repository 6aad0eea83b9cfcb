"""The audio files of a piece's variants, at one gain."""

import math
import shutil
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from gttm2dm.rendering.audio.files import gain_for, write_audio
from gttm2dm.rendering.audio.synthesis import Audio, synthesize
from gttm2dm.site.building.digests import digest
from gttm2dm.site.building.job import Job
from gttm2dm.site.building.ledger import Ledger

_GAIN_STEP = math.sqrt(2)
"""The gain moves in steps of 3 dB, so that a new variant seldom changes the others' files."""


def write_sounds(job: Job, ledger: Ledger, sounds: Mapping[str, tuple[str, bytes]]) -> None:
    """Write each named audio file, given a digest of its sound and its MIDI."""
    has_fluidsynth = bool(job.soundfont_digest and shutil.which("fluidsynth"))
    instruments = job.program.sound, job.soundfont_digest, has_fluidsynth
    with TemporaryDirectory() as scratch:
        studio = _Studio(job, Path(scratch))
        loudest = max(
            ledger.remember(digest("peak", instruments, sound), partial(studio.peak, sound, midi))
            for sound, midi in sounds.values()
        )
        steps = math.floor(math.log(gain_for(loudest), _GAIN_STEP))
        for name, (sound, midi) in sounds.items():
            recipe = digest(instruments, sound, steps, job.choices.audio_format)
            ledger.make(name, recipe, partial(studio.encoded, sound, midi, _GAIN_STEP**steps))


class _Studio:
    """Synthesises each sound once. Samples wait on disk until the gain is known."""

    def __init__(self, job: Job, scratch: Path) -> None:
        self._job, self._scratch = job, scratch
        self._sample_rates: dict[str, int] = {}

    def peak(self, sound: str, midi: bytes) -> float:
        return self._audio(sound, midi).peak

    def encoded(self, sound: str, midi: bytes, gain: float) -> bytes:
        path = self._scratch / f"encoded.{self._job.choices.audio_format}"
        write_audio(self._audio(sound, midi), path, gain=gain)
        return path.read_bytes()

    def _audio(self, sound: str, midi: bytes) -> Audio:
        path = self._scratch / f"{sound}.npy"
        if sound in self._sample_rates:
            return Audio(np.load(path), self._sample_rates[sound])
        soundfont = self._job.choices.soundfont
        audio = synthesize(midi, soundfont, source=str(self._job.source.score), quick=True)
        audio = audio if soundfont else audio.thinned()
        np.save(path, audio.samples)
        self._sample_rates[sound] = audio.sample_rate
        return audio
