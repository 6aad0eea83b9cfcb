"""The options of every command that works on many pieces or performances."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from gttm2dm.common.parallel import Workers


def parallel_options(*, default_jobs: int = 1) -> Callable[[Callable[..., None]], Any]:
    """Add ``--jobs`` and ``--scheduler``, which reach the command as one argument, `workers`."""

    def decorate(command: Callable[..., None]) -> Any:
        @click.option(
            "-j",
            "--jobs",
            type=click.IntRange(min=0),
            default=default_jobs,
            show_default=True,
            metavar="N",
            help="Work in this many processes; 0 is one per core.",
        )
        @click.option(
            "--scheduler",
            metavar="ADDRESS",
            help="Work on the Dask cluster at this address instead. Its workers need gttm2dm "
            "and must see your files under the same paths.",
        )
        @wraps(command)
        def with_workers(*, jobs: int, scheduler: str | None, **options: object) -> None:
            command(workers=Workers(jobs, scheduler), **options)

        return with_workers

    return decorate
