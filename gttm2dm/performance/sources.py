"""Reading curves from whatever holds a performance. A file is known by its content."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from gttm2dm.common.errors import InputError
from gttm2dm.common.file_kinds import AUDIO_START, MIDI_START
from gttm2dm.common.limits import MAX_LINES, MAX_MIDI_BYTES, MAX_PERFORMANCES, check_limit
from gttm2dm.common.reading import PathLike, read_bytes
from gttm2dm.performance.alignment import align
from gttm2dm.performance.beat_lists import (
    chosen_columns,
    column_role,
    read_beats,
    read_loudness_signal,
    read_values,
)
from gttm2dm.performance.beats import Beats
from gttm2dm.performance.curve import FEATURES, Curve, Feature, check_choice
from gttm2dm.performance.grid import fit_grid
from gttm2dm.performance.midi import Midi, parse_midi
from gttm2dm.performance.sheet import Sheet, read_sheet
from gttm2dm.performance.sones import read_audio_loudness
from gttm2dm.score.model import Score

_MARKUP = re.compile(rb"(\xef\xbb\xbf)?\s*<[?!a-z]|PK\x03\x04")


@dataclass(frozen=True, slots=True)
class _Request:
    feature: Feature | None
    columns: Sequence[str]
    beats: PathLike | None
    score: Score | None
    repair: bool
    only_one: bool


def read_curve(
    path: PathLike,
    *,
    feature: Feature | None = None,
    column: str | None = None,
    beats: PathLike | None = None,
    score: Score | None = None,
    repair: bool = False,
) -> Curve:
    """Return the tempo or the loudness of a performance, beat by beat.

    `path` is a MIDI file, an audio file, a list of beat times, or a table with a column named
    ``tempo`` or ``loudness``. `feature` is tempo unless the file has loudness alone. `column`
    picks one performance from a table of many. Audio needs its beat times in the file `beats`.
    So does a MIDI file that was played freely, unless it is to be aligned with `score`. With
    `score`, the curve knows each beat's position. `repair` evens out beats that are far too short,
    and reports them in an `InputWarning`.
    """
    columns = [] if column is None else [str(column)]
    return _read(path, _Request(feature, columns, beats, score, repair, only_one=True))[0]


def read_curves(
    path: PathLike,
    *,
    feature: Feature | None = None,
    columns: Sequence[str] = (),
    beats: PathLike | None = None,
    score: Score | None = None,
    repair: bool = False,
) -> list[Curve]:
    """Return a curve for each performance in a file, or for each of `columns`."""
    return _read(path, _Request(feature, columns, beats, score, repair, only_one=False))


def midi_curve(midi: Midi, feature: Feature | None = None) -> Curve:
    """Return the curve of a file whose ticks are beats, from its tempo map or its velocities."""
    grid = midi.grid()
    beats = Beats(midi.source, midi.seconds_at(grid.quarters), grid.quarters, grid.per_bar)
    if feature == "loudness":
        return beats.loudness_curve(midi.loudness_at_quarters(grid.quarters), "velocity")
    return beats.tempo_curve()


def _read(path: PathLike, request: _Request) -> list[Curve]:
    if request.feature is not None:
        check_choice("feature", request.feature, FEATURES)
    head = _head(path)
    if _MARKUP.match(head):
        raise InputError(
            f"{path}: this is XML or an archive, not a performance. Render a score to MIDI "
            "first, and export a spreadsheet or an annotation layer as CSV."
        )
    if MIDI_START.match(head):
        curves = [replace(_from_midi(path, request), name=Path(path).stem)]
    elif AUDIO_START.match(head):
        curves = [replace(_from_audio(path, request), name=Path(path).stem)]
    elif request.beats is not None:
        curves = [_from_signal(path, request.beats, request)]
    else:
        curves = _from_table(read_sheet(path), request)
    score = request.score
    return curves if score is None else [_placed(curve, score, str(path)) for curve in curves]


def _head(path: PathLike) -> bytes:
    """Return a file's first bytes. A pipe is left unread, and taken as a table."""
    with suppress(OSError):  # The reader of tables says what is wrong.
        if Path(path).is_file():
            with Path(path).open("rb") as file:
                return file.read(16)
    return b""


def _from_midi(path: PathLike, request: _Request) -> Curve:
    midi = parse_midi(read_bytes(path, "a MIDI performance", limit=MAX_MIDI_BYTES), str(path))
    if request.columns and request.only_one and request.beats is None:
        raise InputError(f"{path}: a MIDI file has no columns. Leave --column out.")
    if request.beats is not None:
        beats = _listed_beats(request.beats, request)
        _refuse_foreign_beats(beats, midi)
    elif midi.ticks_are_beats():
        return midi_curve(midi, request.feature)
    elif request.score is not None:
        beats = align(midi, request.score)
        beats = beats.repaired() if request.repair else beats
    else:
        raise InputError(
            f"{path}: this MIDI file was played freely, so its ticks are not beats. Give its beat "
            "times with --beats, or its score with --score (this needs gttm2dm[align])."
        )
    if request.feature == "loudness":
        return beats.loudness_curve(midi.loudness_at_seconds(beats.seconds), "velocity")
    return beats.tempo_curve()


def _refuse_foreign_beats(beats: Beats, midi: Midi) -> None:
    end = float(midi.seconds_at(midi.release_quarters).max())
    if np.count_nonzero(beats.seconds > end) > 2 * (beats.per_bar or 4):
        raise InputError(
            f"{midi.source}: it ends at {end:.1f} s, but its beats go on to "
            f"{beats.seconds[-1]:.1f} s. Give the beats of this performance, in seconds."
        )


def _from_audio(path: PathLike, request: _Request) -> Curve:
    if request.beats is None:
        raise InputError(
            f"{path}: audio needs its beat times. Give them with --beats; "
            "`gttm2dm tap` makes a page for tapping them."
        )
    beats = _listed_beats(request.beats, request)
    if request.feature == "loudness":
        return beats.loudness_curve(read_audio_loudness(path).at_beats(beats.seconds), "sone")
    return beats.tempo_curve()


def _listed_beats(path: PathLike, request: _Request) -> Beats:
    sheet = read_sheet(path, kind="a beat list")
    [column] = _columns(sheet, replace(request, only_one=True), ["time"])
    if (role := sheet.role(column)) not in (None, "time"):
        raise InputError(
            f"{path}:{sheet.table.header.line}: {sheet.name(column)} holds {role} values, not "
            "times. After --beats, give the time of each beat in seconds."
        )
    return read_beats(sheet, column, repair=request.repair)


def _from_signal(path: PathLike, beat_list: PathLike, request: _Request) -> Curve:
    signal = read_loudness_signal(read_sheet(path, most_rows=MAX_LINES))
    beats = _listed_beats(beat_list, request)
    if request.feature == "tempo":
        return beats.tempo_curve()
    return beats.loudness_curve(signal.at_beats(beats.seconds), "sone")


def _from_table(sheet: Sheet, request: _Request) -> list[Curve]:
    roles = ["loudness"] * (request.feature == "loudness") + ["tempo", "time", "loudness"]
    return [_from_column(sheet, column, request) for column in _columns(sheet, request, roles)]


def _columns(sheet: Sheet, request: _Request, roles: Sequence[str]) -> list[int]:
    columns = chosen_columns(sheet, request.columns, roles)
    if request.only_one and len(columns) > 1:
        raise InputError(
            f"{sheet.table.source}:{sheet.table.header.line}: the table has {len(columns)} "
            f"performances ({', '.join(map(sheet.name, columns[:4]))}"
            f"{', ...' * (len(columns) > 4)}). Choose one with --column."
        )
    source = sheet.table.source
    check_limit(source, len(columns), MAX_PERFORMANCES, "performances", "Choose with --column.")
    return columns


def _from_column(sheet: Sheet, column: int, request: _Request) -> Curve:
    role = column_role(sheet, column, request.feature)
    feature: Feature = "loudness" if role == "loudness" else "tempo"
    if role not in ("time", *FEATURES) or request.feature not in (None, feature):
        raise InputError(
            f"{sheet.table.source}:{sheet.table.header.line}: {sheet.name(column)} holds {role} "
            f"values, which give no {request.feature or 'curve'}. Give a table with a column "
            f"named {request.feature or 'tempo'}, or MIDI or audio."
        )
    if role == "time":
        return read_beats(sheet, column, repair=request.repair).tempo_curve()
    curve = read_values(sheet, column, feature)
    if role == "tempo" and request.repair:
        beats = Beats(curve.name, np.concatenate([[0], np.cumsum(60 / curve.values)]))
        return replace(curve, values=beats.repaired().tempo_curve().values)
    return curve


def _placed(curve: Curve, score: Score, source: str) -> Curve:
    """Return the curve with its beats' positions in the score, unless its source gave them."""
    if curve.beat_quarters is not None:
        _refuse_other_length(source, float(curve.beat_quarters[-1]), score)
        return curve
    grid = fit_grid(score, len(curve) + (curve.feature == "tempo"), source)
    return replace(curve, beat_quarters=grid.quarters, beats_per_bar=grid.per_bar)


def _refuse_other_length(source: str, end_quarters: float, score: Score) -> None:
    slack = 2 * max(bar.full_quarters for bar in score.bars)
    last_onset = score.notes[-1].onset_quarters if score.notes else 0
    if not last_onset - slack <= end_quarters <= score.length_quarters + slack:
        raise InputError(
            f"{source}: it lasts {end_quarters:g} quarters, but {score.source} lasts "
            f"{float(score.length_quarters):g}. Check the piece and its repeats (--no-repeats)."
        )
