"""Pieces as the learned model is fitted to them, and the folds that keep works apart."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from gttm2dm.common.errors import InputError
from gttm2dm.dm.palette import Entry
from gttm2dm.gttm.model.arrays import Floats
from gttm2dm.rendering.learned.beats import beats_of
from gttm2dm.rendering.learned.expression import WRITTEN_SHARE
from gttm2dm.rendering.learned.features import Table, features_of
from gttm2dm.rendering.learned.model import Model
from gttm2dm.rendering.learned.places import level_places, step_places
from gttm2dm.study.pianists.bench import Bench, Effect, velocities
from gttm2dm.study.pianists.blend import Blend
from gttm2dm.study.pianists.descent import Goal, Lesson
from gttm2dm.study.pianists.folders import Folder
from gttm2dm.study.pianists.performances import Performances, standardised
from gttm2dm.study.pianists.search import Covariances, covariances
from gttm2dm.study.pianists.terms import AUDIBLE_ARCH

_DEPTH = 0.85  # What is aimed for, as a share of the pianists' depth.
_ERAS = {
    "bach": "baroque", "handel": "baroque", "scarlatti": "baroque", "baroque": "baroque",
    "haydn": "classical", "mozart": "classical", "beethoven": "classical", "classical": "classical",
    "mazurka": "mazurka",
}  # fmt: skip
# What the names of a work's movements have in common. A prelude goes with its fugue.
_WORKS = re.compile(
    r"(bach)-\w+-(?:bwv-)?(\d+)|(\w+)-(?:piano-|keyboard-)?sonatas?-(\d+)"
    r"|(schubert-impromptu)-(?:op-?)?(\d+)|(\w+-kreisleriana|\w+-moment)()"
)


@dataclass(frozen=True, slots=True, eq=False)
class Example:
    """One piece, reduced to arrays."""

    folder: Folder
    pianists: Performances
    table: Table
    bar_beats: int
    readings: tuple[Blend, Blend]
    written: Effect
    balance_db: Floats
    arches: Sequence[Effect]
    """The effect of each shape of `AUDIBLE_ARCH`."""
    covariances: Covariances
    """Those of `arches`."""

    @property
    def era(self) -> str:
        return era_of(self.folder)

    def lesson(self, model: Model, style: str, arch: Entry, *, bare: bool) -> Lesson:
        """Return the piece as it is played with `arch`; if `bare`, without dynamics or slurs."""
        shape = {name: v for name, v in arch.parameters.items() if name not in ("dur", "amp")}
        paces, arch_db = self.arches[AUDIBLE_ARCH.shapes.index(Entry(arch.rule, 1.0, shape))]
        timing, level = (
            arch.quantity * float(arch.parameters.get(name, 1)) for name in ("dur", "amp")
        )
        values, written_db = self.table.values, self.written[1]
        level_db = self.balance_db + level * (arch_db - arch_db.mean())
        if bare:
            values = values.copy()
            values[:, -self.table.expression_marks :] = 0
        else:
            level_db += WRITTEN_SHARE * written_db + (1 - WRITTEN_SHARE) * written_db.mean()
        given, slopes = velocities(level_db)
        pianists = self.pianists
        goals = (
            Goal(
                self.readings[0],
                self.written[0] + timing * paces,
                1,
                standardised(pianists.paces).mean(axis=0),
                _DEPTH * pianists.rubato,
            ),
            Goal(
                self.readings[1],
                given,
                slopes,
                standardised(pianists.loudness).mean(axis=0),
                _DEPTH * pianists.dynamics(float(given.mean())),
            ),
        )
        return Lesson(
            model.inputs(values, style), self.bar_beats, goals, (len(values) / 300) ** 0.5
        )


def example_of(folder: Folder) -> Example:
    """Read a piece, and work out all that the fits need of it."""
    piece = folder()
    if not (len(piece.performances.seconds) and len(piece.performances.loudness)):
        raise InputError(f"{folder.path}: the model needs both times.csv and loudness.csv.")
    bench = Bench(piece, piece.phrases(None), balanced=True)
    surface, beats = bench.surface, beats_of(piece.score)
    arches = [bench.effect(shape) for shape in AUDIBLE_ARCH.shapes]
    return Example(
        folder,
        piece.performances,
        features_of(surface, beats, bench.context.melody),
        beats.bar_beats,
        (
            bench.over_steps.reading(step_places(surface, beats), len(beats)),
            bench.over_strikes.reading(level_places(surface, beats, surface.strikes), len(beats)),
        ),
        (bench.written_paces, bench.written_db),
        bench.balance_db,
        arches,
        covariances(bench, piece.performances, arches),
    )


def era_of(folder: Folder) -> str:
    return _ERAS.get(folder.style, "romantic")


def styles_of(folder: Folder) -> tuple[str, ...]:
    """Return the styles that a piece teaches. Mazurkas would make all triple time limp."""
    return ("mazurka",) if era_of(folder) == "mazurka" else ("any", era_of(folder))


def folds_of(folders: Sequence[Folder], count: int) -> list[int]:
    """Return each piece's fold. Works are dealt out in turn, era by era."""
    works = [(era_of(folder), _work(folder.name)) for folder in folders]
    numbers = {work: number for number, work in enumerate(sorted(set(works)))}
    return [numbers[work] % count for work in works]


def _work(name: str) -> str:
    found = _WORKS.match(name)
    return "-".join(filter(None, found.groups())) if found else name
