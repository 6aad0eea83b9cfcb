"""All that the model sees: a table with a row for each beat."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from gttm2dm.gttm.analysis import analyze_line
from gttm2dm.gttm.model.arrays import Array, Floats
from gttm2dm.rendering.engine.surface import Surface
from gttm2dm.rendering.learned import form, marks
from gttm2dm.rendering.learned.beats import Beats
from gttm2dm.rendering.learned.harmony import chroma_of, harmony
from gttm2dm.rendering.learned.notes import Features, Notes, line, register, texture
from gttm2dm.score.model import Note

# These count by how they stand to the bars around them and to the piece. Each has the least
# spread that is taken for variety, so that a uniform piece shows none.
_COMPARED = {
    "notes": 0.2, "onsets": 0.2, "chord size": 0.2, "note length": 0.4, "melody notes": 0.2,
    "melody": 0.2, "top": 0.2, "bass": 0.2, "range": 0.2, "doublings": 0.2, "stability": 0.3,
    "clash of 6": 0.1, "chord change": 0.1, "melody leaps": 1,
}  # fmt: skip


@dataclass(frozen=True, slots=True)
class Table:
    names: tuple[str, ...]
    values: Floats
    expression_marks: int
    """How many of the last columns are 0 in a score without dynamics, slurs and the like."""


def features_of(surface: Surface, beats: Beats, melody: tuple[Note, ...]) -> Table:
    """Return the features of a score that has a melody."""
    score = surface.score
    pitched = [note for note in score.notes if not (note.grace or note.unpitched)]
    notes, tune = Notes.of(pitched or melody), Notes.of(melody)
    chroma, seconds = chroma_of(beats, notes), surface.written_seconds(beats.edges)
    columns = dict(
        (
            *texture(beats, notes),
            *register(beats, notes),
            *line(beats, tune),
            *harmony(beats, chroma, notes, tune),
            *form.metre(beats, seconds),
            *form.returns(beats, score, chroma, tune),
            *form.tree(beats, analyze_line(score, melody), tune),
            *marks.timing_marks(beats, score, seconds),
        )
    )
    columns.update(list(_in_context(beats, columns)))
    written_db = beats.mean(surface.strikes, surface.at_strikes(lambda track: track.written_sl))
    expression = dict(marks.expression_marks(beats, score, written_db))
    columns.update(expression)
    return Table(tuple(columns), np.array(list(columns.values()), np.float32).T, len(expression))


def _in_context(beats: Beats, columns: Mapping[str, Array]) -> Features:
    values = np.array([columns[name] for name in _COMPARED]).T
    values = (values - values.mean(axis=0)) / np.hypot(values.std(axis=0), list(_COMPARED.values()))
    bar, phrase = beats.around(values, 0.5, 0.7), beats.around(values, 3, 3)
    views = {
        "in its bar": values - bar,
        "bar in its phrase": bar - phrase,
        "phrase in the piece": phrase,
        "change": beats.around(values, 0, 2) - beats.around(values, 2, 0),
    }
    for view, table in views.items():
        yield from zip((f"{name}, {view}" for name in _COMPARED), table.T, strict=True)
    for bars in 1, 4:
        change = beats.around(values, 0, bars) - beats.around(values, bars, 0)
        yield f"new texture over {bars}", np.linalg.norm(change, axis=1)
