"""What a worker is given to make one piece, and what it gives back."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypedDict

from gttm2dm.site.building.choices import Choices
from gttm2dm.site.building.digests import Program, digest, file_digest
from gttm2dm.site.building.discovery import PIECES, Source
from gttm2dm.site.building.ledger import Ledger


class Take(TypedDict):
    """A variant as the listening test needs it."""

    tree: str
    alg: str
    palette: str
    audio: str
    """A file in the piece's folder. Variants that sound the same share one."""


class Entry(TypedDict):
    """What the index and the listening test know of a piece."""

    title: str
    composer: str
    facts: list[str]
    trees: list[str]
    outline: str
    """An SVG picture of the first variant's phrases."""
    takes: list[Take]
    bar_seconds: dict[str, list[float]]
    """For each audio file, the time of each barline."""


class Outcome(TypedDict):
    entry: Entry | None
    """`None` if the piece has no page."""
    problems: list[str]
    warnings: list[str]


@dataclass(frozen=True, slots=True)
class Job:
    source: Source
    site: Path
    choices: Choices
    program: Program
    soundfont_digest: str | None

    def ledger(self) -> Ledger:
        return Ledger(self.site, f"{PIECES}/{self.source.slug}")

    def score_recipe(self) -> str:
        """Return a digest of all that the score, as it is read, depends on."""
        source, choices = self.source, self.choices
        reading = source.tune, choices.repeats, choices.tempo
        return digest(self.program.music, source.score.name, file_digest(source.score), reading)

    def recipe(self) -> str:
        """Return a digest of all that anything in the piece's folder depends on."""
        source = self.source
        trees = [(kind, path.name, file_digest(path)) for kind, path in source.trees]
        choices = replace(self.choices, soundfont=None), self.soundfont_digest
        return digest(
            self.score_recipe(), self.program, choices, trees, source.name, source.details
        )


def without_folders(message: str, source: Source) -> str:
    """Return a message fit for a page, which may be published: it names files alone."""
    for path in (source.score, *(path for _, path in source.trees)):
        message = message.replace(str(path), path.name)
    return message
