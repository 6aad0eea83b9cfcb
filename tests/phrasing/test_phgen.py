import csv
from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gttm2dm.common.errors import InputError
from gttm2dm.gttm.analysis import analyze
from gttm2dm.gttm.files.reading import read_tree
from gttm2dm.gttm.tree import build_tree
from gttm2dm.phrasing.algs import ALGS, Alg
from gttm2dm.phrasing.finding import find_phrases
from gttm2dm.phrasing.table import format_phrases
from gttm2dm.score.reader import read_score
from support.melodies import (
    CONTRAST,
    PERIOD,
    SILENCE,
    assert_nested,
    even_tree,
    quick,
    repeated,
    scores,
    scores_with_trees,
)
from support.musicxml import score
from support.shared import SHARED, needs_shared

# Eight notes in 32 quarters, once the last bar is completed.
SLOW = score(["C4:4", "D4:4", "E4:4", "D4:2 r:2", "C4:4", "F4:4", "D4:4", "C4:1"])
WHOLE = score(PERIOD + CONTRAST + PERIOD)


def spans(phrases, level):
    return [(p.start_quarters, p.end_quarters) for p in phrases if p.level == level]


def counts(piece, **options):
    phrases = find_phrases(piece, even_tree(piece), **options)
    return [len(spans(phrases, level)) for level in range(1, 5)]


def test_a_phrase_runs_from_its_first_onset_to_its_last_release():
    assert spans(find_phrases(SLOW, even_tree(SLOW)), 2) == [(0, 14), (16, 29)]


@pytest.mark.parametrize(
    ("alg", "expected"),
    [
        (0, [1, 2, 4, 0]),
        (1, [1, 2, 3, 0]),
        (2, [1, 2, 4, 0]),
        (4, [1, 2, 4, 0]),
        (Alg(w0=4, min_weight=2), [1, 2, 0, 0]),
        (Alg(w0=4, weight_above=2), [1, 0, 0, 0]),
        (Alg(w0="b0", min_weight=16), [1, 2, 0, 0]),
        (Alg(min_notes=None, min_beats=4), [1, 2, 4, 8]),
        (Alg(beats_above=8), [1, 2, 0, 0]),
        (Alg(min_beats_per_note=4.1), [0, 0, 0, 0]),
        (Alg(max_bars_times_level=6), [0, 0, 4, 0]),
        (Alg(deep_level=2, max_deep_notes=2), [1, 0, 4, 0]),
        (replace(ALGS[2], gamma=1), [1, 1, 1, 0]),
    ],
)
def test_each_parameter_decides_which_subtrees_are_phrases(alg, expected):
    assert counts(SLOW, alg=alg) == expected


def test_level_1_can_be_left_out_and_the_rest_keep_their_numbers():
    assert counts(SLOW, skip_level_1=True) == [0, 2, 4, 0]


def test_parameters_are_exact_however_they_are_spelt():
    assert Alg(w0="B0**2 / n0", gamma=0.6, min_weight="5,9") == ALGS[3]
    assert ALGS[3].min_weight == Fraction(59, 10)


@pytest.mark.parametrize(
    "parameters",
    [
        {"gamma": 1.5},
        {"gamma": "1/0"},
        {"w0": "n0"},
        {"w0": None},
        {"min_weight": float("nan")},
        {"min_notes": -1},
        {"deep_level": 3},
    ],
)
def test_a_senseless_parameter_is_named(parameters):
    with pytest.raises(InputError, match=next(iter(parameters))):
        Alg(**parameters)


def test_an_unknown_alg_is_refused():
    with pytest.raises(InputError, match="Choose from 0 to 5"):
        find_phrases(SLOW, alg=6)


def test_only_rests_have_no_phrases():
    assert find_phrases(SILENCE) == ()


@pytest.mark.parametrize("alg", range(6))
def test_a_whole_piece_has_its_sections_at_level_1_under_every_alg(alg):
    assert spans(find_phrases(WHOLE, alg=alg), 1) == [(0, 31), (32, 63), (64, 95)]


def test_from_the_root_the_whole_piece_is_level_1():
    assert spans(find_phrases(WHOLE, from_root=True), 1) == [(0, 95)]


@pytest.mark.parametrize("strain", [repeated(PERIOD), PERIOD * 2])
def test_a_repeated_passage_is_phrased_alike(strain):
    phrases = find_phrases(score(strain + CONTRAST + PERIOD), alg=3)
    first, second, last = (
        [
            (p.level, p.start_quarters - start, p.end_quarters - start)
            for p in phrases
            if start <= p.start_quarters < start + 32
        ]
        for start in (0, 32, 96)
    )
    assert first == second == last
    assert len(first) > 3


def test_a_given_tree_is_cut_at_its_own_joints():
    gaps = [0 if note.onset_quarters == 40 else 1 for note in WHOLE.notes[1:]]
    tree = build_tree("time-span", WHOLE.notes, gaps, [0] * len(WHOLE.notes))
    assert spans(find_phrases(WHOLE, tree), 1)[0] == (0, 40)


def test_a_chain_is_cut_into_sections_and_not_into_notes():
    depths = range(len(WHOLE.notes))
    chain = build_tree("time-span", WHOLE.notes, depths[1:], depths)
    assert [start for start, _ in spans(find_phrases(WHOLE, chain), 1)] == [0, 32, 64]


@quick
@given(scores(), st.integers(0, 5))
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_automatic_phrases_nest_and_are_those_of_the_automatic_tree(piece, alg):
    phrases = find_phrases(piece, alg=alg)
    assert_nested(phrases, piece)
    assert find_phrases(piece, analyze(replace(piece)).time_span, alg=alg) == phrases


@quick
@given(scores_with_trees(), st.integers(0, 5), st.booleans())
def test_the_phrases_of_any_tree_nest(example, alg, from_root):
    piece, tree = example
    assert_nested(find_phrases(piece, tree, alg=alg, from_root=from_root), piece)


@needs_shared
@pytest.mark.filterwarnings("ignore::gttm2dm.common.errors.InputWarning")
def test_every_expected_row_is_reproduced_and_no_other():
    expected = defaultdict(list)
    with (SHARED / "gttm/expected-phrases.csv").open() as file:
        for name, kind, *row in list(csv.reader(file))[1:]:
            expected[name, kind.upper()].append(list(map(float, row)))
    assert sum(map(len, expected.values())) == 21_938
    for (name, kind), rows in expected.items():
        piece = read_score(SHARED / "gttm" / name / f"MSC-{name}.xml")
        tree = read_tree(SHARED / "gttm" / name / f"{kind}-{name}.xml", piece)
        found = [
            [alg, *map(float, line.split(",")[:3])]
            for alg in range(6)
            for line in format_phrases(find_phrases(piece, tree, alg=alg), piece).split()[1:]
        ]
        assert found == rows, (name, kind)
