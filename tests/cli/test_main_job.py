"""The commands render, phrases and export."""

import csv
import io
import shutil

import pytest

import gttm2dm
from support.midi import heard
from support.playing import LULLABY, MINUET

TREE = LULLABY.with_name("TS.xml")


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_render_writes_midi_and_its_table(run, tmp_path):
    out, table = tmp_path / "new" / "x.mid", tmp_path / "x.csv"
    result = run(
        "render", LULLABY, "--tree", TREE, "--palette", "paper", "-o", out, "--table", table
    )
    assert (result.exit_code, result.output) == (0, "")
    assert table.read_text().startswith("track,index,pitches,onset_ms,ndr,dr,dro,sl,velocity\n")
    struck = [row for row in rows(table.read_text()) if row["pitches"]]
    notes = heard(out.read_bytes())
    assert [note.velocity for note in notes] == [int(row["velocity"]) for row in struck]
    assert [1000 * note.onset for note in notes] == pytest.approx(
        [float(row["onset_ms"]) for row in struck], abs=2
    )


def test_a_score_needs_no_tree_and_can_skip_its_repeats(run, tmp_path):
    run("render", MINUET, "-o", tmp_path / "all.mid")
    run("render", MINUET, "--no-repeats", "-o", tmp_path / "once.mid")
    counts = [len(heard((tmp_path / name).read_bytes())) for name in ("all.mid", "once.mid")]
    assert counts[0] == 2 * counts[1] > 400


def test_printed_phrases_can_be_edited_and_given_back(run, tmp_path):
    table = run("phrases", LULLABY, "--tree", TREE, "--alg", 0).stdout
    assert table.startswith("level,start,end,")
    assert {row["level"] for row in rows(table)} == {"1", "2", "3"}
    (tmp_path / "same.csv").write_text(table)
    (tmp_path / "edited.csv").write_text("level,start,end\n2,0,9\n2,9,24\n")

    def rendered(*options):
        run("render", LULLABY, *options, "-o", tmp_path / "x.mid")
        return (tmp_path / "x.mid").read_bytes()

    from_tree = rendered("--tree", TREE, "--alg", 0)
    assert rendered("--phrases", tmp_path / "same.csv") == from_tree
    assert rendered("--phrases", tmp_path / "edited.csv") != from_tree


def test_phgens_parameters_can_be_set(run):
    def phrases(*options):
        return run("phrases", LULLABY, "--tree", TREE, *options).stdout

    assert phrases("--gamma", "3/5", "--min-weight", "5.9") == phrases("--alg", 3) != phrases()
    assert rows(phrases("--skip-level-1")) == rows(phrases())[1:]


def test_export_writes_two_files_that_play_like_the_score(run, tmp_path):
    result = run("export", LULLABY, "--tree", TREE, "--palette", "paper", "-o", tmp_path / "x.mus")
    assert result.stdout == ""
    assert "note: The palette gains SCORE-LEGATO-ART" in result.stderr
    run("render", tmp_path / "x.mus", "--palette", tmp_path / "x.pal", "-o", tmp_path / "x.mid")
    phrases = gttm2dm.find_phrases(LULLABY, TREE)
    direct = gttm2dm.render(LULLABY, phrases, palette="paper").midi_bytes()
    assert heard((tmp_path / "x.mid").read_bytes()) == heard(direct)


@pytest.fixture
def bad(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in {
        "empty.xml": b"",
        "cut.xml": LULLABY.read_bytes()[:1500],
        "cut-tree.xml": TREE.read_bytes()[:1500],
        "picture.xml": b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
        "typo.pal": b"(set-dm-var 'all-rules '((PHRASE-ARC 1)))",
    }.items():
        (tmp_path / name).write_bytes(content)
    return tmp_path


@pytest.mark.parametrize(("command", "output"), [("render", "out.mid"), ("export", "out.mus")])
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.xml"], "missing.xml: no such file"),
        (["empty.xml"], "empty.xml: the file is empty"),
        (["cut.xml"], "damaged or cut short"),
        (["picture.xml"], "picture.xml"),
        (["."], "this is a folder"),
        ([TREE], "tree"),
        ([LULLABY, "--tree", "cut-tree.xml"], "cut-tree.xml:"),
        ([LULLABY, "--tree", LULLABY], "score.musicxml"),
        ([MINUET, "--tree", TREE], "TS.xml"),
        ([LULLABY, "--phrases", "empty.xml"], "the file is empty"),
        ([LULLABY, "--palette", "typo.pal"], "Did you mean PHRASE-ARCH?"),
        ([LULLABY, "--palette", "papre"], "Did you mean paper?"),
        ([LULLABY, "--gamma", "2"], "gamma"),
    ],
)
def test_bad_input_gets_one_message_and_no_output(run, bad, command, output, arguments, message):
    before = set(bad.iterdir())
    result = run(command, *arguments, "-o", output)
    assert result.exit_code == 1
    assert result.stderr.startswith("error: ")
    assert result.stderr.count("\n") == 1
    assert message in result.stderr
    assert set(bad.iterdir()) == before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["render", "-o", "x.txt"], "End the name in .mid"),
        (["render", "-o", "x.mus"], "use export"),
        (["render", "-o", "x.mid", "--soundfont", "a.sf2"], "no use for a soundfont"),
        (["render", "-o", "x.mid", "--table", "x.mid"], "two outputs"),
        (["render", "-o", "x.mid", "--table", "score.xml"], "also an input"),
        (["render", "-o", "score.xml/x.mid", "--table", "x.csv"], "cannot be written"),
        (["export", "-o", "x.mid"], "End the name in .mus"),
        (["export", "-o", "mine.mus", "--palette", "mine.pal"], "also an input"),
        (["phrases", "--phrases", "x.csv", "--alg", "1"], "Leave out --tree, --alg"),
    ],
)
def test_outputs_that_make_no_sense_are_refused(run, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    shutil.copy(LULLABY, "score.xml")
    (tmp_path / "mine.pal").write_text("(set-dm-var 'all-rules '())")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    result = run(arguments[0], "score.xml", *arguments[1:])
    assert result.exit_code != 0
    assert message in result.stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
