"""Director Musices' tracks and palettes, and their ``.mus`` and ``.pal`` files."""
