"""Reading music21 streams, and through them kern and MEI. Importing this loads music21."""
