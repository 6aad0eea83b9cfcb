"""Automatic GTTM analysis of a score's melody."""

from dataclasses import dataclass
from functools import cached_property

from gttm2dm.common.errors import InputError
from gttm2dm.gttm.tree import Tree, build_tree
from gttm2dm.score.melody import melody_line
from gttm2dm.score.model import Note, Score


@dataclass(frozen=True, repr=False)
class Analysis:
    """The four analyses of a melody. Each is worked out when it is first asked for."""

    score: Score
    melody: tuple[Note, ...]

    @cached_property
    def time_span(self) -> Tree:
        depths = []
        for note in self.melody:
            bar = self.score.bars[note.bar]
            place = (
                note.onset_quarters - bar.start_quarters + bar.lead_in_quarters
            ) / bar.beat_quarters
            depths.append(place.denominator if place else -(note.bar & -note.bar))
        return build_tree("time-span", self.melody, depths[1:], depths)

    @cached_property
    def prolongational(self) -> Tree:
        return Tree("prolongational", self.melody, self.time_span.nodes)


def analyze(score: Score, *, melody: str | None = None) -> Analysis:
    """Analyse a score's melody. `melody` chooses the part, staff or voice that has it."""
    line = melody_line(score, melody)
    if not line:
        raise InputError(f"{score.source}: there are only rests. Give a score that has notes.")
    return Analysis(score, line)
