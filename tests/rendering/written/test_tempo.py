from itertools import pairwise

import pytest

import gttm2dm
from support.musicxml import direction, note, score, words
from support.playing import lengths, onsets, play, tempo

BAR = "C4 D4 E4 F4"


def beats(notes):
    return [b.onset - a.onset for a, b in pairwise(notes)]


def test_a_score_without_a_tempo_plays_at_120():
    assert onsets(play(score([BAR]))) == [0, 0.5, 1, 1.5]


def test_a_dotted_metronome_mark_counts_dotted_beats():
    mark = "<beat-unit>quarter</beat-unit><beat-unit-dot/><per-minute>40</per-minute>"
    jig = score([direction(f"<metronome>{mark}</metronome>") + "C4:3/2 D4:3/2"], meter="6/8")
    assert lengths(play(jig)) == [1.5, 1.5]


def test_the_first_tempo_holds_from_the_pickup_on():
    assert onsets(play(score(["G3", tempo(60) + BAR]))) == [0, 1, 2, 3, 4]


def test_a_tempo_that_comes_later_does_not_reach_back():
    assert beats(play(score([BAR, tempo(60) + BAR]))) == pytest.approx([0.5] * 4 + [1] * 3)


def test_a_note_held_through_a_change_of_tempo_is_struck_once():
    notes = play(score([tempo(120) + "C5:2" + tempo(60) + "D5:2"], ["C3:4"]))
    assert [(each.pitch, round(each.length, 3)) for each in notes] == [(48, 3), (72, 1), (74, 2)]


def test_the_tempo_option_scales_later_tempos_too():
    written = score([tempo(60) + BAR, BAR, tempo(120) + BAR])
    notes = play(gttm2dm.read_score(written, tempo=30))
    assert beats(notes) == pytest.approx([2] * 8 + [1] * 3, abs=0.002)


@pytest.mark.parametrize("value", [0, -5, float("nan"), 1e9])
def test_an_absurd_tempo_is_refused(value):
    with pytest.raises(gttm2dm.InputError, match="quarters per minute, from 10 to 1000"):
        gttm2dm.read_score(score([BAR]), tempo=value)


def test_a_ritardando_slows_steadily_until_a_tempo():
    gaps = beats(play(score([BAR, words("rit.") + BAR, words("a tempo") + BAR])))
    assert gaps[:4] + gaps[8:] == pytest.approx([0.5] * 7, abs=0.002)
    assert 0.5 < gaps[4] < gaps[5] < gaps[6] < gaps[7] < 0.75


def test_an_accelerando_leads_into_the_next_tempo():
    gaps = beats(play(score([BAR, words("accel.") + BAR, tempo(160) + BAR])))
    assert 0.5 > gaps[4] > gaps[5] > gaps[6] > gaps[7] > gaps[8] == pytest.approx(0.375, abs=0.002)


def test_a_ritardando_that_nothing_ends_does_not_slow_the_rest_of_the_piece():
    gaps = beats(play(score([words("rit.") + BAR, *[BAR] * 12])))
    assert gaps[7] > 0.65
    assert gaps[8:] == pytest.approx([0.5] * 43, abs=0.002)


def test_a_tempo_undoes_a_ritardando_that_is_written_out_in_numbers():
    slowing = words("rit.") + "C4" + tempo(100) + "D4" + tempo(80) + "E4 F4"
    gaps = beats(play(score([tempo(120) + BAR, slowing, words("a tempo") + BAR])))
    assert gaps[7:9] == pytest.approx([0.75, 0.5], abs=0.002)


def test_a_fermata_doubles_its_note():
    notes = play(score(["C4" + note("D4", 2, "<fermata/>") + "E4"]))
    assert lengths(notes) == [0.5, 2, 0.5]


def test_fermatas_in_several_parts_are_one_pause_after_the_last_moving_note():
    held = note("C5", 4, "<fermata/>")
    notes = play(score([held, "D5:4"], ["C3 D3 E3" + note("F3", 1, "<fermata/>"), "G3:4"]))
    assert onsets(notes) == [0, 0, 0.5, 1, 1.5, 2.5, 2.5]


def test_a_fermata_on_a_rest_or_a_barline_is_a_pause_too():
    rest = play(score(["C4:2" + note("r", 2, "<fermata/>"), "D4:4"]))
    barline = play(score([BAR + "<barline><fermata/></barline>", "D4:4"]))
    assert onsets(rest) == [0, 3]
    assert onsets(barline) == [0, 0.5, 1, 1.5, 3]
