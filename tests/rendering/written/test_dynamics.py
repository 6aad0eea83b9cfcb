from itertools import pairwise

import pytest

from support.musicxml import dynamic, note, score, words
from support.playing import articulated, lengths, play, velocities, wedge

BAR = "C4 D4 E4 F4"


def rises(values):
    return all(a < b for a, b in pairwise(values))


def test_the_dynamics_are_dms_and_go_on_beyond_them():
    names = ["pppp", "ppp", "pp", "p", "mp", "mf", "f", "ff", "fff", "ffff"]
    levels = velocities(play(score([dynamic(name) + "C4:4" for name in names])))
    assert rises(levels)
    assert levels[3:7] == [59, 67, 75, 86]


def test_a_hairpin_leads_to_the_next_mark():
    bars = [dynamic("p") + wedge("crescendo") + BAR + wedge("stop"), dynamic("f") + "G4:4"]
    levels = velocities(play(score(bars)))
    assert rises(levels)
    assert (levels[0], levels[-1]) == (59, 86)


@pytest.mark.parametrize("start", [wedge("crescendo"), words("cresc.")])
def test_a_crescendo_into_a_softer_mark_still_grows(start):
    stop = wedge("stop") if "wedge" in start else ""
    levels = velocities(play(score([dynamic("f") + start + BAR + stop, dynamic("p") + "G4:4"])))
    assert rises(levels[:4])
    assert levels[4] == 59


def test_a_diminuendo_without_a_goal_falls_and_stays():
    levels = velocities(
        play(score([dynamic("f") + wedge("diminuendo") + BAR + wedge("stop"), BAR]))
    )
    assert rises(levels[4::-1])
    assert len(set(levels[4:])) == 1


def test_hairpins_without_marks_do_not_fade_a_piece_away():
    levels = velocities(play(score([wedge("diminuendo") + BAR + wedge("stop")] * 20)))
    assert levels == sorted(levels, reverse=True)
    assert levels[-1] > 45


@pytest.mark.parametrize(
    "stressed",
    [dynamic("sf") + "D4", dynamic("sfz") + "D4", articulated("D4", 1, "accent")],
)
def test_a_stress_is_for_one_note(stressed):
    before, stress, after = velocities(play(score([dynamic("p") + "C4" + stressed + " E4"])))
    assert before == after == 59 < stress - 8


def test_fp_is_loud_and_then_soft():
    assert velocities(play(score(["C4" + dynamic("fp") + "D4 E4"]))) == [67, 86, 59]


def test_a_part_without_dynamics_follows_the_one_that_has_them():
    duet = score([dynamic("p") + "C5:2" + dynamic("f") + "C5:2"], ["C3:2 C3:2"])
    assert velocities(play(duet, palette="paper")) == [59, 59, 86, 86]


def test_the_melody_stands_above_its_accompaniment_except_under_paper():
    piano = score(["C4+E4+G4:2 C4+E4+A4:2"], ["C3:2 C3:2"])
    assert velocities(play(piano)) == [59, 59, 59, 67] * 2
    assert velocities(play(piano, palette="paper")) == [67] * 8


@pytest.mark.parametrize("palette", ["flat", "paper"])
def test_articulation_sounds_under_any_palette(palette):
    signs = [("staccatissimo",), ("staccato",), ("staccato", "tenuto"), ("tenuto",)]
    notes = play(score([articulated("C4", 4, *each) for each in signs]), palette=palette)
    assert [round(each.length, 1) for each in notes] == [0.5, 1.0, 1.5, 2.0]
    assert notes[-1].velocity > 67


def test_slurred_notes_overlap_a_little_and_the_last_does_not():
    slurred = note("C4", 1, '<slur type="start"/>') + "D4" + note("E4", 1, '<slur type="stop"/>')
    assert lengths(play(score([slurred + "F4"]))) == [0.542, 0.542, 0.5, 0.5]


def test_long_notes_under_a_slur_have_no_gap():
    slurred = [note("C4", 4, '<slur type="start"/>'), note("D4", 4, '<slur type="stop"/>')]
    assert lengths(play(score(slurred))) == [2, 2]


def test_a_breath_mark_leaves_a_short_silence():
    assert lengths(play(score([articulated("C4", 2, "breath-mark") + "D4:2"]))) == [0.875, 1]
