"""Writing Director Musices' ``.mus`` scores: ASCII, plain ratios, and names that DM can read."""

from collections.abc import Iterable, Iterator, Sequence

from gttm2dm.dm.lisp import comment_lines, plain_ascii, quoted
from gttm2dm.dm.mus_reader import MIDI_OPTIONS
from gttm2dm.dm.names import safe_note, safe_tone
from gttm2dm.dm.tracks import Segment, Track

_LONGEST_NAME = 127  # DM writes a name's length into one byte of the MIDI file.


def format_mus(tracks: Iterable[Track], comments: Sequence[str] = ()) -> str:
    """Return the text of a ``.mus`` file, a segment to a line, with `comments` at its head."""
    lines = comment_lines(comments)
    for track in tracks:
        lines.append("mono-track")
        lines.extend(f" {option}" for option in _options(track))
        lines.extend(f" ({' '.join(_properties(segment))})" for segment in track.segments)
    return "\n".join(lines) + "\n"


def _options(track: Track) -> Iterator[str]:
    yield f":trackname {quoted(plain_ascii(track.name)[:_LONGEST_NAME])}"
    for option, (attribute, _, _) in MIDI_OPTIONS.items():
        if (value := getattr(track, attribute)) is not None:
            yield f"{option} {value}"
    yield f":midi-initial-volume {_number(track.volume_db)}"
    yield f":synth {quoted(track.synth)}"


def _properties(segment: Segment) -> Iterator[str]:
    if segment.bar is not None:
        yield f"bar {segment.bar}"
    yield f"n ({_pitch(segment.note_names)} {segment.length_wholes})"
    if not segment.note_names:
        yield "rest t"
    if segment.tie:
        yield "tie t"
    if segment.key is not None:
        yield f"key {quoted(safe_tone(segment.key))}"
    if segment.modus is not None:
        yield f"modus {quoted(segment.modus)}"
    if segment.mm is not None:
        yield f"mm {_number(segment.mm)}"
    if segment.meter:
        yield f"meter {_list(segment.meter)}"
    if segment.chord:
        yield f"q {_list(quoted(safe_tone(tone)) for tone in segment.chord)}"
    if segment.phrase_start:
        yield f"phrase-start {_list(segment.phrase_start)}"
    if segment.phrase_end:
        yield f"phrase-end {_list(segment.phrase_end)}"
    if segment.dyn:
        yield f"dyn {segment.dyn}"
    if segment.accent:
        yield f"accent {_number(segment.accent)}"
    if segment.pedal is not None:
        yield f"pedal {int(segment.pedal)}"
    yield from (f"{name} {_number(value)}" for name, value in segment.saliences)
    yield from (f"{flag} t" for flag in sorted(segment.flags))


def _pitch(note_names: Sequence[str]) -> str:
    written = [f'"{safe_note(name)}"' for name in note_names]
    return _list(written) if len(written) > 1 else written[0] if written else "nil"


def _list(items: Iterable[object]) -> str:
    return f"({' '.join(map(str, items))})"


def _number(value: float) -> str:
    return repr(float(value)).removesuffix(".0")
