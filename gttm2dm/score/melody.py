"""The melody line of a score: the one succession of notes on which phrases are found."""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby, pairwise
from operator import attrgetter
from statistics import fmean

from gttm2dm.common.errors import InputError, suggestion
from gttm2dm.score.model import Note, Score

_onset = attrgetter("onset_quarters")
_CHOICE = re.compile(r"(?P<part>.*?)[\s:,]*\b(?P<unit>staff|voice)[\s=]*(?P<number>\d{1,4})", re.I)

# What makes a staff the leading one, in semitones of mean pitch.
_SOLOIST_BONUS = 18
_FIRST_STAFF_BONUS = 5
_ALWAYS_PLAYING_BONUS = 12


def melody_line(score: Score, choice: str | None = None) -> tuple[Note, ...]:
    """Return the melody's attacks, one for each onset, without grace notes.

    `choice` names a part by number (from 1), id or name, and may go on to name a staff or a
    voice: ``2``, ``Viola``, ``Piano:staff2``, ``P1:voice3``. Without it, the melody is the top
    line of the leading staff, and the other staves stand in wherever that rests for over a bar.
    """
    if choice is not None:
        return tuple(_top_line(_chosen_notes(score, choice)))
    if is_monophonic(score.notes):
        return tuple(note for note in score.notes if not note.grace)
    leading, *others = _staves_by_prominence(_attacks(score.notes))
    line = _top_line(leading)
    for staff in others:
        line = _fill_rests(line, staff, score)
    return tuple(line)


def every_line(score: Score) -> Iterator[tuple[Note, ...]]:
    """Yield all that might be meant by the melody: each part, staff and voice, likeliest first."""
    yield melody_line(score)
    notes = _attacks(score.notes)
    for unit in attrgetter("part"), attrgetter("part", "staff"), attrgetter("part", "voice"):
        for _, members in groupby(sorted(notes, key=unit), key=unit):
            yield tuple(_top_line(members))


def is_monophonic(notes: Iterable[Note]) -> bool:
    """Tell whether each note has ended when the next begins, grace notes aside."""
    attacks = (note for note in notes if not note.grace)
    return all(note.end_quarters <= after.onset_quarters for note, after in pairwise(attacks))


def _attacks(notes: Iterable[Note]) -> list[Note]:
    """Drop grace notes, and drums and unprinted notes unless there is nothing else."""
    attacks = [note for note in notes if not note.grace]
    return [note for note in attacks if not (note.unpitched or note.hidden)] or attacks


def _top_line(notes: Iterable[Note]) -> list[Note]:
    """Keep the highest note of each onset, unless it moves beneath another voice's held note."""
    line: list[Note] = []
    for onset, chord in groupby(notes, key=_onset):
        top = max(chord, key=attrgetter("pitch"))
        held = line[-1] if line else None
        if not (held and held.pitch > top.pitch and held.end_quarters > onset):
            line.append(top)
    return line


def _staves_by_prominence(notes: Sequence[Note]) -> list[list[Note]]:
    """Return each staff's notes: a soloist's before a keyboard's, high before low.

    A voice that crosses between staves stays with the one that holds most of it.
    """
    counts = Counter((note.part, note.voice, note.staff) for note in notes)
    home = {(part, voice): staff for (part, voice, staff), _ in reversed(counts.most_common())}
    staves: dict[tuple[int, int], list[Note]] = defaultdict(list)
    for note in notes:
        staves[note.part, home[note.part, note.voice]].append(note)
    staff_counts = Counter(part for part, _ in staves)
    bar_count = len({note.bar for note in notes})

    def prominence(key: tuple[int, int]) -> float:
        is_soloist = staff_counts[key[0]] == 1 and key[0] == min(staff_counts)
        return (
            fmean(note.pitch for note in staves[key])
            + _SOLOIST_BONUS * (is_soloist and max(staff_counts.values()) > 1)
            + _FIRST_STAFF_BONUS * (key == min(staves))
            + _ALWAYS_PLAYING_BONUS * len({note.bar for note in staves[key]}) / bar_count
        )

    return [staves[key] for key in sorted(staves, key=prominence, reverse=True)]


def _fill_rests(line: list[Note], staff: Sequence[Note], score: Score) -> list[Note]:
    """Add the staff's top line wherever `line` is silent for more than a bar."""
    starts = [Fraction(0), *(note.end_quarters for note in line)]
    ends = [*map(_onset, line), score.length_quarters]
    bars = [0, *(note.bar for note in line)]
    added = []
    for start, end, bar in zip(starts, ends, bars, strict=True):
        if start != end and end - start > score.bars[bar].full_quarters:
            first, stop = (bisect_left(staff, edge, key=_onset) for edge in (start, end))
            added += _top_line(staff[first:stop])
    return sorted(line + added, key=_onset) if added else line


def _chosen_notes(score: Score, choice: str) -> list[Note]:
    narrowed = _CHOICE.fullmatch(choice.strip())
    if narrowed is None or _parts_called(score, choice):
        part = _find_part(score, choice)
        notes = [note for note in score.notes if note.part == part]
    else:
        part = _find_part(score, narrowed["part"] or "1")
        unit, number = narrowed["unit"].lower(), int(narrowed["number"])
        notes = [note for note in score.notes if note.part == part]
        present = sorted({getattr(note, unit) for note in notes})
        if notes and number not in present:
            raise InputError(
                f"{score.source}: part {part + 1} has no notes in {unit} {number}. For the melody, "
                f"choose {unit} {' or '.join(map(str, present))}."
            )
        notes = [note for note in notes if getattr(note, unit) == number]
    if not (attacks := _attacks(notes)):
        raise InputError(f"{score.source}: part {part + 1} has no notes. {_part_menu(score)}")
    return attacks


def _parts_called(score: Score, name: str) -> list[int]:
    """Return the parts that have this number, or else this id, or else this name."""
    for labels in (
        [str(number + 1) for number in range(len(score.parts))],
        [part.id for part in score.parts],
        [part.name for part in score.parts],
    ):
        if found := [i for i, label in enumerate(labels) if _words(label) == _words(name)]:
            return found
    return []


def _find_part(score: Score, name: str) -> int:
    found = _parts_called(score, name)
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(f"{score.source}: several parts are called {name!r}. {_part_menu(score)}")
    hint = suggestion(name, [part.name for part in score.parts])
    raise InputError(f"{score.source}: there is no part {name!r}.{hint} {_part_menu(score)}")


def _words(text: str) -> list[str]:
    return text.casefold().split()


def _part_menu(score: Score) -> str:
    menu = ", ".join(f"{i} ({part.name or part.id})" for i, part in enumerate(score.parts, 1))
    return f"For the melody, choose from {menu}, and add :staff2 or :voice2 to narrow it."
