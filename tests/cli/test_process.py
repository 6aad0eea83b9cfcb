"""How the command behaves as a process: what it loads, and how it ends."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from gttm2dm.cli import main
from support.playing import LULLABY, MINUET

GTTM2DM = [sys.executable, "-P", "-m", "gttm2dm"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and limits")


def loaded_packages(*arguments):
    command = [sys.executable, "-X", "importtime", *GTTM2DM[1:], *arguments]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    return {line.rpartition("|")[2].strip().partition(".")[0] for line in log.splitlines()}


def test_help_loads_nothing_heavy():
    loaded = loaded_packages("--help")
    assert "click" in loaded
    assert loaded.isdisjoint({"music21", "numpy", "lxml", "networkx", "mido"})


def test_musicxml_and_mus_are_played_without_music21(run, tmp_path):
    run("export", LULLABY, "-o", tmp_path / "x.mus")
    for score in (LULLABY, tmp_path / "x.mus"):
        loaded = loaded_packages("render", score, "-o", tmp_path / "x.mid")
        assert "gttm2dm" in loaded
        assert loaded.isdisjoint({"music21", "matplotlib"})


@pytest.mark.parametrize("name", main.list_commands(None))
def test_every_command_has_help(run, name):
    result = run(name, "--help")
    assert result.exit_code == 0
    assert result.stdout.startswith(f"Usage: gttm2dm {name}")


def test_a_misspelt_command_gets_a_suggestion(run):
    assert "Did you mean render?" in run("rendr").stderr


@posix_only
def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run([*GTTM2DM, "phrases", MINUET], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (result.returncode, result.stderr) == (141, b"")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_standard_output_is_an_error():
    with Path("/dev/full").open("w") as full:
        result = subprocess.run([*GTTM2DM, "phrases", MINUET], stdout=full, stderr=subprocess.PIPE)
    assert result.returncode == 1
    assert result.stderr == b"error: standard output: No space left on device.\n"


@posix_only
@pytest.mark.parametrize("name", ["x.mid", "x.wav", "x.flac", "x.ogg", "x.mp3"])
def test_a_full_disk_leaves_the_earlier_output_whole(tmp_path, name):
    import resource

    (tmp_path / name).write_bytes(b"earlier")
    result = subprocess.run(
        [*GTTM2DM, "render", LULLABY, "-o", tmp_path / name],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (300, 300)),
        env={**os.environ, "PATH": "", "PYTHONDONTWRITEBYTECODE": "1"},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 1
    assert result.stderr.startswith(f"error: {tmp_path / name}: cannot be written")
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [(name, b"earlier")]


def test_an_interruption_leaves_the_earlier_outputs_whole(run, tmp_path, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    for name in ("x.mus", "x.pal"):
        (tmp_path / name).write_text("earlier")
    monkeypatch.setattr(os, "fsync", interrupt)
    result = run("export", LULLABY, "-o", tmp_path / "x.mus")
    assert (result.exit_code, result.stderr) == (130, "interrupted\n")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"] * 2


@posix_only
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_polite_kill_leaves_no_partial_file(run, tmp_path, monkeypatch, name):
    number = getattr(signal, name)
    earlier = signal.signal(number, signal.SIG_DFL)
    monkeypatch.setattr(os, "fsync", lambda _: signal.raise_signal(number))
    result = run("export", LULLABY, "-o", tmp_path / "x.mus")
    assert signal.signal(number, earlier) == signal.SIG_DFL
    assert (result.exit_code, list(tmp_path.iterdir())) == (128 + number, [])


@pytest.mark.skipif(sys.platform != "linux", reason="needs file names of any bytes")
@pytest.mark.parametrize(
    "locale",
    [
        {"PYTHONIOENCODING": "cp1252"},
        {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"},
    ],
)
def test_names_are_printed_as_inert_utf8_in_any_locale(tmp_path, locale):
    names = ["子守唄", "=caf\udce9\x1b[2J"]
    for name in names:
        (tmp_path / name).write_text("tempo\n60\n70\n60\n")
    command, environment = [*GTTM2DM, "compare", *names], os.environ | locale
    result = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, check=True)
    assert result.stdout.decode().splitlines()[1] == "子守唄,'=caf\\xe9\\x1b[2J,0"


def test_a_file_cannot_command_the_terminal_through_a_message(run, tmp_path):
    (tmp_path / "x").write_text("a\x1b]0;title\x07\n1\nx\n")
    assert "a\\x1b]0;title\\x07 has 'x'" in run("segment", tmp_path / "x").stderr


@posix_only
def test_standard_output_may_be_closed():
    result = subprocess.run(
        [*GTTM2DM, "rules"], preexec_fn=lambda: os.close(1), capture_output=True
    )
    assert (result.returncode, result.stderr) == (0, b"")


@posix_only
def test_writing_to_dev_stdout_keeps_what_a_log_holds(tmp_path):
    (tmp_path / "x").write_text("tempo\n60\n70\n60\n")
    (tmp_path / "log").write_text("earlier\n")
    with (tmp_path / "log").open("a") as log:
        subprocess.run([*GTTM2DM, "segment", tmp_path / "x", "-o", "/dev/stdout"], stdout=log)
    assert (tmp_path / "log").read_text() == "earlier\nbeat,credence\n"
