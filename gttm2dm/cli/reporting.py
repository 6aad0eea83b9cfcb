"""How a command's errors, warnings and interruptions reach the terminal: briefly."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import click

from gttm2dm.common.errors import InputError, InputWarning

_INTERRUPTED = 130
_PIPE_CLOSED = 141


@contextmanager
def reported() -> Iterator[None]:
    """Print each `InputWarning` once, and turn an `InputError` into a message and status 1."""
    shown: set[str] = set()

    def show(message: Warning | str, *_: object, **__: object) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            click.echo(f"warning: {message}", err=True)

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Libraries' warnings speak to programmers.
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = show
        try:
            yield
            sys.stdout.flush()
        except InputError as error:
            click.echo(f"error: {error}", err=True)
            sys.exit(1)
        except KeyboardInterrupt:
            click.echo("interrupted", err=True)
            sys.exit(_INTERRUPTED)
        except BrokenPipeError:
            _discard_output()
            sys.exit(_PIPE_CLOSED)
        except OSError as error:
            _discard_output()
            place = error.filename or "standard output"
            click.echo(f"error: {place}: {error.strerror or error}.", err=True)
            sys.exit(1)


def _discard_output() -> None:
    """Keep the interpreter's last flush from failing as the one before it did."""
    if sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
