from contextlib import suppress
from fractions import Fraction

import pytest
from hypothesis import given

from gttm2dm.common.errors import InputError, InputWarning
from gttm2dm.phrasing.finding import find_phrases
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.phrasing.table import format_phrases, read_phrases
from support.melodies import mutations, quick, scores_with_trees
from support.musicxml import score

PIECE = score(["G3", "C4:1/3 D4:2/3 E4:2", "F4:3"], meter="3/4")
PHRASES = (Phrase(0, 7, 1), Phrase(0, Fraction(4, 3), 2), Phrase(Fraction(4, 3), 4, 2))
TEXT = """level,start,end,start_bar,start_beat,end_bar,end_beat
1,0,7,1,3,3,4
2,0,1.333333,1,3,2,1.333
2,1.333333,4,2,1.333,2,4
"""


@pytest.fixture
def read(tmp_path):
    def read_text(text, piece=PIECE):
        (tmp_path / "phrases.csv").write_text(text, encoding="utf-8")
        return read_phrases(tmp_path / "phrases.csv", piece)

    return read_text


def test_the_table_gives_quarters_then_bars_and_beats():
    assert format_phrases(PHRASES, PIECE) == TEXT


@pytest.mark.parametrize(
    "text", [TEXT, "My phrases\n\nEnd;Level;Start\n4;2;1,33\n7;1,0;0\n1,33;2;0\n"]
)
@pytest.mark.filterwarnings("error")
def test_a_table_comes_back_exact_and_sorted(read, text):
    assert read(text) == PHRASES


def test_a_position_between_notes_is_kept(read):
    assert read("level,start,end\n1,2.5,5.666667") == (Phrase(2.5, Fraction(17, 3), 1),)


def test_a_header_alone_means_no_phrases(read):
    assert read("level,start,end\n") == ()


def test_editing_only_the_bars_is_pointed_out(read):
    with pytest.warns(InputWarning, match=r"phrases.csv:2: end_bar does not agree"):
        assert read(TEXT.replace("1,3,3,4", "1,3,2,4")) == PHRASES


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("1,0,4\n1,3,7", ":3: this phrase starts at 3, but the one on line 2, also of level 1"),
        ("1,0,8", ":2: .* runs from 0 to 7"),
        ("1,-1,4", "runs from 0 to 7"),
        ("1,4,4", "an end that is after its start"),
        ("0,0,4", "the level is 0"),
        ("1.5,0,4", "the level is 1.5"),
        ("1,0,soon", "end is 'soon'"),
        ("1,0", "end is empty"),
    ],
)
def test_a_wrong_row_is_named(read, rows, message):
    with pytest.raises(InputError, match=message):
        read(f"level,start,end\n{rows}\n")


@quick
@given(scores_with_trees())
@pytest.mark.filterwarnings("error")
def test_phrases_survive_writing_and_reading(read, example):
    piece, tree = example
    phrases = find_phrases(piece, tree, alg=5, from_root=True)
    assert read(format_phrases(phrases, piece), piece) == phrases


@quick
@given(mutations(TEXT, ["-", "9", ",", ";", '"', "e99", "\n", "\0", "nan", "1/3"]))
@pytest.mark.filterwarnings("ignore::gttm2dm.common.errors.InputWarning")
def test_a_damaged_table_gives_phrases_of_the_score_or_an_input_error(read, text):
    with suppress(InputError):
        assert all(0 <= p.start_quarters < p.end_quarters <= 7 for p in read(text))
