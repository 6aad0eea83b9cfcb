from fractions import Fraction

import pytest

import gttm2dm
from gttm2dm import Phrase
from gttm2dm.dm.palette import Entry
from support.midi import heard, midi_file, timed_messages, unbalanced_keys
from support.musicxml import backup, note, score
from support.playing import LULLABY, MINUET, lengths, midi_of, onsets, pedal, pitches, play

SECOND_VOICE = "<voice>2</voice>"


def at_quarters(data, kind):
    file, found = midi_file(data), []
    for track in file.tracks:
        tick = 0
        for message in track:
            tick += message.time
            if message.type == kind:
                found.append((Fraction(tick, file.ticks_per_beat), message))
    return found


def instrument(name, program):
    midi = f"<midi-program>{program}</midi-program>"
    return f'<part-name>{name}</part-name><midi-instrument id="I">{midi}</midi-instrument>'


def test_ticks_are_score_positions_and_the_tempo_map_has_the_timing():
    lullaby = gttm2dm.read_score(LULLABY)
    performance = gttm2dm.render(lullaby, palette="paper")
    data = performance.midi_bytes()
    assert midi_file(data).type == 1
    assert [at for at, _ in at_quarters(data, "note_on")] == [
        each.onset_quarters for each in lullaby.notes
    ]
    assert onsets(heard(data)) == [each.onset_seconds for each in performance.notes]
    assert len(at_quarters(data, "set_tempo")) > 20


def test_a_steady_performance_has_one_tempo():
    assert len(at_quarters(midi_of(MINUET), "set_tempo")) == 1


def test_a_pickup_has_its_own_time_signature():
    data = midi_of(score(["G3:1/2", "C4:3", "D4:5/2"], meter="3/4"))
    signatures = at_quarters(data, "time_signature")
    assert [(at, m.numerator, m.denominator) for at, m in signatures] == [(0, 1, 8), (0.5, 3, 4)]


def test_phrases_are_markers():
    data = midi_of(score(["C4 D4 E4 F4"]), [Phrase(0, 2, 2), Phrase(2, 4, 2)])
    assert [(at, message.text) for at, message in at_quarters(data, "marker")] == [
        (0, "phrase start, level 2"),
        (2, "phrase end, level 2"),
        (2, "phrase start, level 2"),
        (4, "phrase end, level 2"),
    ]


def test_tracks_keep_names_and_programs():
    parts = [instrument("尺八 &quot;solo&quot;", 78), instrument("Cello", 43)]
    midi = gttm2dm.render(score(["C5:4"], ["C3:4"], instruments=parts)).to_pretty_midi()
    assert [(each.name, each.program) for each in midi.instruments] == [
        ('尺八 "solo"', 77),
        ("Cello", 42),
    ]


def test_twenty_parts_avoid_the_drum_channel_and_lose_nothing():
    parts = [instrument(f"Player {number}", 1 + 5 * number) for number in range(20)]
    bars = [["C4:4"] if number % 2 else ["C4:2 D4:2"] for number in range(20)]
    performance = gttm2dm.render(score(*bars, instruments=parts), (), palette="flat")
    midi = performance.to_pretty_midi()
    assert [each.program for each in midi.instruments] == [5 * number for number in range(20)]
    assert not any(each.is_drum for each in midi.instruments)
    assert sum(len(each.notes) for each in midi.instruments) == 30
    assert all(each.notes[0].end > 1.99 for each in midi.instruments[1::2])
    assert len(at_quarters(performance.midi_bytes(), "midi_port")) == 5


def test_percussion_plays_on_the_drum_channel():
    drum = "<note><unpitched/><duration>5040</duration></note>"
    notes = play(score(["C4:2"], [drum * 2], instruments=["", "<part-name>Snare Drum</part-name>"]))
    assert [(each.pitch, each.channel) for each in notes] == [(38, 9), (60, 0), (38, 9)]


def test_a_unison_between_voices_cuts_neither_note_short():
    moving = note("r", 1, extra=SECOND_VOICE) + note("C4", 1, extra=SECOND_VOICE)
    notes = play(score(["C4:4" + backup(4) + moving]))
    assert onsets(notes) == [0, 0.5]
    assert lengths(notes) == [2, 0.5]


def test_without_a_spare_channel_a_unison_is_struck_again_and_held():
    moving = note("r", 1, extra=SECOND_VOICE) + note("C4", 1, extra=SECOND_VOICE)
    notes = play(score(["C4:4" + backup(4) + moving], *[["G5:4"]] * 14))
    assert lengths([each for each in notes if each.pitch == 60]) == [0.5, 1.5]


def test_a_key_that_repeats_under_a_slur_is_released_first():
    first = note("E4", 1, '<slur type="start"/>') + note("C4", 1, chord=True)
    second = note("F4", 1, '<slur type="stop"/>') + note("C4", 1, chord=True)
    notes = play(score([first + second]), palette="paper")
    assert [each.channel for each in notes] == [0] * 4
    assert notes[0].release == notes[2].onset
    assert notes[2].length > 0.45


def test_a_chord_that_is_tied_in_part_strikes_only_its_new_notes():
    first = note("C4", 2, tie="start") + note("E4", 2, chord=True)
    second = note("C4", 2, tie="stop") + note("F4", 2, chord=True)
    notes = play(score([first + second]), palette="paper")
    assert pitches(notes) == [60, 64, 65]
    assert lengths(notes) == [2, 1, 1]


def test_the_pedal_lifts_for_50_ms_at_a_change():
    data = midi_of(score([pedal("start") + "C4:2" + pedal("change") + "D4:2" + pedal("stop")]))
    changes = [(round(now, 3), m.value) for now, m in timed_messages(data) if m.is_cc(64)]
    assert changes == [(0, 127), (1, 0), (1.05, 127), (2, 0)]


def test_an_unsynchronised_track_leaves_the_grid_to_keep_its_time():
    arch = Entry("PHRASE-ARCH", 2.0, {"phlevel": 1, "turn": 0.5})
    duet = score(["C5 D5 E5 F5"], ["C3 D3 E3 F3"])
    notes = play(duet, [Phrase(0, 4, 1)], gttm2dm.Palette((arch,), "NO-SYNC"))
    assert onsets([each for each in notes if each.pitch < 60]) == [0, 0.5, 1, 1.5]
    assert next(each.onset for each in notes if each.pitch == 74) == pytest.approx(0.6, abs=0.002)


def test_a_tempo_too_slow_for_midi_still_gives_the_right_times():
    slow = gttm2dm.read_score(score(["C4 D4 E4 F4"]), tempo=10)
    palette = gttm2dm.Palette((Entry("PHRASE-ARCH", 30.0, {"phlevel": 1, "turn": 0.5}),))
    performance = gttm2dm.render(slow, [Phrase(0, 4, 1)], palette=palette)
    played = [each.onset for each in heard(performance.midi_bytes())]
    assert played == pytest.approx([each.onset_seconds for each in performance.notes], abs=0.005)


def test_the_same_input_gives_the_same_bytes_and_nothing_hangs():
    data = gttm2dm.render(MINUET).midi_bytes()
    assert data == gttm2dm.render(MINUET).midi_bytes()
    assert not unbalanced_keys(data)
