"""What gttm2dm's own rules know beyond the tracks. DM's rules never look at it."""

from dataclasses import dataclass

from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.score.model import Note, Score


@dataclass(frozen=True, slots=True)
class Context:
    """The score from which the tracks were made. Its positions are the tracks' own."""

    score: Score
    phrases: tuple[Phrase, ...]
    melody: tuple[Note, ...]
    lead_track: int
    """The index of the track that carries the melody and the phrase marks."""
    melody_segments: frozenset[tuple[int, int]] = frozenset()
    """The track and segment of each sound of the melody, in whichever track it lies."""
