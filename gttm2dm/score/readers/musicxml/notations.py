"""What ``<notations>`` adds to a note: ties, slurs, articulations, ornaments and fermatas."""

from dataclasses import replace
from fractions import Fraction

from gttm2dm.common.safe_xml import Element
from gttm2dm.score.marks import Fermata
from gttm2dm.score.model import Articulation, Ornament
from gttm2dm.score.playing.ornaments import tremolo_stroke
from gttm2dm.score.readers.chords import GLISSANDO, UNKNOWN_ORNAMENT, Chord
from gttm2dm.score.readers.musicxml.directions import read_dynamics
from gttm2dm.score.readers.musicxml.values import keyword, note_value, optional_number, text_of
from gttm2dm.score.written import SpanEnd, WrittenBar, WrittenNote, WrittenScore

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
_STEPS = {"half": 1, "whole": 2}
_UNPLAYED = {
    "glissando": GLISSANDO, "slide": GLISSANDO, "schleifer": UNKNOWN_ORNAMENT,
    "other-ornament": UNKNOWN_ORNAMENT,
}  # fmt: skip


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
    if ornament and "mordent" in ornament.kind:
        ornament = replace(ornament, long=any(keyword(sign, "long") == "yes" for sign in signs))
    if ornament:
        chord.ornament = ornament
        chord.ornamented.append(note)
        marks = [*signs.iterfind("accidental-mark"), *element.iterfind("notations/accidental-mark")]
        steps = (_STEPS.get(keyword(sign, "trill-step")) for sign in signs)
        if marks and "turn" in ornament.kind:
            _read_turn_accidentals(marks, chord)
        elif marks:
            chord.set_accidental(_ALTERS.get(text_of(marks[0])))
        elif chord.notes and (semitones := next(filter(None, steps), None)):
            chord.set_step(semitones)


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


def _read_turn_accidentals(marks: list[Element], chord: Chord) -> None:
    sides: dict[str, int | None] = {}
    for mark in marks:
        side = keyword(mark, "placement") or "above"
        sides["below" if side in sides else side] = _ALTERS.get(text_of(mark))
    chord.accidentals = sides.get("above"), sides.get("below")
