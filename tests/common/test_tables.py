import contextlib
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gttm2dm.common.errors import InputError
from gttm2dm.common.tables import format_csv, format_number, parse_number, read_rows, read_table
from support.performances import seeded

CLEAN = "name,start\nAb,1.5\nCd,-2\n"


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "t.csv").write_bytes(text.encode(encoding, errors="replace"))
        return tmp_path / "t.csv"

    return save


def read(path):
    table = read_table(path, "a table", ["name", "start"])
    name, start = table.column("name"), table.column("start")
    return [(row.cell(name), table.number(row, start)) for row in table.rows]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",\r\n"),
        CLEAN.replace(",", " , ").rstrip(),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace("1.5", '"1,5"').replace("-", "\u2212"),
        CLEAN.replace("1.5", "\uff11\uff0e\uff15"),
        "sep=|\n" + CLEAN.replace(",", "|"),
        "A title; with, marks\n\n" + CLEAN.replace("\nC", "\n,\n  \nC"),
        f"```csv\n{CLEAN}```\n",
        "# Start,NAME,note\n15e-1,Ab,x\n-2.0,Cd\n",
    ],
)
def test_a_table_reads_alike_however_it_was_saved(saved, text, encoding):
    assert read(saved(text, encoding)) == [("Ab", Fraction(3, 2)), ("Cd", -2)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,start\nAb,1,5\n", ":2: .*decimal commas"),
        ("name,start,\nAb,1,5,\n", ":2: .*decimal commas"),
        ("name,start\n\nAb,\n", ":3: start is empty"),
        ("name;start\nAb;1.234,5\n", ":2: start is '1.234,5'"),
        ("name,start\nAb,inf\n", ":2: start is 'inf'"),
        ("name,begin\nAb,1\n", ":1: no row names the columns name, start"),
        ("name,start,Start\nAb,1,2\n", ":1: two columns"),
        ('start,name\n1,"Ab\n2,Cd\n', ":2: a quotation mark is never closed"),
    ],
)
def test_a_fault_is_named_with_its_line(saved, text, message):
    with pytest.raises(InputError, match="t.csv" + message):
        read(saved(text))


@pytest.mark.parametrize(("piece", "count"), [("1\n", 1_000_001), ("1,", 3_000_001)])
def test_a_table_has_limits(saved, piece, count):
    with pytest.raises(InputError, match="over the limit"):
        read(saved(piece * count))


def test_text_stays_text_in_a_spreadsheet_and_comes_back(saved):
    names = ["=1+1", "@cmd", "-x", 'a "b", c', "two\nlines"]
    text = format_csv(["name", "start"], [(name, "-1.5") for name in names])
    assert text.splitlines()[1:4] == ["'=1+1,-1.5", "'@cmd,-1.5", "'-x,-1.5"]
    assert read(saved(text)) == [(name, -1.5) for name in names]


def test_numbers_are_exact_and_written_plainly():
    assert parse_number("0.1") == Fraction(1, 10)
    assert [parse_number(text) for text in ("", "1_0", "1e999", "nan", "1/2")] == [None] * 5
    assert [format_number(x) for x in (100, -1e-9, 0.1 + 0.2)] == ["100", "0", "0.3"]


@seeded
@given(st.lists(st.sampled_from([*',;\t"\n\r .0\0é', "name", "start", "sep=", CLEAN])).map("".join))
def test_any_text_is_read_or_refused(saved, text):
    with contextlib.suppress(InputError):
        assert all(any(row.cells) for row in read_rows(saved(text), "a table"))
        read(saved(text))
