"""Bridges to other programs: ``kern2dm`` and the music21 plug-in."""
