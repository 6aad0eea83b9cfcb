import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import chdir
from dataclasses import replace

import pytest
import soundfile
from click.testing import CliRunner

from gttm2dm.cli import main
from gttm2dm.rendering.palettes import palette_text
from gttm2dm.site.building import digests
from gttm2dm.site.building import site as building
from support.cluster import start_cluster
from support.sites import (
    TUNE,
    contents,
    crash_on_cursed,
    page_data,
    stamps,
    write_piece,
    write_tree,
    written_since,
)

OPTIONS = ("--alg", "2", "--palette", "paper", "--jobs", "1")


@pytest.fixture(scope="module")
def steady_program():
    """Keep an edit to the checkout while the tests run from counting as a new version."""
    program = digests.this_program()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(building, "this_program", lambda: program)
        yield program


@pytest.fixture(scope="module")
def first_build(steady_program, tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    write_piece(folder / "in/one", title="One")
    write_piece(folder / "in/two", TUNE[::-1], title="Two")
    with chdir(folder):
        assert CliRunner().invoke(main, ["site", "in", "-o", "out", *OPTIONS]).exit_code == 0
    return folder


@pytest.fixture
def out(first_build, tmp_path, monkeypatch):
    """A built site of two pieces, copied so that every date and path is new."""
    shutil.copytree(first_build, tmp_path, dirs_exist_ok=True, copy_function=shutil.copy)
    monkeypatch.chdir(tmp_path)
    return tmp_path / "out"


@pytest.fixture
def rebuild(run, out):
    """Build again, and return the result and the files that were written."""

    def again(*options):
        before = stamps(out)
        result = run("site", "in", "-o", "out", *OPTIONS, *options)
        return result, written_since(out, before)

    return again


def test_the_files_are_those_that_render_and_export_write(run, out, tmp_path):
    given = "in/one/score.musicxml", "--tree", "in/one/TS.xml", "--palette", "paper"
    run("render", *given, "-o", "x.mid")
    run("export", *given, "-o", "x.mus")
    for suffix in ".mid", ".mus", ".pal":
        made = (out / f"pieces/one/ts-alg2-paper{suffix}").read_bytes()
        assert made == (tmp_path / f"x{suffix}").read_bytes()


def test_nothing_is_written_when_nothing_has_changed(run, out):
    before = stamps(out)
    result = run("site", "in", "-o", "out", *OPTIONS)
    assert (
        result.stdout == f"Pieces: 0 made, 2 unchanged.\nOpen out{os.sep}index.html in a browser.\n"
    )
    assert stamps(out) == before


def test_editing_a_tree_remakes_that_piece_alone_and_not_its_flat_rendering(rebuild, out):
    before = stamps(out)
    write_tree(out.parent / "in/one/TS.xml", "in/one/score.musicxml", first_cut=8)
    result, written = rebuild()
    assert "1 made, 1 unchanged" in result.stdout
    assert "1/1 pieces" in result.stderr
    assert {"pieces/one/ts-alg2-paper.ogg", "pieces/one/index.html", "index.html"} <= written
    assert not [name for name in written if "/two/" in name or "flat" in name]
    # The phrases, their rendering, its peak, and the ledger; not the engraving.
    assert sum(".gttm2dm/pieces/" in name for name in written_since(out, before, state=True)) == 4


def test_a_palette_is_added_edited_and_taken_away_without_touching_the_rest(rebuild, out):
    before, mine = contents(out), out.parent / "My own.pal"
    for quantity in "1.1", "1.2":
        mine.write_text(palette_text("paper").replace("1.4", quantity))
        _, written = rebuild("--palette", mine)
        assert "pieces/two/ts-alg2-my-own.ogg" in written
        assert all("my-own" in name or name.endswith(".html") for name in written)
    rebuild()
    assert contents(out).keys() == before.keys()


def test_a_new_program_remakes_what_it_bears_on(rebuild, steady_program, monkeypatch):
    def rebuild_with(**changes):
        monkeypatch.setattr(building, "this_program", lambda: replace(steady_program, **changes))
        return rebuild()[0].stdout

    assert "2 made" in rebuild_with(pages="new")
    assert "2 made" in rebuild_with(pages="new", music="new")
    assert "0 made" in rebuild_with(pages="new", music="new")


def test_the_programs_digests_follow_its_files(tmp_path, monkeypatch):
    monkeypatch.setattr(digests, "files", lambda name: tmp_path / name)
    bearings = {
        "gttm2dm/gttm/model/weights.json": {"music"},
        "gttm2dm.palettes/flat.pal": {"music"},
        "gttm2dm/site/templates/piece.html": {"pages"},
        "gttm2dm/rendering/audio/files.py": {"music", "sound"},
        "gttm2dm/__pycache__/api.pyc": set(),
    }
    for name, expected in bearings.items():
        before = digests.this_program()
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text("new")
        after = digests.this_program()
        fields = "music", "sound", "pages"
        assert {f for f in fields if getattr(before, f) != getattr(after, f)} == expected


def test_a_piece_that_is_gone_is_removed_but_the_users_files_stay(rebuild, out):
    (out / "pieces/two/notes.txt").write_text("mine")
    (out / "votes.csv").write_text("mine")
    shutil.rmtree("in/two")
    rebuild()
    assert [path.name for path in (out / "pieces/two").iterdir()] == ["notes.txt"]
    assert (out / "votes.csv").exists()
    assert "Two" not in (out / "index.html").read_text(encoding="utf-8")


def test_a_deleted_file_alone_is_made_again(rebuild, out):
    before = contents(out)
    (out / "pieces/one/flat.ogg").unlink()
    assert rebuild()[1] == {"pieces/one/flat.ogg"}
    assert contents(out) == before


def test_bad_pieces_are_on_the_index_and_in_the_status_and_stop_no_other(rebuild, out, monkeypatch):
    monkeypatch.setattr(building, "make_piece", crash_on_cursed)
    write_piece(out.parent / "in/cursed")
    write_piece(out.parent / "in/good", ["C4:4", "D4:4"])
    (out.parent / "in/cut.musicxml").write_text("<score-partwise><part>")
    result, written = rebuild()
    index = (out / "index.html").read_text(encoding="utf-8")
    assert result.exit_code == 1
    assert "pieces/good/index.html" in written
    for message in "cut.musicxml:1: the XML is damaged", "a library failed on this score":
        assert message in result.stderr
        assert message in index
    assert rebuild()[0].exit_code == 1


def test_a_bad_tree_is_reported_each_time_and_its_piece_still_gets_a_page(rebuild, out):
    (out.parent / "in/one/PR.xml").write_text("<prtree>")
    for _ in range(2):
        result, _ = rebuild()
        assert result.exit_code == 1
        assert f"error: in{os.sep}one{os.sep}PR.xml:1" in result.stderr
    for page in "index.html", "pieces/one/index.html":
        assert ">PR.xml:1" in (out / page).read_text(encoding="utf-8").replace("</b> — ", ">")
    assert list(page_data(out / "pieces/one/index.html")["trees"]) == ["ts"]


def test_a_folder_of_the_users_own_pages_is_refused(run, out):
    shutil.rmtree(out / ".gttm2dm")
    before = stamps(out)
    result = run("site", "in", "-o", "out")
    assert (result.exit_code, stamps(out)) == (1, before)
    assert "is not part of a site that gttm2dm built" in result.stderr


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--palette", "out/pieces/one/flat.pal"), "among the site's own files"),
        (("--palette", "papre"), "Did you mean paper?"),
        (("--soundfont", "in/one/TS.xml"), "not a whole soundfont"),
    ],
)
def test_a_bad_option_is_refused_before_anything_is_written(rebuild, options, message):
    result, written = rebuild(*options)
    assert (result.exit_code, written) == (1, set())
    assert message in result.stderr


def test_another_audio_format_takes_the_place_of_the_first(rebuild, out):
    rebuild("--audio", "mp3")
    assert soundfile.info(out / "pieces/one/flat.mp3").format == "MP3"
    assert not list(out.rglob("*.ogg"))


def test_a_killed_build_resumes_and_ends_with_the_same_bytes(run, out):
    resumed = out.with_name("resumed")
    command = [sys.executable, "-P", "-m", "gttm2dm", "site", "in", "-o", resumed, *OPTIONS]
    with subprocess.Popen(command, start_new_session=True) as process:
        while not list(resumed.glob("pieces/*/flat.ogg")) and process.poll() is None:
            time.sleep(0.005)
        os.killpg(process.pid, signal.SIGKILL)
    assert not (resumed / "index.html").exists()
    before = {name: stamp for name, stamp in stamps(resumed).items() if ".partial" not in name}
    assert run("site", "in", "-o", resumed, *OPTIONS).exit_code == 0
    assert not written_since(resumed, before) & before.keys()
    assert shown(resumed) == shown(out)


def shown(site):
    return {name: data for name, data in contents(site).items() if not name.startswith(".gttm2dm")}


def test_two_processes_give_the_same_bytes(run, out):
    assert run("site", "in", "-o", "other", *OPTIONS, "--jobs", "2").exit_code == 0
    assert shown(out.with_name("other")) == shown(out)


def test_a_cluster_gives_the_same_bytes(run, out):
    with start_cluster(1) as cluster:
        result = run(
            "site", "in", "-o", "other", *OPTIONS, "--scheduler", cluster.scheduler_address
        )
    assert result.exit_code == 0
    assert shown(out.with_name("other")) == shown(out)
