"""The written loudness: dynamic marks, hairpins and accents, on Director Musices' scale in dB."""

import math
import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from gttm2dm.dm.names import DYNAMICS_DB
from gttm2dm.rendering.written.reach import bars_later
from gttm2dm.rendering.written.sounds import Sound
from gttm2dm.score.marks import Dynamic, Hairpin
from gttm2dm.score.model import Note, Score

_BEYOND_DB = 1.0  # For each letter past ppp or fff.
_SFORZANDO_DB = 4.0
_ARTICULATION_DB = {"accent": 3.0, "marcato": 4.5, "tenuto": 1.0}
_HAIRPIN_DB = 3.75  # The size of a hairpin that leads to no mark.
_DRIFT_DB = 6.0  # How far such hairpins may lead from the last mark.
_REACH_BARS = 8
_UNENDED_BARS = 4
_SWELL_STEP_QUARTERS = Fraction(1, 4)
_MOST_SWELL_STEPS = 64
_STRESS = re.compile(r"(?P<attack>[sr]f+z?|f+z|f+(?=m?p))(?P<then>m?p+|mf)?")


@dataclass(frozen=True, slots=True)
class _Stretch:
    """From `start`, the level moves from `db` to `goal_db` by `end`, and stays there."""

    start: Fraction
    end: Fraction
    dyn: str | None
    db: float
    goal_db: float

    def level_db(self, position: Fraction) -> float:
        if self.db == self.goal_db or position >= self.end:
            return self.goal_db
        share = float((position - self.start) / (self.end - self.start))
        return self.db + (self.goal_db - self.db) * share


class Loudness:
    """The written level of every note of a score."""

    def __init__(self, score: Score) -> None:
        self._staves = {
            (part, staff): _Staff(score, part, staff)
            for part, staff in {(note.part, note.staff) for note in score.notes}
        }

    def of(self, sound: Sound) -> tuple[str | None, float]:
        """Return the last mark, as DM names it, and the level in dB."""
        note = sound.note
        staff = self._staves[note.part, note.staff]
        # A grace note before the beat already has its main note's dynamic.
        position = max(sound.onset_quarters, note.onset_quarters)
        stretch = staff.stretch_at(position)
        level_db = stretch.level_db(position)
        if sound.first:
            accents = [_ARTICULATION_DB.get(name, 0.0) for name in note.articulations]
            level_db += max([staff.stress_db.get(note.onset_quarters, 0.0), *accents])
        return stretch.dyn, level_db

    def within(self, note: Note) -> list[tuple[Fraction, float]]:
        """Return the level at places within a held note, in dB from that of its attack."""
        staff, onset = self._staves[note.part, note.staff], note.onset_quarters
        first, stress_db = staff.stretch_at(onset), staff.stress_db.get(onset, 0.0)
        if first.end <= onset and not stress_db and staff.stretch_at(note.end_quarters) is first:
            return []
        attack_db = first.level_db(onset) + stress_db
        count = min(math.ceil(note.duration_quarters / _SWELL_STEP_QUARTERS), _MOST_SWELL_STEPS)
        places = (onset + note.duration_quarters * index / count for index in range(1, count))
        return [(at, staff.stretch_at(at).level_db(at) - attack_db) for at in places]


class _Staff:
    def __init__(self, score: Score, part: int, staff: int) -> None:
        dynamics, hairpins = _marks_for(score, part, staff)
        levels = {mark.onset_quarters: name for mark in dynamics if (name := _level(mark.name))}
        recalled = {
            mark.onset_quarters: mark.recalls_quarters
            for mark in dynamics
            if mark.recalls_quarters is not None and levels[mark.onset_quarters] == mark.name
        }
        self.stretches = _stretches(score, levels, hairpins, recalled)
        self.starts = [stretch.start for stretch in self.stretches]
        self.stress_db = {
            mark.onset_quarters: _stress_db(stress)
            for mark in dynamics
            if (stress := _STRESS.fullmatch(mark.name))
        }

    def stretch_at(self, position: Fraction) -> _Stretch:
        return self.stretches[bisect_right(self.starts, position) - 1]


def _marks_for(score: Score, part: int, staff: int) -> tuple[list[Dynamic], list[Hairpin]]:
    """A mark holds for all of a part's staves, unless this one has its own at the same time.

    A part without any marks follows the first that has some.
    """
    marked = {mark.part for mark in score.dynamics} | {mark.part for mark in score.hairpins}
    if marked and part not in marked:
        part = min(marked)
    dynamics = [mark for mark in score.dynamics if mark.part == part]
    own = {mark.onset_quarters for mark in dynamics if mark.staff == staff and _level(mark.name)}
    return (
        [
            mark
            for mark in dynamics
            if mark.staff in (staff, None) or mark.onset_quarters not in own
        ],
        [hairpin for hairpin in score.hairpins if hairpin.part == part],
    )


def _level(name: str) -> str | None:
    """Return the level that a mark leaves behind: ``p`` for ``fp``, none for ``sfz``."""
    if stress := _STRESS.fullmatch(name):
        return stress["then"]
    name = {"pf": "mf", "n": "pppp"}.get(name, name)
    return name if re.fullmatch(r"p+|f+|mp|mf", name) else None


def _level_db(name: str) -> float:
    return DYNAMICS_DB[name[:3]] + _BEYOND_DB * max(len(name) - 3, 0) * (1 if "f" in name else -1)


def _stress_db(stress: re.Match[str]) -> float:
    if stress["then"]:
        return _level_db("f" * stress["attack"].count("f")) - _level_db(stress["then"])
    return _SFORZANDO_DB + 2 * _BEYOND_DB * (stress["attack"].count("f") - 1)


def _stretches(
    score: Score,
    levels: dict[Fraction, str],
    hairpins: Sequence[Hairpin],
    recalled: dict[Fraction, Fraction],
) -> list[_Stretch]:
    hairpin_at = {hairpin.onset_quarters: hairpin for hairpin in hairpins}
    positions = sorted(levels.keys() | hairpin_at.keys())
    stretches = [_Stretch(Fraction(-1), Fraction(-1), None, 0.0, 0.0)]
    dyn, marked_db = None, 0.0
    for index, position in enumerate(positions):
        level_db = stretches[-1].level_db(position)
        if position in levels:
            dyn, marked_db = levels[position][:3], _level_db(levels[position])
            level_db = marked_db
        if (then := recalled.get(position)) is not None:  # Hairpins may have left the mark behind.
            earlier = bisect_right(stretches, then, key=lambda stretch: stretch.start) - 1
            level_db = stretches[earlier].level_db(then)
        end, goal_db = position, level_db
        if hairpin := hairpin_at.get(position):
            following = positions[index + 1] if index + 1 < len(positions) else None
            end, arrives = _hairpin_end(score, hairpin, following)
            next_mark = levels.get(following) if following and arrives else None
            goal_db = _goal_db(hairpin, level_db, marked_db, next_mark)
        stretches.append(_Stretch(position, end, dyn, level_db, goal_db))
    return stretches


def _hairpin_end(
    score: Score, hairpin: Hairpin, following: Fraction | None
) -> tuple[Fraction, bool]:
    """Return where a hairpin ends, and whether it leads into the mark that follows."""
    start, end = hairpin.onset_quarters, hairpin.end_quarters
    reach = bars_later(score, start, _REACH_BARS) if end is None else bars_later(score, end, 1)
    if following is not None and following <= reach:
        return min(end or following, following), True
    return end or bars_later(score, start, _UNENDED_BARS), False


def _goal_db(hairpin: Hairpin, level_db: float, marked_db: float, next_mark: str | None) -> float:
    sign = 1 if hairpin.rising else -1
    if next_mark and sign * (_level_db(next_mark) - level_db) > 0:
        return _level_db(next_mark)
    room_db = max(_DRIFT_DB - sign * (level_db - marked_db), 0.0)
    return level_db + sign * min(_HAIRPIN_DB, room_db)
