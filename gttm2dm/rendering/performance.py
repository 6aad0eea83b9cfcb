"""A rendered performance, and the files that it can become."""

from __future__ import annotations

import io
import warnings
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from gttm2dm.common.collector import collector_paused
from gttm2dm.common.errors import InputError
from gttm2dm.common.reading import PathLike
from gttm2dm.common.tables import format_csv, format_number
from gttm2dm.common.writing import refuse_overwriting, write_file
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.rendering.arrangement import Arrangement
from gttm2dm.rendering.engine.playing import PlayedTrack
from gttm2dm.rendering.midi.file import midi_bytes
from gttm2dm.rendering.notes import PlayedNote, played_notes
from gttm2dm.rendering.timeline import Timeline
from gttm2dm.score.model import Score

if TYPE_CHECKING:
    from pretty_midi import PrettyMIDI

MIDI_SUFFIXES = (".mid", ".midi")
AUDIO_SUFFIXES = (".wav", ".flac", ".ogg", ".mp3")
_TABLE_HEADER = ("track", "index", "pitches", "onset_ms", "ndr", "dr", "dro", "sl", "velocity")


@dataclass(frozen=True, repr=False, eq=False)
class Performance:
    """A score as it is played under a palette. `gttm2dm.render` makes one."""

    _arrangement: Arrangement
    _tracks: tuple[PlayedTrack, ...]
    _timeline: Timeline

    @property
    def score(self) -> Score:
        return self._arrangement.context.score

    @property
    def phrases(self) -> tuple[Phrase, ...]:
        return self._arrangement.context.phrases

    @cached_property
    def notes(self) -> tuple[PlayedNote, ...]:
        """Every struck note, in order of time."""
        return played_notes(self._tracks)

    @property
    def duration_seconds(self) -> float:
        return max([self._timeline.seconds[-1], *(note.release_seconds for note in self.notes)])

    def seconds_at(self, position_quarters: float) -> float:
        """Return the time at which the performance reaches a position in the score."""
        return self._timeline.seconds_at(float(position_quarters))

    @collector_paused()
    def midi_bytes(self) -> bytes:
        """Return a MIDI file whose ticks are score positions and whose tempo map has the timing."""
        return midi_bytes(self._arrangement, self.notes, self._timeline)

    def table_csv(self) -> str:
        """Return a row for each note, chord, rest or tied continuation, as DM would list them."""
        rows = (
            _table_row(number, track, index)
            for number, track in enumerate(self._tracks)
            for index in range(len(track.pitches))
        )
        return format_csv(_TABLE_HEADER, rows)

    def to_pretty_midi(self) -> PrettyMIDI:
        from pretty_midi import PrettyMIDI

        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)
            return PrettyMIDI(io.BytesIO(self.midi_bytes()), charset="utf-8")

    def write(self, path: PathLike, *, soundfont: PathLike | None = None) -> None:
        """Write ``.mid``, ``.wav``, ``.flac``, ``.ogg`` or ``.mp3``, as the extension says."""
        check_output(path, soundfont)
        refuse_overwriting([path], [self.score.source, soundfont])
        if Path(path).suffix.lower() in MIDI_SUFFIXES:
            write_file(path, self.midi_bytes())
        else:
            from gttm2dm.rendering.audio.files import write_audio
            from gttm2dm.rendering.audio.synthesis import synthesize

            write_audio(synthesize(self.midi_bytes(), soundfont, source=self.score.source), path)

    def __repr__(self) -> str:
        return (
            f"Performance({self.score.title or self.score.source!r}, {len(self.notes)} notes, "
            f"{self.duration_seconds:.1f} s)"
        )


def check_output(path: PathLike, soundfont: PathLike | None = None) -> None:
    """Raise `InputError` unless a performance can be written in the format that `path` names."""
    suffix = Path(path).suffix.lower()
    if suffix not in MIDI_SUFFIXES + AUDIO_SUFFIXES:
        remedy = " For a .mus file, use export." if suffix == ".mus" else ""
        raise InputError(
            f"{path}: the extension names no format that a performance can have. "
            f"End the name in .mid, {', '.join(AUDIO_SUFFIXES)}.{remedy}"
        )
    if soundfont and suffix in MIDI_SUFFIXES:
        raise InputError(
            f"{path}: a MIDI file has no use for a soundfont. Write audio, or leave it out."
        )


def _table_row(number: int, track: PlayedTrack, index: int) -> list[object]:
    pitches, level = track.pitches[index], track.sl[index]
    times = (track.onset_ms[index], track.ndr[index], track.dr[index], track.dro[index])
    return [
        number,
        index,
        " ".join(map(str, pitches)),
        *(format_number(value, 4) for value in times),
        "" if level is None else format_number(level, 4),
        track.velocity[index],
    ]
