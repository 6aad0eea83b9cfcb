"""Reading MusicXML directly, which keeps note ids and marks and needs no music21."""
