"""The notes of a performance, in seconds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gttm2dm.rendering.engine.playing import PlayedTrack
from gttm2dm.rendering.timeline import segment_positions


@dataclass(frozen=True, slots=True)
class PlayedNote:
    """One key, pressed and released."""

    onset_seconds: float
    release_seconds: float
    pitch: int
    velocity: int
    onset_quarters: float
    """Its position in the score. Each note of an ornament has its own."""
    track: int
    """The voice that plays it, as the ``track`` column of the table counts."""
    cents: int = 0
    """How far an intonation rule tunes it from equal temperament."""


def played_notes(tracks: Sequence[PlayedTrack]) -> tuple[PlayedNote, ...]:
    """Return the struck notes in order of time, each lasting to the end of its ties."""
    notes = (note for index, track in enumerate(tracks) for note in _track_notes(track, index))
    return tuple(sorted(notes, key=lambda note: note.onset_seconds))


def _track_notes(played: PlayedTrack, track: int) -> Iterator[PlayedNote]:
    segments, positions = played.track.segments, segment_positions(played)

    def tied_on(index: int, pitch: int) -> bool:
        """Tell whether a pitch of a segment that has a tie goes on in the next."""
        return pitch in played.pitches[index] and pitch in played.pitches[index + 1]

    tied = {index for index, segment in enumerate(segments[:-1]) if segment.tie}
    for index, pitches in enumerate(played.pitches):
        for pitch in dict.fromkeys(pitches):
            if index - 1 in tied and tied_on(index - 1, pitch):
                continue
            last = index
            while last in tied and tied_on(last, pitch):
                last += 1
            yield PlayedNote(
                played.onset_ms[index] / 1000,
                (played.onset_ms[last] + played.dr[last] - played.dro[last]) / 1000,
                pitch,
                played.velocity[index] or 1,
                positions[index],
                track,
                played.cents[index],
            )
