"""Reading and writing ``.pal`` files. DM runs them as Lisp; here they are only parsed."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import get_args

from gttm2dm.common.errors import InputError, suggestion, warn
from gttm2dm.common.file_kinds import seeming
from gttm2dm.common.limits import MAX_PALETTE_BYTES, MAX_PALETTE_RULES, check_bytes, check_limit
from gttm2dm.dm.lisp import (
    Datum,
    Form,
    Symbol,
    comment_lines,
    is_symbol,
    is_true,
    parse_lisp,
    quoted,
    shown,
)
from gttm2dm.dm.palette import Entry, Palette, Sync, Value

_SYNCS: tuple[Sync, ...] = get_args(Sync)
_RULES, _SYNC_LIST = "all-rules", "sync-rule-list"
_KEYWORD = re.compile(r":[a-z][a-z0-9-]{0,50}")
_STATEMENT = re.compile("set-dm-var|in-package", re.IGNORECASE)
_SHAPE = "(set-dm-var 'all-rules '((RULE 1.0 :parameter value) ...))"


def parse_palette(text: str, source: str) -> Palette:
    """Return the palette that `text` sets up. Its rules' names are not checked here."""
    if not _STATEMENT.search(text) and (found := seeming(text)):
        raise InputError(f"{source}:1: this is not a palette{found}. A palette holds {_SHAPE}.")
    check_bytes(source, len(text), MAX_PALETTE_BYTES, "a palette")
    settings = _settings(parse_lisp(text, source), source)
    if _RULES not in settings:
        raise InputError(f"{source}:1: there is no list of rules. A palette holds {_SHAPE}.")
    check_limit(source, len(settings[_RULES]), MAX_PALETTE_RULES, "rules", "Remove some.")
    entries = tuple(_entry(form, source) for form in settings[_RULES])
    if _SYNC_LIST not in settings:
        return Palette(entries, source=source)
    chosen = [form for form in settings[_SYNC_LIST] if len(form) > 1 and is_true(form[1])]
    if not chosen:
        warn(
            f"{source}: every entry of {_SYNC_LIST} is NIL, so as in DM no rule runs. "
            "Set one to T, such as (MELODIC-SYNC T)."
        )
        return Palette((), "NO-SYNC", source)
    return Palette(entries, _sync(chosen[-1], source), source)


def format_palette(palette: Palette, comments: Sequence[str] = ()) -> str:
    """Return the text of a ``.pal`` file, with `comments` at its head."""
    syncs = " ".join(f"({sync} {format_value(sync == palette.sync)})" for sync in _SYNCS)
    lines = [
        *comment_lines(comments),
        '(in-package "DM")',
        f"(set-dm-var '{_RULES} '(",
        *(f"  {format_entry(entry)}" for entry in palette.entries),
        "))",
        f"(set-dm-var '{_SYNC_LIST} '({syncs}))",
    ]
    return "\n".join(lines) + "\n"


def format_entry(entry: Entry) -> str:
    """Return an entry as it is written in a palette."""
    parameters = (f" :{name} {format_value(value)}" for name, value in entry.parameters.items())
    return f"({entry.rule} {format_value(entry.quantity)}{''.join(parameters)})"


def format_value(value: Value) -> str:
    """Return a value as it is written in a palette. A decimal keeps its point."""
    if isinstance(value, bool):
        return "T" if value else "NIL"
    if isinstance(value, str):
        return value if _KEYWORD.fullmatch(value) else quoted(value)
    return str(value)


def _settings(data: Form, source: str) -> dict[str, list[Form]]:
    """Return the entries of each list that the file sets. The last setting counts."""
    settings: dict[str, list[Form]] = {}
    line = 1
    for statement in data:
        line = statement.line if isinstance(statement, Form) and statement else line
        match _unquoted(statement):
            case [Symbol("in-package"), _]:
                pass
            case [Symbol("set-dm-var"), Symbol(name), value] if name in (_RULES, _SYNC_LIST):
                settings[name] = _entry_forms(value, f"{source}:{line}", name)
            case [Symbol("set-dm-var"), Symbol() as name, _]:
                warn(
                    f"{source}:{line}: the setting {shown(name)} is ignored."
                    f"{suggestion(name, (_RULES, _SYNC_LIST))}"
                )
            case _:
                raise InputError(
                    f"{source}:{line}: {shown(statement)} is not part of a palette, and Lisp code "
                    f"is never run. A palette holds {_SHAPE}. Start a comment with a semicolon."
                )
    return settings


def _unquoted(statement: Datum) -> list[Datum]:
    """Return a statement's words without their quotes, whether ``'x`` or ``(quote x)``."""
    words = statement if isinstance(statement, Form) else []
    return [
        word[1] if isinstance(word, Form) and len(word) == 2 and word[0] == "quote" else word
        for word in words
        if not is_symbol(word, "'")
    ]


def _entry_forms(value: Datum, place: str, name: str) -> list[Form]:
    forms = []
    for item in value if isinstance(value, Form) else [value]:
        if not (isinstance(item, Form) and item and isinstance(item[0], Symbol)):
            raise InputError(
                f"{place}: {name} holds {shown(item)}. Write each entry in brackets, its name "
                "first, such as (DURATION-CONTRAST 1.0)."
            )
        forms.append(item)
    return forms


def _entry(form: Form, source: str) -> Entry:
    rule = str(form[0]).upper()
    place = f"{source}:{form.line}: {shown(Symbol(rule))}"
    quantity = _value(form[1], place) if len(form) > 1 else False
    if isinstance(quantity, str):
        raise InputError(
            f"{place} is followed by {shown(form[1])}. Write a number, T or NIL first."
        )
    parameters: dict[str, Value] = {}
    for index in range(2, len(form), 2):
        name = form[index]
        if not (isinstance(name, Symbol) and name.startswith(":")) or index + 1 == len(form):
            raise InputError(
                f"{place} has a stray {shown(name)}. Write each parameter with a colon and then "
                "its value, such as :amp 2."
            )
        if name[1:] in parameters:
            warn(f"{place} has {shown(name)} twice. As in DM, only the first counts.")
        elif name == ":turn" and isinstance(form[index + 1], Fraction):
            warn(f"{place} has a ratio as its :turn, which DM refuses. It is read as a decimal.")
        parameters.setdefault(name[1:], _value(form[index + 1], place))
    return Entry(rule, quantity, parameters, form.line)


def _value(datum: Datum, place: str) -> Value:
    if is_symbol(datum, "t") or not is_true(datum):
        return is_true(datum)
    if isinstance(datum, Form):
        raise InputError(
            f"{place} holds {shown(datum)}, and Lisp code is never run. Write a plain value."
        )
    if isinstance(datum, str):
        return str(datum)
    return float(datum) if isinstance(datum, Fraction) else datum


def _sync(form: Form, source: str) -> Sync:
    name = str(form[0]).upper()
    for sync in _SYNCS:
        if sync == name:
            return sync
    raise InputError(
        f"{source}:{form.line}: there is no synchronisation {shown(Symbol(name))}."
        f"{suggestion(name, _SYNCS)} Choose one of {', '.join(_SYNCS)}."
    )
