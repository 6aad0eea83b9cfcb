"""Fitting the learned model, and the arches of the named palettes that it completes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from gttm2dm.common.parallel import THIS_PROCESS, Workers, parallel_map
from gttm2dm.dm.palette import Entry, Palette
from gttm2dm.gttm.model.arrays import Floats
from gttm2dm.rendering.learned.model import STYLES, Model, format_model, parse_model, rubato
from gttm2dm.rendering.learned.network import Network
from gttm2dm.study.pianists.bench import BALANCE
from gttm2dm.study.pianists.descent import Goal, Lesson, Schedule, fit_network
from gttm2dm.study.pianists.lessons import Example, styles_of
from gttm2dm.study.pianists.search import search
from gttm2dm.study.pianists.terms import AUDIBLE_ARCH

PALETTE_STYLES = {"pianist": "any", **{style: style for style in STYLES}}

NETWORKS = 3
SCHEDULE = Schedule()

_MAZURKA_TURNS = 3  # They are few, but each is the mean of some forty performances.
_BARE_SHARE = 0.2  # Pieces without their marks teach what the notes alone say.
_UNSEEN_MAZURKA_LEVEL = 1.2  # One that was not fitted gets so much less range of loudness.
_FACTORS = np.arange(0.7, 1.81, 0.02)
# Beat lists say nothing of articulation, so the breath after a phrase is set, not fitted.
_BREATH = Entry("PHRASE-ARTICULATION", 0.6, {"phlevel": 1, "subphlevel": 2, "dur": 0})


@dataclass(frozen=True, slots=True)
class Pianist:
    """A model, and by name the palettes that go with it."""

    model: Model
    palettes: Mapping[str, Palette]


def train(
    examples: Sequence[Example],
    *,
    networks: int = NETWORKS,
    schedule: Schedule = SCHEDULE,
    workers: Workers = THIS_PROCESS,
) -> Pianist:
    """Fit an arch to each style, then the model to what is left, then the model's depth."""
    by_style = {
        style: [each for each in examples if style in styles_of(each.folder)] or examples
        for style in PALETTE_STYLES.values()
    }
    arches = {style: _arch(own) for style, own in by_style.items()}
    values = np.concatenate([example.table.values for example in examples])
    model = Model(examples[0].table.names, values.mean(axis=0), values.std(axis=0).clip(0.05))
    fit = partial(_network, examples=examples, model=model, arches=arches, schedule=schedule)
    fitted = parallel_map(fit, range(networks), workers=workers, progress="networks")
    model = replace(model, networks=tuple(fitted))
    model = replace(model, rubatos={s: _rubato(model, s, by_style[s]) for s in STYLES})
    sizes = {style: _sizes(model, style, arches[style], own) for style, own in by_style.items()}
    sizes["mazurka"][1] = round(sizes["mazurka"][1] * _UNSEEN_MAZURKA_LEVEL, 2)
    palettes = {name: _palette(name, arches[style]) for name, style in PALETTE_STYLES.items()}
    # Going through the file rounds the weights, so what is measured is what is shipped.
    return Pianist(parse_model(format_model(replace(model, sizes=sizes))), palettes)


def _palette(name: str, arch: Entry) -> Palette:
    learned = Entry("LEARNED-EXPRESSION", 1.0, {"style": f":{PALETTE_STYLES[name]}"})
    return Palette((BALANCE, arch, learned, _BREATH), source=name)


def _arch(examples: Sequence[Example]) -> Entry:
    tried = [example.covariances for example in examples]
    (choice,), _ = search(tried, [AUDIBLE_ARCH.range], least_depth=0)
    entry = AUDIBLE_ARCH.entry(choice)
    assert entry is not None  # No size on offer is 0.
    return entry


def _network(
    seed: int,
    *,
    examples: Sequence[Example],
    model: Model,
    arches: Mapping[str, Entry],
    schedule: Schedule,
) -> Network:
    deck = [e for e in examples for _ in range(_MAZURKA_TURNS if e.era == "mazurka" else 1)]

    @cache
    def lesson(example: Example, style: str, bare: bool) -> Lesson:
        return example.lesson(model, style, arches[style], bare=bare)

    def draw(random: np.random.Generator) -> Lesson:
        example = deck[random.integers(len(deck))]
        styles = styles_of(example.folder)
        return lesson(example, styles[random.integers(len(styles))], random.random() < _BARE_SHARE)

    return fit_network(draw, schedule, seed)


def _rubato(model: Model, style: str, examples: Sequence[Example]) -> float:
    curves = (model.predict(each.table.values, style, each.bar_beats) for each in examples)
    return round(float(np.median([rubato(each) for each in curves])), 4)


def _sizes(model: Model, style: str, arch: Entry, examples: Sequence[Example]) -> list[float]:
    """Return the factors for timing and for level that bring the depths nearest to their aim."""
    misses = np.zeros((2, len(_FACTORS)))
    for example in examples:
        curves = model.predict(example.table.values, style, example.bar_beats).T
        goals = example.lesson(model, style, arch, bare=False).goals
        misses += [_misses(goal, curve) for goal, curve in zip(goals, curves, strict=True)]
    return [round(float(_FACTORS[row.argmin()]), 2) for row in misses]


def _misses(goal: Goal, curve: Floats) -> Floats:
    played = goal.given + np.outer(_FACTORS, goal.played(curve) - goal.given)
    misses: Floats = np.log(played.std(axis=1) / goal.spread) ** 2
    return misses
