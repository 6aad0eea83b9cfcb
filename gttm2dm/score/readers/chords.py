"""A chord while it is being read, and the signs that its notes share."""

from dataclasses import dataclass, field
from fractions import Fraction

from gttm2dm.score.model import Articulation, Grace, Ornament
from gttm2dm.score.spelling import KeyAlters, Spelling
from gttm2dm.score.written import OrnamentSign, WrittenNote

GLISSANDO = "a glissando is played as its first and last notes."
UNKNOWN_ORNAMENT = "an ornament of an unknown kind is not played."


@dataclass(slots=True)
class Chord:
    """A note, chord or rest. A sign on one of its notes may hold for all of them."""

    onset_quarters: Fraction
    duration_quarters: Fraction
    part: int
    voice: int
    grace: Grace | None
    notes: list[tuple[WrittenNote, Spelling, KeyAlters]] = field(default_factory=list)
    """Each with its written pitch and key."""
    articulations: frozenset[Articulation] = frozenset()
    ornament: Ornament | None = None
    accidentals: tuple[int | None, int | None] = (None, None)
    """On the ornament: above and below."""
    ornamented: list[WrittenNote] = field(default_factory=list)

    def set_accidental(self, alter: int | None) -> None:
        """Give a trill's or a mordent's one neighbour an accidental."""
        goes_down = self.ornament is not None and self.ornament.kind == "mordent"
        self.accidentals = (None, alter) if goes_down else (alter, None)

    def set_step(self, semitones: int) -> None:
        """Put the neighbours of the latest note a half or a whole tone away."""
        written = self.notes[-1][1]
        above, below = Spelling(written.degree + 1).pitch, Spelling(written.degree - 1).pitch
        self.accidentals = written.pitch + semitones - above, written.pitch - semitones - below

    def finished(self) -> list[WrittenNote]:
        """Return the notes with their signs.

        A tremolo takes every note. Programs attach another ornament to the chord's first note,
        whichever that is, so a single one goes to the top note.
        """
        for note, _, _ in self.notes:
            note.articulations = self.articulations
        if self.ornament and self.notes:
            chosen = [each for each in self.notes if any(each[0] is n for n in self.ornamented)]
            if self.ornament.kind in ("tremolo", "alternation", "alternation-end"):
                chosen = self.notes
            elif chosen == self.notes[:1]:
                chosen = [max(self.notes, key=lambda each: each[1].pitch)]
            for note, spelling, key in chosen:
                note.sign = OrnamentSign(self.ornament, spelling, key, *self.accidentals)
        return [note for note, _, _ in self.notes]
