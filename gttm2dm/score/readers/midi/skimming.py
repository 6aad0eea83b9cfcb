"""The size of a MIDI file's music, found many times faster than mido can read it."""

from contextlib import suppress

_META, _SYSTEM = 0xFF, 0xF0
_NOTE_OFF, _NOTE_ON = 0x8, 0x9
_ONE_DATA_BYTE = (0xC, 0xD)
_FRAMES = 0x8000


def skim(data: bytes) -> tuple[int, float]:
    """Return the number of notes, and the quarters up to the last. Damage only lowers them."""
    division = int.from_bytes(data[12:14])
    notes = last_tick = start = 0
    while data[start : start + 4] in (b"MThd", b"MTrk"):
        end = start + 8 + int.from_bytes(data[start + 4 : start + 8])
        if start:
            count, tick = _skim_track(data[start + 8 : end])
            notes, last_tick = notes + count, max(last_tick, tick)
        start = end
    return notes, last_tick / division if 0 < division < _FRAMES else 0


def _skim_track(track: bytes) -> tuple[int, int]:
    notes = tick = last_tick = kind = at = 0
    with suppress(IndexError):  # The track ends, wherever that may be.
        while True:
            delta, at = _quantity(track, at)
            tick += delta
            status = track[at]
            if status >= _SYSTEM:
                length, at = _quantity(track, at + 1 + (status == _META))
                at += length
                continue
            if status >= 0x80:
                kind, at = status >> 4, at + 1
            if kind in (_NOTE_OFF, _NOTE_ON):
                notes += kind == _NOTE_ON and track[at + 1] > 0
                last_tick = tick
            at += 1 if kind in _ONE_DATA_BYTE else 2
    return notes, last_tick


def _quantity(track: bytes, at: int) -> tuple[int, int]:
    """Return a number of seven bits a byte and at most four bytes, and the place after it."""
    value, last = 0, at + 3
    while track[at] >= 0x80 and at < last:
        value = value << 7 | track[at] & 0x7F
        at += 1
    return value << 7 | track[at], at + 1
