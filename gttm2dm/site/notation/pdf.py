"""The phrased score as PDF, through typst, which is the extra ``pdf``."""

import json
from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from typing import Any

# The texts arrive as data, so nothing in a title is ever taken as typst's markup.
_DOCUMENT = b"""
#let given = json(bytes(sys.inputs.given))
#set document(title: given.title, date: none)
#set page(paper: "a4", margin: (x: 14mm, y: 16mm), numbering: "1")
#align(center)[
  #text(17pt, given.title) \\
  #text(11pt, given.composer) \\
  #text(9pt, fill: luma(35%), given.caption)
]
#v(3mm)
#for system in given.systems {
  layout(page => {
    let picture = image.with(bytes(system), format: "svg")
    let is_too_tall = measure(picture(width: page.width)).height > page.height
    block(if is_too_tall { picture(height: page.height) } else { picture(width: page.width) })
  })
}
"""


def can_make_pdf() -> bool:
    return find_spec("typst") is not None


def score_pdf(systems: Iterable[str], *, title: str, composer: str, caption: str) -> bytes:
    """Return A4 pages of `systems`, which are whole SVG pictures, under a heading."""
    given = {"title": title, "composer": composer, "caption": caption, "systems": list(systems)}
    pdf: bytes = _compiler().compile(_DOCUMENT, sys_inputs={"given": json.dumps(given)})
    return pdf


@cache
def _compiler() -> Any:
    """One is kept, since finding the fonts takes longer than setting a melody."""
    import typst

    return typst.Compiler()
