"""Finding where each D.C., D.S. and "to coda" leads, from sounds, signs and words alike."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from gttm2dm.score.marks import Words
from gttm2dm.score.model import Bar
from gttm2dm.score.text import plain
from gttm2dm.score.written import (
    ZERO,
    Signpost,
    SignpostKind,
    WrittenBar,
    WrittenMark,
    WrittenScore,
)

# In Unicode, in SMuFL, and as the characters that Sibelius's text fonts show so.
_SEGNO, _CODA = "\U0001d10b\ue047$", "\U0001d10c\u2295\ue048ø"
_PHRASES: dict[SignpostKind, re.Pattern[str]] = {
    "dal-segno": re.compile(
        rf"\bd\. ?s\b|^d ?s\b|(\bdall?|^\W*al) ?(segno|[{_SEGNO}])|[\U0001d109\ue045]"
    ),
    "da-capo": re.compile(r"\bd\. ?c\b|^d ?c\b|\bda ?capo\b|[\U0001d10a\ue046]"),
    "to-coda": re.compile(rf"^\W*(to|al|alla|zur|a la) (the )?(coda|[{_CODA}])|^da coda"),
    "fine": re.compile(r"^\W*(il )?(fine|fin|ende)\W*$"),
    "coda": re.compile(rf"^\W*coda\b\W*\w?\W*$|^[{_CODA}]$"),
    "segno": re.compile(rf"^(segno|[{_SEGNO}])$"),
}
_WITH_REPEATS = re.compile(r"\b(con|with|mit|avec) (le |les |the )?(r[ei]p|wiederh)")
_LONGEST_WORDS_BARS = 3
_MINUET = re.compile(r"\b(m[ei]n(u|\.)|scherzo)|^\W*m\. ?d\. ?c")
_TRIO = re.compile(r"^\W*trio\b")


@dataclass(frozen=True, slots=True)
class Jump:
    """A D.C. or D.S., taken at the end of its bar. Bars are indices on the page."""

    target: int
    until: Literal["fine", "coda"] | None
    with_repeats: bool


@dataclass(frozen=True, slots=True)
class Route:
    """The jumps of a score, by the bar at whose end each is taken."""

    jumps: dict[int, Jump] = field(default_factory=dict)
    to_coda: dict[int, int] = field(default_factory=dict)
    fines: set[int] = field(default_factory=set)


class _Posts:
    """The bars that have each kind of signpost, in order, with and without regard to labels."""

    def __init__(self, posts: dict[tuple[int, SignpostKind], Signpost]) -> None:
        self._bars: dict[tuple[SignpostKind, str], list[int]] = defaultdict(list)
        for (index, kind), post in sorted(posts.items()):
            for label in {"", post.label}:
                self._bars[kind, label].append(index)

    def bars(self, kind: SignpostKind, label: str = "") -> list[int]:
        return self._bars[kind, label] or self._bars[kind, ""]


def find_route(score: WrittenScore, page: Sequence[Bar]) -> Route:
    """Return the score's jumps. One that leads nowhere is left out, with a warning."""
    found: dict[tuple[int, SignpostKind], Signpost] = {}
    for index, post in _signposts(score, page):
        known = found.setdefault((index, post.kind), post)
        found[index, post.kind] = replace(
            known,
            label=known.label or post.label,
            until=known.until or post.until,
            with_repeats=known.with_repeats or post.with_repeats,
        )
    posts = _Posts(found)
    route = Route(fines=set(posts.bars("fine")))
    for (index, kind), post in sorted(found.items()):
        if kind == "da-capo":
            route.jumps[index] = Jump(0, post.until, post.with_repeats)
        elif kind == "dal-segno":
            segnos = posts.bars("segno", post.label)
            if before := bisect_right(segnos, index):
                route.jumps[index] = Jump(segnos[before - 1], post.until, post.with_repeats)
            else:
                score.warn_once(
                    score.bars[index], "D.S. has no segno before it, so it is not taken. Add one."
                )
    segnos = posts.bars("segno")
    if not route.jumps and len(segnos) == 2 and segnos[1] == len(page) - 1:
        route.jumps[segnos[1]] = Jump(segnos[0], None, False)  # The older way to write D.S.
    if route.jumps:
        _link_codas(route, posts, found, page)
        _supply_fine(route, score, page)
    return route


def _signposts(score: WrittenScore, page: Sequence[Bar]) -> Iterator[tuple[int, Signpost]]:
    for index, bar in enumerate(score.bars):
        for mark in bar.marks:
            post = _from_words(mark) if isinstance(mark, Words) else mark
            if not isinstance(post, Signpost):
                continue
            at_end = post.onset_quarters >= page[index].duration_quarters
            if post.kind in ("segno", "coda") and at_end and index + 1 < len(page):
                yield index + 1, replace(post, onset_quarters=ZERO)
            elif post.kind in ("da-capo", "dal-segno") and _is_only_words(mark, bar):
                yield _closing_bar(score, index), post
            else:
                yield index, post


def _is_only_words(mark: WrittenMark, bar: WrittenBar) -> bool:
    sounds = (each.kind for each in bar.marks if isinstance(each, Signpost))
    return isinstance(mark, Words) and {"da-capo", "dal-segno"}.isdisjoint(sounds)


def _closing_bar(score: WrittenScore, index: int) -> int:
    """A long instruction starts a little before the closing barline that it belongs to."""
    for later, bar in enumerate(score.bars[index : index + _LONGEST_WORDS_BARS], index):
        opens = bar.starts_repeat or bar.ending is not None or any(map(_is_coda, bar.marks))
        if later > index and opens:
            break
        if bar.double_barline or bar.repeat_times is not None or bar.stops_ending:
            return later
    return index


def closes_a_passage(mark: WrittenMark) -> bool:
    """Tell whether a mark says to stop or to go elsewhere."""
    return _kind(mark) in ("fine", "to-coda", "da-capo", "dal-segno")


def _is_coda(mark: WrittenMark) -> bool:
    return _kind(mark) == "coda"


def _kind(mark: WrittenMark) -> SignpostKind | None:
    post = _from_words(mark) if isinstance(mark, Words) else mark
    return post.kind if isinstance(post, Signpost) else None


def _from_words(words: Words) -> Signpost | None:
    text = plain(words.text)
    kind = next((kind for kind, phrase in _PHRASES.items() if phrase.search(text)), None)
    if kind is None:
        return None
    until: Literal["fine", "coda"] | None = None
    if re.search(rf"\bcoda\b|[{_CODA}]", text) and not re.search(r"\bfine?\b", text):
        until = "coda"
    elif re.search(r"\bfine?\b|\w\W+al segno", text) or _MINUET.search(text):
        until = "fine"
    return Signpost(words.onset_quarters, kind, "", until, bool(_WITH_REPEATS.search(text)))


def _link_codas(
    route: Route,
    posts: _Posts,
    found: dict[tuple[int, SignpostKind], Signpost],
    page: Sequence[Bar],
) -> None:
    """Lead each "to coda" to the coda beyond the next jump.

    Where no words say "to coda", the first of two coda signs does.
    """
    jumps = sorted(route.jumps)
    exits = {index: found[index, "to-coda"].label for index in posts.bars("to-coda")}
    if not exits:
        for index in posts.bars("coda")[:-1]:
            on_barline = found[index, "coda"].onset_quarters == 0
            if index - 1 not in route.jumps and index > 0:
                exits[index - 1 if on_barline else index] = ""
    for index, label in exits.items():
        if (following := bisect_left(jumps, index)) == len(jumps):
            continue
        jump, codas = jumps[following], posts.bars("coda", label)
        after = bisect_right(codas, jump)
        target = codas[after] if after < len(codas) else jump + 1
        if target < len(page):
            route.to_coda[index] = target


def _supply_fine(route: Route, score: WrittenScore, page: Sequence[Bar]) -> None:
    """Where a minuet has no "Fine", it ends before its trio: so named, or in another key."""
    if route.fines or route.to_coda:
        return
    last = max(route.jumps)
    jump = route.jumps[last]
    later = range(jump.target + 1, last + 1)
    trios = [i for i in later if any(map(_is_trio, score.bars[i].marks))]
    if not trios and jump.until == "fine":
        home = page[jump.target].key_fifths
        trios = [i for i in later if page[i].opens_section and page[i].key_fifths != home]
        where = f"it ends before bar {page[trios[0]].number}" if trios else "all is played again"
        score.warn_once(score.bars[last], f"this jump has no Fine, so {where}. Mark the place.")
    route.fines.update(index - 1 for index in trios[:1])
    if jump.until == "coda" and trios and last + 1 < len(page):
        route.to_coda[trios[0] - 1] = last + 1


def _is_trio(mark: WrittenMark) -> bool:
    return isinstance(mark, Words) and _TRIO.match(plain(mark.text)) is not None
