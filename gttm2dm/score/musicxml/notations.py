"""What ``<notations>`` adds to a note: ties, slurs, articulations, ornaments and fermatas."""

from dataclasses import dataclass, field, replace
from fractions import Fraction

from gttm2dm.common.safe_xml import Element
from gttm2dm.score.marks import Fermata
from gttm2dm.score.model import Articulation, Grace, Ornament
from gttm2dm.score.musicxml.directions import read_dynamics
from gttm2dm.score.musicxml.values import keyword, note_value, optional_number, text_of
from gttm2dm.score.ornaments import tremolo_stroke
from gttm2dm.score.spelling import KeyAlters, Spelling
from gttm2dm.score.written import OrnamentSign, SpanEnd, WrittenBar, WrittenNote, WrittenScore

_ARTICULATIONS: dict[str, tuple[Articulation, ...]] = {
    "staccato": ("staccato",), "staccatissimo": ("staccatissimo",), "spiccato": ("staccatissimo",),
    "tenuto": ("tenuto",), "detached-legato": ("staccato", "tenuto"), "accent": ("accent",),
    "stress": ("accent",), "strong-accent": ("marcato",), "breath-mark": ("breath",),
    "caesura": ("breath",),
}  # fmt: skip
_ORNAMENTS = {
    "trill-mark": Ornament("trill"),
    "shake": Ornament("trill"),
    "mordent": Ornament("mordent"),
    "inverted-mordent": Ornament("inverted-mordent"),
    "turn": Ornament("turn"),
    "vertical-turn": Ornament("turn"),
    "haydn": Ornament("turn"),
    "inverted-turn": Ornament("inverted-turn"),
    "inverted-vertical-turn": Ornament("inverted-turn"),
    "delayed-turn": Ornament("turn", delayed=True),
    "delayed-inverted-turn": Ornament("inverted-turn", delayed=True),
}
_TREMOLOS = {"start": Ornament("alternation"), "stop": Ornament("alternation-end")}
_ALTERS = {
    "natural": 0, "sharp": 1, "flat": -1, "double-sharp": 2, "sharp-sharp": 2, "flat-flat": -2,
    "natural-sharp": 1, "natural-flat": -1,
}  # fmt: skip
_UNPLAYED = {
    "glissando": "a glissando is played as its first and last notes.",
    "slide": "a glissando is played as its first and last notes.",
    "schleifer": "an ornament of an unknown kind is not played.",
    "other-ornament": "an ornament of an unknown kind is not played.",
}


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


def read_notations(
    element: Element, chord: Chord, note: WrittenNote | None, score: WrittenScore, bar: WrittenBar
) -> None:
    """Add the notations of a ``<note>`` to its chord and its bar."""
    onset = chord.onset_quarters
    for sign in element.iterfind("notations/*"):
        kind = keyword(sign, "type")
        if sign.tag == "slur" and kind in ("start", "stop"):
            label = sign.get("number", "1")
            bar.marks.append(
                SpanEnd(onset, "slur", kind == "start", chord.part, label, chord.voice)
            )
        elif sign.tag == "tied" and note:
            note.starts_tie |= kind in ("start", "continue")
            note.ends_tie |= kind in ("stop", "continue")
        elif sign.tag == "articulations":
            chord.articulations |= {a for each in sign for a in _ARTICULATIONS.get(each.tag, ())}
        elif sign.tag == "arpeggiate":
            is_down = keyword(sign, "direction") == "down"
            chord.articulations |= {"arpeggio-down" if is_down else "arpeggio"}
        elif sign.tag == "fermata":
            bar.marks.append(Fermata(onset, onset + chord.duration_quarters))
        elif sign.tag == "dynamics":
            bar.marks += read_dynamics(sign, onset, chord.part, note.staff if note else None)
        elif sign.tag == "ornaments" and note:
            _read_ornaments(sign, element, chord, note)
        for each in (sign, *sign):
            if each.tag in _UNPLAYED:
                score.warn_once(bar, _UNPLAYED[each.tag])


def _read_ornaments(signs: Element, element: Element, chord: Chord, note: WrittenNote) -> None:
    ornament = next((_ORNAMENTS[sign.tag] for sign in signs if sign.tag in _ORNAMENTS), None)
    if ornament is None and (tremolo := signs.find("tremolo")) is not None:
        ornament = _tremolo(tremolo, element)
    if ornament is None and any(keyword(w, "type") == "start" for w in signs.iterfind("wavy-line")):
        ornament = Ornament("trill")
    if ornament:
        chord.ornament = ornament
        chord.ornamented.append(note)
        marks = [*signs.iterfind("accidental-mark"), *element.iterfind("notations/accidental-mark")]
        chord.accidentals = _accidentals(ornament, marks) if marks else _trill_step(signs, chord)


def _tremolo(tremolo: Element, element: Element) -> Ornament:
    kind = keyword(tremolo, "type")
    strokes = int(optional_number(tremolo.text) or 3)
    value = note_value(text_of(element.find("type"))) or Fraction(1)
    stroke = tremolo_stroke(value, strokes)
    actual = optional_number(element.findtext("time-modification/actual-notes"))
    normal = optional_number(element.findtext("time-modification/normal-notes"))
    if actual and normal and 0 < (ratio := normal / actual * (2 if kind in _TREMOLOS else 1)) < 1:
        stroke *= max(ratio, Fraction(1, 2))
    return replace(_TREMOLOS.get(kind, Ornament("tremolo")), stroke_quarters=stroke)


def _accidentals(ornament: Ornament, marks: list[Element]) -> tuple[int | None, int | None]:
    """Return the accidentals above and below. Only a turn has two neighbours to choose from."""
    if "turn" not in ornament.kind:
        alter = _ALTERS.get(text_of(marks[0]))
        return (None, alter) if ornament.kind == "mordent" else (alter, None)
    sides: dict[str, int | None] = {}
    for mark in marks:
        side = keyword(mark, "placement") or "above"
        sides["below" if side in sides else side] = _ALTERS.get(text_of(mark))
    return sides.get("above"), sides.get("below")


def _trill_step(signs: Element, chord: Chord) -> tuple[int | None, int | None]:
    """Return the accidentals that a ``trill-step`` of a half or a whole tone amounts to."""
    steps = [{"half": 1, "whole": 2}.get(keyword(sign, "trill-step")) for sign in signs]
    semitones = next(filter(None, steps), None)
    if semitones is None or not chord.notes:
        return None, None
    written = chord.notes[-1][1]
    above, below = Spelling(written.degree + 1), Spelling(written.degree - 1)
    return written.pitch + semitones - above.pitch, written.pitch - semitones - below.pitch
