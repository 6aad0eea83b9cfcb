from dataclasses import replace

import pytest

import gttm2dm
from gttm2dm import Phrase
from gttm2dm.dm.mus_reader import read_mus
from gttm2dm.dm.palette import Entry
from support.midi import heard
from support.musicxml import attributes, backup, dynamic, note, score, time, words
from support.playing import MINUET, onsets, ornamented, pedal, pitches, play, tempo, wedge
from support.safe_recipe import violations

BAR = "C4 D4 E4 F4"


@pytest.fixture
def exported(tmp_path):
    """Export, check the safe recipe and that the files play like the score, and return tracks."""

    def export(source, phrases=(), palette="paper"):
        mus = tmp_path / "piece.mus"
        export.remarks = " ".join(gttm2dm.export(source, mus, phrases, palette=palette))
        assert violations(mus.read_text()) == []
        from_files = gttm2dm.render(mus, palette=mus.with_suffix(".pal"))
        assert (
            from_files.table_csv() == gttm2dm.render(source, phrases, palette=palette).table_csv()
        )
        return read_mus(mus)

    return export


def marks(track):
    return [(each.phrase_start, each.phrase_end) for each in track.segments]


def test_a_whole_piano_piece_plays_the_same_from_its_export(exported):
    tracks = exported(MINUET, None)
    assert len({track.channel for track in tracks}) == len(tracks) >= 3
    assert "SCORE-STACCATO-ART" in exported.remarks


def test_a_phrase_of_one_note_is_left_out_and_listed(exported):
    (track,) = exported(score(["C4 D4 E4:2"]), [Phrase(0, 2, 2), Phrase(2, 4, 2)])
    assert marks(track) == [((2,), ()), ((), (2,)), ((), ())]
    assert "1, the first in bar 1" in exported.remarks


def test_marks_stand_on_struck_notes_and_never_on_rests_or_ties(exported):
    tied = score(["r C4 D4:2~", tempo(90) + "D4:2 r:2"], ["C3:4", "C3:4"])
    melody, _ = exported(tied, [Phrase(0, 8, 1)])
    assert marks(melody)[:4] == [((), ()), ((1,), ()), ((), (1,)), ((), ())]


def test_phrases_of_one_level_never_share_a_note(exported):
    (track,) = exported(score([BAR]), [Phrase(0, 2, 1), Phrase(1, 4, 1)])
    assert marks(track) == [((1,), ()), ((), (1,)), ((1,), ()), ((), (1,))]


def test_a_last_phrase_is_left_out_where_a_counted_turn_would_run_past_the_end(exported):
    palette = gttm2dm.Palette((Entry("PHRASE-ARCH", 1.0, {"phlevel": 1}),))
    (track,) = exported(score([BAR]), [Phrase(0, 2, 1), Phrase(2, 4, 1)], palette)
    assert marks(track)[2:] == [((), ()), ((), ())]


def test_a_grace_note_belongs_to_the_phrase_of_its_main_note(exported):
    graced = score(["C4 D4" + note("G4", 0) + "E4 F4"])
    (track,) = exported(graced, [Phrase(0, 2, 1), Phrase(2, 4, 1)])
    assert marks(track)[1:3] == [((), (1,)), ((1,), ())]


@pytest.mark.parametrize(("meter", "mm"), [("6/8", 180), ("2/2", 45), ("3/32", 360)])
def test_mm_counts_the_meters_lower_number(exported, meter, mm):
    (track,) = exported(score([tempo(90) + "C4:1/8 D4:1/4"], meter=meter))
    assert track.segments[0].mm == mm


def test_a_new_meter_restates_the_tempo(exported):
    (track,) = exported(score(["C4:4", attributes(time("6/8")) + "D4:3"]))
    assert [(each.meter, each.mm) for each in track.segments] == [((4, 4), 120), ((6, 8), 240)]


def test_names_that_dm_misreads_are_respelt(exported):
    (track,) = exported(score(["Cb4 B#3 F##4 Bbb3"], fifths=-7))
    assert [each.note_names for each in track.segments] == [("B3",), ("C4",), ("G4",), ("A3",)]
    assert track.segments[0].key == "B"


def test_notes_beyond_dms_range_move_by_octaves():
    with pytest.warns(gttm2dm.InputWarning, match="outside C0 to G9"):
        assert pitches(play(score([ornamented("G9", 4, "<inverted-mordent/>")]))) == [127, 117, 127]


def test_short_voices_are_padded_and_empty_parts_dropped(exported):
    inner = note("G3", 1, extra="<voice>2</voice>")
    tracks = exported(score([BAR + backup(4) + inner, BAR], ["r:4", "r:4"]))
    assert [sum(each.length_wholes for each in track.segments) for track in tracks] == [2, 2]


def test_a_single_note_and_a_very_long_hold_are_safe(exported):
    assert len(exported(score(["C4:4"]))[0].segments) == 2
    held = [tempo(20) + "C4:4~", *["C4:4~"] * 3, "C4:4"]
    assert len(exported(score(held, [bar.replace("C4", "C3") for bar in held]))[0].segments) > 2


def test_a_tie_across_a_change_of_tempo_adds_no_time(exported):
    syncopated = score([tempo(120) + "C5:3/2~" + tempo(60) + "C5:5/2"], ["C3 D3 E3 F3"])
    exported(syncopated)
    assert onsets(play(syncopated)) == [0, 0, 0.5, 1.25, 2.25]


def test_tracks_stay_together_when_a_phrase_ends_before_a_short_rest():
    upper = ["C5:4", "D5:15/4 r:1/4", "E5:4"]
    duet = score(upper, ["C3:4", "C3 D3 E3 F3", "G3:4"])
    arch = Entry("PHRASE-ARCH", 2.0, {"phlevel": 1, "turn": 0.5})
    *_, bass, top = play(duet, [Phrase(0, 8, 1)], gttm2dm.Palette((arch,)))
    assert top.onset == bass.onset


def test_the_accompaniment_follows_the_melodys_arches(exported):
    duet, phrases = score(["C5:4", "D5:4", "E5:4"], ["C3:4", "D3:4", "E3:4"]), [Phrase(0, 12, 1)]
    melody, bass = exported(duet, phrases)
    assert marks(melody) != marks(bass) == [((), ())] * 3
    assert [each.velocity for each in play(duet, phrases, "paper")] == [62, 62, 67, 67, 58, 58]


def test_written_marks_are_carried(exported):
    harmony = "<harmony><root><root-step>G</root-step></root><kind>dominant</kind></harmony>"
    first = harmony + dynamic("p") + wedge("crescendo") + BAR + wedge("stop")
    (track,) = exported(score(["|:" + first + ":|", words("rit.") + "G4:2 C4:2"]))
    assert len(track.segments) == 10
    assert (track.segments[0].dyn, track.segments[0].chord) == ("p", ("G", "B", "D", "F"))
    assert 0 < track.segments[1].accent < track.segments[2].accent
    assert 120 > track.segments[8].mm > track.segments[9].mm


def test_what_mus_cannot_hold_is_listed(exported):
    exported(score([pedal("start") + BAR + pedal("stop")], *[[BAR]] * 14))
    assert "pedal is left out" in exported.remarks


def test_more_tracks_than_channels_are_listed(tmp_path):
    remarks = gttm2dm.export(score(*[[BAR]] * 17), tmp_path / "x.mus", palette="paper")
    assert remarks == ("The 17 pitched tracks share 15 channels, like instruments together.",)


def test_our_own_rules_are_left_out_of_the_palette(tmp_path):
    remarks = gttm2dm.export(score([BAR]), tmp_path / "x.mus", palette="flat")
    assert remarks == ("The palette leaves out MELODY-BALANCE, which DM does not have.",)
    rules = [entry.rule for entry in gttm2dm.read_palette(tmp_path / "x.pal").entries]
    assert rules == ["SCORE-LEGATO-ART", "SCORE-STACCATO-ART"]


def test_a_rule_that_fails_on_one_bar_is_replaced(tmp_path):
    palette = gttm2dm.Palette((Entry("NORMALIZE-DR-BAR"),))
    gttm2dm.export(score([BAR]), tmp_path / "x.mus", palette=palette)
    assert gttm2dm.read_palette(tmp_path / "x.pal").entries == (Entry("NORMALIZE-DR"),)


def test_titles_and_names_stay_text(exported):
    name = '<part-name>a") #.(quit) \\ ' + "é" * 200 + "</part-name>"
    piece = replace(score([BAR], instruments=[name]), title="x\n#.(quit)\rmono-track")
    (track,) = exported(piece)
    assert track.name.startswith('a") #.(quit) \\ ')


def test_a_mus_score_keeps_its_marks_unless_others_are_given(tmp_path):
    mus = tmp_path / "x.mus"
    gttm2dm.export(score([BAR, BAR]), mus, [Phrase(0, 8, 1)], palette="paper")
    assert gttm2dm.find_phrases(mus) == (Phrase(0, 8, 1),)
    halves = [Phrase(0, 4, 2), Phrase(4, 8, 2)]
    assert play(mus, halves, "paper") == play(score([BAR, BAR]), halves, "paper")
    slower = gttm2dm.render(gttm2dm.read_score(mus, tempo=60), palette="flat")
    assert onsets(heard(slower.midi_bytes())) == list(range(8))


@pytest.mark.filterwarnings("ignore::gttm2dm.InputWarning")
@pytest.mark.parametrize(
    ("segments", "fault"),
    [
        ('(n ("D4" 0)) (n ("E4" 1/4))', "notes of no length"),
        ('(n ("D4" 1/4) tie t) (n ("E4" 1/4))', "a tie to other pitches"),
        ('(n ("D4" 1/4) phrase-start (2)) (n ("E4" 1/4))', "a phrase of level 2 that never ends"),
    ],
)
def test_a_mus_score_that_dm_cannot_play_is_mended(tmp_path, segments, fault):
    faulty, mended = tmp_path / "faulty.mus", tmp_path / "mended.mus"
    faulty.write_text(f'mono-track (n ("C4" 1/4) mm 120 meter (4 4)) {segments}')
    assert fault in gttm2dm.export(faulty, mended, palette="paper")[0]
    assert violations(mended.read_text()) == []
    assert pitches(play(mended)) == [60, 62, 64]
