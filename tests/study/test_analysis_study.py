import pytest
from click.testing import CliRunner

from gttm2dm.gttm.analyser import Analyser
from gttm2dm.gttm.analysis import analyze
from gttm2dm.gttm.model.weights import parse_model
from gttm2dm.gttm.tree import build_tree
from gttm2dm.score.reader import read_score
from gttm2dm.study.analysis import fit, validate
from gttm2dm.study.analysis.corpus import read_corpus
from gttm2dm.study.analysis.metrics import head_accuracy, matched_f1, phrase_boundary_f1, span_f1
from support.melodies import CONTRAST, PERIOD, even_tree
from support.musicxml import musicxml, score


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    """Reference data in small: four melodies with the shipped model's analyses, and two pieces."""
    root = tmp_path_factory.mktemp("data")
    tunes = {"1_1": PERIOD[:4], "1_2": PERIOD[:4], "2": CONTRAST[:4], "3": PERIOD[4:]}
    for name, bars in tunes.items():
        folder = root / "gttm" / name
        analyze(score(bars)).write(folder)
        (folder / "MSC.xml").write_text(musicxml(bars))
        for path in list(folder.iterdir()):
            path.rename(path.with_stem(f"{path.stem}-{name}"))
    for name, bars in ("a", PERIOD + CONTRAST + PERIOD), ("b", CONTRAST * 2 + PERIOD):
        folder = root / "pianists" / name
        folder.mkdir(parents=True)
        (folder / "score.musicxml").write_text(musicxml(bars))
        (folder / "phrases.csv").write_text("start,end\n0,32\n32,64\n64,96\n")
    return root


def test_the_measures_on_two_small_trees():
    piece = score(["C4:4", "D4:4", "E4:4", "F4:4"])
    even = even_tree(piece)
    chain = build_tree("time-span", piece.notes, [2, 1, 0], [0] * 4)
    assert span_f1(chain, even) == 0.5
    assert head_accuracy(chain, even) == 0.75
    assert phrase_boundary_f1(piece, chain, even) == pytest.approx(2 / 3)


def test_a_start_is_matched_only_once():
    assert matched_f1([7, 9, 30], [8], 1) == 0.5
    assert matched_f1([], [], 1) == 1


def test_group_starts_are_read_back(data):
    melody = read_corpus(data)[0][2]
    assert melody.group_starts == analyze(melody.score).grouping.starts() - {0} != set()


def test_fitting_learns_its_examples_and_gives_the_same_bytes_again(data, tmp_path):
    paths = tmp_path / "a.json", tmp_path / "b.json"
    for path in paths:
        assert CliRunner().invoke(fit.command, [str(data), "-o", str(path)]).exit_code == 0
    assert paths[0].read_bytes() == paths[1].read_bytes()
    piece = read_score(data / "gttm/2/MSC-2.xml")
    refitted = Analyser(piece, piece.notes, parse_model(paths[0].read_text())).tree("time-span")
    assert span_f1(refitted, analyze(piece).time_span) > 0.7


def test_no_melody_is_measured_by_a_model_that_saw_its_tune(data, monkeypatch):
    seen, fit_model = [], validate.fit_model

    def watched(examples, cut):
        seen.append([example.melody.piece for example in examples])
        return fit_model(examples, cut)

    monkeypatch.setattr(validate, "fit_model", watched)
    result = CliRunner().invoke(validate.command, [str(data)], catch_exceptions=False)
    assert seen[:3] == [["2", "3"], ["1", "1", "3"], ["1", "1", "2"]]
    assert "| time-span span F1 | 3 |" in result.stdout
    assert "| level-1 starts, F1 within a bar | 2 |" in result.stdout


@pytest.mark.parametrize("module", [fit, validate])
def test_a_folder_without_the_data_is_refused(module, tmp_path):
    result = CliRunner().invoke(module.command, [str(tmp_path)])
    assert result.exit_code == 1
    assert "Give the folder of reference data" in result.stderr
