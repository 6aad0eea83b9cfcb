"""The largest inputs that are accepted. Each lies well above what a real symphony needs."""

from collections.abc import Iterable
from math import lcm

from gttm2dm.common.errors import InputError

MAX_FILE_BYTES = 200_000_000
"""An XML file, also unpacked from an ``.mxl``."""

MAX_TEXT_BYTES = 50_000_000
"""A table, or a ``.mus``, kern or ABC file."""

MAX_MIDI_BYTES = 3_000_000
"""A note takes at least six bytes, so this bounds the notes before they are read."""

MAX_PALETTE_BYTES = 1_000_000
MAX_PALETTE_RULES = 1_000
MAX_ARCHIVE_ENTRIES = 50_000

MAX_LINES = 1_000_000
"""Lines in a table, or in a kern or ABC file."""

MAX_TABLE_CELLS = 3_000_000

MAX_CURVE_ROWS = 500_000
"""Rows of a beat list or curve with its header, and so also the values of a curve."""

MAX_LISP_LISTS = 2_000_000
MAX_LISP_DEPTH = 100

MAX_XML_TAGS = 12_000_000
MAX_XML_ATTRIBUTES = 6_000_000

MAX_XML_DEPTH = 2_048
"""Nested XML elements, as libxml2 limits them. A tree takes two for each of its levels."""

MAX_NOTES = 500_000
"""Notes in a score, with repeats unfolded and ornaments written out."""

MAX_BARS = 50_000
"""Bars in a score, with repeats unfolded."""

MAX_QUARTERS = 200_000
"""The length of a score in quarter notes, with repeats unfolded."""

MAX_GRID_DIGITS = 200
"""Digits in the common denominator of a score's durations."""

MAX_AUDIO_SECONDS = 3 * 60 * 60
"""Audio that is read or written."""

MAX_PERFORMANCES = 2_000
"""Performances in one comparison."""

MAX_ALIGNED_NOTES = 20_000
"""Notes in a score or a performance that is to be aligned."""


def check_limit(place: object, count: float, limit: int, unit: str, remedy: str) -> None:
    """Raise `InputError` if a file has more than `limit` of something."""
    if count > limit:
        raise InputError(f"{place}: the file is over the limit of {limit:,} {unit}. {remedy}")


def check_bytes(place: object, size_bytes: int, limit: int, kind: str) -> None:
    """Raise `InputError` if a file is too large for `kind`, such as ``"a score"``."""
    remedy = "Split it into smaller files."
    check_limit(place, size_bytes / 1e6, limit // 1_000_000, f"MB for {kind}", remedy)


def check_grid(place: object, denominators: Iterable[int]) -> None:
    """Raise `InputError` if durations are so unlike that exact sums of them would take hours."""
    grid, finest = 1, 10**MAX_GRID_DIGITS
    for denominator in set(denominators) - {0}:
        if (grid := lcm(grid, denominator)) >= finest:
            raise InputError(
                f"{place}: the durations have too many different denominators: their common one "
                f"is over the limit of {MAX_GRID_DIGITS} digits. Round them to usual note values."
            )
