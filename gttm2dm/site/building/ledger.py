"""The record of what was written to one folder of a site, and from what.

A *recipe* is a digest of everything that a result depends on. A file is known by its content: it
is ours only while it has a digest that the ledger lists. Each is listed before it is written, so a
build can be killed at any moment. Other files are never replaced or removed.
"""

import gzip
import json
import shutil
import warnings
import zlib
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any, TypeVar

from gttm2dm.common.errors import InputWarning, warn
from gttm2dm.common.writing import write_file
from gttm2dm.site.building.digests import bytes_digest, file_digest

Value = TypeVar("Value")

STATE = ".gttm2dm"
"""The folder, in a site, of its ledgers and intermediate results."""

_RECORD = "ledger.json.gz"
_HALF_WRITTEN = f".partial-{'[0-9a-f]' * 12}*"


class Ledger:
    """Writes into ``site/folder``. What `close` finds unused since the opening is removed."""

    def __init__(self, site: Path, folder: str) -> None:
        self._folder = site / folder
        self._state = site / STATE / folder
        record = _load(self._state / _RECORD) or {}
        self._finished: dict[str, Any] = record.get("finished", {})
        self._files: dict[str, dict[str, str]] = record.get("files", {})
        """For each name, the digests that we may have left there, each with its recipe."""
        self._used_files: dict[str, dict[str, str]] = {}
        self._used_values = {_RECORD}

    def outcome(self, recipe: str) -> Any:
        """Return what `close` was given for this recipe, if all its files are still as written."""
        if self._finished.get("recipe") == recipe and all(map(self._is_ours, self._files)):
            return self._finished["outcome"]
        return None

    def remember(self, recipe: str, compute: Callable[[], Value]) -> Value:
        """Return a JSON value, which is computed once for a recipe. Its warnings come each time."""
        path = self._state / f"{recipe}.json.gz"
        self._used_values.add(path.name)
        if (stored := _load(path)) is None:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", InputWarning)
                computed = compute()
            messages = [str(each.message) for each in caught if each.category is InputWarning]
            stored = json.loads(_save(path, {"value": computed, "warnings": messages}))
        for message in stored["warnings"]:
            warn(message)
        value: Value = stored["value"]
        return value

    def make(self, name: str, recipe: str, produce: Callable[[], bytes]) -> None:
        """Write a file that is costly to `produce`, unless one of that recipe is there to copy."""
        for other, recipes in self._files.items():
            if recipe in recipes.values() and recipes.get(self._digest(other)) == recipe:
                return self.write(name, (self._folder / other).read_bytes(), recipe)
        return self.write(name, produce(), recipe)

    def write(self, name: str, content: str | bytes, recipe: str = "") -> None:
        """Write a file, unless it has this content already."""
        data = content.encode(errors="replace") if isinstance(content, str) else content
        path, wanted = self._folder / name, bytes_digest(data)
        self._used_files[name] = {wanted: recipe}
        if self._digest(name) == wanted:
            return
        if path.is_symlink() or (path.exists() and not self._is_ours(name)):
            _set_aside(path)
        self._files.setdefault(name, {})[wanted] = recipe
        self._finished = {}
        _save(self._state / _RECORD, {"files": self._files})
        write_file(path, data)

    def close(self, recipe: str, outcome: object) -> None:
        """Remove what is stale, and record that the folder is finished."""
        self._remove_unused()
        finished = {"recipe": recipe, "outcome": outcome}
        if (finished, self._used_files) != (self._finished, self._files):
            _save(self._state / _RECORD, {"files": self._used_files, "finished": finished})

    def discard(self) -> None:
        """Remove all that is ours, and the folder too if nothing else is in it."""
        self._remove_unused()
        shutil.rmtree(self._state)
        with suppress(OSError):
            self._folder.rmdir()

    def _remove_unused(self) -> None:
        inside = self._folder.resolve()
        for name in self._files.keys() - self._used_files.keys():
            if self._is_ours(name) and (inside / name).resolve().is_relative_to(inside):
                (self._folder / name).unlink()
        unused = (path for path in self._state.glob("*.gz") if path.name not in self._used_values)
        folders = {(self._folder / name).parent for name in self._files}
        for path in (*unused, *(path for each in folders for path in each.glob(_HALF_WRITTEN))):
            path.unlink(missing_ok=True)

    def _digest(self, name: str) -> str:
        return file_digest(self._folder / name) or ""

    def _is_ours(self, name: str) -> bool:
        return self._digest(name) in self._files.get(name, ())


def _set_aside(path: Path) -> None:
    names = (path.with_stem(f"{path.stem}.kept-{number}") for number in count(1))
    aside = next(name for name in names if not name.exists())
    path.rename(aside)
    warn(f"{path}: this is not as gttm2dm wrote it, so it is kept as {aside.name} and made anew.")


def _load(path: Path) -> dict[str, Any] | None:
    try:
        stored: dict[str, Any] = json.loads(gzip.decompress(path.read_bytes()))
    except (OSError, EOFError, ValueError, zlib.error):
        return None
    return stored


def _save(path: Path, value: dict[str, object]) -> str:
    text = json.dumps(value, separators=(",", ":"))
    write_file(path, gzip.compress(text.encode(), compresslevel=1, mtime=0))
    return text
