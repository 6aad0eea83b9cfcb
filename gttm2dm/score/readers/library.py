"""Calling converter21 so that it prints nothing and fails only with `InputError`."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout

from gttm2dm.common.errors import InputError


@contextmanager
def converting(source: str, kind: str) -> Iterator[None]:
    """Guard a block that has converter21 read a file of this kind, such as ``"kern"``."""
    from music21.metadata import Metadata

    if not hasattr(Metadata, "_convertValue"):  # converter21 4.0.1 uses the name before 10.5.
        Metadata._convertValue = staticmethod(Metadata.convertValue)  # type: ignore[attr-defined]
    chatter = io.StringIO()
    with warnings.catch_warnings(), redirect_stdout(chatter), redirect_stderr(chatter):
        warnings.simplefilter("ignore")
        try:
            yield
        except InputError:
            raise
        except Exception as error:  # On a faulty file it raises whatever comes.
            reason = " ".join(str(error).split())[:300] or type(error).__name__
            raise InputError(
                f"{source}: this {kind} cannot be read ({reason}). "
                "Mend that, or convert the file to MusicXML."
            ) from None
