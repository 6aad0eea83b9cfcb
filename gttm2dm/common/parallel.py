"""Doing the same work on many items: in this process, in several, or on a Dask cluster.

Wherever the work runs, the caller sees the same results, warnings and errors.
"""

import threading
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import chdir, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

from gttm2dm.common.errors import InputError, InputWarning, warn
from gttm2dm.common.progress import with_progress

Item = TypeVar("Item")
Result = TypeVar("Result")

CONNECT_SECONDS = 10.0
"""How long a scheduler may take to answer, and then to get its first worker."""

# Warning filters and the working folder belong to a process, and Dask's workers have threads.
_ONE_ITEM_AT_A_TIME = threading.Lock()


@dataclass(frozen=True, slots=True)
class Workers:
    """Who does the work: `jobs` processes (0 is one per core), or the cluster at `scheduler`."""

    jobs: int = 1
    scheduler: str | None = None


THIS_PROCESS = Workers()


@dataclass(frozen=True, slots=True)
class _Outcome(Generic[Result]):
    result: Result | InputError
    warnings: tuple[str, ...]


def parallel_map(
    function: Callable[[Item], Result],
    items: Iterable[Item],
    *,
    workers: Workers = THIS_PROCESS,
    ordered: bool = True,
    progress: str | None = None,
) -> Iterator[Result]:
    """Yield `function(item)` for every item: in order or, if not `ordered`, as each is ready.

    The function, the items and the results must be picklable. An `InputError` ends the work.
    `progress` names what is counted on standard error, such as ``"pieces"``.

    >>> list(parallel_map(abs, [-1, 2]))
    [1, 2]
    """
    work = list(items)
    results: Iterator[Result]
    if not work or (workers.scheduler is None and 1 in (workers.jobs, len(work))):
        results = map(function, work)
    else:
        results = _map_elsewhere(function, work, workers, ordered=ordered)
    return with_progress(results, len(work), progress) if progress else results


def _map_elsewhere(
    function: Callable[[Item], Result], items: Sequence[Item], workers: Workers, *, ordered: bool
) -> Iterator[Result]:
    from concurrent.futures import BrokenExecutor

    import joblib

    if workers.scheduler is None:
        jobs = min(workers.jobs or joblib.cpu_count(), len(items))
        backend = joblib.parallel_config(n_jobs=jobs)
    else:
        backend = _cluster(workers.scheduler)
    folder = Path.cwd()
    calls = (joblib.delayed(_call)(function, item, folder) for item in items)
    with backend:
        run = joblib.Parallel(return_as="generator" if ordered else "generator_unordered")
        try:
            yield from map(_unpack, run(calls))
        except BrokenExecutor:
            raise InputError(
                "a worker process was killed, most likely for lack of memory. Lower --jobs."
            ) from None


def _call(function: Callable[[Item], Result], item: Item, folder: Path) -> _Outcome[Result]:
    """Run in a worker, from the caller's `folder`, and keep what the caller must be told."""
    if not folder.is_dir():
        message = f"{folder}: a worker cannot see this folder. Work on a disk that all share."
        return _Outcome(InputError(message), ())
    result: Result | InputError
    with _ONE_ITEM_AT_A_TIME, chdir(folder), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", InputWarning)
        try:
            result = function(item)
        except InputError as error:
            result = error
    return _Outcome(result, tuple(str(w.message) for w in caught if w.category is InputWarning))


def _unpack(outcome: _Outcome[Result]) -> Result:
    for message in outcome.warnings:
        warn(message)
    if isinstance(outcome.result, InputError):
        raise outcome.result
    return outcome.result


@contextmanager
def _cluster(address: str) -> Iterator[None]:
    """Send joblib's work to the Dask scheduler at `address`."""
    import joblib

    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError(
            "--scheduler needs Dask, which is the extra `cluster`. "
            "Install it with: pip install 'dask[distributed]'"
        ) from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS)
    except (OSError, ValueError):
        raise InputError(
            f"{address}: no Dask scheduler answers there. Give the address that "
            "`dask scheduler` prints, such as tcp://127.0.0.1:8786."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except TimeoutError:
            raise InputError(
                f"{address}: the scheduler has no workers. Start some with: dask worker {address}"
            ) from None
        try:
            with joblib.parallel_config(backend="dask", n_jobs=-1):
                yield
        except KilledWorker:
            raise InputError(
                f"{address}: the workers keep dying. See their logs, and check that each has "
                "enough memory and this version of gttm2dm."
            ) from None
