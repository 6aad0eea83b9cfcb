import pytest

import gttm2dm
from support.musicxml import note, score
from support.playing import lengths, onsets, ornamented, pitches, play, tempo

TRILL = "<trill-mark/>"


@pytest.mark.parametrize(
    ("sign", "expected"),
    [
        ("<mordent/>", [64, 62, 64]),
        ("<inverted-mordent/>", [64, 66, 64]),
        ("<turn/>", [66, 64, 62, 64]),
        ("<inverted-turn/>", [62, 64, 66, 64]),
    ],
)
def test_a_short_figure_is_quick_in_the_key_and_on_the_beat(sign, expected):
    *figure, after = play(score([ornamented("E4", 2, sign) + "G4:2"], fifths=1))
    assert pitches(figure) == expected
    assert figure[0].onset == 0
    assert all(0.05 < each.length < 0.1 for each in figure[:-1])
    assert figure[-1].release == pytest.approx(after.onset) == 1


def test_a_delayed_turn_comes_at_the_end_of_its_note():
    notes = play(score([ornamented("C5", 2, "<delayed-turn/>") + "E5:2"]))
    assert pitches(notes) == [72, 74, 72, 71, 72, 76]
    assert notes[0].length > 0.6


@pytest.mark.parametrize("quarters_per_minute", [30, 60, 120, 200])
def test_a_trill_has_the_same_speed_at_any_tempo_and_ends_on_its_note(quarters_per_minute):
    notes = play(score([tempo(quarters_per_minute) + ornamented("B4", 4, TRILL)]))
    assert pitches(notes) == [71, 72] * (len(notes) // 2) + [71]
    assert 10 < len(notes) / notes[-1].release < 17
    assert notes[-1].release == pytest.approx(240 / quarters_per_minute, abs=0.002)


def test_a_fermata_makes_a_trill_longer_and_no_slower():
    plain = play(score([ornamented("B4", 4, TRILL)]))
    held = play(score([ornamented("B4", 4, TRILL, "<fermata/>")]))
    assert held[-1].release == pytest.approx(4, abs=0.002)
    assert len(held) == pytest.approx(2 * len(plain), abs=2)


def test_a_trill_with_no_room_becomes_three_notes():
    assert pitches(play(score([ornamented("C5", "1/4", TRILL)]))) == [72, 74, 72]


def test_a_trill_on_the_second_part_of_a_tie_waits_for_it():
    notes = play(score([note("C5", 2, tie="start") + ornamented("C5", 2, TRILL, tie="stop")]))
    assert 1 < notes[1].onset < 1.1
    assert pitches(notes)[:3] == [72, 74, 72]


def test_a_measured_tremolo_repeats_its_note():
    notes = play(score([ornamented("G4", 1, '<tremolo type="single">2</tremolo>')]))
    assert pitches(notes) == [67] * 4
    assert onsets(notes) == [0, 0.125, 0.25, 0.375]


def test_a_tremolo_between_two_notes_alternates():
    first = ornamented("C4", 1, '<tremolo type="start">2</tremolo>')
    second = ornamented("G4", 1, '<tremolo type="stop">2</tremolo>')
    notes = play(score([first + second]))
    assert pitches(notes) == [60, 67] * 4
    assert lengths(notes) == [0.125] * 8


@pytest.mark.parametrize(("direction", "order"), [("up", [60, 64, 67]), ("down", [67, 64, 60])])
def test_an_arpeggio_is_rolled_and_held(direction, order):
    sign = f'<arpeggiate direction="{direction}"/>'
    chord = "".join(note(name, 4, sign, chord=name != "C4") for name in ("C4", "E4", "G4"))
    notes = play(score([chord]))
    assert pitches(notes) == order
    assert onsets(notes) == [0, 0.0417, 0.0833]
    assert [each.release for each in notes] == pytest.approx([2] * 3, abs=0.002)


def test_slashed_grace_notes_come_just_before_the_beat():
    notes = play(score(["C4" + note("F4", 0) + note("E4", 0) + "D4"]))
    assert pitches(notes) == [60, 65, 64, 62]
    assert onsets(notes) == [0, 0.375, 0.4375, 0.5]
    assert notes[0].release == pytest.approx(0.375)


def test_a_grace_note_at_the_very_start_takes_its_time_from_the_main_note():
    assert onsets(play(score([note("D4", 0) + "C4 E4"]))) == [0, 0.0625, 0.5]


def test_an_appoggiatura_falls_on_the_beat():
    leaning = note("E4", 0, extra="<type>eighth</type>").replace(' slash="yes"', "")
    assert onsets(play(score(["C4" + leaning + "D4 C4"]))) == [0, 0.5, 0.75, 1]


def test_grace_notes_close_a_trill_even_at_the_end_of_the_piece():
    notes = play(score([ornamented("D5", 4, TRILL) + note("C5", 0) + note("D5", 0)]))
    assert pitches(notes)[-2:] == [72, 74]
    assert notes[-1].release == pytest.approx(2, abs=0.002)
    assert min(each.length for each in notes) > 0.04


def test_ornaments_sound_under_the_papers_palette_too():
    notes = play(score([ornamented("E4", 4, "<mordent/>")]), palette="paper")
    assert pitches(notes) == [64, 62, 64]


def test_an_endless_trill_is_refused():
    with pytest.raises(gttm2dm.InputError, match="limit of 500,000 notes"):
        play(score([tempo(10) + ornamented("C4", 400, TRILL)] * 20))
