"""Each limit is stated in the manual, and met by a count before the costly reading begins."""

import re
import struct
from pathlib import Path

import mido
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gttm2dm import InputError
from gttm2dm.common import limits
from gttm2dm.common.safe_xml import parse_xml
from gttm2dm.dm.mus_size import check_mus_size
from gttm2dm.dm.pal_file import parse_palette
from gttm2dm.performance.sources import read_curves
from gttm2dm.score.formats import parse_score_xml, unpack
from gttm2dm.score.reader import parse_score
from gttm2dm.score.readers.midi.events import read_events
from gttm2dm.score.readers.midi.skimming import skim
from support.performances import seeded

ODD_NUMBERS = range(3, 2000, 2)


def test_the_manual_states_every_limit_and_no_other():
    page = (Path(__file__).parents[2] / "docs" / "limits.md").read_text()
    rows = " ".join(line.split("|")[2] for line in page.splitlines() if line.startswith("|"))
    scale = {"": 1, " MB": 1_000_000, " hours": 3600}
    found = re.findall(r"(\d[\d,]*)( MB| hours)?", rows)
    stated = {int(number.replace(",", "")) * scale[unit] for number, unit in found}
    assert stated == {value for name, value in vars(limits).items() if name.startswith("MAX_")}


@pytest.mark.parametrize(
    ("piece", "limit", "unit"),
    [(b"<", limits.MAX_XML_TAGS, "tags"), (b"=", limits.MAX_XML_ATTRIBUTES, "attributes")],
)
def test_any_xml_is_counted(piece, limit, unit):
    with pytest.raises(InputError, match=f"limit of {limit:,} XML {unit}"):
        parse_xml(piece * (limit + 1), "x", "a tree")


def test_the_length_of_musicxml_is_counted_without_chords_and_second_voices():
    def score(bars):
        note, length = "<note>{}</note>", "<duration>20</duration>"
        voice = note.format(length) + note.format("<chord/>" + length)
        bar = f"<measure>{voice}<backup>{length}</backup>{voice}</measure>"
        return f"<s><part><divisions>2</divisions>{bar * bars}</part></s>".encode()

    assert parse_score_xml(score(20_000), "x").tag == "s"
    with pytest.raises(InputError, match="200,000 quarter notes"):
        parse_score_xml(score(20_001), "x")


@pytest.mark.parametrize(
    "text",
    [
        "<score-partwise>" + "".join(f"<divisions>{n}</divisions>" for n in ODD_NUMBERS),
        "**kern\n" + "".join(f"{n}c\n" for n in ODD_NUMBERS) + "*-\n",
        "X:1\nK:C\n" + "".join(f"c/{n} " for n in ODD_NUMBERS),
    ],
    ids=["musicxml", "kern", "abc"],
)
def test_endless_denominators_are_refused(text):
    with pytest.raises(InputError, match="too many different denominators"):
        parse_score(text.encode(), "x")


@pytest.mark.parametrize(
    ("segment", "unit"), [('(bar 1 n ("C4" 1/4))', "bars"), ('(n ("C4" 4/4))', "quarter notes")]
)
def test_a_mus_score_is_counted_by_the_track(segment, unit):
    track = "mono-track\n" + segment * 50_000
    check_mus_size(f"{track}\n; {segment}\n{track}", "x")
    with pytest.raises(InputError, match=f"over the limit of .* {unit}"):
        check_mus_size(track + segment, "x")


@pytest.mark.parametrize(
    ("rules", "message"),
    [("(high-loud 1)" * 1001, "1,000 rules"), (" " * 1_000_000, "1 MB")],
    ids=["rules", "bytes"],
)
def test_a_palette_has_limits(rules, message):
    with pytest.raises(InputError, match=message):
        parse_palette(f"(set-dm-var 'all-rules '({rules}))", "x")


def test_an_archive_has_a_limit_of_entries():
    with pytest.raises(InputError, match="50,000 entries"):
        unpack(b"PK\x03\x04" + b"PK\x01\x02" * 50_001, "x")


@pytest.mark.parametrize(
    ("row", "count", "message"),
    [
        ("60", 500_001, "500,000 rows"),
        ("1 " * 1000, 3001, "3,000,000 cells"),
        (",".join(["1.5"] * 2001), 3, "2,000 performances"),
    ],
    ids=["rows", "cells", "performances"],
)
def test_a_table_is_counted(tmp_path, row, count, message):
    (tmp_path / "x").write_text(f"{row}\n" * count)
    with pytest.raises(InputError, match=message):
        read_curves(tmp_path / "x")


def test_a_long_midi_file_is_refused_before_it_is_parsed():
    events = b"\0\x90\x3c\x40" + b"\x05\x3c\x40" * 40_001
    header = b"MThd" + struct.pack(">IHHH", 6, 0, 1, 1) + b"MTrk" + struct.pack(">I", 10**6)
    with pytest.raises(InputError, match="200,000 quarter notes"):
        read_events(header + events, "x")


delays = st.integers(0, 100_000)
messages = st.one_of(
    st.builds(mido.Message, st.just("note_on"), velocity=st.integers(0, 2), time=delays),
    st.builds(mido.Message, st.sampled_from(["note_off", "program_change", "sysex"]), time=delays),
    st.builds(mido.MetaMessage, st.just("text"), text=st.just("x" * 200), time=delays),
)


@seeded
@given(st.lists(st.lists(messages, max_size=12), min_size=1, max_size=3))
def test_skimming_agrees_with_mido(tmp_path, tracks):
    mido.MidiFile(tracks=list(map(mido.MidiTrack, tracks))).save(tmp_path / "x")
    struck = [m for track in tracks for m in track if m.type == "note_on" and m.velocity]
    ticks = [
        sum(earlier.time for earlier in track[: i + 1])
        for track in tracks
        for i, message in enumerate(track)
        if message.type.startswith("note")
    ]
    assert skim((tmp_path / "x").read_bytes()) == (len(struck), max(ticks, default=0) / 480)
