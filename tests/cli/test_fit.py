import csv
import io
import shlex

import numpy as np
import pytest

import gttm2dm
from gttm2dm.rendering.engine.registry import all_rules
from support.pianists import beats_played, lengths, palette_file, piece_folder, write_columns
from support.playing import LULLABY, MINUET


@pytest.fixture
def fit(run, tmp_path):
    """Return the entries of the fitted palette, the options that it names, and its measures."""

    def fitted(*arguments):
        path = tmp_path / "fitted.pal"
        result = run("fit", *arguments, "-o", path)
        assert result.exit_code == 0, result.stderr
        options = shlex.split(path.read_text().splitlines()[1].partition("with:")[2])
        measures = next(csv.DictReader(io.StringIO(result.stdout)))
        return gttm2dm.read_palette(path).entries, options, measures

    return fitted


def test_an_arch_is_recovered(fit, tmp_path):
    rules = "(MELODY-BALANCE 1) (NESTED-ARCH 1.5 :turn 0.35 :acc 1 :power 3 :inner 0.85 :amp 1.6)"
    folder = piece_folder(
        tmp_path / "piece", palette_file(tmp_path / "true.pal", rules), noise=0.01
    )
    entries, options, measures = fit(folder, "--alg", 2)
    (arch,) = (entry for entry in entries if entry.rule == "NESTED-ARCH")
    shape = [arch.parameters[name] for name in ("turn", "acc", "power", "inner")]
    assert shape == [0.35, 1, 3, 0.85]
    assert (arch.quantity, arch.parameters["amp"]) == pytest.approx((1.5, 1.6), rel=0.15)
    assert options[2:4] == ["--alg", "2"]
    assert min(float(measures["tempo_r"]), float(measures["loudness_r"])) > 0.97


def test_phgens_parameters_are_recovered_from_a_corpus(fit, tmp_path):
    for name in "first", "second":
        piece_folder(tmp_path / "corpus" / name, alg=4)
    entries, options, measures = fit(tmp_path / "corpus", "--dm-only", "--jobs", 2)
    assert not any(all_rules()[entry.rule].own for entry in entries)
    assert options[2:] == ["--alg", "4"]
    assert float(measures["tempo_r"]) > 0.9
    assert 0.8 < float(measures["rubato_depth"]) < 1.2


def test_the_options_in_the_palette_phrase_like_the_recording(fit, run, tmp_path):
    recording = gttm2dm.render(gttm2dm.read_score(LULLABY, tempo=57), palette="romantic")
    beats = write_columns(tmp_path / "beats.txt", ["time"], [beats_played(recording)[1]])
    _, options, measures = fit(LULLABY, beats)
    assert measures["loudness_r"] == ""
    assert run("render", LULLABY, *options, "-o", tmp_path / "like.mid").exit_code == 0
    like = gttm2dm.read_curve(tmp_path / "like.mid").beat_seconds
    assert np.diff(like)[:20] == pytest.approx(lengths(recording)[:20], rel=0.06)


def test_a_phrase_table_leaves_phgen_out(fit, tmp_path):
    (tmp_path / "own.csv").write_text("level,start,end\n1,0,48\n1,48,96\n")
    _, options, measures = fit(piece_folder(tmp_path / "piece"), "--phrases", tmp_path / "own.csv")
    assert "--alg" not in options
    assert measures["alg"] == ""


def test_what_cannot_be_fitted_is_refused(run, tmp_path):
    steady = write_columns(tmp_path / "steady.csv", ["time"], [np.arange(94) / 2])
    for output, message in ("a.pal", "nothing to fit"), ("a.mid", "End the name in .pal"):
        result = run("fit", MINUET, steady, "--no-repeats", "-o", tmp_path / output)
        assert result.exit_code == 1
        assert message in result.stderr
        assert not (tmp_path / output).exists()
