"""One rendering of a piece, with all that the site keeps of it, as plain data."""

import io
from base64 import b64encode
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate
from statistics import mode
from typing import TypedDict

from mido import MidiFile

from gttm2dm.common.errors import InputError
from gttm2dm.dm.palette import Palette
from gttm2dm.performance.accuracy import match_boundaries
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.rendering.export import export_files
from gttm2dm.rendering.palettes import read_palette
from gttm2dm.rendering.performance import Performance
from gttm2dm.rendering.render import render
from gttm2dm.score.model import Score
from gttm2dm.site.building.choices import FLAT
from gttm2dm.site.building.digests import digest
from gttm2dm.site.piece.curves import OTHER_RULES, Measured, Shares, curve_grid, measure, shares
from gttm2dm.study.roundtrip import RoundTrip, Version, read_back


class Reading(TypedDict):
    """The boundaries that a segmenter finds, in quarters: near a rendered one, or not."""

    method: str
    feature: str
    hits: list[float]
    strays: list[float]


class Rendering(TypedDict):
    midi_base64: str
    mus: str
    pal: str
    export_remarks: list[str]
    sound: str
    """A digest of what is heard. Phrases that the palette does not play leave it as it is."""
    seconds: list[float]
    """The time of each of `Renderer.positions`."""
    curves: dict[str, Shares]
    boundaries: list[tuple[float, int]]
    """The position and the outermost level of each that a segmenter could find."""
    readings: list[Reading]


class Renderer:
    """Renders one score many times."""

    def __init__(self, score: Score, melody: str | None) -> None:
        self._score, self._melody = score, melody
        self._measured: dict[tuple[tuple[Phrase, ...], Palette], Measured] = {}
        self.grid = curve_grid(score)

    @cached_property
    def positions(self) -> list[float]:
        """The quarters of every onset and barline, between which the tempo is steady."""
        onsets = {note.onset_quarters for note in self._score.notes}
        barlines = {
            end for bar in self._score.bars for end in (bar.start_quarters, bar.end_quarters)
        }
        return sorted(map(float, onsets | barlines))

    def rendering(self, phrases: tuple[Phrase, ...], palette: Palette) -> Rendering:
        performance = self._render(phrases, palette)
        self._measured[phrases, palette] = measure(performance, self.grid)
        by_level = {
            level: self._measure(tuple(each for each in phrases if each.level <= level), palette)
            for level in {OTHER_RULES, *(phrase.level for phrase in phrases)}
        }
        midi = performance.midi_bytes()
        export = export_files(self._score, phrases, palette, melody=self._melody)
        trip = self._round_trip(phrases, midi)
        return Rendering(
            midi_base64=b64encode(midi).decode(),
            mus=export.mus,
            pal=export.pal,
            export_remarks=list(export.remarks),
            sound=digest(list(_heard(midi))),
            seconds=[round(performance.seconds_at(each), 3) for each in self.positions],
            curves=shares(self._measure((), read_palette(FLAT)), by_level),
            boundaries=list(trip.levels.items()) if trip else [],
            readings=list(_readings(trip)) if trip else [],
        )

    def _render(self, phrases: Sequence[Phrase], palette: Palette) -> Performance:
        return render(self._score, phrases, palette, melody=self._melody)

    def _measure(self, phrases: tuple[Phrase, ...], palette: Palette) -> Measured:
        if (phrases, palette) not in self._measured:
            self._measured[phrases, palette] = measure(self._render(phrases, palette), self.grid)
        return self._measured[phrases, palette]

    def _round_trip(self, phrases: tuple[Phrase, ...], midi: bytes) -> RoundTrip | None:
        try:
            found = read_back(midi, self._score.source)
        except InputError:  # Too few beats for a curve.
            return None
        bar_quarters = float(mode(bar.full_quarters for bar in self._score.bars))
        return RoundTrip(Version("", "", phrases), bar_quarters, tuple(found))


def _readings(trip: RoundTrip) -> Iterator[Reading]:
    rendered = trip.levels
    for found in trip.segmentations:
        placed = trip.inner_boundaries(found)
        hits = dict(match_boundaries(placed, rendered, trip.bar_quarters))
        strays = [position for position in placed if position not in hits]
        yield Reading(
            method=found.method, feature=found.curve.feature, hits=list(hits), strays=strays
        )


def _heard(midi: bytes) -> Iterator[tuple[int, list[int]]]:
    """Yield the tick and the bytes of each event but the markers, which name the phrases."""
    for track in MidiFile(file=io.BytesIO(midi)).tracks:
        for tick, message in zip(accumulate(each.time for each in track), track, strict=True):
            if message.type not in ("marker", "end_of_track"):
                yield tick, message.bytes()
