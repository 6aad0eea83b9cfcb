"""Finding a palette by name or path, and checking its entries against the registry."""

import os
from collections.abc import Iterator
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

from gttm2dm.common.errors import InputError, suggestion, warn
from gttm2dm.common.reading import PathLike, read_text
from gttm2dm.dm.pal_file import format_entry, format_value, parse_palette
from gttm2dm.dm.palette import Entry, Palette
from gttm2dm.rendering.engine.registry import Rule, all_rules

_KIND = "a palette"
_FOR_DM = "-dm"

# Names in DM's own palettes that DM no longer has, and the rule that stands in for each.
_RETIRED = {"DURATION-CONTRAST-ART-DR": "DURATION-CONTRAST-ART", "ENSEMBLE-SWING": None}


def palette_names() -> tuple[str, ...]:
    """Return the names of the palettes that come with gttm2dm."""
    return tuple(name for name in _bundled_names() if not name.endswith(_FOR_DM))


def palette_text(name_or_path: PathLike) -> str:
    """Return the text of a named palette or of a file. A name wins; ``./paper`` is a file."""
    given = os.fspath(name_or_path)
    if isinstance(name_or_path, str) and given.lower() in _bundled_names():
        return (files("gttm2dm.palettes") / f"{given.lower()}.pal").read_text(encoding="utf-8")
    if not os.path.lexists(given) and given == Path(given).stem:
        raise InputError(
            f"{given}: there is no such palette.{suggestion(given, palette_names())} "
            f"Choose one of {', '.join(palette_names())}, or give a .pal file."
        )
    return read_text(given, _KIND)


def palette_description(name: str) -> str:
    """Return a named palette's first line, which is a comment that describes it."""
    return palette_text(name).partition("\n")[0].lstrip("; ")


def read_palette(name_or_path: PathLike) -> Palette:
    """Return a named palette, or the one in a ``.pal`` file."""
    return checked(parse_palette(palette_text(name_or_path), os.fspath(name_or_path)))


def dm_counterpart(palette: Palette) -> Palette | None:
    """Return the version in DM's rules alone that comes with a named palette, if there is one."""
    name = palette.source.lower()
    if name + _FOR_DM in _bundled_names() and palette == read_palette(name):
        return read_palette(name + _FOR_DM)
    return None


def checked(palette: Palette) -> Palette:
    """Return `palette` without retired rules, or raise `InputError` at an entry that cannot run.

    As in DM, an entry that is switched off may hold anything.
    """
    entries = tuple(_without_retired(palette))
    for entry in entries:
        if entry.quantity:
            place = palette.place(entry)
            _check_arguments(entry, find_rule(entry.rule, place), f"{place}: {entry.rule}")
    return replace(palette, entries=entries)


def find_rule(name: str, place: str) -> Rule:
    """Return the rule of that name, or raise an `InputError` that offers the nearest."""
    if name not in all_rules():
        raise InputError(
            f"{place}: there is no rule {name}.{suggestion(name, all_rules())} "
            "`gttm2dm rules` lists them all."
        )
    return all_rules()[name]


def _bundled_names() -> list[str]:
    entries = files("gttm2dm.palettes").iterdir()
    return sorted(each.name.removesuffix(".pal") for each in entries if each.name.endswith(".pal"))


def _without_retired(palette: Palette) -> Iterator[Entry]:
    for entry in palette.entries:
        if entry.rule not in _RETIRED or not entry.quantity:
            yield entry
            continue
        successor = _RETIRED[entry.rule]
        outcome = f"played as {successor}" if successor else "left out"
        warn(
            f"{palette.place(entry)}: {format_entry(entry)} names a rule that DM no longer has. "
            f"It is {outcome}."
        )
        if successor:
            yield replace(entry, rule=successor)


def _check_arguments(entry: Entry, rule: Rule, place: str) -> None:
    if rule.quantity is None and entry.quantity is not True:
        raise InputError(f"{place} is a switch and takes no number. Write T or NIL after it.")
    if rule.quantity and not rule.quantity.fits(entry.quantity):
        raise InputError(
            f"{place} has k = {format_value(entry.quantity)}. Write {rule.quantity.accepts}."
        )
    for name, value in entry.parameters.items():
        if name not in rule.parameters:
            known = [f":{each}" for each in rule.parameters]
            raise InputError(
                f"{place} has no parameter :{name}.{suggestion(f':{name}', known)} "
                f"It takes {' '.join(known) or 'none'}."
            )
        if not (parameter := rule.parameters[name]).fits(value):
            raise InputError(
                f"{place} has :{name} {format_value(value)}. Write {parameter.accepts}."
            )
