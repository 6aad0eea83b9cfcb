"""Marks that meet: in repeats, under fermatas, on held notes and across parts."""

import pytest

import gttm2dm
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.rendering.export import export_files
from support.midi import timed_messages
from support.musicxml import dynamic, note, score, words
from support.playing import lengths, midi_of, onsets, ornamented, pitches, play, velocities, wedge
from support.safe_recipe import violations

OBOE = ["<part-name>Oboe</part-name>"]


def test_an_unmarked_opening_is_as_loud_in_the_repeat():
    assert velocities(play(score(["C4:4", dynamic("f") + "D4:4 :|"]))) == [67, 86, 67, 86]


def test_a_repeat_brings_back_the_level_that_a_hairpin_led_to():
    opening = dynamic("p") + wedge("crescendo") + "C4:4" + wedge("stop")
    levels = velocities(play(score([opening, "|: D4:4", "D4:4", dynamic("pp") + "E4:4 :|"])))
    assert levels[1] > levels[0]
    assert levels[4:] == levels[1:4]


def test_a_ritardando_before_a_repeat_sign_is_alike_both_times_and_ends_there():
    notes = play(score(["|: C4:4", words("rit.") + "D4:2 D4:2 :|", "E4:4", "E4:4"]))
    first_time = [each.length for each in notes[:3]]
    assert first_time[2] > first_time[1] > 1
    assert lengths(notes[3:]) == [*first_time, 2, 2]


@pytest.mark.parametrize(("strokes", "seconds"), [(3, 0.0625), (2, 0.125)])
def test_a_fermata_does_not_slow_a_tremolo(strokes, seconds):
    notes = play(score([ornamented("C4", 4, f"<tremolo>{strokes}</tremolo>", "<fermata/>")]))
    assert lengths(notes) == [seconds] * round(4 / seconds)


def test_the_closing_notes_of_a_trill_keep_its_speed():
    notes = play(score([ornamented("D5", 2, "<trill-mark/>") + note("C5", 0) * 3 + "E5:2"]))
    assert pitches(notes)[-6:] == [76, 74, 72, 72, 72, 76]
    assert all(0.06 < each.length < 0.17 for each in notes[:-1])
    assert onsets(notes[-1:]) == [1]


def test_a_grace_note_before_the_barline_does_not_lean_on_the_next_bar():
    grace = note("D5", 0).replace(' slash="yes"', "")
    assert onsets(play(score(["C5:4" + grace, "E5:4"]))) == [0, 1.9375, 2]


def test_a_long_mordent_beats_twice():
    notes = play(score([ornamented("C5", 4, '<mordent long="yes"/>')]))
    assert pitches(notes) == [72, 71, 72, 71, 72]


def expression(music):
    messages = timed_messages(midi_of(music))
    return [(at, m.value) for at, m in messages if m.type == "control_change" and m.control == 11]


def test_a_held_note_swells_on_an_oboe_but_not_on_a_piano():
    bars = [dynamic("p") + wedge("crescendo") + "C5:4" + wedge("stop"), dynamic("mp") + "D5:4"]
    *swell, reset = expression(score(bars, instruments=OBOE))
    values = [value for _, value in swell]
    assert values == sorted(values)
    assert (values[0], values[-1]) == (100, 114)  # 15/16 of 2.5 dB.
    assert reset == (pytest.approx(2), 100)
    assert expression(score(bars)) == []


def test_fp_falls_back_within_a_held_note():
    music = score([dynamic("fp") + "C5:4", "D5:4"], instruments=OBOE)
    times, values = zip(*expression(music), strict=True)
    assert values == (100, 65, 100)
    assert times == pytest.approx((0, 0.125, 2))
    files = export_files(music, [], gttm2dm.read_palette("flat"))
    assert any("held note" in remark for remark in files.remarks)


def test_a_note_that_is_held_over_another_voice_does_not_swell():
    bars = [dynamic("fp") + "C5:2~" + note("E5", 2, chord=True, tie="") + "C5+G5:2"]
    assert expression(score(bars, instruments=OBOE)) == []


def test_a_phrase_that_another_part_plays_gets_the_same_arch(tmp_path):
    tune, rests = ["C5 D5 E5 F5", "G5 F5 E5 D5"], ["r:4"] * 2
    phrases = [Phrase(start, start + 8, 2) for start in (0, 8, 16)]
    duet = score(rests + tune * 2, tune + rests * 2, instruments=OBOE)
    shared, alone = (play(each, phrases, "paper") for each in (duet, score(tune * 3)))
    assert len(set(velocities(shared[:8]))) > 3
    assert velocities(shared) == pytest.approx(velocities(alone), abs=1)
    assert [n.onset for n in shared] == pytest.approx([n.onset for n in alone], abs=0.03)

    files = export_files(duet, phrases, gttm2dm.read_palette("paper"))
    assert not violations(files.mus)
    assert any("another part" in remark for remark in files.remarks)
    (tmp_path / "duet.mus").write_text(files.mus)
    again = gttm2dm.read_score(tmp_path / "duet.mus")
    assert velocities(play(again, gttm2dm.find_phrases(again), "paper")) == velocities(shared)
