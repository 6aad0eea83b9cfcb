"""A MusicXML document: its titles, its parts and their bars."""

from collections import defaultdict

from gttm2dm.common.errors import InputError
from gttm2dm.common.limits import MAX_NOTES
from gttm2dm.common.reading import marked_encoding
from gttm2dm.common.safe_xml import Element, parse_xml
from gttm2dm.score.formats import KIND
from gttm2dm.score.musicxml.instruments import read_instruments
from gttm2dm.score.musicxml.part import PartReader
from gttm2dm.score.musicxml.values import BadValueError, keyword, text_of
from gttm2dm.score.size import check_size
from gttm2dm.score.written import WrittenScore

_MOST_TAGS = 24 * MAX_NOTES


def read_musicxml(data: bytes, source: str) -> WrittenScore:
    """Return the score in a partwise or timewise document."""
    root = parse_score_xml(data, source, part_tag="score-part")
    _plain_tags(root)
    score = WrittenScore(source, _title(root), _composer(root))
    listed = {entry.get("id"): entry for entry in root.iterfind("part-list/score-part")}
    try:
        for part_id, measures in _parts(root):
            part, instruments = read_instruments(part_id, listed.get(part_id))
            reader = PartReader(score, len(score.parts), instruments)
            score.parts.append(part)
            for index, (number, measure) in enumerate(measures):
                if measure is not None:
                    reader.read_measure(measure, index, number)
                else:
                    score.bar_at(index, number)
    except BadValueError as error:
        raise InputError(f"{source}:{error}") from None
    return score


def parse_score_xml(data: bytes, source: str, *, part_tag: str) -> Element:
    """Return the root of a score, after counting its tags, which costs no memory."""
    encoding = marked_encoding(data) or "utf-8"
    width = 4 if "32" in encoding else 2 if "16" in encoding else 1

    def count(text: str) -> int:
        return data.count(bytes(width - 1).join(bytes([letter]) for letter in text.encode()))

    if count("<") > _MOST_TAGS:
        raise InputError(
            f"{source}: the score is over the limit of {_MOST_TAGS:,} XML tags. "
            "Split it into movements."
        )
    check_size(source, notes=count("<note>") + count("<note "))
    check_size(source, bars=count("<measure ") // max(count(f"<{part_tag} "), 1))
    return parse_xml(data, source, KIND)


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
