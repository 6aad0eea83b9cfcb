"""A MusicXML document: its titles, its parts and their bars."""

import re
from collections import defaultdict

from gttm2dm.common.errors import InputError
from gttm2dm.common.safe_xml import Element
from gttm2dm.score.formats import parse_score_xml
from gttm2dm.score.readers.musicxml.instruments import read_instruments
from gttm2dm.score.readers.musicxml.part import PartReader
from gttm2dm.score.readers.musicxml.values import BadValueError, keyword, text_of
from gttm2dm.score.written import WrittenScore


def read_musicxml(data: bytes, source: str) -> WrittenScore:
    """Return the score in a partwise or timewise document."""
    root = parse_score_xml(data, source)
    _plain_tags(root)
    score = WrittenScore(source, _title(root), _composer(root))
    listed = {entry.get("id"): entry for entry in root.iterfind("part-list/score-part")}
    cues = _cues_are_small_notes(root)
    try:
        for part_id, measures in _parts(root):
            part, instruments = read_instruments(part_id, listed.get(part_id))
            reader = PartReader(score, len(score.parts), instruments, cues=cues)
            score.parts.append(part)
            for index, (number, measure) in enumerate(measures):
                if measure is not None:
                    reader.read_measure(measure, index, number)
                else:
                    score.bar_at(index, number)
    except BadValueError as error:
        raise InputError(f"{source}:{error}") from None
    return score


def _cues_are_small_notes(root: Element) -> bool:
    """Tell whether ``<cue>`` is to be played, as in a cadenza.

    MuseScore up to version 3 marks every small note so.
    """
    programs = " ".join(map(text_of, root.iterfind("identification/encoding/software")))
    return bool(re.search(r"MuseScore [0-3]\.", programs))


def _plain_tags(root: Element) -> None:
    """Drop a namespace and capital letters, which MusicXML does not have."""
    if root.tag not in ("score-partwise", "score-timewise"):
        for element in root.iter("{*}*"):
            element.tag = element.tag.rpartition("}")[2].lower()


def _parts(root: Element) -> list[tuple[str, list[tuple[str, Element | None]]]]:
    """Return each part's id and its bars, each as a number and the element with the music."""
    if root.tag == "score-partwise":
        return [
            (
                part.get("id", f"P{index}"),
                [(m.get("number", str(i)), m) for i, m in enumerate(part.iterfind("measure"), 1)],
            )
            for index, part in enumerate(root.iterfind("part"), 1)
        ]
    parts: dict[str, list[tuple[str, Element | None]]] = defaultdict(list)
    numbers: list[str] = []
    for measure in root.iterfind("measure"):
        number = measure.get("number", str(len(numbers) + 1))
        for part in measure.iterfind("part"):
            bars = parts[part.get("id", "P1")]
            bars += [(skipped, None) for skipped in numbers[len(bars) :]] + [(number, part)]
        numbers.append(number)
    return list(parts.items())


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
