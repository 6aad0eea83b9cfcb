import csv
import itertools

import pytest
from scipy.stats import binomtest

from gttm2dm.study.listening.tally import Count, sign_flip_p
from gttm2dm.study.listening.votes import COLUMNS

HEADER = ",".join(COLUMNS) + "\n"

# Table 3 of Goto, Sakai and Tojo (2023): under pr and then ts, the votes for Alg.2 and Alg.3.
PAPER = {
    "Jupiter": (4, 1, 9, 3),
    "Jesu": (10, 5, 1, 1),
    "Waltz": (6, 0, 5, 6),
    "Pavane": (6, 3, 4, 4),
}


def paper_votes():
    """Each of 17 listeners chooses a tree under Alg.2, and then an Alg under that tree."""
    rows = []
    for piece, counts in PAPER.items():
        kinds = zip(itertools.product(("pr", "ts"), "23"), counts, strict=True)
        choices = [choice for choice, count in kinds for _ in range(count)]
        for listener, (tree, alg) in enumerate(choices):
            rows.append(f"L{listener},{piece},ts,2,paper,pr,2,paper,{'ab'[tree == 'pr']}\n")
            sides = "23" if listener % 2 else "32"
            pair = ",".join(f"{tree},{side},paper" for side in sides)
            rows.append(f"L{listener},{piece},{pair},{'ab'[sides.index(alg)]}\n")
    return HEADER + "".join(rows)


@pytest.fixture
def tally(run, tmp_path):
    def tally(*texts, options=()):
        paths = [tmp_path / f"votes{n}.csv" for n in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return run("tally", *paths, *options)

    return tally


@pytest.fixture
def sums(tally):
    def sums(*texts):
        rows = csv.reader(tally(*texts, options=["--csv"]).stdout.splitlines())
        return [row[:3] + row[4:] for row in rows if not row[3]]

    return sums


def test_the_papers_votes_give_its_table(tally):
    assert [line.split() for line in tally(paper_votes()).stdout.splitlines()[:-1]] == [
        line.split()
        for line in """\
                    Alg.2, paper    pr, paper    ts, paper   pr+ts, paper
                        pr  ts    Alg.2 Alg.3  Alg.2 Alg.3   Alg.2 Alg.3
            Jesu        15   2       10     5      1     1      11     6
            Jupiter      5  12        4     1      9     3      13     4
            Pavane       9   8        6     3      4     4      10     7
            Waltz        6  11        6     0      5     6      11     6
            sum         35  33       26     9     19    14      45    23
            share      51% 49%      74%   26%    58%   42%     66%   34%
            p (votes)      0.9          0.006         0.49          0.01
        """.strip().splitlines()
    ]


@pytest.mark.parametrize(("first", "second"), [(45, 23), (3, 3), (0, 7), (1, 0), (1100, 1000)])
def test_the_sign_test_agrees_with_scipy(first, second):
    assert Count(first, second, 5).p_votes == pytest.approx(binomtest(first, first + second).pvalue)


@pytest.mark.parametrize("margins", [[4, -2, 0, 3, 1, 4, -1], [2, -2], [0], []])
def test_the_listeners_test_agrees_with_enumeration(margins):
    outcomes = list(itertools.product(*((margin, -margin) for margin in margins)))
    as_extreme = sum(abs(sum(outcome)) >= abs(sum(margins)) for outcome in outcomes)
    assert sign_flip_p(margins) == as_extreme / len(outcomes)


def test_one_eager_listener_is_no_evidence_about_listeners(sums):
    votes = "".join(f"Ann,piece {n},ts,2,paper,ts,3,paper,a\n" for n in range(8))
    assert sums(HEADER + votes) == [
        ["ts, paper", "Alg.2", "Alg.3", "8", "0", "0", "0.0078125", "1"]
    ]


def test_flat_mixed_and_undecided_pairs(sums):
    votes = """\
        Ann,x,,,flat,ts,2,paper,b
        Ann,x,ts,3,paper,,,flat,same
        Ann,x,ts,2,paper,pr,3,paper,a
        Ann,x,ts,2,pianist,ts,2,paper,a"""
    assert [row[:6] for row in sums(HEADER + votes)] == [
        ["ts, Alg.2", "paper", "pianist", "0", "1", "0"],
        ["paper", "pr Alg.3", "ts Alg.2", "0", "1", "0"],
        ["ts, Alg.2, paper", "phrased", "flat", "1", "0", "0"],
        ["ts, Alg.3, paper", "phrased", "flat", "0", "0", "1"],
        ["ts, Alg.2+Alg.3, paper", "phrased", "flat", "1", "0", "1"],
    ]


def test_a_listeners_last_vote_counts_and_nameless_files_are_a_listener_each(tally, sums):
    first, second = "x,ts,2,paper,ts,3,paper,a\n", "x,ts,3,paper,ts,2,paper,a\n"
    files = HEADER + "Ann," + first, HEADER + "ANN," + second
    assert sums(*files)[0][3:5] == ["0", "1"]
    assert "1 of 2 votes repeat" in tally(*files).stderr
    assert sums(HEADER + "," + first, HEADER + "," + second)[0][3:5] == ["1", "1"]


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: "Our test\n\n" + text.replace(",", ";").replace(";2;", ";2,0;"),
        lambda text: text.replace("paper", "PAPER").replace(",3,", ",Alg. 3,").replace(",a", ",A"),
        lambda text: text.replace("L9,", HEADER + "L9,"),
    ],
)
def test_files_as_people_save_them_give_the_same_table(tally, change):
    assert tally(change(paper_votes())).stdout == tally(paper_votes()).stdout


def test_names_stay_text_and_columns_stay_aligned(tally):
    votes = HEADER + "".join(
        f"Ann,{piece},ts,2,paper,ts,3,paper,a\n" for piece in ("さくら", "'=1+1\x1b", "abcdef")
    )
    lines = tally(votes).stdout.splitlines()
    assert [lines[2][:5], lines[4]] == ["=1+1 ", lines[3].replace("abcdef", "さくら")]
    assert ",'=1+1," in tally(votes, options=["--csv"]).stdout


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER, "votes0.csv: there are no votes"),
        ("time\n1.5\n", "votes0.csv:1: no row names the columns listener"),
        (HEADER + "Ann,x,ts,2,paper,ts,3,paper,left", "votes0.csv:2: the choice is 'left'"),
        (HEADER + "Ann,x,ts,2,paper,ts,NaN,paper,a", "votes0.csv:2: the Alg is 'NaN'"),
        (HEADER + "Ann,x,ts,2,paper,ts,3", "votes0.csv:2: the piece or a palette is not named"),
        (HEADER + "Ann,x,ts,2,paper,TS,2,paper,a", "votes0.csv:2: both sides are the same"),
    ],
)
def test_bad_votes_are_refused(tally, text, message):
    result = tally(text)
    assert (result.exit_code, result.stdout) == (1, "") and message in result.stderr
