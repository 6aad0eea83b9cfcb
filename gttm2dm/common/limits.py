"""The largest inputs that are accepted. Each lies well above what a real symphony needs."""

MAX_FILE_BYTES = 200_000_000
"""A score, tree or MIDI file, and anything unpacked from an ``.mxl``."""

MAX_TEXT_BYTES = 50_000_000
"""A table, or a ``.mus``, ``.pal``, kern or ABC file."""

MAX_LISP_DEPTH = 100
"""Nested brackets in a ``.mus`` or ``.pal`` file."""

MAX_XML_DEPTH = 2_000
"""Nested XML elements. A tree takes two for each of its levels."""

MAX_NOTES = 500_000
"""Notes in a score, with repeats unfolded and ornaments written out."""

MAX_BARS = 50_000
"""Bars in a score, with repeats unfolded."""

MAX_QUARTERS = 200_000
"""The length of a score in quarter notes, with repeats unfolded."""

MAX_AUDIO_SECONDS = 3 * 60 * 60
"""Audio that is read or written."""
