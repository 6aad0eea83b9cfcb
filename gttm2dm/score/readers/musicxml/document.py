"""A MusicXML document: its titles, its parts and their bars."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import TypeAlias

from gttm2dm.common.errors import InputError
from gttm2dm.common.safe_xml import Element
from gttm2dm.score.formats import parse_score_xml
from gttm2dm.score.playing.division import divide_at_inner_barlines
from gttm2dm.score.readers.musicxml.instruments import read_instruments
from gttm2dm.score.readers.musicxml.part import PartReader
from gttm2dm.score.readers.musicxml.values import BadValueError, keyword, text_of
from gttm2dm.score.written import WrittenBar, WrittenScore

_Measures: TypeAlias = list[tuple[str, Element]]
"""Each bar's number, and the element that holds its music."""


def read_musicxml(data: bytes, source: str) -> WrittenScore:
    """Return the score in a partwise or timewise document."""
    root = parse_score_xml(data, source)
    _plain_tags(root)
    score = WrittenScore(source, _title(root), _composer(root))
    listed = {entry.get("id"): entry for entry in root.iterfind("part-list/score-part")}
    cues = _cues_are_small_notes(root)
    parts = _parts(root)
    longest = max((measures for _, measures in parts), key=len, default=[])
    score.bars = [WrittenBar(number) for number, _ in longest]
    try:
        for part_id, measures in parts:
            part, instruments = read_instruments(part_id, listed.get(part_id))
            reader = PartReader(score, len(score.parts), instruments, cues=cues)
            score.parts.append(part)
            for index, (_, measure) in zip(_bar_indices(measures, longest), measures, strict=True):
                reader.read_measure(measure, index)
    except BadValueError as error:
        raise InputError(f"{source}:{error}") from None
    divide_at_inner_barlines(score)
    return score


def _cues_are_small_notes(root: Element) -> bool:
    """Tell whether ``<cue>`` is to be played, as in a cadenza.

    MuseScore up to version 3 marks every small note so, and a keyboard solo has nobody to
    take cues from.
    """
    programs = " ".join(map(text_of, root.iterfind("identification/encoding/software")))
    is_solo = len(root.findall("part-list/score-part")) == 1
    staves = text_of(root.find("*/*/attributes/staves"))
    return bool(re.search(r"MuseScore [0-3]\.", programs)) or (is_solo and staves in ("2", "3"))


def _plain_tags(root: Element) -> None:
    """Drop a namespace and capital letters, which MusicXML does not have."""
    if root.tag not in ("score-partwise", "score-timewise"):
        for element in root.iter("{*}*"):
            element.tag = element.tag.rpartition("}")[2].lower()


def _parts(root: Element) -> list[tuple[str, _Measures]]:
    """Return each part's id and its bars."""
    if root.tag == "score-partwise":
        return [
            (
                part.get("id", f"P{index}"),
                [(m.get("number", str(i)), m) for i, m in enumerate(part.iterfind("measure"), 1)],
            )
            for index, part in enumerate(root.iterfind("part"), 1)
        ]
    parts: dict[str, _Measures] = defaultdict(list)
    for index, measure in enumerate(root.iterfind("measure"), 1):
        for part in measure.iterfind("part"):
            parts[part.get("id", "P1")].append((measure.get("number", str(index)), part))
    return list(parts.items())


def _bar_indices(measures: _Measures, longest: _Measures) -> Sequence[int]:
    """A part that leaves bars out is placed by its bar numbers, if the longest part has them."""
    remaining = enumerate(number for number, _ in longest)
    found = [next((i for i, other in remaining if other == own), -1) for own, _ in measures]
    return range(len(measures)) if -1 in found else found


def _title(root: Element) -> str:
    titles = dict.fromkeys(text_of(root.find(tag)) for tag in ("work/work-title", "movement-title"))
    return ": ".join(filter(None, titles)) or _credit(root, "title")


def _composer(root: Element) -> str:
    creators = root.iterfind("identification/creator")
    named = (text_of(creator) for creator in creators if keyword(creator, "type") == "composer")
    return next(named, "") or _credit(root, "composer")


def _credit(root: Element, kind: str) -> str:
    credits = (c for c in root.iterfind("credit") if text_of(c.find("credit-type")) == kind)
    return next((text_of(credit.find("credit-words")) for credit in credits), "")
