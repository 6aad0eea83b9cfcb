"""Dynamics and hairpins as they are played, from signs and from words."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from gttm2dm.score.marks import Dynamic, Hairpin, Words
from gttm2dm.score.playing.spans import played_spans
from gttm2dm.score.playing.timeline import Timeline
from gttm2dm.score.text import plain

_NAME = re.compile(r"p{1,6}|f{1,6}|m[pf]|s?f{1,3}z?p{0,2}|rfz?|pf")
_LEVEL = re.compile(r"(?:[a-z]*[fz](?=p))?(p+|f+|m[pf])")
_LEADING_WORDS = re.compile(r"^\W*((sempre|subito|sub|piu|poco|molto|ma|e)\b\W*)*")
_SPELT_OUT = {
    "pianissimo": "pp", "piano": "p", "forte": "f", "fortissimo": "ff", "sotto voce": "pp",
    "mezza voce": "mp", "mezzo forte": "mf", "mezzo piano": "mp", "rinf": "rf",
    "rinforzando": "rf", "sforzando": "sfz", "sforzato": "sfz",
}  # fmt: skip
_LOUDER = re.compile(r"(?<!non )(?<!senza )\b(cres(c\w*)?|anschwellend|louder)\b|^cre[ -]*$")
_SOFTER = re.compile(
    r"(?<!non )(?<!senza )\b(decres\w*|decr|dim|dimin\w*|morendo|smorz\w*|calando|perdendo\w*"
    r"|abnehmend|softer)\b|^(di|de)[ -]*-$"
)
# SMuFL's letters p, m, f, r, s and z, which some programs write as words.
_GLYPHS = str.maketrans("\ue520\ue521\ue522\ue523\ue524\ue525", "pmfrsz")

_UNMARKED = "mp"
_VELOCITIES = {"ppp": 16, "pp": 33, "p": 49, "mp": 64, "mf": 80, "f": 96, "ff": 112, "fff": 126}


def is_dynamic(name: str) -> bool:
    """Tell whether `name` spells a dynamic mark."""
    return _NAME.fullmatch(name) is not None


def dynamic_of_velocity(velocity: float) -> str:
    """Return the dynamic that notation programs play nearest to a MIDI velocity."""
    return min(_VELOCITIES, key=lambda name: abs(_VELOCITIES[name] - velocity))


def played_hairpins(
    timeline: Timeline, words: Sequence[Words], dashes: Mapping[tuple[int, Fraction], Fraction]
) -> tuple[Hairpin, ...]:
    """Return the hairpins, and words such as cresc., which reach as far as their dashes."""
    hairpins = {
        (span.onset_quarters, span.start.part, span.start.rising): span.end_quarters
        for span in played_spans(timeline, "hairpin")
    }
    for each in words:
        for rising, pattern in ((True, _LOUDER), (False, _SOFTER)):
            if pattern.search(plain(each.text)):
                end = dashes.get((each.part, each.onset_quarters))
                hairpins.setdefault((each.onset_quarters, each.part, rising), end)
    return tuple(
        Hairpin(onset, hairpins[onset, part, rising], rising, part)
        for onset, part, rising in sorted(hairpins)
    )


def played_dynamics(
    timeline: Timeline, words: Sequence[Words], hairpins: Sequence[Hairpin]
) -> tuple[Dynamic, ...]:
    """Return the dynamics. A jump back restores the level that held there the first time."""
    marks = [replace(mark, onset_quarters=onset) for onset, mark in timeline.played(Dynamic)]
    marks += [Dynamic(w.onset_quarters, name, w.part) for w in words if (name := _named(w.text))]
    marks.sort(key=_onset)
    levels: dict[int, list[Dynamic]] = defaultdict(list)
    changes: dict[int, list[Fraction]] = defaultdict(list)
    for mark in marks:
        if level := _LEVEL.fullmatch(mark.name):
            levels[mark.part].append(replace(mark, name=level[1]))
            changes[mark.part].append(mark.onset_quarters)
    for hairpin in hairpins:
        changes[hairpin.part].append(hairpin.onset_quarters)
    for part, onsets in changes.items():
        marks += _restored(timeline, part, levels[part], sorted(onsets))
    return tuple(sorted(dict.fromkeys(marks), key=_onset))


def _named(text: str) -> str | None:
    """Return the dynamic with which words such as "p dolce" or "sempre ff" begin."""
    if re.match(r"F\b|Piano$", text):  # A chord or a rehearsal letter, or the instrument.
        return None
    text = _LEADING_WORDS.sub("", plain(text.translate(_GLYPHS)))
    first, _, rest = text.partition(" ")
    if is_dynamic(name := first.rstrip(".,)]")) and not rest[:1].isdigit():
        return name
    return _SPELT_OUT.get(text.rstrip(".)]"))


def _restored(
    timeline: Timeline, part: int, levels: Sequence[Dynamic], changes: Sequence[Fraction]
) -> Iterator[Dynamic]:
    for landing, first in timeline.returns():
        then, now = timeline.bars[first].start_quarters, timeline.bars[landing].start_quarters
        if bisect_left(changes, then) == bisect_left(changes, now):
            continue
        left = timeline.bars[landing - 1]
        latest = bisect_right(levels, now, key=_onset)
        if latest and (onset := levels[latest - 1].onset_quarters) > left.start_quarters:
            leads_back = timeline.score.bars[left.written_index].stops_ending
            if onset == now or leads_back:
                continue
        before = bisect_right(levels, then, key=_onset)
        level = levels[before - 1] if before else Dynamic(now, _UNMARKED, part)
        yield replace(level, onset_quarters=now, recalls_quarters=then)


def _onset(mark: Dynamic) -> Fraction:
    return mark.onset_quarters
