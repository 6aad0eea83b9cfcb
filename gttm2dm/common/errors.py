"""The one exception and the one warning that users of gttm2dm meet."""

import difflib
import warnings
from collections.abc import Iterable


class InputError(ValueError):
    """A file or an option cannot be used. The message names the file, the place and the remedy."""


class InputWarning(UserWarning):
    """The input is used, but not quite as it stands. The message says what was done about it."""


def warn(message: str) -> None:
    """Issue an `InputWarning`, which the command line prints on standard error."""
    warnings.warn(message, InputWarning, stacklevel=2)


def suggestion(name: str, known: Iterable[str]) -> str:
    """Return a sentence that offers the known name nearest to `name`, or nothing if none is near.

    >>> suggestion("papre", ["flat", "paper"])
    ' Did you mean paper?'
    """
    by_folded_name = {candidate.casefold(): candidate for candidate in known}
    nearest = difflib.get_close_matches(name.casefold(), by_folded_name, n=1)
    return f" Did you mean {by_folded_name[nearest[0]]}?" if nearest else ""
