"""Beat times, curves and loudness signals out of the columns of a table."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from gttm2dm.common.errors import InputError
from gttm2dm.performance.beats import Beats
from gttm2dm.performance.curve import MIN_VALUES, Curve, Feature, Floats
from gttm2dm.performance.sheet import Sheet
from gttm2dm.performance.sones import LoudnessSignal

_BEAT_SECONDS = (0.06, 30.0)
_RISING_SHARE = 0.75
_GAP_RATIO = 1.4
_GAP_NEIGHBOURS = 4


def chosen_columns(sheet: Sheet, wanted: Sequence[str], roles: Sequence[str]) -> list[int]:
    """Return the columns asked for, or else the first with one of `roles`, or else all others."""
    if wanted:
        return [sheet.choose(name) for name in wanted]
    for role in roles:
        if (column := sheet.find(role)) is not None:
            return [column]
    if not (columns := sheet.performance_columns):
        raise InputError(
            f"{sheet.table.source}:{sheet.table.rows[0].line}: no column holds numbers. "
            "Give beat times in seconds, or a column named tempo or loudness."
        )
    return columns


def column_role(sheet: Sheet, column: int, feature: Feature | None) -> str:
    """Return what a column holds: by its name, or else times if it mostly rises."""
    if role := sheet.role(column):
        return role
    steps = np.diff(sheet.numbers(column))
    rising = np.count_nonzero(steps > 0) >= _RISING_SHARE * len(steps)
    if feature == "loudness" and not rising:
        return "loudness"
    return "time"


def read_beats(sheet: Sheet, column: int, *, repair: bool) -> Beats:
    """Return a column of times in seconds. Equal times pass only if they are to be repaired."""
    seconds = sheet.numbers(column)
    _refuse_short(sheet, MIN_VALUES + 1)
    _refuse_disorder(sheet, column, seconds, allow_equal=repair)
    intervals = np.diff(seconds)
    for k, line in sheet.blank_lines().items():
        near = intervals[max(k - 1 - _GAP_NEIGHBOURS, 0) : k + _GAP_NEIGHBOURS]
        if intervals[k - 1] > _GAP_RATIO * np.median(near):
            raise _gap(sheet, line)
    usual = float(np.median(intervals))
    if not _BEAT_SECONDS[0] <= usual <= _BEAT_SECONDS[1]:
        remedy = "Give times in seconds, or name the column time_ms."
        if usual < _BEAT_SECONDS[0]:
            remedy = "If this is a loudness signal, give its beats with --beats."
        raise InputError(
            f"{sheet.table.source}:{sheet.table.rows[1].line}: the times are about {usual:.3g} s "
            f"apart, so they are not beats. {remedy}"
        )
    beats = Beats(_name(sheet, column), seconds, _quarters(sheet), sheet.beats_per_bar())
    return beats.repaired() if repair else beats


def read_values(sheet: Sheet, column: int, feature: Feature) -> Curve:
    """Return a column of tempo or loudness as it stands."""
    values = sheet.numbers(column)
    _refuse_short(sheet, MIN_VALUES)
    for line in sheet.blank_lines().values():
        raise _gap(sheet, line)
    if sheet.role(column) == "tempo" and values.min() <= 0:
        raise InputError(
            f"{sheet.table.source}:{sheet.table.rows[values.argmin()].line}: the tempo is "
            f"{values.min():g}. Write a tempo above 0 there."
        )
    times = sheet.find("time")
    return Curve(
        values,
        feature,
        _name(sheet, column),
        beats_per_bar=sheet.beats_per_bar(),
        beat_seconds=None if times is None else sheet.numbers(times),
        beat_quarters=_quarters(sheet),
    )


def read_loudness_signal(sheet: Sheet) -> LoudnessSignal:
    """Return a table of times and sones at short steps, such as MazurkaBL's ``Ntot`` files."""
    times, sones = sheet.find("time") or 0, sheet.find("loudness")
    if sones is None and (len(sheet.table.rows[0].cells) != 2 or sheet.is_known(1 - times)):
        raise InputError(
            f"{sheet.table.source}:{sheet.table.header.line}: with --beats, a table must have two "
            "columns, time and loudness. Leave --beats out for a table with a row for each beat."
        )
    seconds = sheet.numbers(times)
    _refuse_short(sheet, MIN_VALUES)
    _refuse_disorder(sheet, times, seconds, allow_equal=False)
    values = sheet.numbers(1 - times if sones is None else sones)
    even = np.linspace(seconds[0], seconds[-1], len(seconds))
    return LoudnessSignal(sheet.table.source, even, np.interp(even, seconds, values))


def _name(sheet: Sheet, column: int) -> str:
    """Name a performance after its column, unless the file holds no other."""
    alone = sheet.role(column) or sheet.performance_columns == [column]
    return Path(sheet.table.source).stem if alone else sheet.name(column)


def _quarters(sheet: Sheet) -> Floats | None:
    if (column := sheet.find("quarter")) is None:
        return None
    quarters = sheet.numbers(column)
    _refuse_disorder(sheet, column, quarters, allow_equal=False)
    return quarters


def _refuse_short(sheet: Sheet, least: int) -> None:
    rows = sheet.table.rows
    if len(rows) < least:
        raise InputError(
            f"{sheet.table.source}:{rows[-1].line}: the series ends here and is too short. "
            f"Give at least {least} rows of numbers."
        )


def _refuse_disorder(sheet: Sheet, column: int, values: Floats, *, allow_equal: bool) -> None:
    steps = np.diff(values)
    wrong = np.flatnonzero(steps < 0 if allow_equal else steps <= 0)
    if not wrong.size:
        return
    k, rows = int(wrong[0]), sheet.table.rows
    fault = f"goes backwards, from {values[k]:g} to {values[k + 1]:g}"
    remedy = "Mend or remove that row."
    if steps[k] == 0:
        fault, remedy = f"repeats {values[k]:g}", "Mend or remove that row, or use --repair."
    if len(wrong) > (1 - _RISING_SHARE) * len(steps) and not sheet.role(column):
        remedy = "If these are not times, name the column tempo, or use --feature loudness."
    if all(r.cell(column).isdigit() and r.cell(column + 1)[:1].isdigit() for r in rows[k : k + 2]):
        remedy = "If the times have decimal commas, use points; or choose them with --column."
    raise InputError(
        f"{sheet.table.source}:{rows[k + 1].line}: {sheet.name(column)} {fault}. " + remedy
    )


def _gap(sheet: Sheet, line: int) -> InputError:
    return InputError(
        f"{sheet.table.source}:{line}: the row is empty, which leaves a gap in the series. "
        "Write the missing value there, or remove the row if no beat is missing."
    )
