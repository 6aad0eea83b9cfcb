"""Calling a function in another process, so that a library's crash ends no more than that call.

The process is kept for the next call. It is a plain subprocess, because the workers of a Dask
cluster may not use `multiprocessing`.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from queue import SimpleQueue
from typing import IO, TypeVar

from gttm2dm.common.errors import InputError

Result = TypeVar("Result")


class CrashError(Exception):
    """The call killed its process, or raised anything but an `InputError`."""


def isolated(call: Callable[[], Result]) -> Result:
    """Return `call()`, which must be picklable, as a `functools.partial` is. Nothing is printed."""
    process = _process()
    assert process.stdin and process.stdout
    try:
        pickle.dump(pickle.dumps((Path.cwd(), call)), process.stdin)
        process.stdin.flush()
        result: Result = pickle.load(process.stdout)
    except (EOFError, OSError, pickle.UnpicklingError):
        raise CrashError(f"the process died with status {_end(process)}") from None
    except BaseException:  # After Ctrl-C its answer would be taken for that of the next call.
        _end(process)
        raise
    if isinstance(result, InputError | CrashError):
        raise result
    return result


@cache
def _process() -> subprocess.Popen[bytes]:
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
    )
    atexit.register(_end, process)
    return process


def _end(process: subprocess.Popen[bytes]) -> int:
    _process.cache_clear()
    for pipe in filter(None, (process.stdin, process.stdout)):
        with suppress(OSError):
            pipe.close()
    with suppress(subprocess.TimeoutExpired):
        process.wait(timeout=1)
    process.kill()
    return process.wait()


def _serve() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What a library prints must not mix with the answers.
    requests: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(sys.stdin.buffer, requests), daemon=True).start()
    while True:
        pickle.dump(_answer(requests.get()), answers)
        answers.flush()


def _listen(pipe: IO[bytes], requests: SimpleQueue[bytes]) -> None:
    """Pass requests on, and end the process as soon as the caller is gone, even in mid-call."""
    try:
        while True:
            requests.put(pickle.load(pipe))
    finally:
        os._exit(0)


def _answer(request: bytes) -> object:
    try:
        folder, call = pickle.loads(request)
        os.chdir(folder)
        return call()
    except InputError as error:
        return error
    except Exception as error:
        return CrashError(f"{type(error).__name__}: {error}")


if __name__ == "__main__":
    # Imported by its name, so that both sides mean the same class by CrashError.
    from gttm2dm.site.building import isolation

    isolation._serve()
