"""A sheet's systems as SVG, each under a lane of arches that thus never touch the notation."""

from collections.abc import Iterator, Sequence

from markupsafe import Markup

from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.score.model import Score
from gttm2dm.site.notation.arches import (
    LEVEL_COLOURS,
    Arch,
    arch_curve,
    place_arches,
)
from gttm2dm.site.notation.sheet import WIDTHS, Sheet

_ROW_HEIGHT = 330
_GAP = 160  # Between the arches and the notation.
_OUTLINE_WIDTH, _OUTLINE_ROW = 1000, 12


def draw_systems(
    phrasings: Sequence[Sequence[Phrase]],
    score: Score,
    sheet: Sheet,
    layout: str,
    *,
    standalone: bool = False,
) -> Iterator[Markup]:
    """Yield each system with a layer of arches for each phrasing, numbered by ``data-phrasing``.

    Every lane has room for all the phrasings, so nothing moves when another is shown. Unless the
    pictures are `standalone`, the page must hold the sheet's symbols.
    """
    layers = list(place_arches(phrasings, score, sheet, layout))
    symbols = f"<defs>{sheet['symbols']}</defs>" if standalone else ""
    for index, system in enumerate(sheet["layouts"][layout]):
        rows = [_rows(layer[index]) for layer in layers]
        lane = _ROW_HEIGHT * max(map(len, rows)) + _GAP
        arches = "".join(
            f'<g data-phrasing="{number}">{"".join(each)}</g>' for number, each in enumerate(rows)
        )
        yield Markup(
            f'<svg xmlns="http://www.w3.org/2000/svg" class="system" fill="currentColor" '
            f'viewBox="0 {-lane} {WIDTHS[layout]} {lane + system["height"]}" '
            'font-family="Times New Roman, Liberation Serif, Libertinus Serif, serif">'
            f"{symbols}<g>{arches}</g>"
            f'<g class="notation" stroke="currentColor">{system["svg"]}</g></svg>'
        )


def draw_outline(phrases: Sequence[Phrase], score: Score, levels: Sequence[int]) -> Markup:
    """Return a small picture of the phrases of some levels, over the whole piece as played."""
    scale = _OUTLINE_WIDTH / float(score.length_quarters or 1)
    paths = []
    for row, level in enumerate(levels, start=1):
        curves = "".join(
            arch_curve(scale * each.start_quarters, scale * each.end_quarters, _OUTLINE_ROW - 3)
            for each in phrases
            if each.level == level
        )
        place = f'transform="translate(0 {row * _OUTLINE_ROW - 1})"'
        paths.append(f'<path class="{_colour_class(level)}" {place} d="{curves}"/>')
    height = _OUTLINE_ROW * max(len(levels), 1)
    return Markup(
        f'<svg class="outline" viewBox="0 0 {_OUTLINE_WIDTH} {height}" height="{height}" '
        f'preserveAspectRatio="none" aria-hidden="true">{"".join(paths)}</svg>'
    )


def _colour_class(level: int) -> str:
    return f"level-{(level - 1) % len(LEVEL_COLOURS)}"


def _rows(arches: Sequence[Arch]) -> list[str]:
    """Stack the levels up from the staff, innermost first. A repeat's own arches go above all."""
    rows: list[str] = []
    for is_repeat, inward in sorted({(arch.is_repeat, -arch.level) for arch in arches}):
        level = -inward
        own = (arch for arch in arches if (arch.is_repeat, arch.level) == (is_repeat, level))
        colour, _ = LEVEL_COLOURS[(level - 1) % len(LEVEL_COLOURS)]
        rows.append(
            f'<g class="{_colour_class(level)}" color="{colour}" fill="currentColor" '
            f'stroke-width="32" transform="translate(0 {-_GAP - _ROW_HEIGHT * len(rows)})">'
            f'<text x="60" y="-20" font-size="270" font-weight="bold">{level}</text>'
            f"{''.join(map(_arch, own))}</g>"
        )
    return rows


def _arch(arch: Arch) -> str:
    dashes = ' stroke-dasharray="110 90"' if arch.is_repeat else ""
    return (
        f'<g class="arch" data-phrases="{" ".join(map(str, arch.phrases))}">'
        f'<path d="{arch.curve}V0H{arch.left}z" fill-opacity="{0 if arch.is_repeat else 0.09}"/>'
        f'<path d="{arch.curve}" fill="none" stroke="currentColor"{dashes}/></g>'
    )
