"""The options that commands which take a score have in common."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import wraps
from pathlib import Path
from typing import Any, TypeAlias

import click

from gttm2dm.phrasing.algs import ALGS, Alg
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.phrasing.table import read_phrases
from gttm2dm.rendering.sources import DEFAULT_ALG, DEFAULT_PALETTE, load_phrases, load_score
from gttm2dm.score.model import Score

Callback: TypeAlias = Callable[..., Any]
Decorator: TypeAlias = Callable[[Callback], Callback]

FILE = click.Path(path_type=Path, readable=False)
"""Checked by whatever reads or writes it, which can say more than click."""

_PARAMETER_HELP = {
    "w0": "phGen: the root's weight; a number, b0 or b0^2/n0.",
    "gamma": "phGen: the primary branch's share of the weight.",
    "min_weight": "phGen: a phrase has at least this weight.",
    "weight_above": "phGen: a phrase has more than this weight.",
    "min_notes": "phGen: a phrase has at least this many notes.",
    "min_beats": "phGen: a phrase lasts at least this many quarters.",
    "beats_above": "phGen: a phrase lasts more than this many quarters.",
    "min_beats_per_note": "phGen: at least this many quarters per note.",
    "max_bars_times_level": "phGen: bars × level is at most this.",
    "deep_level": "phGen: the level from which --max-deep-notes holds.",
    "max_deep_notes": "phGen: a deep phrase has at most this many notes.",
}


@dataclass(frozen=True, slots=True)
class Reading:
    """How to read a score."""

    no_repeats: bool
    tempo: float | None
    tune: str | None
    melody: str | None

    def score(self, path: Path) -> Score:
        return load_score(path, repeats=not self.no_repeats, tempo=self.tempo, tune=self.tune)


@dataclass(frozen=True, slots=True)
class Phrasing:
    """Where a score's phrases come from."""

    tree: Path | None
    table: Path | None
    alg: Alg | None
    from_root: bool
    skip_level_1: bool

    def phrases(self, score: Score, melody: str | None) -> tuple[Phrase, ...]:
        if self.table:
            phrases = read_phrases(self.table, score)
            return tuple(each for each in phrases if each.level != 1 or not self.skip_level_1)
        return load_phrases(
            score,
            self.tree,
            alg=self.alg,
            melody=melody,
            from_root=self.from_root,
            skip_level_1=self.skip_level_1,
        )


def gathered(name: str, gather: Callback, *options: Decorator) -> Decorator:
    """Return a decorator that adds `options` and hands them to the command as one argument."""

    def decorate(command: Callback) -> Callback:
        @wraps(command)
        def with_options(**values: object) -> object:
            own = {key: values.pop(key) for key in keys}
            return command(**{name: gather(**own)}, **values)

        decorated: Callback = with_options
        for option in reversed(options):
            decorated = option(decorated)
        keys = [each.name for each in vars(decorated)["__click_params__"][-len(options) :]]
        return decorated

    return decorate


def _given(**parameters: Any) -> dict[str, Any]:
    return {name: value for name, value in parameters.items() if value is not None}


def _phrasing(
    tree: Path | None,
    table: Path | None,
    alg: int | None,
    from_root: bool,
    skip_level_1: bool,
    **parameters: Any,
) -> Phrasing:
    changes = _given(**parameters)
    chosen = alg is not None or bool(changes)
    if table and (tree or chosen or from_root):
        raise click.UsageError(
            "--phrases takes the place of a tree and of phGen. Leave out --tree, --alg and "
            "phGen's other options, or leave out --phrases."
        )
    parameter_set = replace(ALGS[DEFAULT_ALG if alg is None else alg], **changes)
    return Phrasing(tree, table, parameter_set if chosen else None, from_root, skip_level_1)


_PARAMETER_OPTIONS = [
    click.option(f"--{each.name.replace('_', '-')}", metavar="X", help=_PARAMETER_HELP[each.name])
    for each in fields(Alg)
]

score_argument = click.argument("score_path", metavar="SCORE", type=FILE)

palette_option = click.option(
    "--palette",
    default=DEFAULT_PALETTE,
    show_default=True,
    metavar="NAME_OR_FILE",
    help="The rules to play by: a .pal file, or a name from `gttm2dm palettes`.",
)

reading_options = gathered(
    "reading",
    Reading,
    click.option("--no-repeats", is_flag=True, help="Play straight through."),
    click.option("--tempo", type=float, metavar="QPM", help="Opening tempo, quarters a minute."),
    click.option("--tune", metavar="NUMBER_OR_TITLE", help="Choose from a file of several tunes."),
    click.option(
        "--melody",
        metavar="PART",
        help="Where the melody is: a part's number or name, PART:staffN or PART:voiceN.",
    ),
)
"""Gives the command the argument `reading`."""

phrasing_options = gathered(
    "phrasing",
    _phrasing,
    click.option(
        "--tree",
        type=FILE,
        metavar="XML",
        help="A time-span or prolongational tree. Without one the score is analysed.",
    ),
    click.option(
        "--alg",
        type=click.IntRange(0, len(ALGS) - 1),
        metavar="N",
        help=f"phGen's parameter set.  [default: {DEFAULT_ALG}; a .mus score's own marks]",
    ),
    click.option("--phrases", "table", type=FILE, metavar="CSV", help="Use this table's phrases."),
    click.option("--skip-level-1", is_flag=True, help="Leave the outermost level unperformed."),
    click.option(
        "--from-root",
        is_flag=True,
        help="Run phGen from the root even above 20 bars, as published.",
    ),
    *_PARAMETER_OPTIONS,
)
"""Gives the command the argument `phrasing`."""

phgen_options = gathered("alg_changes", _given, *_PARAMETER_OPTIONS)
"""Gives the command the argument `alg_changes`: the fields of `Alg` that were set."""
