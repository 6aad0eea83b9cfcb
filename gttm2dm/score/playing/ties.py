"""Playing the notes of each bar in turn, and joining what is tied.

Ties are joined in playing order, so they reach into a second ending or back across a repeat.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from gttm2dm.score.model import Bar, Note, Ornament
from gttm2dm.score.playing.ornaments import resolve_ornaments
from gttm2dm.score.spelling import Spelling
from gttm2dm.score.written import WrittenBar, WrittenNote, WrittenScore

_MOST_OPEN_TIES = 8
"""On one letter and octave, or one pitch, in one part. Older ones lead nowhere."""


@dataclass(slots=True)
class _OpenTie:
    index: int
    """Of the struck note, among those played so far."""
    written: WrittenNote
    end_quarters: Fraction
    bar: int
    closed: bool = False


def played_notes(score: WrittenScore, bars: Sequence[Bar]) -> tuple[Note, ...]:
    """Return the notes that are struck, in the order of `Score.notes`."""
    prepared = {i: _prepare(score, score.bars[i]) for i in sorted({b.written_index for b in bars})}
    player = _Player()
    for index, bar in enumerate(bars):
        for written, ornament in prepared[bar.written_index]:
            player.play(written, ornament, bar.start_quarters + written.onset_quarters, index)
    return tuple(sorted(_number_graces([note for note in player.notes if note]), key=_order))


def _prepare(score: WrittenScore, bar: WrittenBar) -> list[tuple[WrittenNote, Ornament | None]]:
    notes = sorted(bar.notes, key=lambda note: (float(note.onset_quarters), note.grace is None))
    for note in notes:
        if not 0 <= (pitch := note.sounding.pitch) <= 127:
            score.warn_once(bar, "a note lies outside MIDI's range and is moved by octaves.")
            octaves = -(pitch // 12) if pitch < 0 else (127 - pitch) // 12
            note.sounding = Spelling(note.sounding.degree + 7 * octaves, note.sounding.alter)
    return list(zip(notes, resolve_ornaments(notes), strict=True))


class _Player:
    def __init__(self) -> None:
        self.notes: list[Note | None] = []
        self._by_pitch: dict[tuple[int, int], list[_OpenTie]] = defaultdict(list)
        self._by_degree: dict[tuple[int, int], list[_OpenTie]] = defaultdict(list)

    def play(
        self, written: WrittenNote, ornament: Ornament | None, onset: Fraction, bar: int
    ) -> None:
        pitch = written.sounding.pitch
        tie = self._tie_into(written, pitch, onset, bar)
        held = self.notes[tie.index] if tie else None
        if tie:
            tie.closed = True
        if tie and held and not held.grace:
            index = tie.index
            self.notes[index] = _lengthened(held, written, ornament, onset)
        else:
            if tie:  # A grace note that is tied to its main note is that note, a little early.
                self.notes[tie.index] = None
            index = len(self.notes)
            self.notes.append(
                Note(
                    onset, written.duration_quarters, pitch, written.sounding.name, written.part,
                    written.staff, written.voice, bar, written.number_in_bar,
                    written.compact_number_in_bar, written.grace, ornament, written.articulations,
                    written.unpitched, written.hidden,
                )
            )  # fmt: skip
        if written.starts_tie:
            opened = _OpenTie(index, written, onset + written.duration_quarters, bar)
            for ties in (
                self._by_pitch[written.part, pitch],
                self._by_degree[written.part, written.sounding.degree],
            ):
                ties[:] = [t for t in ties[-_MOST_OPEN_TIES:] if not t.closed] + [opened]

    def _tie_into(
        self, note: WrittenNote, pitch: int, onset: Fraction, bar: int
    ) -> _OpenTie | None:
        """Return the tie that `note` continues.

        A note that is not marked as a tie's end must follow at once in the same voice. One that
        is may be in another voice, come after a gap as in a broken chord, or have lost its
        accidental at the barline.
        """
        ties = self._by_pitch.get((note.part, pitch))
        if not ties and not note.ends_tie:
            return None
        ties = [t for t in ties or () if not t.closed and t.bar >= bar - 1]
        self._by_pitch[note.part, pitch] = ties
        if not note.ends_tie:
            return next((t for t in ties if _runs_into(t, note, onset)), None)
        if reaching := [t for t in ties if _starts_before(t, note, onset)]:
            return min(
                reaching, key=lambda t: (abs(onset - t.end_quarters), t.written.voice != note.voice)
            )
        ties = self._by_degree[note.part, note.sounding.degree]
        return next((t for t in ties if t.bar < bar and _runs_into(t, note, onset)), None)


def _runs_into(tie: _OpenTie, note: WrittenNote, onset: Fraction) -> bool:
    is_open = not tie.closed and tie.written.grace is None
    return is_open and tie.written.voice == note.voice and tie.end_quarters == onset


def _starts_before(tie: _OpenTie, note: WrittenNote, onset: Fraction) -> bool:
    return tie.written.grace is not None or (
        tie.end_quarters - tie.written.duration_quarters < onset
    )


def _lengthened(
    held: Note, written: WrittenNote, ornament: Ornament | None, onset: Fraction
) -> Note:
    wait = onset - held.onset_quarters
    return replace(
        held,
        duration_quarters=max(held.duration_quarters, wait + written.duration_quarters),
        ornament=held.ornament or (ornament and replace(ornament, wait_quarters=wait)),
        articulations=held.articulations | (written.articulations & {"breath", "tenuto"}),
    )


def _number_graces(notes: list[Note]) -> list[Note]:
    """Count on from 0 at each onset, where graces that end a bar meet those that start one."""
    runs: dict[tuple[int, int, Fraction], dict[tuple[int, int], int]] = defaultdict(dict)
    for index, note in enumerate(notes):
        if note.grace:
            run = runs[note.part, note.voice, note.onset_quarters]
            order = run.setdefault((note.bar, note.grace.order), len(run))
            notes[index] = replace(note, grace=replace(note.grace, order=order))
    return notes


def _order(note: Note) -> tuple[float, int, int, bool, int, int]:
    grace_order = note.grace.order if note.grace else 0
    onset = float(note.onset_quarters)  # Floats compare much faster than fractions.
    return onset, note.part, note.voice, note.grace is None, grace_order, note.pitch
