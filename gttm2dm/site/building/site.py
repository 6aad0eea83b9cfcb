"""Building a whole site: each piece that has changed, then the index and the listening test."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from gttm2dm.common.errors import InputError, warn
from gttm2dm.common.parallel import THIS_PROCESS, Workers, parallel_map
from gttm2dm.rendering.audio.synthesis import check_soundfont
from gttm2dm.site.building.choices import Choices
from gttm2dm.site.building.digests import file_digest, this_program
from gttm2dm.site.building.discovery import PIECES, Source
from gttm2dm.site.building.front import ASSETS, INDEX_PAGE, TEST_PAGE, write_front
from gttm2dm.site.building.isolation import CrashError, isolated
from gttm2dm.site.building.job import Job, Outcome
from gttm2dm.site.building.ledger import STATE, Ledger
from gttm2dm.site.piece.making import make_piece


@dataclass(frozen=True, slots=True)
class Report:
    index: Path
    made: int
    unchanged: int
    problems: tuple[str, ...]
    """One for each piece, or tree of a piece, that could not be used."""


def build_site(
    sources: Sequence[Source], site: Path, choices: Choices, *, workers: Workers = THIS_PROCESS
) -> Report:
    """Bring the site in a folder up to date. A bad piece is reported, and stops no other."""
    _check_folder(site, sources, choices)
    if choices.soundfont:
        check_soundfont(choices.soundfont)
    (site / STATE).mkdir(parents=True, exist_ok=True)
    program, soundfont = this_program(), file_digest(choices.soundfont)
    jobs = [Job(source, site, choices, program, soundfont) for source in sources]
    outcomes: dict[str, Outcome] = {
        job.source.slug: outcome for job in jobs if (outcome := job.ledger().outcome(job.recipe()))
    }
    unchanged = len(outcomes)
    # The longest go first, so that no worker is left with one at the end.
    stale = sorted((job for job in jobs if job.source.slug not in outcomes), key=_size)[::-1]
    made = 0
    for slug, outcome in parallel_map(
        _attempt, stale, workers=workers, ordered=False, progress="pieces"
    ):
        outcomes[slug] = outcome
        made += outcome["entry"] is not None
        for message in outcome["warnings"]:
            warn(message)
    for state in (site / STATE / PIECES).glob("*/"):
        if state.name not in outcomes:
            Ledger(site, f"{PIECES}/{state.name}").discard()
    in_order = [(source, outcomes[source.slug]) for source in sources]
    write_front(site, in_order)
    problems = tuple(problem for _, outcome in in_order for problem in outcome["problems"])
    return Report(site / INDEX_PAGE, made, unchanged, problems)


def _size(job: Job) -> int:
    return job.source.score.stat().st_size if job.source.score.is_file() else 0


def _attempt(job: Job) -> tuple[str, Outcome]:
    failed = Outcome(entry=None, problems=[], warnings=[])
    try:
        return job.source.slug, isolated(partial(make_piece, job))
    except InputError as error:
        failed["problems"].append(str(error))
    except CrashError as error:
        failed["problems"].append(
            f"{job.source.score}: gttm2dm or a library failed on this score ({error}). "
            "Export the score again or leave it out, and please report this."
        )
    return job.source.slug, failed


def _check_folder(site: Path, sources: Sequence[Source], choices: Choices) -> None:
    if site.exists() and not site.is_dir():
        raise InputError(f"{site}: this is a file. Give a folder to build the site in.")
    for name in (INDEX_PAGE, TEST_PAGE, ASSETS, PIECES):
        if os.path.lexists(site / name) and not (site / STATE).is_dir():
            raise InputError(
                f"{site / name}: this is not part of a site that gttm2dm built, and would be in "
                "the way. Choose another folder to build in."
            )
    palettes = (Path(palette.source) for palette in choices.palettes.values())
    for path in (*(source.score for source in sources), *filter(Path.is_file, palettes)):
        if path.resolve().is_relative_to((site / PIECES).resolve()):
            raise InputError(
                f"{path}: this input is among the site's own files, which a build replaces. "
                "Copy it to another folder first."
            )
