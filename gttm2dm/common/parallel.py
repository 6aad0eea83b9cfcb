"""Doing the same work on many items: in this process, in several, or on a Dask cluster.

Wherever the work runs, the caller sees the same results, warnings and errors.
"""

import signal
import threading
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import chdir, closing
from dataclasses import dataclass
from functools import partial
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
    call = partial(_call, function, Path.cwd())
    results: Iterator[Result]
    if work and workers.scheduler is not None:
        results = _unpacked(_on_cluster(call, work, workers.scheduler, ordered=ordered))
    elif len(work) > 1 and workers.jobs != 1:
        results = _unpacked(_in_processes(call, work, workers.jobs, ordered=ordered))
    else:
        results = map(function, work)
    return with_progress(results, len(work), progress) if progress else results


def _call(function: Callable[[Item], Result], folder: Path, item: Item) -> _Outcome[Result]:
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


def _unpacked(outcomes: Generator[_Outcome[Result], None, None]) -> Iterator[Result]:
    with closing(outcomes):  # This stops the workers if the caller stops early.
        for outcome in outcomes:
            for message in outcome.warnings:
                warn(message)
            if isinstance(outcome.result, InputError):
                raise outcome.result
            yield outcome.result


def _in_processes(
    call: Callable[[Item], Result], items: Sequence[Item], jobs: int, *, ordered: bool
) -> Generator[Result, None, None]:
    from concurrent.futures import BrokenExecutor

    import joblib

    run = joblib.Parallel(
        n_jobs=min(jobs or joblib.cpu_count(), len(items)),
        return_as="generator" if ordered else "generator_unordered",
        initializer=_ignore_interrupts,
    )
    try:
        yield from run(map(joblib.delayed(call), items))
    except BrokenExecutor:
        raise InputError(
            "a worker process was killed, most likely for lack of memory. Lower --jobs."
        ) from None


def _ignore_interrupts() -> None:
    """Leave Ctrl-C to the caller, who ends the workers, or each would print a traceback."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _on_cluster(
    call: Callable[[Item], Result], items: Sequence[Item], address: str, *, ordered: bool
) -> Generator[Result, None, None]:
    """Use Dask directly: joblib would do the work here if the cluster had only one thread."""
    try:
        import distributed
    except ImportError:
        raise InputError(
            "--scheduler needs Dask, which is the extra `cluster`. "
            "Install it with: pip install 'dask[distributed]'"
        ) from None
    import logging
    from concurrent.futures import CancelledError

    logging.getLogger("distributed.client").disabled = True  # It logs faults as tracebacks.
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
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
        # Bound to its item, a call is opaque to Dask, which would take some tuples for tasks.
        futures = [client.submit(partial(call, item), pure=False) for item in items]
        try:
            for future in futures if ordered else distributed.as_completed(futures, client.loop):
                yield future.result()
        except (distributed.KilledWorker, CancelledError, OSError):
            raise InputError(
                f"{address}: the cluster gave up the work. See its logs, and check that each "
                "worker has enough memory and this version of gttm2dm."
            ) from None
