"""How ``evaluate`` and ``fit`` are told of scores and their performances."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import click

from gttm2dm.cli import options
from gttm2dm.common.errors import InputError
from gttm2dm.study.pianists.folders import files_in, find_folders
from gttm2dm.study.pianists.pieces import Loader, Piece, loaded, read_performances


@dataclass(frozen=True, slots=True)
class Sources:
    """Either folders, or a score and then its performances."""

    paths: Sequence[Path]
    beat_lists: Sequence[Path]
    styles: Sequence[str]
    tree: Path | None
    table: Path | None

    @property
    def files(self) -> list[Path | None]:
        """All that may be read, and so must not be written over."""
        inner = (file for path in self.paths for file in files_in(path))
        return [*self.paths, *self.beat_lists, self.tree, self.table, *inner]

    def pieces(self, reading: options.Reading) -> list[Loader]:
        if self.tree and self.table:
            raise click.UsageError("--phrases takes the place of a tree. Give one of the two.")
        if missing := [path for path in self.paths if not path.exists()]:
            raise InputError(f"{missing[0]}: no such file or folder. Check the path.")
        is_score = not any(path.is_dir() for path in self.paths)
        found = [self._from_files(reading)] if is_score else self._from_folders(reading)
        if len(found) > 1 and (self.tree or self.table):
            raise click.UsageError("--tree and --phrases belong to one piece, not to a corpus.")
        changes = {"melody": reading.melody, "tree": self.tree, "phrase_table": self.table}
        return [partial(_changed, load, **changes) for load in found]

    def _from_files(self, reading: options.Reading) -> Loader:
        path, *performances = self.paths
        if not performances:
            raise click.UsageError(f"After the score {path}, give at least one performance of it.")
        if self.styles:
            raise click.UsageError("--style chooses among the pieces of a corpus folder.")
        score = reading.score(path)
        return loaded(
            Piece(path.name, score, read_performances(score, performances, self.beat_lists))
        )

    def _from_folders(self, reading: options.Reading) -> list[Loader]:
        if files := [path for path in self.paths if not path.is_dir()]:
            raise click.UsageError(
                f"{files[0]} is a file among folders. Give folders alone, or a score and then its "
                "performances. A MIDI file for evaluate to measure goes after --rendering."
            )
        if self.beat_lists or reading.no_repeats or reading.tempo or reading.tune:
            raise click.UsageError(
                "--beats, --no-repeats, --tempo and --tune go with a score, not with a folder."
            )
        return list(find_folders(self.paths, self.styles))


def _changed(load: Loader, **changes: Path | str | None) -> Piece:
    return replace(load(), **changes)  # type: ignore[arg-type]


source_options = options.gathered(
    "sources",
    Sources,
    click.argument(
        "paths",
        nargs=-1,
        required=True,
        type=options.FILE,
        metavar="FOLDER...|SCORE PERFORMANCE...",
    ),
    click.option(
        "--beats",
        "beat_lists",
        type=options.FILE,
        multiple=True,
        metavar="FILE",
        help="Beat times for audio or played MIDI: once for each performance, in order.",
    ),
    click.option(
        "--style",
        "styles",
        multiple=True,
        metavar="NAME",
        help="Take only the pieces that have this style in a corpus's index.csv. May be repeated.",
    ),
    click.option(
        "--tree",
        type=options.FILE,
        metavar="XML",
        help="A time-span or prolongational tree. Without one the score is analysed.",
    ),
    click.option(
        "--phrases", "table", type=options.FILE, metavar="CSV", help="Use this table's phrases."
    ),
)
"""Gives the command the argument `sources`."""
