import matplotlib
import pytest
from lxml import etree

from gttm2dm.performance.curve import Curve
from gttm2dm.performance.segmentation import segment
from gttm2dm.site.plots.segmentation import segmentation_plot
from support.performances import LENGTHS, arches, beat_times, write_columns
from support.shared import ROOT


def words(svg):
    return " ".join(etree.fromstring(svg).itertext())


@pytest.mark.parametrize(
    ("name", "start"), [("a.PNG", b"\x89PNG"), ("a.svg", b"<?xml"), ("a.pdf", b"%PDF")]
)
def test_the_same_plot_gives_the_same_bytes_whatever_the_users_settings(name, start):
    found = segment(arches())
    first = segmentation_plot(found, name)
    with matplotlib.rc_context({"font.size": 30, "axes.grid": True}):
        assert segmentation_plot(found, name) == first
        assert matplotlib.rcParams["font.size"] == 30
    assert first.startswith(start)
    assert b"Date" not in first


def test_a_name_stays_text():
    name = r"$\frac{<b>&$ _x"
    assert name in words(segmentation_plot(segment(Curve(arches(), name=name + "\x01")), "a.svg"))


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("segment a.csv --column p0 --method dp --plot", "concave arcs"),
        ("segment a.csv --column p0 --method lmpd --plot", "volatility"),
        ("segment a.csv --column p0 --maps", "lattice"),
        ("segment flat.csv --maps", "0 boundaries"),
        ("segment flat.csv --method lmpd --plot", "0 boundaries"),
        ("compare a.csv --column p0 --column p1 --plot", "unmatched"),
        ("compare a.csv --plot", "p3"),
        ("compare flat.csv flat.csv flat.csv --plot", "3 performances"),
        ("compare a.csv --typicality-plot", "Typicality"),
        ("compare a.csv b.csv --mantel --plot", "of 1 pairs"),
        ("roundtrip SCORE --alg 0 --alg 2 --plot", "auto, Alg.0"),
    ],
)
def test_each_command_draws(run, tmp_path, monkeypatch, arguments, expected):
    monkeypatch.chdir(tmp_path)
    times = {f"p{k}": beat_times(arches(LENGTHS[k:] + LENGTHS[:k])) for k in range(4)}
    for name in "a.csv", "b.csv":
        write_columns(tmp_path / name, **times)
    write_columns(tmp_path / "flat.csv", tempo=[90] * 40)
    score = ROOT / "examples/lullaby/score.musicxml"
    run(*(score if word == "SCORE" else word for word in arguments.split()), "out.svg")
    assert expected in words((tmp_path / "out.svg").read_bytes())
