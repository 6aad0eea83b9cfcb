import pytest

from gttm2dm.common.errors import InputError
from gttm2dm.score.melody import melody_line
from support.melodies import SILENCE
from support.musicxml import attributes, backup, note, score


def names(piece, choice=None):
    return " ".join(each.name for each in melody_line(piece, choice))


def voiced(voice, staff, *notes):
    extra = f"<voice>{voice}</voice><staff>{staff}</staff>"
    return "".join(note(name, quarters, extra=extra) for name, quarters in notes)


KEYBOARD = [
    attributes("<staves>2</staves>")
    + voiced(1, 1, ("G5", 2), ("E5", 2))
    + backup(4)
    + voiced(2, 1, ("C5", 1), ("B4", 1), ("C5", 1), ("A5", 1))
    + backup(4)
    + voiced(3, 2, ("C3", 3), ("G2", 1))
]
DUO = score(
    ["C4:2 D4:2"], KEYBOARD, instruments=["<part-name>Alto Voice</part-name>"]
)  # fmt: skip


def test_a_single_line_is_its_attacks_without_graces_rests_or_tied_notes():
    assert names(score([note("B3", 0) + "C4 r D4:2~", "D4 E4:3"])) == "C4 D4 E4"


def test_only_rests_have_no_melody():
    assert melody_line(SILENCE) == ()


def test_a_chord_gives_its_top_note():
    assert names(score(["C4+E4+G4:2 F4+D4:2"])) == "G4 F4"


def test_an_inner_voice_counts_only_where_it_rises_above_the_held_note():
    assert names(score(KEYBOARD)) == "G5 E5 A5"


def test_the_accompaniment_fills_long_rests_but_not_short_ones():
    piece = score(["C5:2 r:2", "r:4", "r D5 r E5"], ["C3:2 D3:2", "E3:4", "F3:2 G3:2"])
    assert names(piece) == "C5 D3 E3 F3 D5 E5"


def test_a_soloist_leads_a_keyboard_that_plays_higher():
    assert names(DUO) == "C4 D4"


def test_the_higher_part_leads_wherever_it_stands():
    assert names(score(["C3:2 D3:2"], ["E5:2 F5:2"])) == "E5 F5"


@pytest.mark.parametrize(
    ("choice", "expected"),
    [
        ("2", "G5 E5 A5"),
        ("p2", "G5 E5 A5"),
        (" alto  voice", "C4 D4"),
        ("Piano:staff2", "C3 G2"),
        ("2 Voice 2", "C5 B4 C5 A5"),
        ("voice1", "C4 D4"),
    ],
)
def test_a_choice_names_a_part_and_perhaps_a_staff_or_voice(choice, expected):
    assert names(DUO, choice) == expected


@pytest.mark.parametrize(
    ("piece", "choice", "message"),
    [
        (DUO, "Pianno", r"Did you mean Piano\?.*1 \(Alto Voice\), 2 \(Piano\)"),
        (DUO, "3", "no part '3'"),
        (DUO, "2:staff3", "choose staff 1 or 2"),
        (score(["C4:4"], ["C3:4"]), "Piano", "several parts"),
        (score(["C4:4"], ["r:4"]), "2", "part 2 has no notes"),
    ],
)
def test_a_wrong_choice_lists_the_right_ones(piece, choice, message):
    with pytest.raises(InputError, match=message):
        melody_line(piece, choice)
