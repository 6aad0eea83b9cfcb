"""How remarkable a note is in its chord, and a chord in its key."""

from collections.abc import Iterator
from functools import lru_cache

from gttm2dm.dm.names import TRIADS, pitch_class
from gttm2dm.rendering.engine.registry import Inapplicable
from gttm2dm.rendering.engine.working import Tracks, WorkingTrack, in_force

MELODIC_CHARGE = (0, 6.5, 2, 4.5, 4, 2.5, 6, 1, 5.5, 3, 3.5, 5)
"""By the semitones from the chord's root up to the note."""

# By the semitones from the key note up to the chord's root.
_TRIAD_CHARGE: dict[tuple[int, ...], tuple[float, ...]] = {
    TRIADS["maj"]: (0, 7, 4, 3.5, 6, 3, 7.5, 1.5, 4, 6, 3.5, 7),
    TRIADS["min"]: (0.3, 8, 2.5, 7, 3, 3.5, 7, 2, 6.5, 1.5, 6, 5.5),
    TRIADS["dim"]: (5,) * 12,
}


def chords_in_force(tracks: Tracks) -> Iterator[tuple[WorkingTrack, list[tuple[str, ...]]]]:
    """Return each track with the chord at each segment. The score must open with one."""
    opening = tracks[0].segments[0].chord
    if not opening:
        raise Inapplicable("a chord symbol at the start of the score")
    return in_force(tracks, lambda segment: segment.chord, opening)


def harmonic_charges(tracks: Tracks) -> Iterator[tuple[WorkingTrack, list[float]]]:
    """Yield each track with the charge of the chord at each segment, in the key where it began."""
    opening = tracks[0].segments[0]
    if not (opening.chord and opening.key):
        raise Inapplicable("a chord symbol and a key at the start of the score")
    charge = 0.0
    for track, keys in in_force(tracks, lambda segment: segment.key, opening.key):
        charges = [
            charge := _harmonic_charge(segment.chord, key) if segment.chord else charge
            for segment, key in zip(track.segments, keys, strict=True)
        ]
        yield track, charges


@lru_cache(maxsize=1024)
def _harmonic_charge(chord: tuple[str, ...], key: str) -> float:
    degrees = [(pitch_class(tone) - pitch_class(key)) % 12 for tone in chord]
    shape = tuple((degree - degrees[0]) % 12 for degree in degrees)
    if shape in _TRIAD_CHARGE:
        return _TRIAD_CHARGE[shape][degrees[0]]
    weighted = zip((1, 2 / 3, 1 / 3), degrees, strict=False)
    return max(0.0, sum(weight * MELODIC_CHARGE[degree] for weight, degree in weighted) - 3)
