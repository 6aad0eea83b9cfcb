"""What notation programs and typists write that a plain reading gets wrong."""

import pytest

from gttm2dm.common.errors import InputWarning
from gttm2dm.score.instruments import program_named
from gttm2dm.score.marks import Fermata, Pedal
from gttm2dm.score.reader import parse_score, read_score
from support.musicxml import attributes, backup, direction, note, played, score, words

VIOLIN = ["<part-name>Violin</part-name>"]


def middle(*signs):
    return "".join(f'<barline location="middle">{sign}</barline>' for sign in signs)


def names(result):
    return " ".join(each.name for each in result.notes)


def read(text):
    return parse_score(text.encode(), "test")


def test_a_repeat_sign_within_a_bar_turns_there_in_all_parts():
    signs = middle('<repeat direction="backward"/>', '<repeat direction="forward"/>')
    upper = ["G4", "C5:3" + signs + note("D5", 1, "<fermata/>"), "E5:3 :|"]
    result = score(upper, ["r", "C3:3 G2", "C3:3"])
    assert [(name, onset) for name, onset, _ in played(result) if name[1] in "45"] == [
        ("G4", 0), ("C5", 1), ("G4", 4), ("C5", 5), ("D5", 8), ("E5", 9), ("D5", 12), ("E5", 13),
    ]  # fmt: skip
    assert [onset for name, onset, _ in played(result) if name == "G2"] == [8, 12]
    assert result.fermatas == (Fermata(8, 9), Fermata(12, 13))


def test_a_fine_within_a_bar_leaves_out_the_upbeat_after_it():
    fine = words("Fine") + middle("<bar-style>light-heavy</bar-style>")
    result = score(["G3", "C4:3" + fine + "D4", "E4:3" + words("D.C. al Fine")])
    assert names(result) == "G3 C4 D4 E4 G3 C4"


def test_a_repeat_sign_within_a_bar_of_a_stream():
    from music21 import bar, converter

    music = converter.parse("tinyNotation: 4/4 c2. d4 e1")
    music.measure(1).insert(3, bar.Repeat("end"))
    assert names(read_score(music)) == "C4 C4 D4 E4"


def test_a_dashed_barline_does_not_divide_its_bar():
    assert len(score(["C4:2" + middle("<bar-style>dashed</bar-style>") + "D4:2"]).bars) == 1


def test_a_da_capo_in_words_does_not_slip_into_the_next_ending():
    bars = ["|: C4:4", "[1 D4:4 ] :|", "[2 E4:4 ]", "F4:4" + words("D.C."), "[3 G4:4 ]"]
    assert names(score(bars)) == "C4 D4 C4 E4 F4 C4 G4"


@pytest.mark.parametrize(
    ("text", "times"),
    [("Play 3 times", 3), ("x4", 4), ("(3x)", 3), ("3 mal", 3), ("3x only", 2), ("1x", 2)],
)
def test_words_say_how_often_a_passage_is_played(text, times):
    assert len(score(["|: C4:4", "D4:4" + words(text) + ":|"]).notes) == 2 * times


def test_more_colons_in_abc_mean_more_passes():
    assert names(read("X:1\nL:1/4\nM:2/4\nK:C\n|::C2|D2::|E2::F2:|")) == (
        "C4 D4 C4 D4 C4 D4 E4 E4 F4 F4"
    )


@pytest.mark.parametrize("key", ["HP", "Hp"])
def test_the_highland_pipes_have_two_sharps(key):
    assert names(read(f"X:1\nL:1/4\nK:{key}\nfcgA|")) == "F#5 C#5 G5 A4"


@pytest.mark.parametrize(
    "text", ["large mallets", "slow bow", "fast vibrato", "quick change to Flute", "gliss. slowly"]
)
def test_words_about_technique_set_no_tempo(text):
    result = score([words("Andante") + "C4:4", words(text) + "D4:4"])
    assert [tempo.quarters_per_minute for tempo in result.tempos] == [76]


@pytest.mark.parametrize(("double", "low"), [("<double/>", 36), ('<double above="yes"/>', 48)])
def test_an_octave_doubling_sounds(double, low):
    transpose = attributes(f"<transpose><chromatic>0</chromatic>{double}</transpose>")
    plain = attributes("<transpose><chromatic>0</chromatic></transpose>")
    result = score([transpose + "C3:4~", "C3:4", plain + "D3:4"])
    assert [(each.pitch, each.duration_quarters) for each in result.notes] == [
        (low, 8), (low + 12, 8), (50, 4),
    ]  # fmt: skip


@pytest.mark.parametrize(("touched", "sounding"), [("C4", "G5"), ("D4", "D5")])
def test_an_artificial_harmonic_is_one_high_note(touched, sounding):
    bar = note("G3", 4) + note(touched, 4, chord=True, extra="<notehead>diamond</notehead>")
    assert names(score([bar], instruments=VIOLIN)) == sounding


def test_tablature_is_played_only_where_no_other_staff_has_the_note():
    clef = attributes('<clef number="2"><sign>TAB</sign></clef>')
    below = "".join(note(n, 2, extra="<voice>5</voice><staff>2</staff>") for n in ("E3", "A2"))
    assert names(score([clef + "E3:2 r:2" + backup(4) + below])) == "E3 A2"


def test_stemless_slashes_are_not_pitches():
    slash = note("B4", 2, extra="<stem>none</stem><notehead>slash</notehead>")
    with pytest.warns(InputWarning, match="slashes"):
        assert played(score([slash + "C4:2"])) == [("C4", 2, 2)]


def test_notes_for_one_pass_are_named():
    with pytest.warns(InputWarning, match="one pass only"):
        score([note("C4", 4, attributes='time-only="2"') + ":|"])


def test_sounds_alone_change_the_instrument():
    change = (
        '<sound><instrument-change id="I"><instrument-sound>wind.reed.oboe</instrument-sound>'
        "</instrument-change></sound>"
    )
    bars = ["C4:4", '<sound pizzicato="yes"/>C4:4', '<sound pizzicato="no"/>C4:4', change + "C4:4"]
    assert score(bars, instruments=VIOLIN).parts[0].program_changes == ((4, 45), (8, 40), (12, 68))


def test_names_of_instruments_as_scores_shorten_them():
    programs = {
        "Fl.": 73, "Ob. 2": 68, "Cl. in B": 71, "Hn. 1": 60, "Tpt.": 56, "Violoncelle": 42,
        "Upright Bass": 32, "String Bass": 43, "Basso continuo": 6, "Bass": 52,
    }  # fmt: skip
    assert {name: program_named(name) for name in programs} == programs


def test_a_piano_in_two_parts_has_one_pedal():
    left = direction('<pedal type="start"/>') + "C3:4" + direction('<pedal type="stop"/>')
    assert score(["C5:4"], [left]).pedals == (Pedal(0, 4, 0), Pedal(0, 4, 1))
    assert score(["C5:4"], [left], instruments=VIOLIN).pedals == (Pedal(0, 4, 1),)


def test_a_kern_spine_changes_its_instrument():
    lines = ["**kern\t**kern", "*\t*Iflt", "*M2/4\t*M2/4", "=1\t=1", "4C\t4c", "*\t*Iclars"]
    lines += ["4D\t4d", "=2\t=2", "*Icello\t*", "2E\t2e", "*-\t*-"]
    assert [(part.program, part.program_changes) for part in read("\n".join(lines)).parts] == [
        (73, ((1, 71),)), (0, ((2, 42),)),
    ]  # fmt: skip


def test_kern_without_barlines_is_barred_by_its_meters():
    result = read("**kern\n*M3/4\n2c\n2d\n2e\n*M2/4\n*MM60\n2f\n4g\n==\n*-\n")
    assert [(bar.number, bar.start_quarters, bar.meter) for bar in result.bars] == [
        ("1", 0, (3, 4)), ("2", 3, (3, 4)), ("3", 6, (2, 4)), ("4", 8, (2, 4)),
    ]  # fmt: skip
    assert played(result) == [("C4", 0, 2), ("D4", 2, 2), ("E4", 4, 2), ("F4", 6, 2), ("G4", 8, 1)]
    assert [tempo.onset_quarters for tempo in result.tempos] == [6]


def test_abc_without_barlines_is_barred_by_its_meter():
    assert [each.bar for each in read("X:1\nL:1/4\nM:2/4\nK:C\nCDEFG").notes] == [0, 0, 1, 1, 2]


@pytest.mark.parametrize("text", ["Al segno", "D.C. dal segno"])
def test_older_words_for_dal_segno(text):
    bars = ["B3:4", direction("<segno/>") + "C4:4" + words("Fine"), "D4:4" + words(text)]
    assert names(score(bars)) == "B3 C4 D4 C4"


@pytest.mark.parametrize(
    ("text", "message"),
    [("Medium Swing", "swing"), ("Ped. simile", "pedal"), ("D.C. al segno", "no Fine")],
)
def test_words_that_are_not_followed_are_named(text, message):
    with pytest.warns(InputWarning, match=message):
        score(["C4:4" + words(text)])


def test_a_hairpin_to_nothing_ends_very_softly():
    start = direction('<wedge type="diminuendo"/>')
    result = score([start + "C4:2" + direction('<wedge type="stop" niente="yes"/>') + "C4:2"])
    assert [(mark.onset_quarters, mark.name) for mark in result.dynamics] == [(2, "pppp")]


def test_an_inverted_fermata_in_abc():
    assert read("X:1\nL:1/4\nK:C\nC2!invertedfermata!D2|").fermatas == (Fermata(2, 4),)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("X:1\nL:1/4\nK:C\n!wobble!C4|", "not played.*wobble"),
        ("X:1\n%%propagate-accidentals not\nK:C\nC4|", "an accidental holds"),
        ("**kern\n*M2/4\n\n4cH\n4ah\n*-\n", "test:4: a glissando"),
    ],
)
def test_signs_that_are_not_played_are_named(text, message):
    with pytest.warns(InputWarning, match=message):
        read(text)
