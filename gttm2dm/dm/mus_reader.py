"""Reading Director Musices' ``.mus`` scores."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from gttm2dm.common.errors import suggestion
from gttm2dm.common.file_kinds import xml_root
from gttm2dm.common.limits import MAX_TEXT_BYTES, check_bytes, check_grid
from gttm2dm.common.reading import PathLike, decode_text, marked_encoding, read_bytes
from gttm2dm.dm.lisp import Datum, Form, Symbol, is_true, parse_lisp, shown
from gttm2dm.dm.mus_segments import Remarks, as_number, read_properties, read_segment
from gttm2dm.dm.mus_size import check_mus_size
from gttm2dm.dm.names import midi_number
from gttm2dm.dm.synths import SYNTHS
from gttm2dm.dm.tracks import Segment, Track
from gttm2dm.score.size import check_size

KIND = "a Director Musices score"

# For each whole-number option: its field in `Track`, and its range.
MIDI_OPTIONS = {
    ":midi-channel": ("channel", 1, 16),
    ":midi-initial-program": ("program", 1, 128),
    ":midi-bank-msb": ("bank_msb", 0, 127),
    ":midi-bank-lsb": ("bank_lsb", 0, 127),
    ":midi-pan": ("pan", 0, 127),
    ":midi-reverb": ("reverb", 0, 127),
}
_OPTIONS = (*MIDI_OPTIONS, ":trackname", ":midi-initial-volume", ":synth", ":track-delay")
_OPENING = re.compile(
    r"""(?:\s|;[^\r\n]*+)*+
        (?: (?:\#\|.*?)?mono-track\b
          | [\w-]*+\s*+\([^;]{0,400}?\bn\s*+\(  # The oldest format: any name, then a segment.
        )""",
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)
_LATER_TRACK = re.compile(r"[\r\n]mono-track\b", re.IGNORECASE)  # Below a title.


@dataclass
class _Draft:
    """A track as it stands in the file."""

    name: str
    line: int
    options: dict[str, Datum] = field(default_factory=dict)
    forms: list[Form] = field(default_factory=list)


def read_mus(path: PathLike) -> tuple[Track, ...]:
    """Return the tracks of a ``.mus`` file."""
    return parse_mus(decode_mus(read_bytes(path, KIND), path), str(path))


def decode_mus(data: bytes, source: PathLike) -> str:
    """Return a ``.mus`` file as text. DM's own ``ekor.mus`` has zero bytes within its lyrics."""
    check_bytes(source, len(data), MAX_TEXT_BYTES, KIND)
    if b"\0" in data and marked_encoding(data) is None:
        data = re.sub(rb'"[^"\r\n]*"', lambda text: text[0].replace(b"\0", b""), data)
    return decode_text(data, source, KIND)


def looks_like_mus(data: bytes) -> bool:
    """Tell whether a file's content opens as a ``.mus`` score does."""
    head = data[:100_000].decode(marked_encoding(data) or "utf-8", errors="ignore")
    head = head.lstrip("\ufeff")
    return bool(_OPENING.match(head) or (_LATER_TRACK.search(head) and not xml_root(head)))


def parse_mus(text: str, source: str) -> tuple[Track, ...]:
    """Return the tracks of a ``.mus`` score, with a warning for whatever DM would misread."""
    remarks = Remarks(source)
    check_mus_size(text, source)
    drafts = _drafts(parse_lisp(text, source), remarks)
    tracks = [(draft, _track(draft, remarks)) for draft in drafts]
    _check_lengths(tracks, remarks)
    remarks.report()
    return tuple(track for _, track in tracks)


def _drafts(data: Form, remarks: Remarks) -> Iterator[_Draft]:
    drafts: list[_Draft] = []
    items = iter(data)
    for item in items:
        if isinstance(item, Form) and not item:
            remarks.line = item.line or remarks.line
            remarks.add("a segment is empty", "DM stops reading there; here the rest is read too.")
        elif isinstance(item, Form) and drafts:
            remarks.line = item.line
            drafts[-1].forms.append(item)
        elif isinstance(item, Symbol) and not item.startswith(":"):
            if drafts and drafts[-1].name == "mono-track" != item:
                remarks.add(f"the bare word {shown(item)} follows", "As in DM, it starts a track.")
            drafts.append(_Draft(item, remarks.line))
        elif isinstance(item, Symbol) and drafts and (value := next(items, None)) is not None:
            drafts[-1].options.setdefault(item, value)
        else:
            remarks.line = item.line if isinstance(item, Form) else remarks.line
            raise remarks.error(
                f"{shown(item)} is out of place. In {KIND}, each track is the word mono-track, "
                "then options with their values, then segments in brackets."
            )
    if not any(draft.forms for draft in drafts):
        raise remarks.error(f"there are no notes or rests. Give a file that holds {KIND}.")
    for draft in drafts:
        if draft.forms:
            yield draft
        else:
            remarks.line = draft.line
            remarks.add(f"the track {shown(Symbol(draft.name))} is empty", "It is left out.")


def _track(draft: _Draft, remarks: Remarks) -> Track:
    segments: list[Segment] = []
    for form in draft.forms:
        remarks.line = form.line
        properties = read_properties(form, remarks)
        segment = read_segment(properties, remarks)
        if not segments and draft.name != "mono-track" and "channel" in properties:
            draft.options.setdefault(":midi-channel", properties["channel"])
        if segments and segments[-1].tie and _pitches(segments[-1]) != _pitches(segment):
            remarks.add(
                "a tie leads to other pitches",
                "In DM the old notes hang and the new are never struck; here only the pitches "
                "that stay are tied.",
            )
        segments.append(segment)
    remarks.line = draft.forms[0].line
    track = Track(tuple(segments), "track" if draft.name == "mono-track" else draft.name.upper())
    track = replace(track, **_option_fields(draft.options, remarks))
    if segments[0].mm is None:
        remarks.add(
            f"the track {shown(track.name)} opens without mm",
            "As in DM, it starts at 120 quarters a minute; give every track the tempo.",
        )
    return track


def _pitches(segment: Segment) -> set[int]:
    return set(map(midi_number, segment.note_names))


def _option_fields(options: dict[str, Datum], remarks: Remarks) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, value in options.items():
        if not is_true(value):
            continue
        if name in MIDI_OPTIONS:
            attribute, lowest, highest = MIDI_OPTIONS[name]
            if not isinstance(value, int) or not lowest <= value <= highest:
                raise remarks.error(
                    f"the track's {name} is {shown(value)}. Write {lowest} to {highest}."
                )
            fields[attribute] = value
        elif name == ":trackname":
            fields["name"] = value[:] if isinstance(value, str) else shown(value)
        elif name == ":synth":
            fields["synth"] = _synth(value, remarks)
        elif name == ":midi-initial-volume":
            fields["volume_db"] = as_number(value)
            if fields["volume_db"] is None:
                raise remarks.error(f"the track's {name} is {shown(value)}. Write decibels.")
        elif name not in _OPTIONS:
            remarks.add(
                f"the track option {shown(Symbol(name))} is unknown",
                f"It is ignored.{suggestion(name, _OPTIONS)}",
            )
    return fields


def _synth(value: Datum, remarks: Remarks) -> str:
    for synth in SYNTHS:
        if synth.lower() == str(value).lower():
            return synth
    raise remarks.error(
        f"the synth {shown(value)} is unknown.{suggestion(shown(value), SYNTHS)} "
        f"Choose one of {', '.join(SYNTHS)}."
    )


def _check_lengths(tracks: list[tuple[_Draft, Track]], remarks: Remarks) -> None:
    check_grid(remarks.source, (s.length_wholes.denominator for _, t in tracks for s in t.segments))
    quarters = []
    for draft, track in tracks:
        remarks.line = draft.forms[-1].line
        per_whole, onsets = track.grid()
        quarters.append(4 * onsets[-1] / per_whole)
        check_size(f"{remarks.source}:{remarks.line}", quarters=quarters[-1])
        if quarters[-1] != quarters[0]:
            remarks.add(
                f"the track {shown(track.name)} lasts {quarters[-1]:.10g} quarters, but the first "
                f"lasts {quarters[0]:.10g}",
                "As in DM, tracks keep together only until the shortest ends; pad with rests.",
            )
    if not any(quarters):
        raise remarks.error("no segment has a length. Write whole notes as a ratio, such as 1/4.")
