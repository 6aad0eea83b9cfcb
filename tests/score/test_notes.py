from fractions import Fraction

import pytest

from gttm2dm.common.errors import InputWarning
from gttm2dm.score.reader import parse_score
from gttm2dm.score.spelling import Spelling, key_alters, spell
from support.musicxml import (
    DIVISIONS,
    attributes,
    backup,
    direction,
    musicxml,
    note,
    played,
    score,
    time,
    words,
)


def pitches(result):
    return [each.pitch for each in result.notes]


def voice(number, staff=1):
    return f"<voice>{number}</voice><staff>{staff}</staff>"


def ornament(signs):
    return f"<ornaments>{signs}</ornaments>"


def transpose(diatonic, chromatic, octaves=0):
    return attributes(
        f"<transpose><diatonic>{diatonic}</diatonic><chromatic>{chromatic}</chromatic>"
        f"<octave-change>{octaves}</octave-change></transpose>"
    )


def test_spellings():
    assert " ".join(spell(pitch).name for pitch in (60, 61, 63, 66, 70)) == "C4 C#4 Eb4 F#4 Bb4"
    assert (spell(59, -7).name, spell(60, 7).name) == ("Cb4", "B#3")
    assert Spelling.of("B", -2, 5).name == "Bbb5"
    assert key_alters(2) == (1, 0, 0, 1, 0, 0, 0)
    assert key_alters(-1) == (0, 0, 0, 0, 0, 0, -1)


def test_a_chain_of_ties_is_one_note():
    assert played(score(["r:3 C4~", "C4:4~", "C4 C4 r:2"])) == [("C4", 3, 6), ("C4", 9, 1)]


def test_part_of_a_chord_is_tied():
    first = note("C4", 2, tie="start") + note("E4", 2, chord=True)
    second = note("C4", 2, tie="stop") + note("E4", 2, chord=True)
    assert played(score([first + second])) == [("C4", 0, 4), ("E4", 0, 2), ("E4", 2, 2)]


def test_a_tie_crosses_voices_and_gaps():
    upper = note("C4", 1, tie="start") + note("E4", 3)
    assert played(score([upper, note("C4", 4, tie="stop", extra=voice(2))]))[0] == ("C4", 0, 8)


def test_a_unison_keeps_each_voice_s_tie():
    first = note("C4", 4, extra=voice(1)) + backup(4) + note("C4", 4, tie="start", extra=voice(2))
    second = note("C4", 4, extra=voice(1)) + backup(4) + note("C4", 2, tie="stop", extra=voice(2))
    assert played(score([first, second])) == [("C4", 0, 4), ("C4", 0, 6), ("C4", 4, 4)]


def test_a_tie_to_another_pitch_is_no_tie():
    assert played(score(["C4~ D4 C4:2"])) == [("C4", 0, 1), ("D4", 1, 1), ("C4", 2, 2)]


def test_a_tie_carries_its_accidental_over_the_barline():
    assert played(score([note("F#4", 4, tie="start"), note("F4", 4, tie="stop")])) == [
        ("F#4", 0, 8)
    ]


def test_rounded_tuplets_are_exact_and_voices_stay_together():
    def third(divisions):
        return (
            f"<note><pitch><step>C</step><octave>5</octave></pitch><duration>{divisions}</duration>"
            "<type>eighth</type><time-modification><actual-notes>3</actual-notes>"
            "<normal-notes>2</normal-notes></time-modification></note>"
        )

    lower = "<note><pitch><step>C</step><octave>3</octave></pitch><duration>256</duration></note>"
    bar = attributes("<divisions>256</divisions>") + third(85) * 3
    result = score([f"{bar}<backup><duration>255</duration></backup>{lower}", lower], meter="1/4")
    assert [each.onset_quarters * 3 for each in result.notes] == [0, 0, 1, 2, 3]
    assert result.notes[0].duration_quarters == Fraction(1, 3)


def test_grace_notes_come_before_their_note_in_order():
    bar = note("E4", 0) + note("G4", 0, chord=True) + note("D4", 0) + "C4:4"
    result = score(["B3:4" + note("A3", 0), bar])
    assert [(n.name, n.onset_quarters, n.grace and n.grace.order) for n in result.notes[1:]] == [
        ("A3", 4, 0), ("E4", 4, 1), ("G4", 4, 1), ("D4", 4, 2), ("C4", 4, None),
    ]  # fmt: skip


def test_a_grace_note_tied_to_its_note_is_struck_once():
    assert played(score([note("C4", 0, tie="start") + note("C4", 4, tie="stop")])) == [("C4", 0, 4)]


def test_both_numberings_of_note_ids():
    result = score(["r:1/2 r:1/2" + note("D4", 0) + "C4~ C4 E4"])
    main = [each for each in result.notes if not each.grace]
    assert [(n.number_in_bar, n.compact_number_in_bar) for n in main] == [(4, 2), (6, 4)]


@pytest.mark.parametrize(
    ("before", "name", "signs", "fifths", "expected"),
    [
        ("r", "E4", "<trill-mark/>", 0, ("trill", 1, 2)),
        ("r", "E4", "<trill-mark/>", 1, ("trill", 2, 2)),
        ("F#4", "E4", "<trill-mark/>", 0, ("trill", 2, 2)),
        ("F#5", "E4", "<trill-mark/>", 0, ("trill", 1, 2)),
        ("r", "A4", "<trill-mark/><accidental-mark>flat</accidental-mark>", 0, ("trill", 1, 2)),
        ("r", "E4", '<trill-mark trill-step="whole"/>', 0, ("trill", 2, 2)),
        ("r", "G4", "<mordent/><accidental-mark>sharp</accidental-mark>", 0, ("mordent", 2, 1)),
        ("r", "A4", "<inverted-mordent/>", -1, ("inverted-mordent", 1, 2)),
        (
            "r",
            "D4",
            '<turn/><accidental-mark placement="below">sharp</accidental-mark>',
            -2,
            ("turn", 1, 1),
        ),
        ("r", "C4", '<wavy-line type="start"/>', 0, ("trill", 2, 1)),
    ],
)
def test_ornaments_take_key_bar_and_accidentals(before, name, signs, fifths, expected):
    found = score([before + note(name, 3, ornament(signs))], fifths=fifths).notes[-1].ornament
    assert (found.kind, found.semitones_above, found.semitones_below) == expected


def test_a_chord_s_trill_is_on_its_top_note():
    result = score([note("C4", 4, ornament("<trill-mark/>")) + note("E4", 4, chord=True)])
    assert [each.ornament is not None for each in result.notes] == [False, True]


def test_a_turn_on_a_tied_note_waits():
    bar = note("C4", 3, tie="start") + note("C4", 1, ornament("<delayed-turn/>"), tie="stop")
    found = score([bar]).notes[0].ornament
    assert (found.kind, found.delayed, found.wait_quarters) == ("turn", True, 3)


def test_a_trill_that_hidden_notes_play_is_not_played_twice():
    hidden = "".join(
        note(name, Fraction(1, 2), extra=voice(2), attributes='print-object="no"')
        for name in ("D5", "C5")
    )
    result = score([note("C5", 1, ornament("<trill-mark/>")) + backup(1) + hidden])
    assert [(n.name, n.hidden, n.ornament) for n in result.notes] == [
        ("C5", False, None), ("D5", True, None), ("C5", True, None),
    ]  # fmt: skip


def test_tremolos():
    def tremolo(name, quarters, value, kind, strokes):
        sign = ornament(f'<tremolo type="{kind}">{strokes}</tremolo>')
        return note(name, quarters, sign, extra=f"<type>{value}</type>")

    bar = tremolo("C4", 1, "quarter", "single", 2) + note("E4", 1, chord=True)
    bar += tremolo("D4", Fraction(1, 2), "eighth", "single", 2)
    bar += tremolo("C3", 1, "half", "start", 1) + tremolo("G3", 1, "half", "stop", 1)
    assert [(n.ornament.kind, 1 / n.ornament.stroke_quarters) for n in score([bar]).notes] == [
        ("tremolo", 4), ("tremolo", 4), ("tremolo", 8), ("alternation", 2), ("alternation-end", 2),
    ]  # fmt: skip


def test_a_chord_shares_its_articulations_and_arpeggio():
    signs = (
        '<articulations><staccato/><strong-accent/></articulations><arpeggiate direction="down"/>'
    )
    result = score([note("C4", 4, signs) + note("E4", 4, chord=True)])
    assert {n.articulations for n in result.notes} == {
        frozenset({"staccato", "marcato", "arpeggio-down"})
    }


def test_a_transposing_instrument_changes():
    bars = [transpose(-1, -2) + "C5:4", transpose(-2, -3) + "C5:4", transpose(0, 0, -1) + "C5:4"]
    assert [each.name for each in score(bars).notes] == ["Bb4", "A4", "C4"]


def test_the_key_and_the_trills_of_a_transposing_instrument():
    opening = transpose(-1, -2).replace("<transpose>", "<key><fifths>2</fifths></key><transpose>")
    result = score(["r:4", opening + note("E5", 4, ornament("<trill-mark/>"))])
    assert (result.bars[1].key_fifths, result.notes[0].ornament.semitones_above) == (0, 2)


def test_the_key_sounds_when_the_transposition_comes_in_a_later_element():
    assert score([transpose(-1, -2) + "D5:4"], fifths=2).bars[0].key_fifths == 0


def test_an_octave_shift_does_not_move_musicxml_s_sounding_pitches():
    assert pitches(score([direction('<octave-shift type="down" size="8"/>') + "C6:4"])) == [84]


def test_drums_by_key_by_name_and_by_place():
    def hit(instrument, step="C", octave=5):
        return (
            f"<note><unpitched><display-step>{step}</display-step><display-octave>{octave}"
            f"</display-octave></unpitched><duration>{DIVISIONS}</duration>"
            f'<instrument id="{instrument}"/></note>'
        )

    kit = (
        '<score-instrument id="b"><instrument-name>Triangle</instrument-name></score-instrument>'
        '<score-instrument id="c"><instrument-name>Set</instrument-name></score-instrument>'
        '<midi-instrument id="a"><midi-unpitched>43</midi-unpitched></midi-instrument>'
    )
    result = score([hit("a") + hit("b") + hit("c", "F", 4)], instruments=[kit])
    assert pitches(result) == [42, 81, 36]
    assert all(each.unpitched for each in result.notes)


@pytest.mark.parametrize(
    ("entry", "program"),
    [
        ('<midi-instrument id="a"><midi-program>41</midi-program></midi-instrument>', 40),
        (
            '<score-instrument id="a"><instrument-sound>wind.reed.oboe</instrument-sound>'
            "</score-instrument>",
            68,
        ),
        ("<part-name>Bass Clarinet in B♭</part-name>", 71),
        ("<part-name>Violoncello</part-name>", 42),
        ("<part-name>Flöte II</part-name>", 73),
        ("<part-name>Flute</part-name>", 73),
        ("<part-name>Corno inglese</part-name>", 69),
        ("<part-name>Bass</part-name>", 52),
        ("<part-name>MusicXML Part</part-name>", 0),
    ],
)
def test_programs(entry, program):
    assert score(["C4:4"], instruments=[entry]).parts[0].program == program


def test_pizzicato_changes_the_program_and_a_repeat_changes_it_back():
    bars = ["C4:4", words("pizz.") + "D4:4 :|", words("arco") + "E4:4"]
    part = score(bars, instruments=["<part-name>Viola</part-name>"]).parts[0]
    assert (part.program, part.program_changes) == (41, ((4, 45), (8, 41), (12, 45), (16, 41)))


def test_staves_that_share_a_voice_number_get_a_voice_each():
    bar = note("C5", 4, extra=voice(1)) + backup(4) + note("C3", 4, extra=voice(1, staff=2))
    assert len({each.voice for each in score([bar, bar]).notes}) == 2


def test_cue_notes_are_silent_except_where_they_are_small_notes():
    bars = [note("C4", 2, extra="<cue/>") + "D4:2"]
    with pytest.warns(InputWarning, match="bar 1: cue notes are not played"):
        assert played(score(bars)) == [("D4", 2, 2)]
    head = (
        "<identification><encoding><software>MuseScore 2.3.2</software></encoding></identification>"
    )
    assert pitches(score(bars, head=head)) == [60, 62]
    assert pitches(score([attributes("<staves>2</staves>") + bars[0]])) == [60, 62]


def test_a_bar_repeat_sign_plays_the_bar_before():
    sign = attributes(
        '<measure-style><measure-repeat type="start">1</measure-repeat></measure-style>'
    )
    assert pitches(score(["C4:2 D4:2", sign + "r:4", "r:4"])) == [60, 62] * 3


def test_a_whole_bar_rest_does_not_stretch_a_pickup():
    assert score(["G4", "C5:4"], ["r:4", "C3:4"]).length_quarters == 5


def test_additive_meters():
    assert score(["C4:5/2", attributes(time("3+2/8")) + "C4:5/2"]).bars[1].meter == (5, 8)


def test_what_cannot_be_played_warns_once():
    slide = note("C4", 4, '<glissando type="start"/>')
    with pytest.warns(InputWarning, match="bar 1: a glissando") as caught:
        score([slide, slide])
    assert len(caught) == 1


def test_a_note_beyond_midi_is_moved_by_octaves():
    with pytest.warns(InputWarning, match="outside MIDI's range"):
        assert pitches(score(["B9:4"])) == [119]


def test_timewise_is_read_as_partwise():
    opening = attributes(f"<divisions>{DIVISIONS}</divisions>")
    timewise = (
        "<score-timewise>"
        f'<measure number="1"><part id="P1">{opening}{note("C4", 4)}</part></measure>'
        f'<measure number="2"><part id="P1">{note("D4", 4)}</part>'
        f'<part id="P2">{opening}{note("F3", 4)}</part></measure></score-timewise>'
    )
    partwise = musicxml(["C4:4", "D4:4"], ["r:4", "F3:4"])
    assert parse_score(timewise.encode(), "a").notes == parse_score(partwise.encode(), "a").notes
