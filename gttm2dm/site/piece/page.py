"""A piece's page, and its entry in the index."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, takewhile
from statistics import mode

from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.score.model import Score
from gttm2dm.site.building.job import Entry, Take
from gttm2dm.site.notation.arches import LEVEL_COLOURS
from gttm2dm.site.notation.drawing import draw_outline, draw_systems
from gttm2dm.site.notation.pdf import can_make_pdf
from gttm2dm.site.notation.sheet import DECIMALS, WIDTHS, Sheet
from gttm2dm.site.piece.phrasings import PhrasedTree
from gttm2dm.site.piece.variants import Phrasing, Played
from gttm2dm.site.templating import render_template

_LEVELS_IN_THE_INDEX = 3
_MOST_ARCHES = 36


@dataclass(frozen=True, slots=True, kw_only=True)
class Piece:
    """All that is shown of a piece."""

    slug: str
    title: str
    composer: str
    score: Score
    sheet: Sheet
    trees: list[PhrasedTree]
    phrasings: list[Phrasing]
    played: list[Played]
    positions: list[float]
    """Where each rendering's times are given, in quarters."""
    grid: list[float]
    """The steps of its curves, in quarters."""


def piece_page(piece: Piece, problems: list[str], remarks: list[str]) -> str:
    phrase_sets = [phrasing.phrases for phrasing in piece.phrasings]
    levels = sorted({phrase.level for phrase in chain(*phrase_sets)})
    algs = dict.fromkeys(alg for tree in piece.trees for alg in tree.phrases if alg)
    palettes = dict.fromkeys(played.palette for played in piece.played)
    return render_template(
        "piece.html",
        piece=piece,
        facts=_facts(piece.score),
        problems=problems,
        remarks=remarks,
        choices={
            "tree": {tree.label: tree.title for tree in piece.trees},
            "alg": {alg: alg for alg in algs},
            "palette": {palette: palette for palette in palettes},
        },
        layouts={n: draw_systems(phrase_sets, piece.score, piece.sheet, n) for n in WIDTHS},
        outlines=[draw_outline(phrases, piece.score, levels) for phrases in phrase_sets],
        has_pdf=can_make_pdf(),
        data=_script_data(piece),
    )


def index_entry(piece: Piece) -> Entry:
    first, bars = piece.phrasings[0].phrases, piece.score.bars
    rank = {position: index for index, position in enumerate(piece.positions)}
    barlines = [rank[0], *(rank[float(bar.end_quarters)] for bar in bars)]
    return Entry(
        title=piece.title,
        composer=piece.composer,
        facts=_facts(piece.score),
        trees=[tree.label for tree in piece.trees],
        outline=str(draw_outline(first, piece.score, _thumbnail_levels(first))),
        takes=[
            Take(tree=tree, alg=alg, palette=played.palette, audio=played.audio)
            for played in piece.played
            for tree, alg in played.origins
        ],
        bar_seconds={p.audio: [p.rendering["seconds"][i] for i in barlines] for p in piece.played},
    )


def _thumbnail_levels(phrases: tuple[Phrase, ...]) -> list[int]:
    """Return the outer levels, as far as their arches stay apart in a small picture."""
    counts = Counter(phrase.level for phrase in phrases)
    outer = sorted(counts)[:_LEVELS_IN_THE_INDEX]
    return outer[:1] + list(takewhile(lambda level: counts[level] <= _MOST_ARCHES, outer[1:]))


def _facts(score: Score) -> list[str]:
    whole_bars = [bar for bar in score.bars if not bar.lead_in_quarters] or score.bars
    count, unit = mode(bar.meter for bar in whole_bars)
    written = len({bar.written_index for bar in whole_bars})
    facts = [f"{count}/{unit}", f"{written} bar{'s' * (written != 1)}"]
    return [*facts, f"{len(whole_bars)} as played"] if len(whole_bars) > written else facts


def _script_data(piece: Piece) -> dict[str, object]:
    """Return what the page's scripts read. piece-model.js describes it."""

    def quarters(value: Fraction | float) -> float:
        return round(float(value), DECIMALS)

    return {
        "slug": piece.slug,
        "colours": len(LEVEL_COLOURS),
        "bars": [
            {
                "start": quarters(bar.start_quarters),
                "written": bar.written_index,
                "name": bar.number,
            }
            for bar in piece.score.bars
        ],
        "notes": piece.sheet["notes"],
        "positions": list(map(quarters, piece.positions)),
        "grid": list(map(quarters, piece.grid)),
        "trees": {
            tree.label: {"title": tree.title, "origin": tree.origin, "picture": tree.picture}
            for tree in piece.trees
        },
        "phrasings": [
            {
                "stem": phrasing.stem,
                "phrases": [
                    (quarters(each.start_quarters), quarters(each.end_quarters), each.level)
                    for each in phrasing.phrases
                ],
            }
            for phrasing in piece.phrasings
        ],
        "renderings": [_rendering_data(piece, played) for played in piece.played],
    }


def _rendering_data(piece: Piece, played: Played) -> dict[str, object]:
    shown = ("seconds", "curves", "boundaries", "readings", "export_remarks")
    return {
        **{key: value for key, value in played.rendering.items() if key in shown},
        "origins": played.origins,
        "palette": played.palette,
        "phrasing": piece.phrasings.index(played.phrasing) if played.phrasing else None,
        "stem": played.stem,
        "audio": played.audio,
    }
