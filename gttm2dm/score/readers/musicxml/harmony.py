"""The chord symbols of MusicXML."""

from collections.abc import Iterator
from fractions import Fraction

from gttm2dm.common.safe_xml import Element
from gttm2dm.score.marks import ChordSymbol
from gttm2dm.score.readers.musicxml.values import child_number, spelling_of, text_of
from gttm2dm.score.spelling import Interval, Spelling

_KINDS = {
    "major": "3 5", "minor": "b3 5", "augmented": "3 #5", "diminished": "b3 b5",
    "dominant": "3 5 b7", "major-seventh": "3 5 7", "minor-seventh": "b3 5 b7",
    "diminished-seventh": "b3 b5 bb7", "augmented-seventh": "3 #5 b7",
    "half-diminished": "b3 b5 b7", "major-minor": "b3 5 7", "major-sixth": "3 5 6",
    "minor-sixth": "b3 5 6", "dominant-ninth": "3 5 b7 9", "major-ninth": "3 5 7 9",
    "minor-ninth": "b3 5 b7 9", "dominant-11th": "3 5 b7 9 11", "major-11th": "3 5 7 9 11",
    "minor-11th": "b3 5 b7 9 11", "dominant-13th": "3 5 b7 9 11 13",
    "major-13th": "3 5 7 9 11 13", "minor-13th": "b3 5 b7 9 11 13", "suspended-second": "2 5",
    "suspended-fourth": "4 5", "power": "5", "pedal": "", "neapolitan": "3 5", "italian": "3 #6",
    "french": "3 #4 #6", "german": "3 5 #6", "tristan": "#4 #6 #9",
    "dominant-seventh": "3 5 b7", "half-diminished-seventh": "b3 b5 b7",
}  # fmt: skip
"""The degrees above the root, as in a major scale."""


def read_harmony(
    harmony: Element, onset: Fraction, transposition: Interval
) -> Iterator[ChordSymbol]:
    """Yield the chord of a symbol as it sounds, unless it has no root or says "no chord"."""
    root, kind = harmony.find("root"), text_of(harmony.find("kind")).lower()
    if root is None or kind == "none" or not text_of(root.find("root-step")):
        return
    alters = {1: 0} | {
        int(degree.lstrip("b#")): degree.count("#") - degree.count("b")
        for degree in _KINDS.get(kind, _KINDS["major"]).split()
    }
    for change in harmony.iterfind("degree"):
        degree = child_number(change, "degree-value", 0, 20)
        alter = child_number(change, "degree-alter", -3, 3)
        action = text_of(change.find("degree-type"))
        if degree > 1 and action == "subtract":
            alters.pop(degree, None)
        elif degree > 1:  # An added seventh is minor, as in a dominant chord.
            usual = -1 if degree == 7 else 0
            alters[degree] = alter + (alters.get(degree, usual) if action == "alter" else usual)
    tonic = spelling_of(root, "root-", octave=4).transposed(transposition)
    notes = (
        tonic.transposed(Interval(degree - 1, Spelling(degree - 1, alter).pitch - 12))
        for degree, alter in sorted(alters.items())
    )
    yield ChordSymbol(onset, tuple(note.name_without_octave for note in notes))
