import codecs
import re
from collections import Counter

import pytest
from click.testing import CliRunner
from hypothesis import given, settings

from gttm2dm.converters.kern2dm import main
from gttm2dm.dm.mus_reader import parse_mus
from gttm2dm.dm.to_score import phrases_from_tracks
from support.dm_cases import rows
from support.dm_strategies import mutations, quick
from support.safe_recipe import struck_notes, violations
from support.shared import ROOT, SHARED, needs_shared

REFERENCE = SHARED / "kern2dm"
AUDIT = rows(REFERENCE / "audit.csv") if REFERENCE.is_dir() else []
each_reference = pytest.mark.parametrize("row", AUDIT, ids=lambda row: row["name"])


def humdrum(text):
    """Write a line to each / and a tab for each comma."""
    return "".join(line.strip().replace(", ", "\t") + "\n" for line in text.split(" / "))


CLEAN = humdrum(
    "!!!OTL: Två / **kern, **dynam, **kern / *, *, *Ioboe / *M3/4, *, *M3/4 / *e-:, *, *e-: / "
    "*MM72.5, *, *MM72.5 / 4r, p, 4b- / =1, =1, =1 / !low, !, !high / !!all / "
    "[2.EE- [2.BB-, ., 4.ee- / ., ., 8ff / ., ., 4gg- / =2, =2, =2 / 2EE-] 2BB-], ., 2ee- / "
    "==, ==, == / *-, *-, *- / !!!END"
)
CLEAN_MUS = """\
;;;OTL: Två
mono-track
 :trackname "oboe"
 (bar 1 n ("Bb4" 1/4) key "Eb" modus "min" mm 72.5 meter (3 4))
;high
;;all
 (bar 2 n ("Eb5" 3/8))
 (n ("F5" 1/8))
 (n ("Gb5" 1/4))
 (bar 3 n ("Eb5" 1/2))
;
;;all
mono-track
 :trackname "track 1"
 (bar 1 n (nil 1/4) rest t key "Eb" modus "min" mm 72.5 meter (3 4))
;low
;;all
 (bar 2 n (("Eb2" "Bb2") 3/4) tie t)
 (bar 3 n (("Eb2" "Bb2") 1/2))
;;;END
"""
DEFECTIVE = humdrum(
    "**kern / *M6/8 / *MM60 / =1 / *^ / 8qd, . / 4.f##, 4.B# / *v, *v / 64B# / 64e / 32f / 16g / "
    "[8c 8e / 8c] 8g / == / *-"
)


def kern2dm(*arguments, stdin=None):
    return CliRunner().invoke(main, list(map(str, arguments)), stdin, catch_exceptions=False)


def converted(text):
    return kern2dm(stdin=humdrum(text)).stdout


def test_output_of_a_clean_file():
    result = kern2dm(stdin=CLEAN)
    assert (result.stdout, result.stderr) == (CLEAN_MUS, "")


def test_several_files_are_each_converted_whole(tmp_path):
    (short := tmp_path / "a.krn").write_text(humdrum("**kern / 4c / *-"))
    (long := tmp_path / "b.krn").write_bytes(CLEAN.encode())
    assert kern2dm(short, long).stdout == kern2dm(short).stdout + CLEAN_MUS


@pytest.mark.parametrize(
    "data",
    [
        codecs.BOM_UTF8 + CLEAN.encode(),
        CLEAN.encode("utf-16"),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.replace("\n", "\n\n").encode(),
        re.sub(r"(?m)^([^!\n].*)$", r"\1 \n ", CLEAN).encode(),
        CLEAN.rstrip().encode(),
    ],
)
def test_files_as_people_save_them(data):
    assert kern2dm(stdin=data).stdout == CLEAN_MUS


def test_comments_pass_as_bytes():
    assert kern2dm(stdin=CLEAN.encode("latin-1")).stdout_bytes == CLEAN_MUS.encode("latin-1")


@pytest.mark.parametrize(
    ("text", "marked"),
    [
        ("*M3/4 / =1 / 2c / =:|! / 4d / =2 / 2.e", ["C4", "E4"]),
        ("*M2/4 / =1 / 8qc / 2d", ["C4", "D4"]),
        ("4c / 4d / 4e", ["D4"]),
    ],
)
def test_bar_marks(text, marked):
    assert re.findall(r'bar \d n \("(..)', converted(f"**kern / {text} / *-")) == marked


def test_spines_may_be_exchanged_and_added():
    text = "**kern, **kern / *x, *x / 4c, 4d / *, *+ / *, *, **kern / 4e, 4f, 4g / *-, *-, *-"
    assert re.findall(r'n \("(.)', converted(text)) == ["G", "C", "E", "D", "F"]


def test_each_defect_is_kept_and_reported():
    result = kern2dm(stdin=DEFECTIVE)
    assert '(n ("B#3" 1/61))' in result.stdout
    warnings = result.stderr.splitlines()
    assert all(warning.endswith("Use --fix.") for warning in warnings)
    assert [re.search(r":(\d+): (\w+ \w+).*\((\d) in all", each).groups() for each in warnings] == [
        ("6", "Grace notes", "1"), ("7", "DM refuses", "1"), ("7", "Notes of", "1"),
        ("9", "Lengths are", "2"), ("9", "DM plays", "1"), ("13", "Partly tied", "1"),
        ("3", "Tempos count", "1"),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the input is empty"),
        ("<xml/>", "<stdin>:1: this comes before any **kern"),
        (humdrum("**kern, **kern / 4c"), "<stdin>:2: the line has 1 fields"),
        (humdrum("**kern, **kern / 1c, 2c / 8d, 2d"), "<stdin>:3: in field 1"),
        (humdrum("**kern / *- / **kern"), "<stdin>:3: every spine has ended"),
    ],
)
def test_bad_input(text, message):
    result = kern2dm(stdin=text)
    assert (result.exit_code, result.stdout) == (1, "")
    assert message in result.stderr


def test_a_missing_file(tmp_path):
    result = kern2dm(tmp_path / "none.krn")
    assert result.exit_code == 1
    assert "no such file" in result.stderr


@pytest.mark.parametrize(
    ("flag", "expected"),
    [
        ("--author", "Craig Stuart Sapp"),
        ("--version", "kern2dm, version"),
        ("--example", "kern2dm --fix"),
        ("-h", "Usage"),
        ("--options", "--debug"),
        ("--debug", CLEAN_MUS),
    ],
)
def test_the_originals_flags(flag, expected):
    result = kern2dm(flag, stdin=CLEAN)
    assert result.exit_code == 0
    assert expected in result.stdout


@settings(quick, max_examples=300)
@given(mutations(CLEAN) | mutations(DEFECTIVE))
def test_damage_gives_only_messages(text):
    result = kern2dm(stdin=text)
    assert result.exit_code == 0 or result.stderr.startswith("error: <stdin>")


def test_fix_avoids_the_defects():
    result = kern2dm("--fix", stdin=DEFECTIVE)
    assert violations(result.stdout) == []
    assert sorted(pitch for _, pitch in struck_notes(result.stdout)) == [
        60, 60, 60, 62, 64, 64, 65, 67, 67, 67,
    ]  # fmt: skip
    assert "mm 120 meter (6 8)" in result.stdout
    assert "phrase-start" not in result.stdout


def test_fix_writes_repeats_out_unless_told_not_to():
    text = humdrum("**kern / *M2/4 / =1 / 4c / 4d / =2:|! / 2e / == / *-")
    assert len(struck_notes(kern2dm("--fix", stdin=text).stdout)) == 5
    assert len(struck_notes(kern2dm("--fix", "--no-repeats", stdin=text).stdout)) == 3


def test_a_tree_gives_what_export_gives(run, tmp_path):
    bars = ("4c / 4d / 4e / 4f", "2g / 2g", "4a / 4g / 4f / 4d", "1c") * 2
    body = " / ".join(f"={number} / {bar}" for number, bar in enumerate(bars, start=1))
    (score := tmp_path / "tune.krn").write_text(humdrum(f"**kern / *M4/4 / {body} / == / *-"))
    run("analyze", score, "-o", tmp_path)
    run("export", score, "--tree", tmp_path / "TS.xml", "--alg", 1, "-o", tmp_path / "tune.mus")
    text = kern2dm("--tree", tmp_path / "TS.xml", "--alg", 1, score).stdout
    assert text == (tmp_path / "tune.mus").read_text() == kern2dm("--alg", 1, score).stdout
    assert phrases_from_tracks(parse_mus(text, "tune.mus"))
    assert violations(text) == []


def test_a_tree_of_another_score_is_refused():
    result = kern2dm("--tree", ROOT / "examples/lullaby/TS.xml", stdin=CLEAN)
    assert (result.exit_code, result.stdout) == (1, "")


@needs_shared
@each_reference
def test_same_bytes_as_the_original_and_the_audits_counts(row):
    result = kern2dm(REFERENCE / f"{row['name']}.krn")
    assert result.stdout_bytes == (REFERENCE / f"{row['name']}.mus").read_bytes()
    reports = {"lost": "lost", "zero": "Grace", "wrong_len": "Lengths", "double_acc": "double"}
    for column, word in reports.items():
        count = re.search(rf"{word}.*\((\d+) in all", result.stderr)
        assert (count[1] if count else "0") == row[column]


def written_pitches(name):
    """Count a kern file's noteheads by pitch: all of them, and those that continue no tie."""
    lines = (REFERENCE / f"{name}.krn").read_text(encoding="latin-1").splitlines()
    heads, struck = 0, Counter()
    for note in " ".join(line for line in lines if not line.startswith(("!", "*", "="))).split():
        pitch = re.fullmatch(r"[^a-gA-Gr]*\d[^a-gA-Gr]*(([a-gA-G])\2*)([#-]*)[^r]*", note)
        pitch = pitch or re.fullmatch(r"[^a-gA-Gr]*(([a-gA-G])\2*)([#-]*)[^r]*[qQ].*", note)
        if pitch:
            run, letter, signs = pitch.groups()
            octave = 4 + len(run) if letter.islower() else 5 - len(run)
            semitones = "c d ef g a b".index(letter.lower()) + signs.count("#") - signs.count("-")
            heads += 1
            struck[12 * octave + semitones] += not re.search(r"[\]_]", note)
    return heads, struck


@needs_shared
@each_reference
def test_fix_loses_no_note_and_obeys_the_safe_recipe(row):
    heads, struck = written_pitches(row["name"])
    assert heads == int(row["notes"])
    text = kern2dm("--fix", "--no-repeats", REFERENCE / f"{row['name']}.krn").stdout
    assert struck - Counter(pitch for _, pitch in struck_notes(text)) == Counter()
    assert violations(text) == []
