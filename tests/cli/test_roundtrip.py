import csv
import io

from support.performances import write_columns
from support.shared import ROOT

ODE = ROOT / "examples/ode-to-joy"


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_trees_and_algs_share_one_table(run):
    trees = "--tree", ODE / "TS.xml", "--tree", ODE / "PR.xml"
    result = run("roundtrip", ODE / "score.musicxml", *trees, "--alg", 0, "--alg", 2)
    table = rows(result.stdout)
    assert {(r["tree"], r["alg"]) for r in table} == {(t, a) for t in ("TS", "PR") for a in "02"}
    assert len({(r["method"], r["feature"]) for r in table}) == 8
    assert sum(float(r["f"]) for r in table) > sum(float(r["chance_f"]) for r in table)


def test_each_boundary_is_listed_with_what_was_found(run, tmp_path):
    phrases = write_columns(
        tmp_path / "mine.csv", level=[1] * 3, start=[0, 16, 40], end=[16, 40, 64]
    )
    options = "--phrases", phrases, "--palette", "paper", "--method", "dp", "--feature", "tempo"
    result = run("roundtrip", ODE / "score.musicxml", *options, "--boundaries", tmp_path / "b.csv")
    assert result.stdout.splitlines()[1].startswith("mine,,dp,tempo,1,2,2,1.000,1.000,1.000,")
    listed = rows((tmp_path / "b.csv").read_text())
    assert [row["rendered"] for row in listed] == ["16", "40"]
    assert all(abs(float(row["found"]) - float(row["rendered"])) <= 4 for row in listed)


def test_markers_are_not_read_so_a_flat_rendering_recovers_nothing(run):
    result = run("roundtrip", ODE / "score.musicxml", "--palette", "flat", "--feature", "tempo")
    assert {(r["tree"], r["found"], r["f"]) for r in rows(result.stdout)} == {
        ("auto", "0", "0.000")
    }
    assert "flat performance" in result.stderr


def test_phrases_without_an_inner_boundary_are_mentioned(run):
    result = run("roundtrip", ODE / "score.musicxml", "--min-notes", 60)
    assert rows(result.stdout) == []
    assert "no phrase boundary" in result.stderr
