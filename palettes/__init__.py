"""The named palettes, as ``.pal`` files."""
