"""What the model sees of the written marks."""

import re
from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from gttm2dm.gttm.model.arrays import EPSILON, Floats
from gttm2dm.rendering.learned.beats import Beats, shifted
from gttm2dm.rendering.learned.notes import Features
from gttm2dm.score.model import Score

_MOODS = {
    "tender": re.compile(r"dolc|espr|cantab|sosten|tranq|sotto|legat", re.I),
    "fading": re.compile(r"calando|smorz|morendo|perden|mancando", re.I),
    "urgent": re.compile(r"agit|fuoco|stretto|anima|marc|appass|forza|energ|risol", re.I),
}
_MOOD_BARS = 4


def timing_marks(beats: Beats, score: Score, seconds: Floats) -> Features:
    """Yield the written tempo, and what takes time: fermatas, grace notes and ornaments."""
    pace = np.log(np.diff(seconds).clip(0.05, 8))
    per_quarter = np.log((np.diff(seconds) / beats.lengths).clip(0.02, 8))
    yield "tempo given", np.full(len(beats), bool(score.tempos))
    yield "beat seconds", pace.clip(-2, 1.5)
    yield "tempo step", (per_quarter - shifted(per_quarter, 1)).clip(-0.5, 0.5)
    yield "tempo step ahead", (shifted(per_quarter, -1) - per_quarter).clip(-0.5, 0.5)
    yield "fermata", _during(beats, ((m.onset_quarters, m.end_quarters) for m in score.fermatas))
    for name, kinds in ("slower", ("slower", "held")), ("faster", ("faster",)):
        changes = _at(beats, (m.onset_quarters for m in score.tempo_changes if m.kind in kinds))
        yield name, beats.around(changes, 2, 0.1) > 0
    resumed = (mark.onset_quarters for mark in score.tempo_changes if mark.kind == "a-tempo")
    yield "a tempo", _at(beats, resumed)
    graces = np.array([float(note.onset_quarters) for note in score.notes if note.grace])
    yield "grace notes lead in", np.log1p(beats.total(graces))
    yield "grace notes take time", np.log1p(beats.total(graces - 3 * EPSILON))
    ornaments = ((note.onset_quarters, note.end_quarters) for note in score.notes if note.ornament)
    yield "ornament", _during(beats, ornaments)


def expression_marks(beats: Beats, score: Score, written_db: Floats) -> Features:
    """Yield the marks that a bare score lacks. There, all of these are 0."""
    steady = np.median([shifted(written_db, i) for i in range(-2, 3)], axis=0)
    yield "dynamics given", np.full(len(beats), len(score.dynamics) > 2)
    yield "level", steady
    yield "level in the piece", steady - steady.mean()
    yield "level nearby", steady - beats.around(steady, 4, 4)
    yield "stress", written_db - steady
    yield "level step", written_db - shifted(written_db, 1)
    yield "level ahead", beats.around(steady, 0, 2) - steady
    marks = _at(beats, (mark.onset_quarters for mark in score.dynamics))
    yield "dynamic mark", marks
    yield "dynamic mark lately", beats.around(marks, 4, 0.1) > 0
    for name, rising in ("crescendo", True), ("diminuendo", False):
        hairpins = [mark for mark in score.hairpins if mark.rising == rising]
        spans = ((m.onset_quarters, m.end_quarters or m.onset_quarters + 4) for m in hairpins)
        yield name, _during(beats, spans)
    yield (
        "slurred",
        _during(beats, ((s.onset_quarters, s.last_onset_quarters) for s in score.slurs)),
    )
    starts = np.array([float(slur.onset_quarters) for slur in score.slurs])
    lasts = np.array([float(slur.last_onset_quarters) for slur in score.slurs])
    sizes = np.log1p((beats.counted(lasts) - beats.counted(starts)).clip(0, 16))
    yield "slur starts", beats.most(starts, sizes)
    yield "slur ends", beats.most(lasts, sizes)
    yield "pedal", _during(beats, ((m.onset_quarters, m.end_quarters) for m in score.pedals))
    marked = [note for note in score.notes if note.articulations]
    for name in "staccat", "accent", "arpeggio":
        own = (n.onset_quarters for n in marked if any(a.startswith(name) for a in n.articulations))
        yield name, _at(beats, own)
    for name, pattern in _MOODS.items():
        words = _at(
            beats, (each.onset_quarters for each in score.words if pattern.search(each.text))
        )
        yield name, beats.around(words, _MOOD_BARS, 0.1) > 0


def _at(beats: Beats, positions: Iterable[Fraction]) -> Floats:
    return beats.total(np.fromiter(map(float, positions), float)).clip(0, 1)


def _during(beats: Beats, spans: Iterable[tuple[Fraction, Fraction]]) -> Floats:
    starts, ends = np.array([(float(a), float(b)) for a, b in spans]).reshape(-1, 2).T
    return beats.covered(starts, ends).clip(0, 1)
