"""Opening a recording, within limits, to read it a block at a time."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from gttm2dm.common.errors import InputError
from gttm2dm.common.limits import MAX_AUDIO_SECONDS
from gttm2dm.common.reading import PathLike

_SAMPLE_RATES_HZ = range(4_000, 768_001)
_MAX_CHANNELS = 16


@contextmanager
def open_audio(path: PathLike) -> Iterator[Any]:
    """Yield a `soundfile.SoundFile`. Damage that shows while it is read raises `InputError` too."""
    import soundfile

    if not Path(path).is_file():
        raise InputError(f"{path}: no such file. Give the path of a recording.")
    try:
        with (
            Path(path).open("rb") as data,
            soundfile.SoundFile(data.fileno(), closefd=False) as file,
        ):
            _refuse_unusable(file, path)
            yield file
    except soundfile.LibsndfileError as error:
        raise InputError(
            f"{path}: the audio cannot be read ({error.error_string.rstrip('.')}). "
            "Convert it to WAV, FLAC, Ogg or MP3."
        ) from None


def _refuse_unusable(file: Any, path: PathLike) -> None:
    if file.samplerate not in _SAMPLE_RATES_HZ or file.channels > _MAX_CHANNELS:
        raise InputError(
            f"{path}: the audio has {file.channels} channels at {file.samplerate} Hz. "
            "Convert it to stereo at 44,100 Hz."
        )
    if file.frames > MAX_AUDIO_SECONDS * file.samplerate:
        raise InputError(
            f"{path}: the audio is over the limit of {MAX_AUDIO_SECONDS // 3600} hours. "
            "Split it into shorter files."
        )
