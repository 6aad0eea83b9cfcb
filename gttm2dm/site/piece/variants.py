"""A piece's variants: tree × Alg × palette, and flat. What several share is made once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product

from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.rendering.palettes import read_palette
from gttm2dm.site.building.choices import FLAT
from gttm2dm.site.building.digests import digest
from gttm2dm.site.building.job import Job
from gttm2dm.site.building.ledger import Ledger
from gttm2dm.site.piece.phrasings import PhrasedTree
from gttm2dm.site.piece.rendering import Renderer, Rendering


@dataclass(frozen=True, slots=True)
class Phrasing:
    """A set of phrases, and every tree and Alg that gives it."""

    phrases: tuple[Phrase, ...]
    origins: tuple[tuple[PhrasedTree, str], ...]

    @property
    def stem(self) -> str:
        tree, alg = self.origins[0]
        return f"{tree.label}-alg{alg}" if alg else tree.label

    @property
    def names(self) -> list[str]:
        """A name for each tree, such as ``time-span, Alg.2 = Alg.3``."""
        algs: dict[str, list[str]] = {}
        for tree, alg in self.origins:
            algs.setdefault(tree.title, []).extend([f"Alg.{alg}"] if alg else [])
        return [", ".join(filter(None, (t, " = ".join(each)))) for t, each in algs.items()]


@dataclass(frozen=True, slots=True)
class Played:
    """A phrasing under a palette. The flat rendering has no phrasing."""

    phrasing: Phrasing | None
    palette: str
    rendering: Rendering
    stem: str
    """The name of its files, but for the extension."""
    audio: str

    @property
    def origins(self) -> list[tuple[str, str]]:
        """The label of each tree and Alg that it stands for."""
        return [(t.label, alg) for t, alg in self.phrasing.origins] if self.phrasing else [("", "")]


def distinct_phrasings(trees: Sequence[PhrasedTree]) -> list[Phrasing]:
    origins: dict[tuple[Phrase, ...], list[tuple[PhrasedTree, str]]] = {}
    for tree in trees:
        for alg, phrases in tree.phrases.items():
            origins.setdefault(phrases, []).append((tree, alg))
    return [Phrasing(phrases, tuple(each)) for phrases, each in origins.items()]


def play_all(
    job: Job, ledger: Ledger, renderer: Renderer, phrasings: Sequence[Phrasing]
) -> list[Played]:
    """Return each phrasing under each palette, and last the flat rendering."""
    palettes = {**job.choices.palettes, FLAT: read_palette(FLAT)}
    pairs: list[tuple[Phrasing | None, str]] = [*product(phrasings, job.choices.palettes)]
    score_recipe = job.score_recipe()
    audio_names: dict[str, str] = {}
    played = []
    for phrasing, label in [*pairs, (None, FLAT)]:
        phrases, palette = phrasing.phrases if phrasing else (), palettes[label]
        recipe = digest("rendering", score_recipe, job.choices.melody, phrases, palette)
        rendering = ledger.remember(recipe, partial(renderer.rendering, phrases, palette))
        stem = f"{phrasing.stem}-{label}" if phrasing else label
        audio = audio_names.setdefault(rendering["sound"], f"{stem}.{job.choices.audio_format}")
        played.append(Played(phrasing, label, rendering, stem, audio))
    return played
