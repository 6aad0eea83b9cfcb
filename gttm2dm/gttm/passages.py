"""Dividing sections into passages that are short enough to parse."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from gttm2dm.gttm.model.cues import Cues
from gttm2dm.gttm.model.parsing import boundary_logits
from gttm2dm.gttm.model.passage import Passage
from gttm2dm.gttm.model.weights import Model

# Parsing is cubic in a passage's notes, and scoring its gaps quadratic.
_MAX_PARSED_NOTES = 80
_MAX_SCORED_NOTES = 300


@dataclass(frozen=True, slots=True)
class Placed:
    """A passage's cues, and how many times its section was halved to reach the gap before it."""

    cues: Cues
    halvings: int


def passages_of(melody: Passage, sections: Sequence[range], model: Model) -> list[list[Placed]]:
    """Return each section's passages. Sections of the same notes share theirs, so parse alike."""
    known: dict[Hashable, list[Placed]] = {}
    result = []
    for section in sections:
        part = melody.part(section.start, section.stop)
        key = tuple(part.pitch.tolist()), tuple(part.onset.round(4).tolist())
        if key not in known:
            known[key] = list(_halved(part, model, 0, 0))
        result.append(known[key])
    return result


def _halved(passage: Passage, model: Model, depth_before: int, depth: int) -> Iterator[Placed]:
    size = len(passage)
    if size <= _MAX_PARSED_NOTES:
        yield Placed(Cues(passage), depth_before)
        return
    if size <= _MAX_SCORED_NOTES:
        strength = boundary_logits(Cues(passage), model).sum(axis=1)
    else:
        strength = passage.level[1:] + np.log2(passage.interval_to_next[:-1])
    notes = np.arange(size // 6, size - size // 6)
    middle = int(notes[np.argmax(strength[notes - 1] - 4 * np.abs(notes / size - 0.5))])
    yield from _halved(passage.part(0, middle), model, depth_before, depth + 1)
    yield from _halved(passage.part(middle, size), model, depth + 1, depth + 1)
