import pytest
from click.testing import CliRunner

from gttm2dm.rendering.palettes import read_palette
from gttm2dm.rendering.render import render
from gttm2dm.study.sweep import main, midi_fault, try_file
from support.musicxml import musicxml, score


def test_a_quick_sample_of_the_corpus_renders():
    result = CliRunner().invoke(main, ["--sample", "5"], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    assert "100.0% of the corpus rendered" in result.output


def test_a_refusal_has_its_cause(tmp_path):
    path = tmp_path / "rests.xml"
    path.write_text(musicxml(["r:4"]))
    outcome = try_file(path, read_palette("flat"))
    assert (outcome.result, outcome.cause[:22]) == ("refused", "the score has no notes")


@pytest.mark.parametrize(
    ("written", "release", "fault"),
    [("C4:4", b"\x3c", ""), ("C4:2 C4:2", b"\x3c", "1 notes are lost"), ("C4:4", b"\x3d", "hang")],
)
def test_lost_and_hanging_notes_are_found(written, release, fault):
    midi = render(score(["C4:4"]), (), read_palette("flat")).midi_bytes()
    before, _, after = midi.rpartition(b"\x3c")
    found = midi_fault(score([written]), before + release + after)
    assert fault in found if fault else not found
