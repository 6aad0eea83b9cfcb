"""Writing a title, a composer and a tempo into a MusicXML score, whose notes stay as they are."""

from fractions import Fraction

from lxml import etree

from gttm2dm.common.safe_xml import Element
from gttm2dm.common.tables import format_number
from gttm2dm.common.text import plain_text
from gttm2dm.site.database.catalogue import Details

# The order in which MusicXML wants the children that are added here, and those before them.
_ORDER = (
    "work", "work-number", "work-title", "movement-number", "movement-title", "identification",
    "creator",
)  # fmt: skip
_TITLE = "(work/work-title | movement-title)"
_COMPOSER = "identification/creator[@type='composer']"


def own_details(score: Element) -> Details:
    """Return the title and the composer that a score has already."""
    title, composer = (str(score.xpath(f"string({path})")) for path in (_TITLE, _COMPOSER))
    return Details(plain_text(title), plain_text(composer))


def with_details(score: Element, details: Details) -> bytes:
    """Put `details` into `score`, and return it as a file."""
    if details.title:
        etree.strip_elements(score, "movement-title")
        _child(_child(score, "work"), "work-title").text = details.title
    if details.composer:
        creator = score.find(_COMPOSER)
        if creator is None:
            creator = _insert(_child(score, "identification"), "creator")
            creator.set("type", "composer")
        creator.text = details.composer
    if details.quarters_per_minute:
        _set_tempo(score, details.quarters_per_minute)
    etree.indent(score)
    return etree.tostring(score.getroottree(), encoding="UTF-8", xml_declaration=True) + b"\n"


def _set_tempo(score: Element, quarters_per_minute: Fraction) -> None:
    """Replace the first bar's tempo, and see that it holds from the start, before any rest."""
    tempo = format_number(quarters_per_minute)
    for bar in score.iterfind("part/measure[1]"):
        for sound in bar.iterfind(".//sound[@tempo]"):
            sound.set("tempo", tempo)
        if not bar.xpath("note[1]/preceding-sibling::*/descendant-or-self::sound[@tempo]"):
            bar.insert(0, etree.Element("sound", tempo=tempo))


def _child(parent: Element, tag: str) -> Element:
    child = parent.find(tag)
    return _insert(parent, tag) if child is None else child


def _insert(parent: Element, tag: str) -> Element:
    earlier = _ORDER[: _ORDER.index(tag)]
    child = etree.Element(tag)
    parent.insert(sum(sibling.tag in earlier for sibling in parent), child)
    return child
