"""Choosing one piece from a file that holds several."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from gttm2dm.common.errors import InputError
from gttm2dm.score.text import plain

_Content = TypeVar("_Content")
_MOST_LISTED = 10


@dataclass(frozen=True, slots=True)
class Tune(Generic[_Content]):
    """A piece with its number in the file, from 1 or as ABC's ``X:`` gives it."""

    number: int
    title: str
    content: _Content


def choose_tune(tunes: Sequence[Tune[_Content]], wanted: int | str | None, source: str) -> _Content:
    """Return the tune with that number, that title, or that part of a title."""
    if not tunes:
        raise InputError(f"{source}: there is no music in it. Give a score that has notes.")
    found = list(tunes) if wanted is None else _matching(tunes, plain(str(wanted)))
    if len(found) == 1:
        return found[0].content
    if wanted is None:
        problem = f"the file holds {len(tunes)} tunes"
    else:
        problem = f"{len(found) or 'no'} tunes match {wanted!r}"
    listed = found or tunes
    names = ", ".join(f"{t.number} {t.title[:60]}".strip() for t in listed[:_MOST_LISTED])
    raise InputError(
        f"{source}: {problem}. Choose one with --tune and its number or title: "
        f"{names}{', ...' if len(listed) > _MOST_LISTED else '.'}"
    )


def _matching(tunes: Sequence[Tune[_Content]], wanted: str) -> list[Tune[_Content]]:
    if wanted.isascii() and wanted.isdigit():
        return [tune for tune in tunes if tune.number == int(wanted)]
    exact = [tune for tune in tunes if plain(tune.title) == wanted]
    return exact or [tune for tune in tunes if wanted in plain(tune.title)]
