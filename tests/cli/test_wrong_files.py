"""Files in the wrong place, with text around them, or damaged."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gttm2dm.study.listening.votes import COLUMNS
from support.performances import seeded
from support.playing import LULLABY

MUS = 'mono-track\n(mm 90 n ("C4" 1/4))\n(n ("D4" 1/4))\n'
ABC = "X:1\nL:1/4\nK:C\nCDEF|\nGABc\nc4|]\n"
VOTES = (
    ",".join(COLUMNS) + "\nAnn,minuet,ts,2,paper,pr,3,paper,a\nBo,minuet,,,flat,ts,2,paper,same\n"
)


@pytest.fixture
def given_to(run, tmp_path):
    def give(arguments, content):
        (tmp_path / "x").write_bytes(content.encode())
        return run(*arguments, tmp_path / "x")

    return give


@pytest.fixture
def played(given_to, tmp_path):
    def play(text):
        arguments = ["render", "-o", tmp_path / "x.mid", "--table", tmp_path / "x.csv"]
        result = given_to([*arguments, "--palette", "flat"], text)
        assert result.exit_code == 0
        rows = (tmp_path / "x.csv").read_text().splitlines()[1:]
        return [int(row.split(",")[2]) for row in rows if row.split(",")[2]], result.stderr

    return play


@pytest.mark.parametrize(
    ("arguments", "content", "kind"),
    [
        (["palettes"], "<score-partwise/>", "a score"),
        (["palettes"], "a,b\n1,2\n", "a table"),
        (["palettes"], MUS, "a Director Musices score"),
        (["segment"], ABC, "an ABC score"),
        (["segment"], "**kern\n4c\n*-\n", "a kern score"),
        (["tally"], "MThd\0\0\0\6", "MIDI"),
        (["phrases", LULLABY, "--phrases"], "<tstree/>", "a time-span tree"),
        (["phrases", LULLABY, "--tree"], "level,start,end\n1,0,4\n", "a table"),
        (["phrases"], 'Lullaby\n<?xml version="1.0"?><score-partwise/>', "a title above XML"),
    ],
)
def test_a_wrong_file_is_named_as_what_it_is(given_to, arguments, content, kind):
    result = given_to(arguments, content)
    assert result.exit_code == 1
    assert f"it seems to be {kind}" in result.stderr


@pytest.mark.parametrize("line_end", ["\n", "\n\n", "\r\r\n"])
def test_abc_keeps_lines_without_barlines_after_an_empty_one(played, line_end):
    pitches, _ = played(ABC.replace("\n", line_end) + "\nCollected in Clare.\n")
    assert pitches == [60, 62, 64, 65, 67, 69, 71, 72, 72]


def test_abc_bars_below_prose_are_not_dropped_unnoticed(played):
    pitches, remarks = played(ABC.replace("GABc", "\nSecond part\n\nGABc"))
    assert pitches == [60, 62, 64, 65]
    assert "the tune ends at the text 'Second part'" in remarks


@pytest.mark.parametrize("above", ["\ufeff\ufeff", "\xa0", "My little tune\n"])
def test_a_mus_score_is_found_below_what_stands_above_it(played, above):
    assert played(above + MUS)[0] == [60, 62]


def test_curly_quotation_marks_are_named(given_to):
    assert "x:2: “C4” has a curly" in given_to(["phrases"], MUS.replace('"C4"', "“C4”")).stderr


def test_joined_vote_files_count_as_apart(given_to):
    other = VOTES.replace("Ann", "Cy").replace("Bo", "Di")
    joined = given_to(["tally"], f"\ufeff{VOTES}\ufeff{other}")
    assert joined.exit_code == 0
    assert joined.stdout == given_to(["tally"], VOTES + other.partition("\n")[2]).stdout


edit = st.tuples(
    st.integers(0, len(VOTES)), st.integers(0, 8), st.text('ab,;"\n\t 09.', max_size=4)
)


@seeded
@given(st.lists(edit, min_size=1, max_size=3))
def test_damaged_votes_are_counted_or_refused(given_to, edits):
    text = VOTES
    for at, removed, inserted in edits:
        text = text[:at] + inserted + text[at + removed :]
    result = given_to(["tally"], text)
    assert result.stdout if result.exit_code == 0 else result.stderr.startswith("error: ")
