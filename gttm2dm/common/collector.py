"""Keeping Python's cycle collector away from work that makes no cycles."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Suspend the collector, as a block or as a decorator.

    A score is a great many small frozen objects. Searching them for cycles again and again while
    they are being made takes a growing share of the time, up to a third on a long piece.
    """
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()
