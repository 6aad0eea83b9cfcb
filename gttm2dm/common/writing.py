"""Writing files whole or not at all, and never over an input."""

import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from gttm2dm.common.errors import InputError
from gttm2dm.common.reading import PathLike


def refuse_overwriting(
    outputs: Iterable[PathLike | None], inputs: Iterable[PathLike | None]
) -> None:
    """Raise `InputError` if an output is also an input or another output. `None` is skipped."""
    sources = [Path(path) for path in inputs if path and os.path.exists(path)]  # noqa: PTH110
    seen: set[str] = set()
    for output in filter(None, outputs):
        if os.path.exists(output) and any(map(Path(output).samefile, sources)):  # noqa: PTH110
            raise InputError(f"{output}: this is also an input. Choose another name to write to.")
        if os.path.realpath(output) in seen:
            raise InputError(f"{output}: two outputs have this name. Give each its own.")
        seen.add(os.path.realpath(output))


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Yield a scratch path to write to, which takes the place of `path` if the block succeeds.

    The scratch path keeps the extension, for libraries that choose a format by it.
    """
    target = Path(os.path.realpath(path))
    scratch = target.parent / f".partial-{os.urandom(6).hex()}{target.suffix}"
    try:
        if target.is_dir():
            raise InputError(f"{path}: this is a folder. Give a file name to write to.")
        if Path(path).exists() and not Path(path).is_file():
            yield Path(path)  # A device or a pipe must be written to, not replaced.
            return
        target.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        _flush(scratch)
        if target.exists():
            scratch.chmod(target.stat().st_mode)
        scratch.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror or error}). "
            "Check the folder, its permissions and the free space."
        ) from None
    finally:
        with suppress(OSError):
            scratch.unlink()


@contextmanager
def staged(contents: Mapping[Path, str | bytes]) -> Iterator[None]:
    """Write files in full, text as UTF-8, and put them in place if the block then succeeds."""
    if folders := contents.keys() & {folder for path in contents for folder in path.parents}:
        raise InputError(f"{min(folders)}: this output is also the folder of another. Rename one.")
    with ExitStack() as stack:
        for path, content in contents.items():
            data = content.encode(errors="replace") if isinstance(content, str) else content
            if path.as_posix() == "/dev/stdout":  # It may lead to a file that is being added to.
                sys.stdout.buffer.write(data)
                continue
            scratch = stack.enter_context(replacing(path))
            scratch.write_bytes(data)
            _flush(scratch)
        yield


def write_files(contents: Mapping[Path, str | bytes]) -> None:
    """Write several files, text as UTF-8. None is replaced until all are written in full."""
    with staged(contents):
        pass


def write_file(path: PathLike, content: str | bytes) -> None:
    """Write one file whole or not at all, text as UTF-8."""
    write_files({Path(path): content})


def _flush(path: Path) -> None:
    """Wait until a file is on the disk, which may show only now that it is full."""
    if path.is_file():
        with path.open("rb+") as file:
            os.fsync(file.fileno())
