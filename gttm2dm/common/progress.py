"""Counting finished work on standard error."""

import sys
from collections.abc import Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")

_LINES_IN_A_LOG = 10


def with_progress(items: Iterable[Item], total: int, noun: str) -> Iterator[Item]:
    """Yield `items` and count them: on one line in a terminal, and at each tenth in a log."""
    in_terminal = sys.stderr.isatty()
    if in_terminal and total:
        _show(0, total, noun, stay=True)
    for done, item in enumerate(items, start=1):
        new_tenth = done * _LINES_IN_A_LOG // total > (done - 1) * _LINES_IN_A_LOG // total
        if in_terminal or new_tenth:
            _show(done, total, noun, stay=in_terminal and done < total)
        yield item


def _show(done: int, total: int, noun: str, *, stay: bool) -> None:
    # The cursor waits at the start of the line, so that a warning writes over the count.
    print(f"{done}/{total} {noun}", end="\r" if stay else "\n", file=sys.stderr, flush=True)
