"""How a command's errors, warnings and interruptions reach the terminal: briefly."""

import io
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import click

from gttm2dm.common.errors import InputError, InputWarning
from gttm2dm.common.text import printable

_PIPE_CLOSED = 141
_BY_SIGNAL = 128
_STOPPING = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


class _Stopped(KeyboardInterrupt):
    """A signal that ends the command as Ctrl-C does. Its argument is the signal's number."""


@contextmanager
def reported() -> Iterator[None]:
    """Print each `InputWarning` once, and turn an `InputError` into a message and status 1."""
    shown: set[str] = set()

    def show(message: Warning | str, *_: object, **__: object) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            _say(f"warning: {message}")

    _prepare_output()
    with warnings.catch_warnings(), _stopped_tidily():
        warnings.simplefilter("ignore")  # Libraries' warnings speak to programmers.
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = show
        try:
            yield
            sys.stdout.flush()
        except InputError as error:
            _say(f"error: {error}")
            sys.exit(1)
        except KeyboardInterrupt as stop:
            _say("interrupted")
            sys.exit(_BY_SIGNAL + (stop.args[0] if isinstance(stop, _Stopped) else signal.SIGINT))
        except MemoryError:
            _say("error: there is not enough memory. Take a shorter piece, or lower --jobs.")
            sys.exit(1)
        except BrokenPipeError:
            _discard_output()
            sys.exit(_PIPE_CLOSED)
        except OSError as error:
            _discard_output()
            place = error.filename or "standard output"
            _say(f"error: {place}: {error.strerror or error}.")
            sys.exit(1)


def _say(message: str) -> None:
    with suppress(OSError):  # With nobody to tell, the work and the exit status still count.
        click.echo(printable(message), err=True)


def _prepare_output() -> None:
    """Write UTF-8 to files and pipes in any locale, and escapes for what a terminal lacks."""
    sys.stdout = sys.stdout or io.StringIO()  # It is None if it was closed before the start.
    if isinstance(sys.stdout, io.TextIOWrapper):
        encoding = None if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")


@contextmanager
def _stopped_tidily() -> Iterator[None]:
    """Have a polite kill or a hang-up remove partial files and end the workers."""

    def stop(number: int, _: object) -> None:
        raise _Stopped(number)

    can_handle = threading.current_thread() is threading.main_thread()
    # A signal that is ignored, as under nohup, stays so.
    numbers = [n for n in _STOPPING if can_handle and signal.getsignal(n) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, stop)
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)


def _discard_output() -> None:
    """Keep the interpreter's last flush from failing as the one before it did."""
    if sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
