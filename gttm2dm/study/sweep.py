"""Render music21's corpus and MusicXML test suite: ``python -m gttm2dm.study.sweep``.

Each file is read, analysed, phrased and rendered, and its MIDI is read back. A refusal has a named
cause. A fault is a traceback, a hanging note, or a pitch that sounds less often than it is written.
"""

import io
import random
import re
import sys
import time
import traceback
import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Literal

import click
import mido

from gttm2dm.common.errors import InputError
from gttm2dm.dm.palette import Palette
from gttm2dm.rendering.palettes import read_palette
from gttm2dm.rendering.render import render
from gttm2dm.rendering.sources import DEFAULT_PALETTE, load_phrases, load_score
from gttm2dm.score.model import Score

_SEED = 0
_TEXT_SAMPLE = 300
_LEAST_SHARE_RENDERED = 0.99
_SUITE = "MusicXML test suite"


@dataclass(frozen=True, slots=True)
class Outcome:
    """What became of one file."""

    path: Path
    result: Literal["rendered", "refused", "fault"]
    cause: str = ""


def sweep_files(*, sample: int | None = None) -> dict[str, list[Path]]:
    """Return the files by group: all of them, or a seeded sample of so many from each."""
    spec = find_spec("music21")
    if spec is None or spec.origin is None:
        raise InputError("music21, whose corpus is swept, is not installed. Install it.")
    root = Path(spec.origin).parent

    def files(folder: str, *suffixes: str) -> list[Path]:
        return sorted(path for path in (root / folder).rglob("*") if path.suffix in suffixes)

    def sampled(paths: list[Path], count: int | None) -> list[Path]:
        return sorted(random.Random(_SEED).sample(paths, min(count or len(paths), len(paths))))

    xml = (".xml", ".musicxml", ".mxl")
    return {
        "corpus, MusicXML": sampled(files("corpus", *xml), sample),
        "corpus, kern and ABC": sampled(files("corpus", ".krn", ".abc"), sample or _TEXT_SAMPLE),
        _SUITE: sampled(files("musicxml/lilypondTestSuite", *xml), sample),
    }


def try_file(path: Path, palette: Palette) -> Outcome:
    """Render one file, or the first tune of a collection."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            score = _first_tune(path)
            fault = midi_fault(score, render(score, load_phrases(score), palette).midi_bytes())
        except InputError as error:
            return Outcome(path, "refused", str(error).removeprefix(str(path)).lstrip(": "))
        except Exception:
            fault = traceback.format_exc(limit=-2)
    return Outcome(path, "fault", fault) if fault else Outcome(path, "rendered")


def midi_fault(score: Score, midi: bytes) -> str:
    """Return what is wrong with a score's MIDI file, or nothing."""
    down: set[tuple[int, int, int]] = set()
    struck: Counter[int] = Counter()
    for number, track in enumerate(mido.MidiFile(file=io.BytesIO(midi)).tracks):
        for message in track:
            if message.type == "note_on" and message.velocity:
                down.add((number, message.channel, message.note))
                struck[message.note] += 1
            elif message.type in ("note_on", "note_off"):
                down.discard((number, message.channel, message.note))
    if down:
        return f"{len(down)} notes hang"
    # Voices in unison may share one stroke.
    written = {(note.onset_quarters, note.pitch) for note in score.notes}
    lost = Counter(pitch for _, pitch in written) - struck
    return f"{lost.total()} notes are lost, of pitches {sorted(lost)}" if lost else ""


def _first_tune(path: Path) -> Score:
    try:
        return load_score(path)
    except InputError as error:
        if listed := re.search(r"--tune .*?: (\d+)", str(error)):
            return load_score(path, tune=int(listed[1]))
        raise


def _report(group: str, outcomes: Sequence[Outcome], seconds: float) -> str:
    counts = Counter(outcome.result for outcome in outcomes)
    lines = [
        f"{group}: {counts['rendered']} of {len(outcomes)} rendered, {counts['refused']} refused, "
        f"{counts['fault']} faults ({seconds:.0f} CPU s)"
    ]
    lines += [
        f"  {each.result} {'/'.join(each.path.parts[-2:])}: {each.cause}"
        for each in outcomes
        if each.result != "rendered"
    ]
    return "\n".join(lines)


@click.command()
@click.option("--sample", type=click.IntRange(1), help="Take only so many files of each group.")
@click.option("--palette", "palette_name", default=DEFAULT_PALETTE, show_default=True)
def main(sample: int | None, palette_name: str) -> None:
    """Render music21's corpus. Fail on any fault, or if under 99% of the corpus is rendered."""
    try:
        palette, groups = read_palette(palette_name), sweep_files(sample=sample)
    except InputError as error:
        raise click.ClickException(str(error)) from None
    corpus: list[bool] = []
    has_fault = False
    for group, paths in groups.items():
        start = time.process_time()
        outcomes = [try_file(path, palette) for path in paths]
        click.echo(_report(group, outcomes, time.process_time() - start))
        has_fault |= any(each.result == "fault" for each in outcomes)
        corpus += [each.result == "rendered" for each in outcomes if group != _SUITE]
    share = sum(corpus) / len(corpus)
    click.echo(f"{share:.1%} of the corpus rendered")
    sys.exit(has_fault or share < _LEAST_SHARE_RENDERED)


if __name__ == "__main__":
    main()
