"""Writing audio as WAV, FLAC, Ogg Vorbis or MP3."""

import os
import zlib
from pathlib import Path

import soundfile

from gttm2dm.common.reading import PathLike
from gttm2dm.common.writing import replacing
from gttm2dm.rendering.audio.synthesis import Audio

_PEAK = 0.8  # Lossy encoding overshoots a little.
_REVERSED_BITS = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


def gain_for(peak: float) -> float:
    """Return the gain that makes a sound loud without clipping. Compared sounds should share it."""
    return _PEAK / peak if peak > 0 else 1.0


def write_audio(audio: Audio, path: PathLike, *, gain: float | None = None) -> None:
    """Write the format that the extension names, at full level unless a `gain` is given."""
    gain = gain_for(audio.peak) if gain is None else gain
    format_name = Path(path).suffix[1:].upper()
    rate, channels = audio.sample_rate, audio.samples.shape[1]
    with replacing(path) as scratch:
        try:
            name = os.fsencode(scratch) if os.name == "posix" else scratch  # In any locale.
            with soundfile.SoundFile(name, "w", rate, channels, format=format_name) as file:
                # One long write crashes libsndfile's Ogg encoder.
                for start in range(0, len(audio.samples), rate):
                    file.write(audio.samples[start : start + rate] * gain)
        except (soundfile.SoundFileError, AssertionError) as error:  # It asserts on a short write.
            raise OSError(str(error) or "the disk is full") from None
        if format_name == "OGG":
            scratch.write_bytes(_with_fixed_serial(scratch.read_bytes()))


def _with_fixed_serial(ogg: bytes) -> bytes:
    """Replace the stream's random serial number, so that the same sound gives the same bytes.

    A page has its serial at byte 14, its checksum at 22 and its segment table at 26 (RFC 3533).
    """
    data, start = bytearray(ogg), 0
    while start < len(data):
        table_end = start + 27 + data[start + 26]
        end = table_end + sum(data[start + 27 : table_end])
        data[start + 14 : start + 18] = b"gttm"
        data[start + 22 : start + 26] = bytes(4)
        # Ogg's checksum is zlib's with every bit order reversed and no inversion.
        mirrored = zlib.crc32(data[start:end].translate(_REVERSED_BITS), 0xFFFFFFFF) ^ 0xFFFFFFFF
        data[start + 22 : start + 26] = mirrored.to_bytes(4, "big").translate(_REVERSED_BITS)
        start = end
    return bytes(data)
