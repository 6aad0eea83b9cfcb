import csv
import io

import pytest

from gttm2dm.performance.segmentation import METHODS, segment
from support.performances import STARTS, arches, beat_times, write_columns
from support.shared import ROOT

ODE = ROOT / "examples/ode-to-joy/score.musicxml"
TEMPO = arches(shape="skewed")


@pytest.fixture(autouse=True)
def take(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return write_columns(tmp_path / "take.csv", time=beat_times(TEMPO))


def column(text, name):
    return [float(row[name]) for row in csv.DictReader(io.StringIO(text))]


@pytest.mark.parametrize("method", METHODS)
def test_each_method_prints_beats_and_writes_its_details(run, method, tmp_path):
    result = run("segment", "take.csv", "--method", method, "--curve", "c.csv", "--arcs", "a.csv")
    assert result.stdout.startswith("beat,time")
    assert column(result.stdout, "beat") == pytest.approx(STARTS, abs=3)
    assert column((tmp_path / "c.csv").read_text(), "tempo") == pytest.approx(TEMPO)
    assert len(column((tmp_path / "a.csv").read_text(), "start")) >= 7
    assert run("segment", "c.csv", "--method", method).stdout == result.stdout


def test_credences_are_written_in_full_precision(run, tmp_path):
    write_columns(tmp_path / "t.csv", tempo=arches())
    run("segment", "t.csv", "--priors", "paper", "--credence", "out.csv")
    header, *values = (tmp_path / "out.csv").read_text().split()
    assert header == "credence"
    assert list(map(float, values)) == segment(arches(), priors="paper").credence.tolist()


def test_the_best_chain_and_the_lattice(run, tmp_path):
    run("segment", "take.csv", "--best", "--lattice", "l.csv", "-o", "out.csv")
    assert column((tmp_path / "out.csv").read_text(), "beat") == list(STARTS)
    assert set(column((tmp_path / "l.csv").read_text(), "start")) == {0, *STARTS}


def test_priors_are_fitted_to_marked_phrases(run, tmp_path):
    write_columns(tmp_path / "marks.csv", beat=STARTS)
    write_columns(tmp_path / "other.csv", tempo=arches([20, 14, 16], shape="skewed"))
    fit = ("segment", "other.csv", "--fit-priors", "take.csv", "marks.csv")
    assert column(run(*fit).stdout, "beat") == [20, 34]
    write_columns(tmp_path / "marks.csv", beat=[12, 500])
    assert "marks.csv:3: there is no beat 500" in run(*fit).stderr


def test_a_flat_performance_prints_only_the_header_and_why(run, tmp_path):
    result = run("segment", write_columns(tmp_path / "flat.csv", tempo=[90] * 60))
    assert (result.exit_code, result.stdout) == (0, "beat,credence\n")
    assert "the tempo is constant (90)" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--credence", "take.csv"], "also an input"),
        (["--plot", "x.jpg"], "PNG, SVG or PDF"),
        (["--method", "dp", "--credence", "x.csv"], "Use the method bayes"),
        (["--method", "dp", "--best"], "Use the method bayes"),
        (["--feature", "loudness"], "give no loudness"),
    ],
)
def test_a_refusal_writes_nothing(run, tmp_path, arguments, words):
    result = run("segment", "take.csv", "--curve", "c.csv", *arguments)
    assert (result.exit_code, result.stdout) == (1, "")
    assert words in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["take.csv"]


def test_a_pianists_phrasing_becomes_a_rendering_and_a_dm_file(run, tmp_path):
    write_columns(tmp_path / "ode.csv", time=beat_times(arches([12, 20, 16, 15], shape="skewed")))
    table = run("segment", "ode.csv", "--score", ODE).stdout
    assert table.startswith("level,start,end")
    assert column(table, "start") == [0, 12, 32, 49]  # A note is held over beat 48.
    assert column(table, "end") == [12, 32, 49, 64]
    (tmp_path / "phrases.csv").write_text(table)
    run("export", ODE, "--phrases", "phrases.csv", "-o", "ode.mus")
    assert (tmp_path / "ode.mus").read_text().lower().count("phrase-start") == 4
    run("render", ODE, "--phrases", "phrases.csv", "--palette", "paper", "-o", "ode.mid")
    read_back = column(run("segment", "ode.mid").stdout, "quarter")
    assert read_back == pytest.approx(column(table, "start")[1:], abs=4)  # Within a bar.
