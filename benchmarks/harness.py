"""Measuring one piece of work beside its peer, at the usual size and at ten times that."""

import os
import statistics
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

SHARED = Path(__file__).resolve().parents[2] / "shared"

Work = Callable[[], object]


@dataclass(frozen=True)
class Command:
    """Work done by a process of its own, so that start-up counts."""

    arguments: tuple[str | Path, ...]
    before: Work | None = None
    """Run ahead of each measurement, and not timed."""


@dataclass(frozen=True)
class Case:
    """One row of the table. Inputs are prepared beforehand, so only the work is timed."""

    name: str
    size: str
    ours: Work | Command
    peer_name: str
    peer: Work | Command | float
    """A number is a stated baseline in seconds, for a peer that cannot be installed."""
    tenfold: Work | Command | None = None


@dataclass(frozen=True)
class Measurement:
    seconds: float
    peak_megabytes: float


def program(name: str, *arguments: str | Path, before: Work | None = None) -> Command:
    """Return a call of `python` or a console script of the running environment."""
    return Command((Path(sys.executable).with_name(name), *arguments), before)


def measure(work: Work | Command, *, budget_seconds: float = 3.0) -> Measurement:
    """Return the median elapsed time of the runs that fit the budget, and the peak memory.

    A command's memory is its peak resident size. A function's is what it allocates, traced in a
    run of its own, which also warms it up.
    """
    run = _run_command if isinstance(work, Command) else _run_function
    traced = 0.0 if isinstance(work, Command) else _traced_megabytes(work)
    runs = [run(work)]
    while len(runs) < 15 and sum(each.seconds for each in runs) < budget_seconds:
        runs.append(run(work))
    return Measurement(
        statistics.median(each.seconds for each in runs),
        max(traced, *(each.peak_megabytes for each in runs)),
    )


def _traced_megabytes(work: Work) -> float:
    tracemalloc.start()
    work()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1e6


def _run_function(work: Work) -> Measurement:
    start = time.perf_counter()
    work()
    return Measurement(time.perf_counter() - start, 0.0)


# A child's peak counts the memory of the process that started it, so a small one starts it.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def _run_command(command: Command) -> Measurement:
    if command.before:
        command.before()
    arguments = [sys.executable, "-S", "-c", _LAUNCHER, *map(os.fspath, command.arguments)]
    # An installed package has its bytecode, so let a checkout keep its own.
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
    result = subprocess.run(arguments, capture_output=True, text=True, env=environment)
    if result.returncode:
        raise RuntimeError(f"{command.arguments} failed:\n{result.stderr}")
    seconds, peak = map(float, result.stdout.split())
    return Measurement(seconds, peak / (1e6 if sys.platform == "darwin" else 1e3))
