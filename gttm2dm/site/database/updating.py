"""Bringing a folder up to date without overwriting what its owner has changed or put there."""

from collections.abc import Mapping
from hashlib import sha256
from pathlib import Path

from gttm2dm.common.errors import warn
from gttm2dm.common.writing import write_files

_RECORD = ".installed.sha256"
"""The digest of each file as it was installed, in the format of ``sha256sum``."""


def update_folder(folder: Path, contents: Mapping[str, bytes]) -> None:
    """Write the files that are new or out of date: all of them, or none."""
    record = folder / _RECORD
    lines = record.read_text("utf-8", "replace").splitlines() if record.is_file() else []
    installed = {name: digest for digest, _, name in (line.partition("  ") for line in lines)}
    changes: dict[Path, bytes] = {}
    for name, content in contents.items():
        path, wanted = folder / name, sha256(content).hexdigest()
        found = sha256(path.read_bytes()).hexdigest() if path.is_file() else None
        if found not in (None, wanted, installed.get(name)):
            warn(f"{path}: your own version is kept. Delete it and install again to replace it.")
            continue
        if found != wanted:
            changes[path] = content
        installed[name] = wanted
    listing = "".join(f"{digest}  {name}\n" for name, digest in sorted(installed.items()))
    write_files({record: listing, **changes})
