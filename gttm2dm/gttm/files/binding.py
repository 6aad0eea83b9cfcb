"""Finding the notes that a tree's leaves stand for, and refusing a tree for another score."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby, pairwise
from operator import attrgetter
from typing import TypeAlias

from gttm2dm.common.errors import InputError, warn
from gttm2dm.common.reading import PathLike
from gttm2dm.gttm.files.note_ids import NoteId, bar_ids, note_ids
from gttm2dm.score.melody import every_line, is_monophonic, melody_line
from gttm2dm.score.model import Note, Score

_TOLERANCE_QUARTERS = 0.02  # Files round their tuplets.
_MAX_MISTIMED_SHARE = 0.05
_MIN_COVERED_SHARE = 0.9
_REMEDY = "Give the score that this tree was made from, or leave the tree out to have it analysed."


@dataclass(frozen=True, slots=True)
class Leaf:
    """What a file says of a leaf. Prolongational trees give no times."""

    id: NoteId
    line: int
    onset_quarters: Fraction | None
    duration_quarters: Fraction | None


Pairs: TypeAlias = list[tuple[Note, Leaf]]


def bind(leaves: Sequence[Leaf], score: Score, melody: str | None, path: PathLike) -> Pairs:
    """Return the notes as played, each with its leaf.

    The first reading of the ids that has the score's rhythm is taken. A leaf serves more than
    once, or not at all, where the score takes other repeats than the tree.
    """
    by_bar = _leaves_by_played_bar(leaves, score, path)
    mistimed = None
    for pairs in _readings(by_bar, score, melody):
        wrong = _mistimed(pairs)
        if len(wrong) <= _MAX_MISTIMED_SHARE * len(pairs):
            if wrong:
                warn(f"{_describe_mistimed(wrong, score, path)} The score's times are used.")
            return pairs
        mistimed = mistimed or wrong
    if mistimed:
        raise InputError(f"{_describe_mistimed(mistimed, score, path)} {_REMEDY}")
    raise InputError(f"{_describe_misfit(by_bar, score, melody, path)} {_REMEDY}")


def _leaves_by_played_bar(leaves: Sequence[Leaf], score: Score, path: PathLike) -> list[list[Leaf]]:
    """Give each bar its leaves. A repeat that the tree does not take gets the first playing's."""
    bars = [(name.upper(), playing) for name, playing in bar_ids(score)]
    names = {name for name, _ in bars}
    written: dict[tuple[str, int], list[Leaf]] = defaultdict(list)
    for leaf in sorted(leaves, key=lambda leaf: (leaf.id.number, leaf.id.part)):
        if leaf.id.bar not in names:
            raise InputError(
                f"{path}:{leaf.line}: the tree refers to note {leaf.id}, but {score.source} has "
                f"no bar {leaf.id.bar} (its last is {score.bars[-1].number}). {_REMEDY}"
            )
        written[leaf.id.bar, leaf.id.playing].append(leaf)
    takes_repeats = any(playing > 1 for _, playing in written)
    return [written[name, playing if takes_repeats else 1] for name, playing in bars]


def _readings(by_bar: list[list[Leaf]], score: Score, melody: str | None) -> Iterator[Pairs]:
    """Yield the ways to pair leaves with notes, the most literal first."""
    line = melody_line(score, melody)
    if not line:
        return
    attacks = [note for note in score.notes if not note.grace]
    named = [
        pairs
        for compact in (False, True)
        if (pairs := _by_id(by_bar, score, line if melody else attacks, compact=compact))
    ]
    yield from (pairs for pairs in named if _is_whole(pairs, line, score))
    if len(score.parts) == 1 and is_monophonic(attacks):
        return
    lines = [line] if melody else list(every_line(score))
    yield from (pairs for pairs in named if any(_is_whole(pairs, each, score) for each in lines))
    # The ids of a tree for the melody alone do not count the other notes of the full score.
    yield from filter(None, (_in_order(by_bar, each) for each in lines))
    moving = *named, _by_time(by_bar, score, line if melody else attacks)
    yield from (pairs for pairs in moving if pairs and _covers(pairs, line))


def _covers(pairs: Pairs, line: Sequence[Note]) -> bool:
    """Tell whether the leaves reach nearly all the line's bars or, if they have no times, notes."""
    place = attrgetter("onset_quarters" if pairs[0][1].onset_quarters is None else "bar")
    wanted = set(map(place, line))
    return len(wanted & {place(note) for note, _ in pairs}) >= _MIN_COVERED_SHARE * len(wanted)


def _by_id(
    by_bar: list[list[Leaf]], score: Score, notes: Sequence[Note], *, compact: bool
) -> Pairs:
    """Look each leaf up. A tie into a repeat can leave a leaf without an attack in one playing."""
    ids = note_ids(score, notes, compact=compact)
    only_part = ids[0].part.upper() if len({name.part for name in ids}) == 1 else None
    known = {
        (note.bar, name.part.upper(), name.number): note
        for note, name in zip(notes, ids, strict=True)
    }
    pairs, missing = [], set()
    for bar, leaves in enumerate(by_bar):
        for leaf in leaves:
            if note := known.get((bar, only_part or leaf.id.part, leaf.id.number)):
                pairs.append((note, leaf))
            else:
                missing.add(leaf.id)
    pairs.sort(key=lambda pair: pair[0].onset_quarters)
    if missing - {leaf.id for _, leaf in pairs}:
        return []
    return pairs if len({note.onset_quarters for note, _ in pairs}) == len(pairs) else []


def _is_whole(pairs: Pairs, line: Sequence[Note], score: Score) -> bool:
    """Tell whether the leaves are the line's written notes, no more and no fewer."""

    def written(notes: Iterable[Note]) -> set[tuple[int, int, int]]:
        return {(score.bars[n.bar].written_index, n.part, n.number_in_bar) for n in notes}

    bars = bar_ids(score)
    first_playing = (note for note in line if bars[note.bar][1] == 1)
    return written(first_playing) <= written(note for note, _ in pairs) <= written(line)


def _in_order(by_bar: list[list[Leaf]], line: Sequence[Note]) -> Pairs:
    """Pair leaves with the line's notes one by one, if every bar has as many of each."""
    if [bar for bar, leaves in enumerate(by_bar) for _ in leaves] != [note.bar for note in line]:
        return []
    return list(zip(line, (leaf for leaves in by_bar for leaf in leaves), strict=True))


def _by_time(by_bar: list[list[Leaf]], score: Score, notes: Sequence[Note]) -> Pairs:
    """Pair each leaf with the highest note of its onset, for a melody that moves among voices."""
    highest = {}
    for note in sorted(notes, key=lambda note: note.pitch):
        bar = score.bars[note.bar]
        written_onset = note.onset_quarters - bar.start_quarters + bar.written_start_quarters
        highest[note.bar, round(float(written_onset), 2)] = note
    pairs = []
    for index, leaves in enumerate(by_bar):
        for leaf in leaves:
            if leaf.onset_quarters is None:
                return []
            if not (found := highest.pop((index, round(float(leaf.onset_quarters), 2)), None)):
                return []
            pairs.append((found, leaf))
    return sorted(pairs, key=lambda pair: pair[0].onset_quarters)


def _mistimed(pairs: Pairs) -> Pairs:
    """Return the leaves that are too long for their note, or wrongly spaced within their bar.

    A leaf may be shorter than its note, since some of the database's files ignore ties.
    """
    wrong = {
        index
        for index, (note, leaf) in enumerate(pairs)
        if leaf.duration_quarters is not None
        and leaf.duration_quarters - note.duration_quarters > _TOLERANCE_QUARTERS
    }
    for _, bar in groupby(enumerate(pairs), key=lambda item: item[1][0].bar):
        offsets = [
            (index, leaf.onset_quarters - note.onset_quarters)
            for index, (note, leaf) in bar
            if leaf.onset_quarters is not None
        ]
        wrong.update(i for (_, a), (i, b) in pairwise(offsets) if abs(a - b) > _TOLERANCE_QUARTERS)
    return [pairs[index] for index in sorted(wrong)]


def _describe_mistimed(wrong: Pairs, score: Score, path: PathLike) -> str:
    _, leaf = wrong[0]
    others = f", nor have {len(wrong) - 1} more" if len(wrong) > 1 else ""
    return (
        f"{path}:{leaf.line}: note {leaf.id} has not the rhythm that it has in "
        f"{score.source}{others}."
    )


def _describe_misfit(
    by_bar: list[list[Leaf]], score: Score, melody: str | None, path: PathLike
) -> str:
    """Name the first bar in which the leaves are not the melody's notes."""
    numbers: list[list[int]] = [[] for _ in by_bar]
    for note in melody_line(score, melody):
        numbers[note.bar].append(note.number_in_bar)
    given = [[leaf.id.number for leaf in leaves] for leaves in by_bar]
    bar = max(
        range(len(by_bar)),
        key=lambda i: (len(given[i]) != len(numbers[i]), given[i] != numbers[i]),
    )
    place = f"{path}:{by_bar[bar][0].line}" if by_bar[bar] else path
    return (
        f"{place}: the tree does not fit {score.source}. In bar {score.bars[bar].number} the tree "
        f"has {_listed(given[bar])}, but the melody has {_listed(numbers[bar])}."
    )


def _listed(numbers: Sequence[int]) -> str:
    if not numbers:
        return "no notes"
    return f"note{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:16]))}" + (
        ", ..." if len(numbers) > 16 else ""
    )
