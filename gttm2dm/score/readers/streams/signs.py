"""The directions, articulations and ornaments of a music21 stream."""

from collections.abc import Iterator
from fractions import Fraction

from music21 import base, chord, dynamics, expressions, note, pitch, repeat, tempo

from gttm2dm.score.marks import Dynamic, Fermata, Tempo, Words
from gttm2dm.score.model import Articulation, Ornament
from gttm2dm.score.playing.dynamics import is_dynamic
from gttm2dm.score.playing.ornaments import tremolo_stroke
from gttm2dm.score.readers.chords import UNKNOWN_ORNAMENT, Chord
from gttm2dm.score.written import Signpost, SpanEnd, WrittenBar, WrittenMark, WrittenScore

# By class name. The most derived class that is listed counts.
_ARTICULATIONS: dict[str, tuple[Articulation, ...]] = {
    "Staccato": ("staccato",), "Staccatissimo": ("staccatissimo",), "Spiccato": ("staccatissimo",),
    "Tenuto": ("tenuto",), "DetachedLegato": ("staccato", "tenuto"), "Accent": ("accent",),
    "Stress": ("accent",), "StrongAccent": ("marcato",), "BreathMark": ("breath",),
    "Caesura": ("breath",),
}  # fmt: skip
_ORNAMENTS = {
    "Trill": Ornament("trill"),
    "Mordent": Ornament("mordent"),
    "InvertedMordent": Ornament("inverted-mordent"),
    "Turn": Ornament("turn"),
    "InvertedTurn": Ornament("inverted-turn"),
}
_STEPS = {"Half": 1, "Whol": 2}
"""The start of names such as ``HalfStepTrill``."""


def read_direction(
    element: base.Music21Object, onset: Fraction, part: int, staff: int
) -> Iterator[WrittenMark]:
    """Yield the marks that an element other than a note stands for."""
    if isinstance(element, dynamics.Dynamic):
        name = str(element.value).lower()
        yield Dynamic(onset, name, part, staff) if is_dynamic(name) else Words(onset, name, part)
    elif isinstance(element, tempo.TempoIndication):
        yield from _tempo(element, onset, part)
    elif isinstance(element, repeat.Segno):
        yield Signpost(onset, "segno")
    elif isinstance(element, repeat.RepeatExpression):
        yield Words(onset, element.getText() or "", part)  # type: ignore[no-untyped-call]
    elif isinstance(element, expressions.TextExpression) and element.content.strip():
        yield Words(onset, " ".join(element.content.split()), part)
    elif isinstance(element, expressions.PedalBounce):
        yield SpanEnd(onset, "pedal", True, part)


def _tempo(mark: tempo.TempoIndication, onset: Fraction, part: int) -> Iterator[WrittenMark]:
    """music21 makes up a word for a number and a number for a word. Those are left out."""
    if isinstance(mark, tempo.MetricModulation) and mark.newMetronome is not None:
        mark = mark.newMetronome
    if isinstance(mark, tempo.MetronomeMark):
        given = mark.numberSounding or (None if mark.numberImplicit else mark.number)
        if given:
            yield Tempo(onset, given * float(mark.referent.quarterLength))
    if (text := getattr(mark, "text", None)) and not getattr(mark, "textImplicit", False):
        yield Words(onset, " ".join(text.split()), part)


def read_expressions(
    element: note.GeneralNote, read: Chord, score: WrittenScore, bar: WrittenBar
) -> None:
    """Add the articulations, ornaments and fermatas of a note, chord or rest."""
    heads = element.notes if isinstance(element, chord.ChordBase) else ()
    for index, holder in enumerate((element, *heads)):
        for articulation in holder.articulations:
            known = next((name for name in articulation.classes if name in _ARTICULATIONS), "")
            read.articulations |= set(_ARTICULATIONS.get(known, ()))
        for sign in holder.expressions:
            if isinstance(sign, expressions.Fermata):
                end = read.onset_quarters + read.duration_quarters
                bar.marks.append(Fermata(read.onset_quarters, end))
            elif isinstance(sign, expressions.ArpeggioMark):
                read.articulations |= arpeggio(sign.type)
            elif isinstance(sign, expressions.Ornament) and read.notes:
                if _read_ornament(sign, read):
                    read.ornamented.append(
                        read.notes[min(max(index - 1, 0), len(read.notes) - 1)][0]
                    )
                else:
                    score.warn_once(bar, UNKNOWN_ORNAMENT)


def arpeggio(kind: str) -> set[Articulation]:
    """Return what one of music21's types of arpeggio amounts to."""
    return set() if kind == "non-arpeggio" else {"arpeggio-down" if kind == "down" else "arpeggio"}


def _read_ornament(sign: expressions.Ornament, read: Chord) -> bool:
    if isinstance(sign, expressions.Tremolo):
        stroke = tremolo_stroke(read.duration_quarters, sign.numberOfMarks)
        read.ornament = Ornament("tremolo", stroke_quarters=stroke)
        return True
    ornament = next((_ORNAMENTS[name] for name in sign.classes if name in _ORNAMENTS), None)
    if ornament is None:
        return False
    read.ornament = ornament
    if isinstance(sign, expressions.Turn):
        read.ornament = Ornament(ornament.kind, delayed=sign.isDelayed)
        read.accidentals = _alter(sign.upperAccidental), _alter(sign.lowerAccidental)
    elif semitones := _STEPS.get(type(sign).__name__[:4]):
        read.set_step(semitones)
    else:
        read.set_accidental(_alter(getattr(sign, "accidental", None)))
    return True


def _alter(accidental: pitch.Accidental | None) -> int | None:
    return None if accidental is None else round(accidental.alter)
