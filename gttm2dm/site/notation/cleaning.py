"""Copying verovio's SVG by a list of what is allowed, since a score can bring links and scripts.

Only shapes and text are kept. Colours are left to the page, and the groups that carry nothing go,
which halves the size.
"""

import re
from collections.abc import Iterator, Mapping
from html import escape

from gttm2dm.common.safe_xml import Element

_SHAPES = {"path", "polygon", "polyline", "ellipse", "rect", "line", "circle", "use"}
_TEXT = {"text", "tspan"}
_CONTAINERS = {"g", "a"}
_ATTRIBUTES = {
    "d", "points", "x", "y", "x1", "y1", "x2", "y2", "cx", "cy", "r", "rx", "ry", "width", "height",
    "transform", "stroke-width", "stroke-dasharray", "stroke-linecap", "stroke-linejoin",
    "fill-opacity", "stroke-opacity", "font-size", "font-style", "font-weight", "text-anchor",
}  # fmt: skip
_GLYPH = re.compile(r"#?([0-9A-F]{4})\b")
_LINK = "{http://www.w3.org/1999/xlink}href"

# What verovio's own style sheet does.
_STYLES = {
    **dict.fromkeys(("ending", "fing", "reh", "tempo"), ("font-weight", "bold")),
    **dict.fromkeys(("dir", "dynam", "mNum"), ("font-style", "italic")),
}

# Music signs within text are in SMuFL's private range, which no ordinary font has.
_DYNAMICS = "p m f r s z n pppppp ppppp pppp ppp pp mp mf pf ff fff ffff fffff ffffff fp fz sf sfp"
_NOTE_VALUES = "\U0001d15d\U0001d15e\U0001d15e♩♩♪♪\U0001d161\U0001d161"
_SIGNS = {
    **dict(enumerate(f"{_DYNAMICS} sfpp sfz sfzp sffz rf rfz".split(), start=0xE520)),
    **dict(enumerate(_NOTE_VALUES, start=0xE1D2)),
    **dict(enumerate(_NOTE_VALUES, start=0xECA2)),
    **{first + n: sign for first in (0xE260, 0xEA64, 0xED60) for n, sign in enumerate("♭♮♯")},
    0xE1E7: ".", 0xECB7: ".", 0xE047: "\U0001d10b", 0xE048: "\U0001d10c", 0xE551: "‿",
}  # fmt: skip
_PRIVATE = re.compile("[\ue000-\uf8ff]")
_SIGN_SIZE = "405px"


def tag_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def classes_of(element: Element) -> list[str]:
    return element.get("class", "").split()


def clean_symbols(page: Element) -> Iterator[tuple[str, str]]:
    """Yield the code and the markup of each glyph that a page defines."""
    for symbol in page.iterfind("{*}defs/{*}g"):
        if code := _GLYPH.match(symbol.get("id", "")):
            paths = "".join(clean_markup(path, {}) for path in symbol.iter("{*}path"))
            yield code[1], f'<g id="glyph-{code[1]}">{paths}</g>'


def clean_markup(element: Element, note_numbers: Mapping[str, int]) -> str:
    """Return an element's markup. The notes whose ids are given get their ``data-note``."""
    tag, classes = tag_of(element), classes_of(element)
    is_hidden = element.get("visibility") == "hidden" or "placeholder" in classes
    if is_hidden or tag not in _SHAPES | _TEXT | _CONTAINERS:
        return ""
    attributes = _attributes(element)
    content = _text(element.text) if tag in _TEXT else ""
    if tag not in _SHAPES:
        content += "".join(clean_markup(child, note_numbers) for child in element)
        if not content:
            return ""
    if (number := note_numbers.get(element.get("id", ""))) is not None:
        attributes["data-note"] = str(number)
    if tag not in _SHAPES and not attributes:
        return content
    tag = "g" if tag in _CONTAINERS else tag
    listed = "".join(f' {name}="{escape(value)}"' for name, value in attributes.items())
    return f"<{tag}{listed}>{content}</{tag}>" if content else f"<{tag}{listed}/>"


def _attributes(element: Element) -> dict[str, str]:
    kept = {str(name): str(value) for name, value in element.items() if name in _ATTRIBUTES}
    kept.update(_STYLES[name] for name in classes_of(element) if name in _STYLES)
    if element.get("fill") == "none":
        kept["fill"] = "none"
    if glyph := _GLYPH.match(element.get(_LINK, "")):
        kept["href"] = f"#glyph-{glyph[1]}"
    if tag_of(element) == "text":
        kept["stroke"] = "none"
    if _PRIVATE.search(element.text or ""):
        kept["font-size"] = _SIGN_SIZE
    return kept


def _text(text: str | None) -> str:
    return escape(_PRIVATE.sub("", (text or "").translate(_SIGNS)), quote=False)
