import csv
import io

import numpy as np
import pytest

from gttm2dm.performance.comparison import distance
from support.performances import LENGTHS, arches, beat_times, mapped_midi, write_columns
from support.shared import SHARED, needs_shared

TEMPOS = {"Ann": arches(), "Bo": arches(peak=80), "=Cy": arches(LENGTHS[::-1])}


@pytest.fixture(autouse=True)
def table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_columns(tmp_path / "all.csv", **{name: beat_times(t) for name, t in TEMPOS.items()})


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_a_table_gives_a_row_for_each_pair(run):
    result = run("compare", "all.csv")
    assert result.stdout.splitlines()[:2] == ["first,second,distance", "Ann,Bo,0"]
    assert rows(result.stdout)[2]["second"] == "'=Cy"
    assert float(rows(result.stdout)[2]["distance"]) == pytest.approx(
        distance(TEMPOS["Bo"], TEMPOS["=Cy"])
    )
    assert run("compare", "all.csv", "--column", "ann", "--column", "bo").stdout.count("\n") == 2
    assert run("compare", "all.csv", "--jobs", 2).stdout == result.stdout


def test_files_of_one_name_are_told_apart_by_path(run, tmp_path):
    write_columns(tmp_path / "take.csv", tempo=arches())
    (tmp_path / "take.mid").write_bytes(mapped_midi(arches(), arches()))
    [row] = rows(run("compare", "take.csv", "take.mid").stdout)
    assert (row["first"], row["second"]) == ("take.csv", "take.mid")
    assert float(row["distance"]) < 1e-3


def test_the_details_add_up(run, tmp_path):
    result = run("compare", "all.csv", "--matches", "m", "--summary", "s", "--typicality", "t")
    matches, summary, phrases = (rows((tmp_path / name).read_text()) for name in "mst")
    costs = [float(row["cost"]) for row in matches if row["first"] == "Bo"]
    assert sum(costs) == pytest.approx(float(rows(result.stdout)[2]["distance"]), abs=1e-4)
    assert max(summary, key=lambda row: float(row["mean_distance"]))["performance"] == "'=Cy"
    assert [row["phrases"] for row in summary] == ["7"] * 3
    assert {row["typicality"] for row in phrases if row["performance"] == "Ann"} <= {"0.5", "1"}


def test_the_mantel_test_finds_schools_that_last_from_piece_to_piece(run, tmp_path):
    generator = np.random.default_rng(0)
    for piece, order in ("a", range(10)), ("b", range(9, -1, -1)):
        schools = [arches(generator.permutation(LENGTHS)) for _ in range(2)]
        times = {f"p{k}": beat_times(schools[k < 4] + generator.normal(0, 1, 117)) for k in order}
        write_columns(tmp_path / f"{piece}.csv", **times)
    first, untestable, _ = rows(run("compare", "--mantel", "a.csv", "b.csv", "all.csv").stdout)
    assert (first["first"], first["second"], first["performers"]) == ("a", "b", "10")
    assert float(first["r"]) > 0.9 and float(first["p"]) < 0.05
    assert (untestable["performers"], untestable["r"]) == ("0", "")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--column", "Ann"], "at least 2"),
        (["--mantel"], "share 4 performers"),
        (["--mantel", "--summary", "s"], "--plot alone"),
        (["--beats", "a", "--beats", "b"], "once for each"),
        (["--matches", "all.csv"], "also an input"),
    ],
)
def test_refusals(run, arguments, words):
    result = run("compare", "all.csv", *arguments)
    assert result.exit_code and words in result.stderr


@needs_shared
def test_the_reference_distances(run):
    folder = SHARED / "segmentation"
    for expected in rows((folder / "distances.csv").read_text()):
        paths = (folder / "inputs" / f"{expected[side]}.csv" for side in ("first", "second"))
        [row] = rows(run("compare", *paths, "--priors", "paper").stdout)
        assert float(row.pop("distance")) == pytest.approx(
            float(expected.pop("distance")), abs=1e-6
        )
        assert row == expected
