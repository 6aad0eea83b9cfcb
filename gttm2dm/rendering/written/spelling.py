"""Names for notes and keys that Director Musices reads as they are meant."""

from gttm2dm.dm.names import midi_number, plain_note, safe_note
from gttm2dm.rendering.written.sounds import Sound
from gttm2dm.score.model import Bar

LOWEST_PITCH, HIGHEST_PITCH = 12, 127  # C0 to G9

# From six flats to six sharps. DM cannot write Cb major to MIDI, so seven become five.
_MAJOR_KEYS = ("Gb", "Db", "Ab", "Eb", "Bb", "F", "C", "G", "D", "A", "E", "B", "F#")
_MINOR_KEYS = ("Eb", "Bb", "F", "C", "G", "D", "A", "E", "B", "F#", "C#", "G#", "D#")


def note_name(sound: Sound) -> str:
    """Return the written name of a sound if DM can read it, and else a plain one in its range."""
    pitch = sound.pitch
    while not LOWEST_PITCH <= pitch <= HIGHEST_PITCH:
        pitch += 12 if pitch < LOWEST_PITCH else -12
    written = sound.note.name
    return safe_note(written) if midi_number(written) == pitch else plain_note(pitch)


def key_name(bar: Bar) -> tuple[str, str]:
    """Return DM's ``key`` and ``modus`` for a bar. A signature without a mode counts as major."""
    fifths = bar.key_fifths if abs(bar.key_fifths) <= 6 else (bar.key_fifths + 6) % 12 - 6
    if bar.mode == "minor":
        return _MINOR_KEYS[fifths + 6], "min"
    return _MAJOR_KEYS[fifths + 6], "maj"
