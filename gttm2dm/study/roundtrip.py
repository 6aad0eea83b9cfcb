"""The round trip: render phrases, read the MIDI file back, and see which of them are recovered.

A boundary counts as recovered if one is found within a bar of it, one to one. Boundaries within a
bar of the first or last beat are left out on both sides.
"""

import warnings
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass
from fractions import Fraction
from statistics import mode

from gttm2dm.common.errors import InputWarning, warn
from gttm2dm.common.tables import format_csv, format_number
from gttm2dm.dm.palette import Palette
from gttm2dm.performance.accuracy import Accuracy, boundary_accuracy, chance_f, match_boundaries
from gttm2dm.performance.curve import FEATURES, Curve, Feature
from gttm2dm.performance.midi import parse_midi
from gttm2dm.performance.segmentation import METHODS, Method, PriorsName, Segmentation, segment
from gttm2dm.performance.sources import midi_curve
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.rendering.render import render
from gttm2dm.score.model import Score
from gttm2dm.study.performed_phrases import beat_quarters, boundary_quarters


@dataclass(frozen=True, slots=True)
class Version:
    """One phrasing of a score, and where it comes from."""

    tree: str
    alg: str
    phrases: tuple[Phrase, ...]

    def __str__(self) -> str:
        return f"{self.tree}, Alg.{self.alg}" if self.alg else self.tree


@dataclass(frozen=True, slots=True)
class Recovery:
    """How well one segmentation agrees with some true boundaries, all in quarters."""

    true: tuple[float, ...]
    found: tuple[float, ...]
    accuracy: Accuracy
    chance_f: float
    """The mean F of as many boundaries on beats that are drawn blindly."""


@dataclass(frozen=True, slots=True)
class RoundTrip:
    version: Version
    bar_quarters: float
    segmentations: tuple[Segmentation, ...]

    @property
    def levels(self) -> dict[float, int]:
        """The outermost level of each inner boundary that was rendered, by position."""
        levels = boundary_levels(self.version.phrases, self.bar_quarters)
        inner = _inner(sorted(levels), self.segmentations[0].curve, self.bar_quarters)
        return {position: levels[position] for position in inner}

    def inner_boundaries(self, found: Segmentation) -> tuple[float, ...]:
        return _inner(boundary_quarters(found), found.curve, self.bar_quarters)

    def recoveries(self, found: Segmentation) -> dict[int, Recovery]:
        """Return the recovery for each level, whose boundaries include those of outer levels."""
        levels = self.levels
        return {
            level: recovery(found, [q for q in levels if levels[q] <= level], self.bar_quarters)
            for level in sorted(set(levels.values()))
        }


def round_trip(
    version: Version,
    score: Score,
    palette: Palette,
    *,
    melody: str | None = None,
    methods: Sequence[Method] = METHODS,
    features: Sequence[Feature] = FEATURES,
    priors: PriorsName = "adaptive",
) -> RoundTrip:
    """Render a version, and segment what its MIDI file's tempo map and velocities hold."""
    midi = render(score, version.phrases, palette, melody=melody).midi_bytes()
    found = _segmentations(midi, score.source, methods, features, priors)
    trip = RoundTrip(version, float(mode(bar.full_quarters for bar in score.bars)), tuple(found))
    if not trip.levels:
        warn(f"{score.source}: {version} has no phrase boundary inside the piece to recover.")
    return trip


def read_back(midi: bytes, source: str) -> list[Segmentation]:
    """Return what every method finds in a rendering's tempo and loudness, without warnings."""
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        return _segmentations(midi, source, METHODS, FEATURES, "adaptive")


def boundary_levels(phrases: Iterable[Phrase], bar_quarters: float) -> dict[float, int]:
    """Return the outermost level at which a phrase starts or ends, for each such position.

    An end that only a short rest parts from a start is the same boundary as that start.
    """
    ordered = sorted(phrases, key=lambda phrase: phrase.level)
    starts = sorted({phrase.start_quarters for phrase in ordered})
    levels: dict[float, int] = {}
    for phrase in ordered:
        for position in phrase.start_quarters, _resumed(phrase.end_quarters, starts, bar_quarters):
            levels.setdefault(float(position), phrase.level)
    return levels


def recovery(found: Segmentation, true_quarters: Iterable[float], bar_quarters: float) -> Recovery:
    """Compare a segmentation, whose curve knows its beats' positions, with true boundaries."""
    true, placed, places = (
        _inner(each, found.curve, bar_quarters)
        for each in (true_quarters, boundary_quarters(found), beat_quarters(found.curve).tolist())
    )
    accuracy = boundary_accuracy(placed, true, bar_quarters)
    return Recovery(true, placed, accuracy, chance_f(len(placed), places, true, bar_quarters))


def accuracy_csv(trips: Iterable[RoundTrip]) -> str:
    """Return a row for each version, method, feature and level."""
    header = "tree,alg,method,feature,level,rendered,found,precision,recall,f,chance_f"
    rows = []
    for trip in trips:
        for found in trip.segmentations:
            for level, each in trip.recoveries(found).items():
                figures = *astuple(each.accuracy), each.chance_f
                counts = level, len(each.true), len(each.found)
                rows.append((*_key(trip, found), *counts, *(f"{x:.3f}" for x in figures)))
    return format_csv(header.split(","), rows)


def boundaries_csv(trips: Iterable[RoundTrip]) -> str:
    """Return each rendered boundary with the found one that matches it, and each spurious one."""
    rows = []
    for trip in trips:
        levels = trip.levels
        for found in trip.segmentations:
            placed = trip.inner_boundaries(found)
            matches = dict(match_boundaries(placed, levels, trip.bar_quarters))
            partners = {true: format_number(position) for position, true in matches.items()}
            cells = {q: (levels[q], format_number(q), partners.get(q, "")) for q in levels}
            spurious = [(q, ("", "", format_number(q))) for q in placed if q not in matches]
            in_order = sorted([*cells.items(), *spurious], key=lambda item: item[0])
            rows += [(*_key(trip, found), *row) for _, row in in_order]
    return format_csv(["tree", "alg", "method", "feature", "level", "rendered", "found"], rows)


def _segmentations(
    data: bytes,
    source: str,
    methods: Sequence[Method],
    features: Sequence[Feature],
    priors: PriorsName,
) -> list[Segmentation]:
    midi = parse_midi(data, source)
    curves = [midi_curve(midi, feature) for feature in features]
    return [segment(curve, method=method, priors=priors) for method in methods for curve in curves]


def _resumed(end: Fraction, starts: Sequence[Fraction], bar_quarters: float) -> Fraction:
    following = bisect_left(starts, end)
    soon = following < len(starts) and starts[following] - end <= bar_quarters
    return starts[following] if soon else end


def _inner(positions: Iterable[float], curve: Curve, bar_quarters: float) -> tuple[float, ...]:
    beats = beat_quarters(curve)
    return tuple(q for q in positions if beats[0] + bar_quarters < q < beats[-1] - bar_quarters)


def _key(trip: RoundTrip, found: Segmentation) -> tuple[str, ...]:
    return trip.version.tree, trip.version.alg, found.method, found.curve.feature
