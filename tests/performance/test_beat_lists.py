import contextlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gttm2dm.common.errors import InputError, InputWarning
from gttm2dm.performance.sources import read_curve, read_curves
from support.performances import seeded
from support.shared import SHARED, needs_shared

TEMPO = [120, 100, 80, 60, 120, 100]
TIMES = ["1.0", "1.5", "2.1", "2.85", "3.85", "4.35", "4.95"]


def lines(pattern, header=""):
    return header + "".join(
        pattern.format(t=t, k=k, bar=k // 3 + 1, beat=k % 3 + 1, db="b" if k % 3 else "db") + "\n"
        for k, t in enumerate(TIMES)
    )


FORMS = {
    "plain": (lines("{t}"), None),
    "named": (lines("{t}", "time\n"), None),
    "with a unit": (lines("{k},{t}", "Beat,Onset (s)\n"), None),
    "milliseconds": (lines("{t}e3", "time_ms\n"), None),
    "clock": (lines("0:0{t}"), None),
    "numbered": (lines("{k}\t{t}"), None),
    "spaces": (lines("{t}  {t} {db}"), 3),
    "asap": (lines("{t}\t{t}\t{db}").replace("db", "db,3/4,-1", 1), 3),
    "audacity": (lines("{t}\t{t}\t{k}\n\\\t20.0\t800.0"), None),
    "sonic visualiser": (lines("{t},{bar}.{beat}"), 3),
    "sonic visualiser, headed": (lines('{t},"{bar}.{beat}"', "TIME,LABEL\n"), 3),
    "mazurkabl": (lines("{k},{bar},{beat},{t}", ",measure_number,beat_number,pid9058-01\n"), 3),
    "decimal commas": (lines("{t}", "time\n").replace(".", ","), None),
    "decimal commas, bare": (lines("{t}").replace(".", ","), None),
    "semicolons": (lines("{k};{t}", "BEAT;TIME\n").replace(".", ","), None),
    "title": (lines("{t}", "Mazurka, op. 6; 1966\n\ntime\n"), None),
    "title of a bare list": (lines("{t}\t{t}\t{db}", "Mazurka op. 6 no. 2\n"), 3),
    "title that is a number": (lines("{t}", "1966\ntime\n"), None),
    "title with a year": (lines("{t}", "Rubinstein, 1966\n"), None),
    "title that names a column": (lines("{k},{t}", "Beat times\nbeat,Ann\n"), None),
    "header that is a year": (lines("{k},{t}", "beat,1966\n"), None),
    "labels after a space": (lines("{t} {db}"), 3),
    "tabs at the ends": (lines("{k},{t}\t", "beat,time\t\n"), None),
    "row numbers last": (lines("{t},{beat},{k}", "time,label,\n"), None),
    "double-spaced": (lines("{t}\n", "time\n\n"), None),
    "harmless empty row": (lines("{t}").replace("2.1\n", "2.1\n\n"), None),
}


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        path = tmp_path / "take.csv"
        path.write_bytes(text.encode(encoding, errors="replace"))
        return path

    return save


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("encoding", "end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r")]
)
def test_every_form_of_beat_list_gives_the_same_tempo(saved, form, encoding, end):
    text, bar = FORMS[form]
    curve = read_curve(saved(text.replace("\n", end), encoding))
    assert curve.values == pytest.approx(TEMPO)
    assert (curve.name, curve.feature, curve.beats_per_bar) == ("take", "tempo", bar)


@pytest.mark.parametrize("feature", ["tempo", "loudness"])
def test_a_named_column_is_used_as_it_stands(saved, feature):
    curve = read_curve(saved(f"{feature.upper()}\n81,5\n79\n0,25\n"))
    assert (curve.feature, curve.values.tolist()) == (feature, [81.5, 79, 0.25])


def test_the_feature_chooses_among_named_columns(saved):
    path = saved("time,loudness\n0,5\n1,7\n1.5,6\n")
    assert read_curve(path).values.tolist() == [60, 120]
    assert read_curve(path, feature="loudness").values.tolist() == [5, 7, 6]


def test_a_table_of_many_gives_all_or_the_chosen_one(saved):
    path = saved(",bar,pid90-1,Biret\n0,1,0,1\n1,1,1,1.5\n2,1,2,2\n")
    assert [(c.name, c.values[0]) for c in read_curves(path)] == [("pid90-1", 60), ("Biret", 120)]
    assert [read_curve(path, column=c).values[0] for c in ("90-1", "biret", "4")] == [60, 120, 120]
    with pytest.raises(InputError, match=r"2 performances \(pid90-1, Biret\).*--column"):
        read_curve(path)
    with pytest.raises(InputError, match="Did you mean Biret"):
        read_curve(path, column="Birett")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("tempo\n90\n91\n\n92\n", ":4: .*gap"),
        ("time\n1\n2\n3\n\n5\n6\n", ":5: .*gap"),
        ("beat,tempo\n0,90\n1,\n2,92\n", ":3: tempo has a gap"),
        ("beat,tempo\n0,90\n1,91\n2,92\n4,90\n", ":5: .*from 2 to 4.*gap"),
        ("0,0.5\n1,1.1\n2,1.6\n4,2.5\n", ":4: .*from 2 to 4.*gap"),
        ("tempo\n90\ntempo\n91\n92\n", ":3: tempo has 'tempo'"),
        ("tempo\n90\nNaN\n92\n", ":3: tempo has 'NaN'"),
        ("tempo\n90\nfast\n92\n", ":3: tempo has 'fast'"),
        ("tempo\n90\n1e99\n92\n", ":3: tempo has '1e99'"),
        ("tempo\n90\n0\n92\n", ":3: the tempo is 0"),
        ("nan\n1.5\n2.5\n3.5\n", ":1: .*'nan'"),
        ("about 0.5\n1.5\n2.5\n3.5\n", ":1: .*'about 0.5'"),
        ("time\n1\n3\n2\n4\n", ":4: time goes backwards, from 3 to 2"),
        ("time\n1\n2\n2\n4\n", ":4: time repeats 2.*--repair"),
        ("90\n80\n85\n70\n", ":2: .*name the column tempo"),
        ("time\n1\n2\n", ":3: .*too short"),
        ("tempo\n90\n", ":2: .*too short"),
        ("tempo\n", ":1: there are no rows"),
        ("500\n1000\n1500\n", ":2: .*not beats.*time_ms"),
        ("beat,time\n0,1,5\n1,2,5\n2,3,5\n", ":2: .*decimal commas"),
        ("time,onset\n1,1\n2,2\n3,3\n", ":1: .*could each be the time"),
        ('1.5,a\n2.5,"b\n3.5,c\n4.5,d\n', ":2: a quotation mark"),
        ("<?xml version='1.0'?><score-partwise/>", ": this is XML"),
    ],
)
def test_a_fault_is_named_with_its_row(saved, text, message):
    with pytest.raises(InputError, match="take.csv" + message):
        read_curve(saved(text))


def test_times_are_not_taken_for_loudness(saved):
    with pytest.raises(InputError, match="give no loudness"):
        read_curve(saved(lines("{t}")), feature="loudness")


def test_an_empty_first_row_is_mentioned(saved):
    with pytest.warns(InputWarning, match=":2: the row is empty"):
        read_curve(saved("tempo\n\n90\n91\n"))


@pytest.mark.parametrize("text", ["0\n1\n2\n3.99\n4\n5\n6\n", "0\n1\n2\n4\n4\n5\n6\n"])
def test_repair_is_an_option_and_reports_what_it_moved(saved, text):
    with pytest.warns(InputWarning, match=r"changed 2 tempo values.*beat 3 from .* to 3\.000 s"):
        assert read_curve(saved(text), repair=True).values == pytest.approx([60] * 6)


def test_a_wild_beat_is_kept_but_mentioned(saved):
    with pytest.warns(InputWarning, match="beat 3 lasts only 0.01 s.*--repair"):
        assert read_curve(saved("0\n1\n2\n3.99\n4\n5\n6\n")).values[3] == pytest.approx(6000)


@needs_shared
@pytest.mark.filterwarnings("ignore::gttm2dm.common.errors.InputWarning")
@pytest.mark.parametrize(
    ("name", "changed"),
    [("M06-2_csalog_tempo", 0), ("M24-3_fiorentino_tempo", 3), ("M68-3_ashkenazy_tempo", 6)],
)
def test_the_repair_is_the_authors(name, changed):
    folder = SHARED / "segmentation"
    raw, repaired = (read_curve(folder / f"beat_times/{name}.csv", repair=r) for r in (False, True))
    assert repaired.values == pytest.approx(read_curve(folder / f"inputs/{name}.csv").values)
    assert np.count_nonzero(raw.values != repaired.values) == changed


SPLINTERS = [*'\n\t,;"\\-.:# 0\0é', "", "nan", "1e9", "time", "tempo", "quarter", "bar", "sep=;\n"]


@pytest.mark.filterwarnings("ignore::gttm2dm.common.errors.InputWarning")
@pytest.mark.filterwarnings("error::RuntimeWarning")
@seeded
@given(
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 9), st.sampled_from(SPLINTERS)), max_size=5),
    st.sampled_from([None, "loudness"]),
    st.booleans(),
)
def test_a_mutated_list_is_read_or_refused(saved, edits, feature, repair):
    for text, _ in FORMS.values():
        for place, length, splinter in edits:
            at = int(place * len(text))
            text = text[:at] + splinter + text[at + length :]
        with contextlib.suppress(InputError):
            for curve in read_curves(saved(text), feature=feature, repair=repair):
                assert np.isfinite(curve.values).all()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("tempo,\n81,5\n79,\n85,25\n", ":2: the row has more cells .* decimal commas"),
        ("Ann,Bo\n1.5,\n2.5,\n3.5,\n4.5,4.5\n", "2 performances"),
        ("0,5,b\n1,1,b\n1,6,b\n", ":3: .* decimal commas"),
        (lines("{t}").replace("1.0", "1..0"), ":1: .* no usable number"),
        (lines("{t}").replace("1.0", "l.O5"), ":1: .* no usable number"),
    ],
)
def test_a_number_is_not_cut_or_dropped_unnoticed(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_curve(saved(text))


def test_beat_times_are_no_loudness_signal_and_a_curve_is_no_beat_list(tmp_path):
    times, signal, tempo = (tmp_path / name for name in ("times", "signal", "tempo"))
    times.write_text(lines("{k},{t}", "beat,time\n"))
    signal.write_text(lines("{t},{k}", "time,sones\n"))
    tempo.write_text(lines("{t}", "tempo\n"))
    with pytest.raises(InputError, match="two columns, time and loudness"):
        read_curve(times, beats=times)
    with pytest.raises(InputError, match="tempo values, not times"):
        read_curve(signal, beats=tempo)


@pytest.mark.parametrize("column", ["1", "2", "3"])
def test_a_counter_is_not_taken_for_the_first_pianist(tmp_path, column):
    rows = "".join(f"{k},{k // 3 + 1},{k % 3},{k / 2},{k / 3}\n" for k in range(9))
    (tmp_path / "table.csv").write_text(f",measure_number,beat_number,player1,player2\n{rows}")
    with pytest.raises(InputError, match="first performance is column 4, player1"):
        read_curve(tmp_path / "table.csv", column=column)
