"""What a site is asked to compare, and how its scores are read and sounded."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from gttm2dm.common.errors import warn
from gttm2dm.dm.palette import Palette
from gttm2dm.rendering.palettes import palette_names, read_palette
from gttm2dm.rendering.sources import DEFAULT_PALETTE
from gttm2dm.site.building.names import distinct, slug

TREE_KINDS = ("ts", "pr", "auto", "auto-pr")
AUDIO_FORMATS = ("ogg", "mp3", "flac")
FLAT = "flat"

DEFAULT_ALGS = (2, 3)
"""The two that the paper's listeners compared."""

DEFAULT_PALETTES = tuple(dict.fromkeys((DEFAULT_PALETTE, "paper")))


@dataclass(frozen=True, slots=True, kw_only=True)
class Choices:
    """A piece has a variant for each tree, Alg and palette. The first of each is shown first."""

    palettes: dict[str, Palette]
    """By their labels. The flat rendering is always made, and is not among them."""
    trees: tuple[str, ...] = ()
    """From `TREE_KINDS`. With none, the trees beside a score are taken, or else it is analysed."""
    algs: tuple[int, ...] = DEFAULT_ALGS
    from_root: bool = False
    skip_level_1: bool = False
    repeats: bool = True
    tempo: float | None = None
    melody: str | None = None
    audio_format: str = AUDIO_FORMATS[0]
    soundfont: Path | None = None


def labelled_palettes(names_or_paths: Iterable[str]) -> dict[str, Palette]:
    """Read palettes, and label each by its name or its file's."""
    named = (each.lower() if each.lower() in palette_names() else each for each in names_or_paths)
    given = [each for each in dict.fromkeys(named) if each != FLAT]
    if not given:
        warn(f"The palette flat plays no phrases, so it is compared with {DEFAULT_PALETTE}.")
        given = [DEFAULT_PALETTE]
    _, *labels = distinct([FLAT, *(slug(Path(each).stem) for each in given)])
    return dict(zip(labels, map(read_palette, given), strict=True))
