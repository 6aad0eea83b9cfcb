import pytest

from support.melodies import CONTRAST, PERIOD, repeated
from support.musicxml import musicxml


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "piece.musicxml"
    path.write_text(musicxml(repeated(PERIOD) + CONTRAST * 2, ["C3:2 G2:2"] * 24))
    return path


@pytest.mark.parametrize("options", [[], ["--no-repeats"], ["--melody", "2"]])
def test_the_written_tree_gives_the_same_phrases_as_none(run, path, tmp_path, options):
    folder = tmp_path / "analysis"
    assert run("analyze", path, "-o", folder, *options).exit_code == 0
    assert {each.name for each in folder.iterdir()} == {"TS.xml", "PR.xml", "GPR.xml", "MPR.xml"}
    given = run("phrases", path, "--tree", folder / "TS.xml", *options)
    assert given.stdout.count("\n") > 10
    assert given.output == run("phrases", path, *options).output


def test_only_rests_give_a_message_and_no_files(run, path, tmp_path):
    path.write_text(musicxml(["r:4"]))
    result = run("analyze", path, "-o", tmp_path / "analysis")
    assert result.exit_code == 1
    assert "piece.musicxml" in result.stderr
    assert not (tmp_path / "analysis").exists()


def test_the_score_is_never_written_over(run, path, tmp_path):
    result = run("analyze", path.rename(tmp_path / "TS.xml"), "-o", tmp_path)
    assert result.exit_code == 1
    assert "also an input" in result.stderr
