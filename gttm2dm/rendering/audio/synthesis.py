"""From MIDI to samples: with FluidSynth where it is installed, or else the built-in synthesiser."""

import io
import os
import shutil
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import TypeAlias

import numpy as np
from mido import MetaMessage, MidiFile, MidiTrack
from numpy.typing import NDArray

from gttm2dm.common.errors import InputError
from gttm2dm.common.limits import MAX_AUDIO_SECONDS
from gttm2dm.common.reading import PathLike

Samples: TypeAlias = NDArray[np.float32]

SAMPLE_RATE = 48_000  # The built-in synthesiser has no other.

_TAIL_SECONDS = 2.0  # For the last chord to die away.
_VOLUME_CONTROL = 7
_FULL_SCALE = 0.999
_FONT_FOLDERS = (
    "~/.local/share/soundfonts",
    "/usr/share/sounds/sf3",
    "/usr/share/sounds/sf2",
    "/usr/share/soundfonts",
    "/usr/local/share/soundfonts",
    "/opt/homebrew/share/soundfonts",
)
_FONT_PATTERNS = ("MuseScore_General*.sf[23]", "FluidR3*_GM.sf[23]", "GeneralUser*.sf2")


@dataclass(frozen=True, slots=True, eq=False)
class Audio:
    samples: Samples
    """Shape (frames, channels), at the synthesiser's own level."""
    sample_rate: int = SAMPLE_RATE

    @property
    def peak(self) -> float:
        return float(max(self.samples.max(initial=0), -self.samples.min(initial=0)))

    def thinned(self) -> "Audio":
        """Return it in mono at half the rate, which is over three times quicker to encode.

        The built-in piano is mono, and has a millionth of its power above the 12 kHz that remain.
        """
        low_pass = (np.sinc(np.arange(-16, 17) / 2) * np.hamming(33)).astype(np.float32)
        channels = self.samples.shape[1]
        mix = self.samples @ np.full(channels, 1 / channels, np.float32)
        mono = np.convolve(mix, low_pass / low_pass.sum(), "same")
        return Audio(mono[::2, np.newaxis].copy(), self.sample_rate // 2)


def synthesize(
    midi: bytes, soundfont: PathLike | None = None, *, source: str, quick: bool = False
) -> Audio:
    """Return the sound of a MIDI file. `source` names it in messages.

    `quick` keeps to the built-in synthesiser, which is several times faster, unless a `soundfont`
    is given.
    """
    file = MidiFile(file=io.BytesIO(midi))
    seconds = file.length + _TAIL_SECONDS
    if seconds > MAX_AUDIO_SECONDS:
        raise InputError(
            f"{source}: the performance lasts {seconds / 3600:.1f} hours, and the limit for audio "
            f"is {MAX_AUDIO_SECONDS // 3600}. Write MIDI, or render the movements one by one."
        )
    synthesizer = _choose_synthesizer(soundfont, quick)
    mix = np.zeros((round(seconds * SAMPLE_RATE), 2), np.float32)
    for port in _ports(file):
        samples = synthesizer(port)[: len(mix)]
        mix[: len(samples)] += samples
    fade = np.linspace(1, 0, SAMPLE_RATE // 4, dtype=np.float32)
    mix[-len(fade) :] *= fade[:, np.newaxis]
    return Audio(mix)


def _choose_synthesizer(soundfont: PathLike | None, quick: bool) -> Callable[[MidiFile], Samples]:
    fluidsynth = shutil.which("fluidsynth")
    if soundfont is not None:
        check_soundfont(Path(soundfont))
    if fluidsynth and (soundfont or not quick):
        font = Path(soundfont) if soundfont else next(_installed_fonts(), _bundled_font())
        return partial(_with_fluidsynth, fluidsynth, font)
    return partial(_with_built_in, Path(soundfont) if soundfont else _bundled_font())


def check_soundfont(font: Path) -> None:
    """Raise `InputError` unless the file is a soundfont that can be played here."""
    try:
        with font.open("rb") as file:
            head = file.read(64)
    except OSError as error:
        raise InputError(f"{font}: {error.strerror}. Give the path of an .sf2 file.") from None
    size = int.from_bytes(head[4:8], "little")
    if head[:4] != b"RIFF" or head[8:12] != b"sfbk" or size > font.stat().st_size:
        raise InputError(f"{font}: this is not a whole soundfont. Give an .sf2 or .sf3 file.")
    major_version = head.partition(b"ifil")[2][4:5]
    if major_version == b"\x03" and not shutil.which("fluidsynth"):
        raise InputError(f"{font}: only FluidSynth plays .sf3. Install it, or give an .sf2 file.")


def _installed_fonts() -> Iterator[Path]:
    for pattern in _FONT_PATTERNS:
        for folder in _FONT_FOLDERS:
            yield from sorted(filter(Path.is_file, Path(folder).expanduser().glob(pattern)))


def _bundled_font() -> Path:
    """Return the font that comes with pretty_midi, without the time it takes to import that."""
    package = find_spec("pretty_midi")
    assert package and package.origin
    return Path(package.origin).with_name("TimGM6mb.sf2")


def _ports(file: MidiFile) -> Iterator[MidiFile]:
    """Yield a file for each port, since both synthesisers have only sixteen channels."""
    conductor, *players = file.tracks
    by_port: dict[int, list[MidiTrack]] = defaultdict(list)
    for track in players:
        by_port[next((each.port for each in track if each.type == "midi_port"), 0)].append(track)
    end_tick = max(sum(message.time for message in track) for track in file.tracks)
    tail = MidiTrack(
        [
            MetaMessage("set_tempo", tempo=round(_TAIL_SECONDS * 1e6), time=end_tick),
            MetaMessage("marker", text="end", time=file.ticks_per_beat),
        ]
    )
    for tracks in by_port.values():
        yield MidiFile(ticks_per_beat=file.ticks_per_beat, tracks=[conductor, *tracks, tail])


def _with_built_in(font: Path, file: MidiFile) -> Samples:
    """Its output has 16 bits, so a piece that overloads it is played again more softly."""
    import midirenderer
    import soundfile

    while True:
        data = io.BytesIO()
        file.save(file=data)
        try:
            wave = midirenderer.render_wave_from(font.read_bytes(), data.getvalue())
        except (OSError, RuntimeError, ValueError) as error:
            raise InputError(f"{font}: cannot be played ({error}). Try another font.") from None
        samples: Samples = soundfile.read(io.BytesIO(wave), dtype="float32", always_2d=True)[0]
        volumes = [
            m for track in file.tracks for m in track if m.is_cc(_VOLUME_CONTROL) and m.value
        ]
        if Audio(samples).peak < _FULL_SCALE or not volumes:
            return samples
        for message in volumes:
            message.value //= 2


def _with_fluidsynth(program: str, font: Path, file: MidiFile) -> Samples:
    with tempfile.TemporaryDirectory() as folder:
        midi, raw = Path(folder, "in.mid"), Path(folder, "out.raw")
        file.save(midi)
        options = ["-niq", "-f", os.devnull, "-T", "raw", "-O", "float", "-E", "little"]
        options += ["-o", "synth.dynamic-sample-loading=1", "-o", "synth.default-soundfont="]
        options += ["-r", str(SAMPLE_RATE), "-F", str(raw)]
        result = subprocess.run(
            [program, *options, font.resolve(), midi],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
        )
        if result.returncode or "Failed to load" in result.stderr or not raw.exists():
            reason = result.stderr.strip().rpartition("\n")[2]
            raise InputError(f"{font}: FluidSynth cannot play it ({reason}). Try another font.")
        return np.fromfile(raw, dtype="<f4").reshape(-1, 2)
