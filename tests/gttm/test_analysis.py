import subprocess
import sys
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from lxml import etree

from gttm2dm.common.errors import InputError
from gttm2dm.gttm.analysis import FILE_NAMES, analyze
from gttm2dm.gttm.files.reading import read_tree
from gttm2dm.gttm.grid import divisions, is_whole_piece
from gttm2dm.gttm.model.chart import Chart, span_indices
from gttm2dm.gttm.model.weights import MODEL_PATH, format_model, shipped_model
from gttm2dm.score.reader import parse_score
from support.melodies import CONTRAST, PERIOD, SILENCE, repeated
from support.musicxml import attributes, musicxml, note, score, time

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def halves(analysis):
    tree = analysis.time_span
    return [
        tree.melody[tree.nodes[child].first].onset_quarters
        for child in sorted(tree.nodes[0].children)
    ]


def section_starts(piece):
    analysis = analyze(piece)
    return [analysis.melody[section.start].onset_quarters for section in analysis.sections]


def test_a_period_parts_in_the_middle_and_is_headed_by_its_last_tonic():
    analysis = analyze(score(PERIOD))
    assert halves(analysis) == [0, 16]
    assert analysis.time_span.nodes[0].head == len(analysis.melody) - 1
    assert [(g.first, g.last) for g in analysis.grouping.subgroups] == [(0, 11), (12, 23)]
    assert analysis.prolongational.kind == "prolongational"


def test_an_upbeat_goes_with_what_follows():
    bars = ["G3", "C4 D4 E4", "F4:2 E4", "D4 C4 B3", "D4:2 G3"]
    bars += ["C4 D4 E4", "F4:2 E4", "D4 C4 B3", "C4:2"]
    assert halves(analyze(score(bars, meter="3/4"))) == [0, 12]


def test_a_fermata_parts_even_notes():
    bars = ["C4 D4 E4 F4", "G4 F4 E4 D4", note("E4", 1, "<fermata/>") + "F4 G4 F4", "E4 D4 D4 C4"]
    assert halves(analyze(score(bars))) == [0, 9]


def test_the_metre_has_levels_below_and_above_the_bar():
    beats = analyze(score(["G3", "C4:1/2 D4:1/2 E4:2", "F4:1/3 E4:2/3 D4:2"], meter="3/4")).metre
    assert [beat.strength for beat in beats] == [2, 1, 6, 1, 2, 1, 2, 1, 3, 1, 1, 2, 1, 2, 1]
    assert (beats[9].position_quarters, beats[9].note) == (Fraction(13, 3), 5)


@pytest.mark.parametrize(
    ("meter", "levels"),
    [((3, 4), (1, 3, 6)), ((6, 8), (1, 2, 6)), ((9, 8), (1, 3, 9)), ((5, 4), (1, 5, 10))],
)
def test_meters_divide_as_they_are_beaten(meter, levels):
    assert divisions(meter)[:3] == levels


def test_a_whole_piece_is_more_than_twenty_bars_not_counting_a_pickup():
    assert not is_whole_piece(score(["G3", *["C4:4"] * 20]))
    assert is_whole_piece(score(["C4:4"] * 21))


def test_a_whole_piece_is_cut_where_its_strains_begin():
    assert section_starts(score(PERIOD + CONTRAST + PERIOD)) == [0, 32, 64]


def test_repeat_signs_are_cut_at_whatever_their_length():
    assert {0, 20, 40} <= set(section_starts(score(repeated(PERIOD[:5]) + CONTRAST + PERIOD)))


def test_the_four_files_list_every_note_and_the_trees_come_back(tmp_path):
    piece = score(repeated(PERIOD) + CONTRAST, ["C3+G3:4"] * 16)
    analysis = analyze(piece)
    analysis.write(tmp_path)
    assert read_tree(tmp_path / "TS.xml", piece) == analysis.time_span
    assert read_tree(tmp_path / "PR.xml", piece) == analysis.prolongational
    grouping, metre = (etree.parse(tmp_path / name) for name in FILE_NAMES[2:])
    for notes in grouping.findall(".//group/note"), metre.findall("part/metric/note"):
        assert len(notes) == len(analysis.melody)
        assert [each.get("id") for each in notes[3:5]] == ["P1-1-4", "P1-2-1"]
    assert not grouping.xpath("//group[note and group]")
    assert grouping.xpath("//applied[@rule='2a']")


DRUM = "<note><unpitched/><duration>5040</duration></note>"
ODD_SCORES = {
    "one note": musicxml(["C4"]),
    "two notes": musicxml(["C4 D4"]),
    "one note in a long silence": musicxml(["r:4"] * 30 + ["r:3 C4"]),
    "one note held throughout": musicxml(["C4:4~"] * 30 + ["C4:4"]),
    "a long rest in the middle": musicxml(PERIOD + ["r:4"] * 90 + CONTRAST),
    "one pitch": musicxml(["C4 C4 C4 C4"] * 50),
    "drums": musicxml([DRUM * 4] * 24),
    "no time signature": musicxml([" ".join(PERIOD * 4)]).replace(time("4/4"), ""),
    "changing metres": musicxml(
        [attributes(time(f"{n}/8")) + "C4:1/2 " * (n - 1) + "G4:1/2" for n in (5, 7, 2, 9) * 7]
    ),
    "hundreds of notes in a bar": musicxml(["C4:1/80 E4:1/80 " * 160] * 2),
}


@pytest.mark.parametrize("name", ODD_SCORES)
@pytest.mark.filterwarnings("ignore::gttm2dm.common.errors.InputWarning")
def test_odd_scores_get_all_four_analyses(name, tmp_path):
    piece = parse_score(ODD_SCORES[name].encode(), name)
    analysis = analyze(piece)
    analysis.write(tmp_path)
    assert read_tree(tmp_path / "TS.xml", piece).melody == piece.notes
    assert all(a.stop == b.start for a, b in pairwise(analysis.sections))
    assert [i for section in analysis.sections for i in section] == list(range(len(piece.notes)))


def test_the_latest_analysis_is_reused_only_for_the_same_score_and_line():
    duet = score(PERIOD, ["C3:4"] * 8)
    assert analyze(duet) is analyze(duet, melody="1")
    assert len(analyze(duet, melody="2").melody) == 8


def test_only_rests_cannot_be_analysed():
    with pytest.raises(InputError, match="no melody to analyse"):
        analyze(SILENCE)


def every_bracketing(first, last):
    if first == last:
        return [[]]
    return [
        [(first, last), *left, *right]
        for middle in range(first, last)
        for left in every_bracketing(first, middle)
        for right in every_bracketing(middle + 1, last)
    ]


def test_the_chart_agrees_with_listing_every_tree():
    spans = list(zip(*span_indices(6), strict=True))
    scores = np.random.default_rng(0).normal(0, 2, len(spans))
    trees = np.array([[span in tree for span in spans] for tree in every_bracketing(0, 5)])
    weights = np.exp(trees @ scores)
    chart, beside_others = Chart([1, 2, 6]), np.append(0, scores)
    assert chart.marginals(beside_others)[1:] == pytest.approx(
        weights @ trees / weights.sum(), abs=1e-5
    )
    best = {(a - 3, b - 3) for a, _, b in np.concatenate(chart.best_splits(beside_others)) if a > 2}
    assert best == set(every_bracketing(0, 5)[weights.argmax()])


def test_the_model_survives_writing_and_reading():
    assert format_model(shipped_model()) == MODEL_PATH.read_text()


def test_importing_loads_neither_numpy_nor_networkx():
    code = (
        "import sys, gttm2dm.phrasing.finding, gttm2dm.gttm.files.reading\n"
        "sys.exit(bool({'numpy', 'networkx'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
