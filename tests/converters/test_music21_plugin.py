import io

import pretty_midi
import pytest
from music21 import converter, note

import gttm2dm
from gttm2dm.common.errors import InputError, InputWarning
from gttm2dm.converters.music21_plugin import ConverterDM, register
from gttm2dm.converters.music21_stream import marked_phrases
from gttm2dm.dm.mus_reader import read_mus
from gttm2dm.dm.to_score import phrases_from_tracks
from support.dm_cases import DM
from support.dm_text import MUS, track_text
from support.safe_recipe import violations
from support.shared import ROOT, needs_shared

LULLABY = ROOT / "examples/lullaby"


@pytest.fixture(autouse=True)
def registered():
    register()
    yield
    converter.unregisterSubConverter(ConverterDM)


def parse(path):
    return converter.parse(path, forceSource=True)


def notes(source):
    found = gttm2dm.read_score(source).notes
    return sorted((each.onset_quarters, each.duration_quarters, each.pitch) for each in found)


@pytest.fixture
def mus_path(tmp_path):
    (tmp_path / "x.mus").write_text(MUS)
    return tmp_path / "x.mus"


def test_registering_twice_is_harmless():
    register()
    assert converter.Converter().subConvertersList().count(ConverterDM) == 1


def test_parses_a_file(mus_path):
    tune, bass = parse(mus_path).parts
    assert (tune.partName, tune.getInstrument().midiProgram) == ("Tune", 73)
    assert [(m.number, m.offset) for m in bass["Measure"]] == [(0, 0), (1, 1), (2, 4), (3, 7)]
    assert tune["TimeSignature"].first().ratioString == "3/4"
    assert (tune["Key"].first().name, tune["MetronomeMark"].first().number) == ("G major", 96)
    assert [symbol.figure for symbol in tune["ChordSymbol"]] == ["G", "D7"]
    assert [each.value for each in tune["Dynamic"]] == ["p", "f"]
    assert [each.tie.type for each in tune["Note"] if each.tie] == ["start", "stop"]
    assert [each.name for each in tune["Slur"].first()] == ["G", "B"]


def test_parses_text_with_grace_notes_and_notes_across_barlines():
    with pytest.warns(InputWarning, match="no length"):
        music = converter.parse(track_text("D4 0 | Bb3 3/2 | r 1/2"), format="dm")
    assert [(n.name, n.quarterLength, n.tie and n.tie.type) for n in music["Note"]] == [
        ("D", 0, None), ("B-", 4, "start"), ("B-", 2, "stop"),
    ]  # fmt: skip


def test_the_lowest_octave_is_not_a_flat():
    with pytest.warns(InputWarning, match="DM refuses"):
        music = converter.parse(track_text("G-1 | Gb1"), format="dm")
    assert [each.pitch.midi for each in music["Note"]] == [7, 30]


def test_a_round_trip_keeps_notes_and_phrases(mus_path, tmp_path):
    music = parse(mus_path)
    assert marked_phrases(music) == phrases_from_tracks(read_mus(mus_path))
    copy = music.write("dm", tmp_path / "copy.mus")
    assert notes(copy) == notes(mus_path)
    assert phrases_from_tracks(read_mus(copy)) == marked_phrases(music)
    assert violations(copy.read_text()) == []


def test_a_mus_score_without_marks_gets_phrases_only_when_asked(tmp_path):
    music = converter.parse(track_text(" | ".join(["C4 | E4 | G4 | F4 | E4 1"] * 4)), format="dm")
    assert "phrase-start" not in music.write("dm", tmp_path / "x.mus").read_text()
    assert "phrase-start" in music.write("dm", tmp_path / "x.mus", alg=2).read_text()


def test_phrases_follow_an_edit(mus_path):
    moved = parse(mus_path).transpose("M2")
    assert marked_phrases(moved) == phrases_from_tracks(read_mus(mus_path))


def test_writes_a_stream_with_a_tree():
    text = io.StringIO()
    parse(LULLABY / "score.musicxml").write("dm", text, tree=LULLABY / "TS.xml", alg=1)
    assert "phrase-start (1" in text.getvalue()
    assert violations(text.getvalue()) == []


def test_writes_to_a_temporary_file_without_a_name():
    path = converter.parse("tinyNotation: 4/4 c4 d e f g1").write("dm")
    assert [pitch for _, _, pitch in notes(path)] == [60, 62, 64, 65, 67]
    path.unlink()


@pytest.mark.parametrize("form", ["dm.midi", "dm"])
def test_writes_expressive_midi(tmp_path, form):
    score, tree = LULLABY / "score.musicxml", LULLABY / "TS.xml"
    path = parse(score).write(form, tmp_path / "x.mid", tree=tree, palette="paper")
    written = pretty_midi.PrettyMIDI(str(path)).instruments[0].notes
    expected = gttm2dm.render(score, gttm2dm.find_phrases(score, tree), palette="paper").notes
    assert [each.velocity for each in written] == [each.velocity for each in expected]
    onsets = [each.onset_seconds for each in expected]
    assert [each.start for each in written] == pytest.approx(onsets, abs=0.002)


def test_music21s_own_midi_is_untouched():
    assert converter.Converter().regularizeFormat("mid") == "midi"


def test_refusals(mus_path, tmp_path):
    with pytest.raises(InputError, match="Did you mean palette"):
        parse(mus_path).write("dm.midi", tmp_path / "x.mid", pallete="flat")
    with pytest.raises(InputError, match=r"Use dm or dm\.midi"):
        parse(mus_path).write("dm.pdf", tmp_path / "x.pdf")
    with pytest.raises(InputError, match="not a stream"):
        note.Note().write("dm", tmp_path / "note.mus")
    assert [path.name for path in tmp_path.iterdir()] == ["x.mus"]


@needs_shared
@pytest.mark.filterwarnings("ignore::gttm2dm.common.errors.InputWarning")
@pytest.mark.parametrize("name", ["ekor", "Bachsonat3", "MenArie5mor", "own4-six-eight"])
def test_stock_scores_keep_their_notes(name):
    path = DM / f"scores/{name}.mus"
    assert notes(parse(path)) == notes(path)
