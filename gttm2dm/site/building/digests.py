"""Content hashes, which decide what is made again. Dates and paths never count."""

import hashlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from importlib import metadata
from importlib.resources import files
from pathlib import Path

_LENGTH = 24
_LIBRARIES = ("converter21", "music21", "numpy", "typst", "verovio")
_AUDIO_LIBRARIES = ("midirenderer", "mido", "pretty_midi", "soundfile")
_PAGE_FOLDERS = ("assets", "templates")


@dataclass(frozen=True, slots=True)
class Program:
    """Digests of gttm2dm's own code, data and libraries, by what they bear on."""

    music: str
    sound: str
    pages: str


def digest(*parts: object) -> str:
    """Return a digest of values whose `repr` says all about them."""
    return bytes_digest(ascii(parts).encode())


def bytes_digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:_LENGTH]


def file_digest(path: Path | None) -> str | None:
    """Return the digest of a file's content, or `None` if there is none to read."""
    with suppress(OSError):
        if path and path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()[:_LENGTH]
    return None


def this_program() -> Program:
    package, palettes = (Path(str(files(name))) for name in ("gttm2dm", "gttm2dm.palettes"))
    pages = [package / "site" / name for name in _PAGE_FOLDERS]
    unrelated = [*pages, package / "examples", package / "palettes", package / "cli"]
    music = _contents(package, unrelated), _contents(palettes, []), *_versions(_LIBRARIES)
    return Program(
        music=digest(*music),
        sound=digest(_contents(package / "rendering/audio", []), *_versions(_AUDIO_LIBRARIES)),
        pages=digest(*(_contents(folder, []) for folder in pages)),
    )


def _contents(folder: Path, left_out: list[Path]) -> list[str | None]:
    paths = (path for path in folder.rglob("*.*") if "__pycache__" not in path.parts)
    return [file_digest(p) for p in sorted(paths) if not any(map(p.is_relative_to, left_out))]


def _versions(names: tuple[str, ...]) -> Iterator[str]:
    for name in names:
        with suppress(metadata.PackageNotFoundError):
            yield f"{name} {metadata.version(name)}"
