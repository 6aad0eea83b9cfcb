"""Sets of phGen's parameters, and finding the one whose phrases the performances show."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

from gttm2dm.common.parallel import THIS_PROCESS, Workers, parallel_map
from gttm2dm.phrasing.algs import ALGS, Alg
from gttm2dm.rendering.nested_arches import ArchShape, levels_of
from gttm2dm.rendering.sources import DEFAULT_ALG
from gttm2dm.study.pianists.bench import Bench, Effect
from gttm2dm.study.pianists.pieces import Loader
from gttm2dm.study.pianists.search import Covariances, Range, covariances, search
from gttm2dm.study.pianists.terms import sizes

_LEVELS = 5
_PLAIN_ARCHES = [ArchShape(turn=turn, acc=0.5, power=2, inner=1) for turn in (0.45, 0.7)]
_WORTH_A_CHANGE = 0.005  # By so much must other parameters beat the ones before them.


@dataclass(frozen=True, slots=True)
class Parameters:
    """One of the paper's sets, perhaps with changes to the fields of its `Alg`."""

    number: int
    changes: tuple[tuple[str, str], ...] = ()

    @property
    def alg(self) -> Alg:
        return replace(ALGS[self.number], **dict(self.changes))

    def __str__(self) -> str:
        """Return what is typed after ``--alg``."""
        options = (f" --{name.replace('_', '-')} {value}" for name, value in self.changes)
        return f"{self.number}{''.join(options)}"


CANDIDATES = (
    *(Parameters(number) for number in sorted(range(len(ALGS)), key=lambda n: n != DEFAULT_ALG)),
    *(
        Parameters(number, (("gamma", gamma), ("min_weight", weight)))
        for number, gamma, weight in product((2, 1), ("1/2", "3/5"), ("1", "2", "8", "16"))
    ),
)


def fit_parameters(pieces: Sequence[Loader], *, workers: Workers = THIS_PROCESS) -> Parameters:
    """Return the one of `CANDIDATES` whose phrases, with an arch on each level, come closest."""
    progress = "pieces phrased" if len(pieces) > 1 else None
    tried = list(parallel_map(_try_candidates, pieces, workers=workers, progress=progress))
    ranges = [Range(len(_PLAIN_ARCHES), sizes(0, 4, 0.1), sizes(0, 4, 0.1))] * _LEVELS
    best, best_merit = CANDIDATES[0], -float("inf")
    for candidate, each in zip(CANDIDATES, zip(*tried, strict=True), strict=True):
        _, merit = search(each, ranges, least_depth=0)
        if merit > best_merit + _WORTH_A_CHANGE:
            best, best_merit = candidate, merit
    return best


def _try_candidates(load: Loader) -> list[Covariances]:
    piece = load()
    bench = Bench(piece, (), balanced=True)
    tried = []
    for candidate in CANDIDATES:
        phrases = piece.phrases(candidate.alg)
        effects: list[Effect] = []
        for number in range(1, _LEVELS + 1):
            own = [phrase for phrase in phrases if phrase.level == number]
            level = levels_of(piece.score, own, bench.context.melody)
            effects += (bench.arches(level, shape) for shape in _PLAIN_ARCHES)
        tried.append(covariances(bench, piece.performances, effects))
    return tried
