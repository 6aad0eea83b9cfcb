import codecs
from contextlib import suppress
from fractions import Fraction

import pytest
from hypothesis import given, settings

from gttm2dm.common.errors import InputError, InputWarning
from gttm2dm.dm.mus_reader import looks_like_mus, parse_mus, read_mus
from gttm2dm.dm.mus_writer import format_mus
from gttm2dm.dm.to_score import phrases_from_tracks, score_from_tracks
from gttm2dm.dm.tracks import Segment, Track
from gttm2dm.rendering.engine.playing import play
from gttm2dm.rendering.palettes import read_palette
from support.dm_cases import DM, stock_score
from support.dm_strategies import mutations, quick, scores
from support.dm_text import MUS
from support.shared import needs_shared

tolerant = pytest.mark.filterwarnings("ignore::gttm2dm.common.errors.InputWarning")


def segment(properties):
    return parse_mus(f'mono-track\n(n ("C4" 1) mm 60)\n({properties})', "x.mus")[0].segments[1]


@pytest.mark.filterwarnings("error")
def test_reads_options_and_properties():
    tune, bass = parse_mus(MUS, "x.mus")
    assert (tune.name, tune.program, tune.synth) == ("Tune", 74, "Roland-A90")
    assert (bass.channel, bass.pan, bass.synth) == (2, 40, "SBlive")
    assert tune.segments[0] == Segment(
        ("D4",), Fraction(1, 4), bar=0, meter=(3, 4), mm=96, key="G", modus="maj",
        chord=("G", "B", "D"), phrase_start=(1, 2), dyn="p",
    )  # fmt: skip


@pytest.mark.parametrize(
    ("properties", "length"),
    [
        ('n ("C4" . 8)', "1/8"),
        ('n ("C4" 8)', "8"),
        ('n ("C4" 1/4 1/16)', "5/16"),
        ('n ("C4" . 4) dot 1', "3/8"),
        ('dot 2 n ("C4" 1/4)', "7/16"),
        ('n ("C4" . 8) t 3', "1/12"),
        ('n ("C4" 1/16) tuple 5', "1/20"),
        ('n ("C4" 1/16) tuple (4 . 7)', "1/28"),
        ('n ("C4" 1/4) dot nil dr 900 unknown (1 "x")', "1/4"),
    ],
)
def test_lengths(properties, length):
    assert segment(properties) == Segment(("C4",), Fraction(length))


def test_older_spellings():
    assert segment('n ("" . 2) rest 1') == segment('N ("C4" 1/2) REST 0') == Segment((), 0.5)
    assert segment('n ("C4" 1) bind t').tie
    assert segment('n ("C4" 1) q "F#m"').chord == ("F#", "A", "C#")
    (track,) = parse_mus('v1 (n ("C4" . 4) mm 60 channel 3)', "x.mus")
    assert (track.name, track.channel) == ("V1", 3)


@pytest.mark.parametrize(
    ("properties", "message", "expected"),
    [
        ('n ("Cb4" 1)', "an octave off", Segment(("B4",), 1)),
        ('n ("B#3" 1)', "an octave off", Segment(("C3",), 1)),
        ('n ("B##3" 1)', "DM refuses the pitch", Segment(("C#4",), 1)),
        ('n ("A-1" 1)', "DM refuses the pitch", Segment(("A-1",), 1)),
        ("n (nil 1)", "taken as a rest", Segment((), 1)),
        ('n ("C4" 0)', "hangs", Segment(("C4",), 0)),
        ('n ("C4" 1) bar 2 bar 3', "only the first counts", Segment(("C4",), 1, bar=2)),
    ],
)
def test_warns_of_segments_that_dm_misreads(properties, message, expected):
    with pytest.warns(InputWarning, match=f"x.mus:3: .*{message}"):
        assert segment(properties) == expected


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ('() (n ("C4" 1))', "DM stops reading"),
        ("mono-track", "is empty"),
        ('mono-track (n ("C4" 1))', "opens without mm"),
        ('mono-track (n ("C4" 2) mm 60)', "lasts 8 quarters, but the first lasts 4"),
        ('(n ("C4" 1) tie t) (n ("D4" 1))', "a tie leads to other pitches"),
        ('oops (n ("C4" 1) mm 60)', "the bare word oops"),
        (":midi-chanel 2", "Did you mean :midi-channel"),
    ],
)
def test_warns_of_tracks_that_dm_misreads(more, message):
    with pytest.warns(InputWarning, match=message):
        parse_mus(f'mono-track (n ("C4" 1) mm 60) {more}', "x.mus")


@pytest.mark.parametrize(
    ("properties", "message"),
    [
        ('n ("H4" 1)', "not a pitch"),
        ('n ("C10" 1)', "not a pitch"),
        ('n ("C4" 0.25)', "no usable length"),
        ('n ("C4" -1/4)', "no usable length"),
        ('n ("C4")', "needs a pitch and a length"),
        ('n ("C4" 1/0)', "divides by zero"),
        ('n ("C4" 1) dot 3', "dot is 3"),
        ('n ("C4" 1) tuple 7', "tuple is 7"),
        ('n ("C4" 1) mm 0', "mm is 0"),
        ('n ("C4" 1) mm 72,5', "decimals with a point"),
        ('n ("C4" 1) dyn sfz', "dyn is sfz"),
        ('n ("C4" 1) q "G7"', "q is"),
        ('n ("C4" 1) phrase-start 1', "a list of levels"),
        ('n ("C4" 1) tie', "has no value"),
        ('n ("C4" 1) mm #.(+ 1 2)', "never evaluated"),
        ('n ("C4" 1) mm `1', "never evaluated"),
        ('n ("C4" 999999)', "over the limit"),
        ('n ("C4" 1', "never closed"),
        ('n ("C4 1)', "no partner"),
        ("(" * 200, "nested beyond"),
    ],
)
def test_refuses_a_bad_segment_with_its_line(properties, message):
    with pytest.raises(InputError, match=f"x.mus:3: .*{message}"):
        segment(properties)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('(n ("C4" 1))', "out of place"),
        ("; nothing", "no notes or rests"),
        ('mono-track :synth "SBlife" (n ("C4" 1))', "Did you mean SBlive"),
        ('mono-track :midi-channel 17 (n ("C4" 1))', "1 to 16"),
        ('mono-track (n ("C4" 0))', "no segment has a length"),
        ("mono-track #| (n", "never ends"),
    ],
)
def test_refuses_a_bad_file(text, message):
    with pytest.raises(InputError, match=message):
        parse_mus(text, "x.mus")


@pytest.mark.parametrize(
    ("piece", "count", "message"),
    [('(n ("C4" 1/64))', 500_001, "500,000 notes"), ("()", 2_000_001, "2,000,000 lists")],
)
def test_limits(piece, count, message):
    with pytest.raises(InputError, match=message):
        parse_mus("mono-track " + piece * count, "x.mus")


@pytest.mark.parametrize(
    "data",
    [
        codecs.BOM_UTF8 + MUS.encode(),
        MUS.encode("utf-16"),
        MUS.replace("\n", "\r").encode(),
        MUS.replace("\n", "\r\n\r\n").encode(),
        MUS.replace("Two", "Två").encode("latin-1"),
        MUS.replace("bar 1", 'ph "K\0" bar 1').encode(),
        MUS.upper().replace("TUNE", "Tune").replace("BASS", "Bass").encode(),
        f"#| a #| nested |# comment )\n|#{MUS}".encode(),
    ],
)
def test_files_as_people_save_them(tmp_path, data):
    path = tmp_path / "SCORE.TXT"
    path.write_bytes(data)
    assert looks_like_mus(data)
    assert read_mus(path) == parse_mus(MUS, "x.mus")


@pytest.mark.parametrize("data", [b"<?xml?>", b"X:1\nK:C\n", b'(in-package "DM")', b"MThd\0\0"])
def test_other_files_do_not_look_like_mus(data):
    assert not looks_like_mus(data)


def test_writer_keeps_text_as_text_and_pitches_safe():
    notes = (Segment(("Cb4", "F##4"), Fraction(1, 4), mm=60),)
    tracks = [Track(notes, 'Flöte ") #.(quit) \\'), Track(notes, "x" * 200)]
    text = format_mus(tracks, ["a\r(n 1)\u2028é"])
    assert text.isascii()
    first, second = parse_mus(text, "x.mus")
    assert first.name == 'Flote ") #.(quit) \\'
    assert len(second.name) == 127
    assert first.segments[0].note_names == ("B3", "G4")


@needs_shared
@tolerant
def test_stock_scores_survive_writing():
    paths = sorted((DM / "scores").glob("*.mus"))
    assert len(paths) == 20
    for path in paths:
        assert looks_like_mus(path.read_bytes())
        assert parse_mus(format_mus(stock_score(path)), "copy") == stock_score(path)


@tolerant
@quick
@given(scores)
def test_any_tracks_survive_writing(tracks):
    assert parse_mus(format_mus(tracks), "x.mus") == tracks


@tolerant
@settings(quick, max_examples=300)
@given(mutations(MUS))
def test_damage_gives_only_input_errors(text):
    with suppress(InputError):
        tracks = parse_mus(text, "x.mus")
        length = score_from_tracks(tracks, "x.mus").length_quarters
        assert all(phrase.end_quarters <= length for phrase in phrases_from_tracks(tracks))
        assert len(play(tracks, read_palette("paper"))) == len(tracks)
