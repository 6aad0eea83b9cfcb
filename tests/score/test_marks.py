import pytest

from gttm2dm.common.errors import InputWarning
from gttm2dm.score.marks import Fermata, Hairpin, Pedal, Slur, TempoChange
from support.musicxml import DIVISIONS, backup, direction, dynamic, note, score, words


def tempos(bars, **options):
    return [(t.onset_quarters, t.quarters_per_minute) for t in score(bars, **options).tempos]


def metronome(unit, rest):
    return direction(f"<metronome><beat-unit>{unit}</beat-unit>{rest}</metronome>")


def test_a_score_without_a_tempo_has_none():
    assert tempos([words("dolce") + "C4:4"]) == []


@pytest.mark.parametrize(
    ("mark", "expected"),
    [
        ('<sound tempo="72.5"/>', 72.5),
        (metronome("half", "<per-minute>60</per-minute>"), 120),
        (metronome("quarter", "<beat-unit-dot/><per-minute>c. 60</per-minute>"), 90),
        (metronome("eighth", "<per-minute>120-132</per-minute>"), 63),
        (words("Allegro", 'tempo="101"'), 101),
        (words("Allegro") + metronome("quarter", "<per-minute>150</per-minute>"), 150),
        (words("Andante (♩ = 66)"), 66),
        (words("♩. = ca. 60"), 90),
        (words("Lento \ueca3 = 40"), 80),
        (words("q = 84"), 84),
        (words("[eighth]=100"), 50),
        (words("M.M. = 92"), 92),
        (words("96 bpm"), 96),
        (words("Allegro"), 132),
        (words("ADAGIO cantabile"), 56),
        (words("Allegro moderato"), 115),
        (words("Allegro molto"), 145),
        (words("Allegro ma non troppo"), 120),
        (words("Mäßig"), 100),
        (words("Sehr langsam"), 45),
        (words("Modéré"), 100),
        (words("Slowly"), 54),
        (words("Tempo di Menuetto"), 120),
    ],
)
def test_the_opening_tempo(mark, expected):
    assert tempos([mark + "C4:4"]) == [(0, expected)]


def test_a_tempo_word_suits_the_meter():
    (_, cut), (_, compound) = (
        tempos([words("Allegro") + "C4:3"], meter=meter)[0] for meter in ("2/2", "6/8")
    )
    assert (cut, compound) == (187, 117)


def test_the_first_tempo_holds_from_the_pickup():
    assert tempos(["G4", '<sound tempo="60"/> C5:4']) == [(0, 60)]
    assert tempos([words("Largo") + "G4", '<sound tempo="60"/> C5:4']) == [(0, 60)]
    assert tempos(["G4:4", '<sound tempo="60"/> C5:4']) == [(4, 60)]


def test_relative_tempos():
    marks = [
        words("Allegro", 'tempo="120"'),
        words("Meno mosso"),
        words("Tempo I"),
        words("più mosso"),
        metronome("quarter", "<beat-unit>eighth</beat-unit>"),
        words("Doppio movimento"),
        words("Adagio"),
        words("Allegro"),
        words("attacca subito il Presto"),
    ]
    found = [tempo for _, tempo in tempos([mark + "C4:4" for mark in marks])]
    assert found == pytest.approx([120, 100, 120, 144, 72, 144, 56, 120])


def test_a_tempo_that_cannot_be_played_is_ignored():
    with pytest.warns(InputWarning, match="a tempo outside"):
        assert tempos(['<sound tempo="1000000"/> C4:4']) == []


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("poco rit.", "slower"),
        ("rallentando", "slower"),
        ("ri -", "slower"),
        ("Cédez", "slower"),
        ("langsamer werden", "slower"),
        ("riten.", "held"),
        ("accel. poco a poco", "faster"),
        ("string.", "faster"),
        ("sempre più mosso", "faster"),
        ("a tempo", "a-tempo"),
        ("au Mouvt", "a-tempo"),
        ("senza rit.", None),
        ("con spirito", None),
        ("on the G string", None),
    ],
)
def test_changes_of_tempo(text, kind):
    changes = score(["C4:4", words(text) + "D4:4"]).tempo_changes
    assert changes == ((TempoChange(4, kind),) if kind else ())


def test_a_tempo_undoes_a_ritardando_that_has_its_own_number():
    marks = ['<sound tempo="100"/>', words("rit.", 'tempo="80"'), words("a tempo")]
    assert tempos([mark + "C4:4" for mark in marks]) == [(0, 100), (4, 80), (8, 100)]


def test_dashes_give_words_their_end():
    start = direction("<words>rit. e dim.</words>", '<dashes type="start"/>')
    result = score([start + "C4:4", "D4:2" + direction('<dashes type="stop"/>') + "E4:2"])
    assert result.tempo_changes == (TempoChange(0, "slower", 6),)
    assert result.hairpins == (Hairpin(0, 6, rising=False),)


def test_fermatas_on_notes_rests_and_barlines():
    bar = note("C4", 2, "<fermata/>") + note("r", 2, "<fermata/>") + "<barline><fermata/></barline>"
    assert score([bar], [bar]).fermatas == (Fermata(0, 2), Fermata(2, 4), Fermata(4, 4))


def test_dynamics_as_signs_words_and_sounds():
    marks = [dynamic("sfz"), words("p dolce"), words("sempre ff"), words("\ue521\ue522")]
    marks += ['<sound dynamics="37"/>', words("F"), words("poco a poco")]
    result = score([mark + "C4:4" for mark in marks])
    assert [mark.name for mark in result.dynamics] == ["sfz", "p", "ff", "mf", "pp"]


def test_hairpins_and_words():
    stop = direction('<wedge type="stop"/>').replace(
        "</direction>", f"<offset>{-DIVISIONS}</offset></direction>"
    )
    result = score(
        [direction('<wedge type="diminuendo"/>') + "C4:4" + stop, words("cresc.") + "D4"]
    )
    assert result.hairpins == (Hairpin(0, 3, rising=False), Hairpin(4, None, rising=True))


def test_slurs_in_two_voices_share_a_number_and_may_chain():
    start, stop = '<slur type="start"/>', '<slur type="stop"/>'
    upper = note("C5", 1, start) + note("D5", 1, start, stop) + note("E5", 2, stop)
    lower = "".join(
        note(name, quarters, sign, extra="<voice>2</voice>")
        for name, quarters, sign in (("C4", 3, start), ("D4", 1, stop))
    )
    assert set(score([upper + backup(4) + lower]).slurs) == {
        Slur(0, 1), Slur(1, 2), Slur(0, 3, voice=2),
    }  # fmt: skip


def test_pedal_changes_and_a_pedal_that_is_never_lifted():
    start, change, stop = (direction(f'<pedal type="{k}"/>') for k in ("start", "change", "stop"))
    result = score([f"{start} C4:2 {change} D4:2", f"{start}{stop} E4:2 {words('Ped.')} F4:2"])
    assert result.pedals == (Pedal(0, 2), Pedal(2, 4), Pedal(4, 6), Pedal(6, 8))


def test_the_sostenuto_pedal_does_not_lift_the_sustaining_pedal():
    start, stop = (direction(f'<pedal type="{kind}"/>') for kind in ("start", "stop"))
    hold, free = (direction(f'<pedal type="{k}" number="2"/>') for k in ("sostenuto", "stop"))
    with pytest.warns(InputWarning, match="sostenuto pedal is not played"):
        assert score([f"{start} C4 {hold} D4 {free} E4 {stop} F4"]).pedals == (Pedal(0, 3),)


def test_chord_symbols():
    def harmony(root, alter, kind, degree=""):
        return (
            f"<harmony><root><root-step>{root}</root-step><root-alter>{alter}</root-alter></root>"
            f"<kind>{kind}</kind>{degree}</harmony> C4"
        )

    flat_five = (
        "<degree><degree-value>5</degree-value><degree-alter>-1</degree-alter>"
        "<degree-type>alter</degree-type></degree>"
    )
    bar = harmony("G", 0, "dominant") + harmony("B", -1, "minor") + harmony("C", 0, "none")
    chords = score([bar + harmony("F", 1, "minor-seventh", flat_five)]).chord_symbols
    assert [(chord.onset_quarters, " ".join(chord.note_names)) for chord in chords] == [
        (0, "G B D F"), (1, "Bb Db F"), (3, "F# A C E"),
    ]  # fmt: skip
