"""Automatic GTTM analysis of a score's melody."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from gttm2dm.common.errors import InputError
from gttm2dm.common.reading import PathLike
from gttm2dm.common.writing import write_files
from gttm2dm.gttm.files.writing import grouping_xml, metre_xml, tree_xml
from gttm2dm.gttm.grouping import Group, find_groups
from gttm2dm.gttm.metre import Beat, find_beats
from gttm2dm.gttm.tree import Tree
from gttm2dm.score.melody import melody_line
from gttm2dm.score.model import Note, Score

if TYPE_CHECKING:
    from gttm2dm.gttm.analyser import Analyser

FILE_NAMES = ("TS.xml", "PR.xml", "GPR.xml", "MPR.xml")


@dataclass(frozen=True, repr=False)
class Analysis:
    """The four analyses of a melody. Each is worked out when it is first asked for."""

    _analyser: Analyser

    @property
    def melody(self) -> tuple[Note, ...]:
        """The notes that are analysed."""
        return self._analyser.melody

    @cached_property
    def sections(self) -> tuple[range, ...]:
        """The melody's indices in each level-1 phrase. A piece of up to 20 bars has one."""
        return tuple(self._analyser.sections)

    @cached_property
    def time_span(self) -> Tree:
        return self._analyser.tree("time-span")

    @cached_property
    def prolongational(self) -> Tree:
        return self._analyser.tree("prolongational")

    @cached_property
    def grouping(self) -> Group:
        """The group of the whole melody, which holds all others."""
        return find_groups(self.time_span, self._analyser.group_start_probabilities())

    @cached_property
    def metre(self) -> tuple[Beat, ...]:
        """The points of the metrical grid, in order."""
        starts = [section.start for section in self.sections]
        return tuple(find_beats(self._analyser.score, self.melody, starts))

    def write(self, folder: PathLike) -> None:
        """Write ``TS.xml``, ``PR.xml``, ``GPR.xml`` and ``MPR.xml`` in the database's formats."""
        score = self._analyser.score
        contents = (
            tree_xml(self.time_span, score),
            tree_xml(self.prolongational, score),
            grouping_xml(self.grouping, self.melody, score),
            metre_xml(self.metre, self.melody, score),
        )
        write_files({Path(folder, n): xml for n, xml in zip(FILE_NAMES, contents, strict=True)})

    def __repr__(self) -> str:
        return f"Analysis({self._analyser.score.source!r}, {len(self.melody)} notes)"


def analyze(score: Score, *, melody: str | None = None) -> Analysis:
    """Analyse a score's melody. `melody` chooses the part, staff or voice that has it."""
    line = melody_line(score, melody)
    if not line:
        raise InputError(f"{score.source}: there is no melody to analyse. Give a score with notes.")
    return analyze_line(score, line)


_latest: deque[Analysis] = deque(maxlen=1)


def analyze_line(score: Score, line: tuple[Note, ...]) -> Analysis:
    """Analyse the given notes of a score, which have one onset each.

    The latest analysis is kept, since a rendering asks for it for its phrases and for its rules.
    """
    # These need numpy, which a short piece with a given tree does not.
    from gttm2dm.gttm.analyser import Analyser
    from gttm2dm.gttm.model.weights import shipped_model

    for analysis in tuple(_latest):
        if analysis._analyser.score is score and analysis.melody == line:
            return analysis
    _latest.append(analysis := Analysis(Analyser(score, line, shipped_model())))
    return analysis
