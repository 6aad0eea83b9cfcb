"""Where the notes that sound are not the noteheads: doublings, harmonics and tablature."""

from dataclasses import replace

from gttm2dm.score.readers.chords import Chord
from gttm2dm.score.readers.musicxml.attributes import Attributes
from gttm2dm.score.spelling import Interval
from gttm2dm.score.written import WrittenNote

# By the semitones from the stopped note to the touched one: partials 6, 5, 4, 3 and 2.
_HARMONICS = {
    3: Interval(18, 31), 4: Interval(16, 28), 5: Interval(14, 24), 7: Interval(11, 19),
    12: Interval(7, 12),
}  # fmt: skip


def make_harmonic(chord: Chord, touched: WrittenNote) -> bool:
    """Raise a chord's one note to its artificial harmonic, and tell whether `touched` gives one."""
    if len(chord.notes) != 1:
        return False
    stopped = chord.notes[0][0]
    interval = _HARMONICS.get(touched.sounding.pitch - stopped.sounding.pitch)
    if interval:
        stopped.sounding = stopped.sounding.transposed(interval)
    return interval is not None


def with_doublings(notes: list[WrittenNote], attributes: Attributes) -> list[WrittenNote]:
    """Add the octave of a staff that two instruments read, such as cellos and basses."""
    return notes + [
        replace(note, sounding=note.sounding.transposed(Interval(7 * octave, 12 * octave)))
        for note in notes
        if (octave := attributes.doubling(note.staff)) and not note.unpitched
    ]


def without_tablature_copies(notes: list[WrittenNote], attributes: Attributes) -> list[WrittenNote]:
    """Leave out the notes in tablature that the part's other staff has too."""
    tablature = attributes.tablature_staves
    if not tablature:
        return notes
    shown = {(n.onset_quarters, n.sounding.pitch % 12) for n in notes if n.staff not in tablature}
    return [
        note
        for note in notes
        if note.staff not in tablature
        or (note.onset_quarters, note.sounding.pitch % 12) not in shown
    ]
