"""Kern, ABC, MEI, MIDI and music21 streams, and files as people save them."""

import io
import random
import subprocess
import sys
import warnings
import zipfile
from dataclasses import replace
from fractions import Fraction

import mido
import pytest

from gttm2dm.common.errors import InputError, InputWarning
from gttm2dm.common.limits import MAX_BARS, MAX_FILE_BYTES, MAX_NOTES
from gttm2dm.score.formats import score_format
from gttm2dm.score.marks import Hairpin, Pedal, Slur, Tempo
from gttm2dm.score.pieces import notation_text, tune_numbers
from gttm2dm.score.reader import parse_score, read_score
from support.musicxml import direction, dynamic, musicxml, note, played, words

MUSICXML = musicxml(
    [
        words("Andante") + dynamic("p") + "|: C4 D4:1/2 E4:1/2 F#4+A4:2~",
        "[1 F#4+A4:2" + direction('<pedal type="start"/>') + note("D4", 0) + "r:2 ] :|",
        "[2" + note("G4", 4, "<ornaments><turn/></ornaments><fermata/>") + "]" + words("D.C."),
    ],
    head="<work><work-title>Étude</work-title></work>",
)
KERN = """!!!OTL: Étude
**kern\t**kern\t**dynam
*>[A,A,B]\t*>[A,A,B]\t*>[A,A,B]
*>A\t*>A\t*>A
*k[f#]\t*k[f#]\t*
*M2/4\t*M2/4\t*
*MM90\t*MM90\t*
=1\t=1\t=1
*ped\t*\t*
2C\t(4g\tp
.\t4a)\t<
*Xped\t*\t*
=2\t=2\t=2
*>B\t*>B\t*>B
*\t*^\t*
.\t8qcc\t.\t.
2D;\t4bt\t2f#\t[
.\t4a'\t.\t.
*\t*v\t*v\t*
==\t==\t==
*-\t*-\t*-
"""
ABC = """X:3
T:Étude
M:3/4
L:1/4
Q:3/8=60
K:G
|: !p! F ^c c | (3d/e/f/ {a}g2- |1 g3 :|2 Tg3 |]
"""
MEI = """<?xml version="1.0" encoding="UTF-8"?>
<mei xmlns="http://www.music-encoding.org/ns/mei" meiversion="5.0">
<meiHead><fileDesc><titleStmt><title>Étude</title></titleStmt></fileDesc></meiHead>
<music><body><mdiv><score>
<scoreDef meter.count="2" meter.unit="4" midi.bpm="80"><staffGrp>
<staffDef n="1" lines="5" clef.shape="G" clef.line="2" keysig="1s"/></staffGrp></scoreDef>
<section>
<measure n="1" right="rptend"><staff n="1"><layer n="1">
<note xml:id="a" pname="g" oct="4" dur="4"/><note xml:id="b" pname="f" oct="4" dur="4"/>
</layer></staff><slur startid="#a" endid="#b"/><dynam staff="1" tstamp="1">pp</dynam></measure>
<measure n="2"><staff n="1"><layer n="1"><note xml:id="c" pname="c" oct="5" dur="2"/></layer>
</staff><octave staff="1" dis="8" dis.place="above" startid="#c" endid="#c"/></measure>
</section></score></mdiv></body></music></mei>
"""
TEXTS = {"musicxml": MUSICXML, "kern": KERN, "abc": ABC, "mei": MEI}


def read(text, **options):
    return parse_score(text if isinstance(text, bytes) else text.encode(), "x", **options)


def names(score):
    return " ".join(each.name for each in score.notes)


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 1)
    return data.getvalue()


def midi(notes, *settings):
    """Notes are ``(tick, ticks, pitch[, velocity[, channel]])``; settings ``(tick, message)``."""
    events = list(settings)
    for tick, ticks, pitch, velocity, channel in ((*n, *(64, 0)[len(n) - 3 :]) for n in notes):
        events.append(
            (tick, mido.Message("note_on", note=pitch, velocity=velocity, channel=channel))
        )
        events.append((tick + ticks, mido.Message("note_off", note=pitch, channel=channel)))
    track, now = mido.MidiTrack(), 0
    for tick, message in sorted(events, key=lambda event: event[0]):
        track.append(message.copy(time=tick - now))
        now = tick
    data = io.BytesIO()
    mido.MidiFile(tracks=[track], ticks_per_beat=480).save(file=data)
    return data.getvalue()


def test_kern():
    score = read(KERN)
    assert (score.title, len(score.parts), score.length_quarters) == ("Étude", 1, 6)
    assert names(score) == "G4 C3 A4 G4 C3 A4 C5 B4 F#4 D3 A4"
    assert score.tempos == (Tempo(0, 90),)
    assert score.pedals == (Pedal(0, 2), Pedal(2, 4))
    assert score.slurs == (Slur(0, 1), Slur(2, 3))
    assert [mark.name for mark in score.dynamics] == ["p", "p"]
    assert score.hairpins[0] == Hairpin(1, 2, rising=True)
    assert score.notes[7].ornament.semitones_above == 1
    assert score.notes[-1].articulations == {"staccato"}
    assert read(KERN, repeats=False).length_quarters == 4


def test_kern_holds_sounding_pitches():
    score = read("**kern\n*Iclars\n*ITrd1c2\n*M2/4\n4B-\n*8va\n4ccc\n*X8va\n*-\n")
    assert (names(score), score.parts[0].program) == ("Bb3 C6", 71)


def test_a_kern_section_may_start_within_a_bar():
    score = read("**kern\n*>[A,B,A]\n*>A\n*M3/4\n=1\n2c\n*>B\n4d\n=2\n2.e\n*-\n")
    assert played(score) == [("C4", 0, 2), ("D4", 2, 1), ("E4", 3, 3), ("C4", 6, 2)]


def test_sections_that_a_kern_list_leaves_out_are_named():
    with pytest.warns(InputWarning, match="bar 2: the repeats and jumps never lead here"):
        assert names(read("**kern\n*>[A]\n*>A\n=1\n4c\n=2\n*>B\n4d\n*-\n")) == "C4"


def test_kern_without_a_list_follows_its_repeat_signs():
    assert names(read("**kern\n*M1/4\n=1\n4c\n=2:|!|:\n4d\n==:|!\n*-\n")) == "C4 C4 D4 D4"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("**kern\t**kern\n4c\t4d\n\n4e\n*-\t*-\n", "x:4: the line does not have a field"),
        ("**kern\n4c\n4z\n*-\n", "x:3: '4z' is not a note"),
        ("**kern\n4c\n4d", "x:3: the file ends without"),
        ("**kern\n1%99999999c\n*-\n", "x:2: .* is not a note"),
    ],
)
def test_faulty_kern_is_refused_at_its_line(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_abc():
    score = read(ABC)
    assert names(score) == " ".join(["F#4 C#5 C#5 D5 E5 F#5 A5 G5"] * 2)
    assert score.notes[3].duration_quarters == Fraction(1, 3)
    assert (score.title, score.length_quarters, score.tempos) == ("Étude", 18, (Tempo(0, 90),))
    assert score.notes[-1].ornament.kind == "trill"


@pytest.mark.parametrize(
    ("header", "body", "expected"),
    [
        ("P:(AB)2A\n", "P:A\nC:|\nP:B\nD|]", "C4 C4 D4 C4 C4 D4 C4 C4"),
        ("", 'C "Fine"|D "D.C."|]', "C4 D4 C4"),
        ("", "!segno!C|!fine!D|E!D.S.alfine!|]", "C4 D4 E4 C4 D4"),
        ("", "C|]\n|:D:|\n|E|]", "C4 D4 D4 E4"),
        ("", "C|\n\nD|]\n\nA note about the tune.", "C4 D4"),
        ("", "V:1\nc|d|\nV:2\nC|D|", "C5 C4 D5 D4"),
    ],
)
def test_abc_forms(header, body, expected):
    score = read(f"X:1\n{header}M:1/4\nL:1/4\nK:C\n{body}\n")
    assert names(score) == expected
    assert all(score.bar_index_at(n.onset_quarters) == n.bar for n in score.notes)
    assert len({each.bar for each in score.notes}) == len(score.bars)


def test_abc_runs_no_code_and_includes_no_file(tmp_path):
    (tmp_path / "more.abc").write_text("DDD|\n")
    meter = f"__import__('os').mkdir(bytes({list(bytes(tmp_path / 'made'))}))"
    with pytest.warns(InputWarning, match="meter is not understood|never included"):
        score = read(f"X:1\nM:{meter}/4\nK:C\n%%abc-include {tmp_path / 'more.abc'}\nC|\n")
    assert names(score) == "C4"
    assert not (tmp_path / "made").exists()


def test_a_file_of_several_tunes_says_how_to_choose():
    book = ABC + "\nX:7\nT:The Second Reel\nK:C\nE4|\n"
    with pytest.raises(InputError, match=r"2 tunes.*--tune.*: 3 Étude, 7 The Second Reel"):
        read(book)
    assert names(read(book, tune=7)) == names(read(book, tune="second")) == "E4"
    assert read(book, tune="ETUDE").title == "Étude"
    with pytest.raises(InputError, match="no tunes match 1"):
        read(book, tune=1)
    assert names(read(KERN + "**kern\n4e\n*-\n", tune="2")) == "E4"


def test_the_tunes_of_a_file_can_be_listed_and_engraved(tmp_path):
    path = tmp_path / "book"
    path.write_text(ABC + "\nX:7\nK:C\nE4|\n", encoding="utf-8")
    assert tune_numbers(path) == [3, 7]
    assert names(read(notation_text(path, 7))) == "E4"
    assert tune_numbers(tmp_path / "absent") == []


def test_an_abc_tempo_word_and_a_roll():
    score = read('X:1\nQ:"Adagio"\nK:C\n~c8|\n')
    assert (score.tempos, score.notes[0].ornament.kind) == ((Tempo(0, 56),), "turn")


def test_mei():
    score = read(MEI)
    assert names(score) == "G4 F#4 G4 F#4 C6"
    assert (score.title, score.tempos, score.slurs[1]) == ("Étude", (Tempo(0, 80),), Slur(2, 3))
    assert score.dynamics[0].name == "pp"
    assert read(MEI.replace("5.0", "2013").replace("keysig", "key.sig")) == score


def test_mei_shorthand():
    def bar(content, marks="", barline="single"):
        return (
            f'<measure right="{barline}"><staff n="1"><layer n="1">{content}</layer></staff>'
            f"{marks}</measure>"
        )

    tempo = '<tempo staff="1" tstamp="1" mm="30" mm.unit="2">Lento</tempo>'
    more = bar("<mRpt/>", tempo) + bar('<multiRest num="3"/>', barline="dbl")
    more += bar('<note pname="d" oct="4" dur="2"/>')
    score = read(MEI.replace("</section>", more + "</section>"), repeats=False)
    assert played(score)[3:] == [("C5", 4, 2), ("D4", 12, 2)]
    assert score.tempos == (Tempo(0, 80), Tempo(4, 60))
    assert [bar.opens_section for bar in score.bars[3:]] == [False, False, False, True]


def test_kern_ornaments_and_groupettos():
    score = read("**kern\n*M4/4\n4eT\n4gm\n8Qd\n4eW\n4d$\n*-\n")
    assert score.notes[2].grace
    assert [(n.ornament.kind, n.ornament.semitones_above) for n in score.notes if n.ornament] == [
        ("trill", 2), ("inverted-mordent", 1), ("mordent", 1), ("inverted-turn", 2),
    ]  # fmt: skip


def test_mei_jumps_and_expansions():
    jump = MEI.replace("<octave", '<repeatMark func="daCapo" staff="1" tstamp="3"/><octave')
    assert names(read(jump)) == "G4 F#4 G4 F#4 C6 G4 F#4 C6"
    listed = MEI.replace("<section>", '<section><expansion plist="#B #A"/><section xml:id="A">')
    listed = listed.replace('<measure n="2">', '</section><section xml:id="B"><measure n="2">')
    assert names(read(listed.replace("</score>", "</section></score>"))) == "C6 G4 F#4"


def test_midi():
    score = read(
        midi(
            [(0, 455, 67), (480, 151, 72), (640, 151, 74), (800, 151, 75), (960, 911, 77),
             (480, 1367, 48), (480, 100, 38, 64, 9)],
            (0, mido.MetaMessage("time_signature", numerator=1, denominator=4)),
            (480, mido.MetaMessage("time_signature", numerator=3, denominator=4)),
            (0, mido.MetaMessage("key_signature", key="Cm")),
            (0, mido.MetaMessage("set_tempo", tempo=500_000)),
            (0, mido.MetaMessage("set_tempo", tempo=1_000_000)),
            (0, mido.Message("program_change", program=6)),
            (480, mido.Message("control_change", control=64, value=127)),
            (960, mido.Message("control_change", control=64, value=0)),
        )
    )  # fmt: skip
    third = Fraction(1, 3)
    assert [(n.name, n.duration_quarters, n.voice) for n in score.notes if not n.unpitched] == [
        ("G4", 1, 1), ("C5", third, 1), ("C3", 3, 2), ("D5", third, 1), ("Eb5", third, 1),
        ("F5", 2, 1),
    ]  # fmt: skip
    assert (score.tempos, score.pedals, score.dynamics) == ((Tempo(0, 60),), (Pedal(1, 2),), ())
    assert (score.bars[0].lead_in_quarters, score.bars[1].key_fifths) == (2, -3)
    assert (score.parts[0].program, len(score.parts)) == (6, 2)


def test_midi_velocities_become_dynamics_and_accents():
    velocities = [49, 49, 70, 49, 49, 96, 96, 96]
    score = read(midi([(480 * i, 480, 60, v) for i, v in enumerate(velocities)]))
    assert [(mark.onset_quarters, mark.name) for mark in score.dynamics] == [(0, "p"), (5, "f")]
    assert [each.onset_quarters for each in score.notes if each.articulations] == [2]


def test_played_midi_is_refused():
    ticks = random.Random(0).sample(range(20_000), 80)
    with pytest.raises(InputError, match="a performance and not a score"):
        read(midi([(tick, 100, 60) for tick in ticks]))


def test_a_stream_is_read_as_its_file_is():
    from music21 import converter

    text = MUSICXML.replace(
        '<ending number="" type="stop"/>', '<ending number="1" type="stop"/>', 1
    )
    text = text.replace('<ending number=""', '<ending number="2"')
    ours, theirs = read(text), read_score(converter.parseData(text, format="musicxml"))
    assert played(theirs) == played(ours)
    assert [n.ornament for n in theirs.notes] == [n.ornament for n in ours.notes]
    assert (theirs.tempos, theirs.fermatas) == (ours.tempos, ours.fermatas)


def test_a_stream_without_bars():
    from music21 import harmony, instrument, meter, stream, tempo
    from music21.note import Note

    part = stream.Part()
    part.atSoundingPitch = False
    part.append([instrument.Clarinet(), meter.TimeSignature("3/4"), tempo.MetronomeMark(number=70)])
    part.append([harmony.ChordSymbol("Dm"), Note("D4", quarterLength=4), Note("E4")])
    score = read_score(part)
    assert played(score) == [("C4", 0, 4), ("D4", 4, 1)]
    assert (len(score.bars), score.parts[0].program, score.tempos) == (2, 71, (Tempo(0, 70),))
    assert score.chord_symbols[0].note_names == ("C", "Eb", "G")
    assert part.notes[-1].name == "E"


def test_what_is_neither_a_path_nor_a_stream_is_refused():
    with pytest.raises(InputError, match="from a list"):
        read_score([60, 62])


def test_musicxml_does_not_load_music21(tmp_path):
    (tmp_path / "a.xml").write_text(MUSICXML, encoding="utf-8")
    code = (
        "import sys; from gttm2dm.score.reader import read_score; read_score(sys.argv[1]); "
        "sys.exit('music21' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-P", "-c", code, tmp_path / "a.xml"]).returncode == 0


SAVINGS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "empty lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("kind", TEXTS)
def test_files_as_people_save_them(tmp_path, kind, saving):
    path = tmp_path / "PIECE.TXT"
    path.write_bytes(SAVINGS[saving](TEXTS[kind]))
    assert replace(read_score(path), source="x") == read(TEXTS[kind])
    assert score_format(path) == kind
    assert read(notation_text(path)).notes == read(TEXTS[kind]).notes


@pytest.mark.parametrize("kind", ["kern", "abc"])
def test_a_title_above_the_header(kind):
    assert read("My favourite piece\n\n" + TEXTS[kind]) == read(TEXTS[kind])


def test_letter_case():
    assert read(KERN.replace("**kern", "**KERN")) == read(KERN)
    assert read(ABC.replace("X:", "x:").replace("K:", "k:").replace("M:", "m:")) == read(ABC)
    shouted = MUSICXML.replace('"forward"', '"Forward"').replace("<step>C", "<step>c")
    assert read(shouted.replace("score-partwise", "Score-Partwise")) == read(MUSICXML)


def test_mxl(tmp_path):
    container = '<container><rootfiles><rootfile full-path="b.xml"/></rootfiles></container>'
    path = tmp_path / "piece.xml"
    path.write_bytes(
        zipped({"META-INF/container.xml": container, "a.xml": "<a/>", "b.xml": MUSICXML})
    )
    assert read_score(path).notes == read(MUSICXML).notes
    assert score_format(path) == "mxl"
    assert notation_text(path).startswith("<score-partwise")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'<?xml version="1.0"?><tstree><ts/></tstree>', "a time-span tree"),
        (b"(in-package :dm)\n(set-dm-var 'all-rules '())", "a palette"),
        (b"level,start,end\n1,0,4\n", "a table"),
        (b"RIFF\0\0\0\0WAVEfmt ", "audio"),
        (b"%PDF-1.7", "a PDF"),
        (zipped({"notes.txt": "hello"}), "holds no MusicXML"),
        (zipped({"a.xml": MUSICXML})[:200], "damaged or cut short"),
        (b"hello", "not a score"),
    ],
)
def test_a_file_of_another_kind_is_named(tmp_path, content, message):
    path = tmp_path / "score.musicxml"
    path.write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_score(path)
    assert score_format(path) is None


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("<step>C", "<step>H", r"x:5: <step> holds 'H'"),
        ("<duration>5040", "<duration>-1", r"x:5: <duration> holds '-1'"),
        ("<divisions>5040", "<divisions>0", "a number above 0"),
        ("<duration>5040", "<duration>1e15", "limit of 200,000 quarter"),
        ("</score-partwise>", "", "cut short"),
        ("<score-partwise", '<!DOCTYPE a [<!ENTITY b "c">]><score-partwise', "entities"),
    ],
)
def test_faulty_musicxml_is_refused_at_its_line(old, new, message):
    with pytest.raises(InputError, match=message):
        read(MUSICXML.replace(old, new, 1))


@pytest.mark.parametrize(
    "content",
    [
        lambda: "<score-partwise>" + "<note>" * (MAX_NOTES + 1),
        lambda: "<score-partwise>" + '<measure number="1"/>' * (MAX_BARS + 1),
        lambda: zipped({"a.xml": bytes(MAX_FILE_BYTES + 1)}),
        lambda: "**kern\n" + "4c\n" * (MAX_NOTES + 1) + "*-\n",
        lambda: "X:1\nK:C\n" + "c" * (MAX_NOTES + 1),
        lambda: "**kern\n" + "000r\n" * 20_000 + "*-\n",
        lambda: "X:1\nK:C\nc|Z99999|",
        lambda: "X:1\nP:((A999)999)999\nK:C\nP:A\nc|",
        lambda: midi([(0, 2**27, 60)]),
    ],
)
def test_limits(content):
    with pytest.raises(InputError, match="over the limit"):
        read(content())


def mutated(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 3)):
        at, other, length = rng.randrange(len(data)), rng.randrange(len(data)), rng.randint(0, 30)
        choices = (
            (1, bytes([rng.randrange(256)])),
            (1, rng.choice([b"0", b"-1", b"99", b"1.5", b"999999999", b"", b"\n", b"\t"])),
            (length, b""),
            (0, data[other : other + length]),
        )
        removed, inserted = rng.choice(choices)
        data[at : at + removed] = inserted
    return bytes(data)


@pytest.mark.parametrize("kind", [*TEXTS, "mxl", "midi"])
def test_mutations_raise_only_our_error(kind):
    samples = {kind: text.encode() for kind, text in TEXTS.items()}
    samples["mxl"] = zipped({"a.xml": MUSICXML})
    samples["midi"] = midi(
        [(0, 480, 60), (480, 240, 62)], (0, mido.MetaMessage("time_signature", numerator=3))
    )
    rng = random.Random(0)
    for _ in range(150):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                score = read(mutated(samples[kind], rng))
            except InputError as error:
                assert str(error).startswith("x:")
                continue
        assert all(0 <= each.onset_quarters <= score.length_quarters for each in score.notes)
