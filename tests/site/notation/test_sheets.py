import re
import shutil
import subprocess
from fractions import Fraction

import pytest
from lxml import etree

from gttm2dm.common.errors import InputError
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.score.pieces import notation_text
from gttm2dm.score.reader import read_score
from gttm2dm.site.notation.arches import place_arches
from gttm2dm.site.notation.cleaning import clean_markup
from gttm2dm.site.notation.completing import completed
from gttm2dm.site.notation.drawing import draw_systems
from gttm2dm.site.notation.engraving import engrave
from gttm2dm.site.notation.pdf import score_pdf
from gttm2dm.site.notation.roll import piano_roll
from gttm2dm.site.notation.sheet import MARGIN, written_notes
from support.musicxml import attributes, musicxml, note, score
from support.shared import SHARED, needs_shared
from support.sites import TUNE

TWO_BARS_REST = attributes("<measure-style><multiple-rest>2</multiple-rest></measure-style>")


def engraved(bars):
    return engrave(musicxml(bars), score(bars))


def rolled(bars):
    return piano_roll(score(bars))


either_sheet = pytest.mark.parametrize("make", [engraved, rolled])


def arches(bars, sheet, *spans, layout="wide"):
    phrases = [Phrase(Fraction(start), Fraction(end), 1) for start, end in spans]
    (systems,) = place_arches([phrases], score(bars), sheet, layout)
    return systems


def under(sheet, system, arch, layout="wide"):
    """Return the bar and the offset of each note that an arch covers."""
    heads = sheet["layouts"][layout][system]["heads"]
    covered = (n for n, left, right in heads if arch.left <= left and right <= arch.right)
    return sorted(tuple(sheet["notes"][n][:2]) for n in covered)


def height_at_ends(arch):
    numbers = list(map(int, re.findall(r"-?\d+", arch.curve)))
    return -numbers[1], -numbers[-1]


@either_sheet
def test_an_arch_covers_its_notes_with_their_ties_and_no_rest(make):
    bars = ["r C4 D4 E4~", "E4 r F4 G4"]
    sheet = make(bars)
    ((first, second),) = arches(bars, sheet, (1, 5), (6, 8))
    assert under(sheet, 0, first) == [(0, 1), (0, 2), (0, 3), (1, 0)]
    assert under(sheet, 0, second) == [(1, 2), (1, 3)]


@either_sheet
def test_an_arch_goes_on_across_system_breaks_as_one_curve(make):
    bars = TUNE * 2
    sheet = make(bars)
    parts = [arch for (arch,) in arches(bars, sheet, (0, 64), layout="narrow")]
    heights = [height for arch in parts for height in height_at_ends(arch)]
    assert len(parts) > 2
    assert heights[0] == heights[-1] == 0 < min(heights[1:-1])
    assert heights[1:-1:2] == pytest.approx(heights[2:-1:2], abs=1)
    assert parts[1].left == MARGIN
    covered = [place for n, arch in enumerate(parts) for place in under(sheet, n, arch, "narrow")]
    assert len(covered) == len(score(bars).notes)


@either_sheet
def test_a_repeated_phrase_is_drawn_once_and_one_that_differs_is_marked(make):
    bars = ["|: C4:2 D4:2", "E4:2 F4:2", "[1 G4:4 ] :|", "[2 C5:4 ]"]
    sheet = make(bars)
    (drawn,) = arches(bars, sheet, (0, 4), (4, 12), (12, 16), (16, 24))
    assert [(a.phrases, a.is_repeat, under(sheet, 0, a)) for a in drawn] == [
        ((0, 2), False, [(0, 0), (0, 2)]),
        ((1, 3), False, [(1, 0), (1, 2), (2, 0)]),
        ((3,), False, [(3, 0)]),
    ]
    (drawn,) = arches(bars, sheet, (0, 4), (12, 18))
    assert [(a.phrases, a.is_repeat, under(sheet, 0, a)) for a in drawn] == [
        ((0,), False, [(0, 0), (0, 2)]),
        ((1,), True, [(0, 0), (0, 2), (1, 0)]),
    ]


def test_a_file_without_accidentals_gets_those_that_key_and_bar_call_for():
    text = completed(musicxml(["F#4 F4 F4 Bb4~", "Bb4 F4 F#5 F#4"], fifths=1))
    signs = [each.findtext("accidental") for each in etree.fromstring(text).iter("note")]
    assert signs == [None, "natural", None, "flat", None, "natural", None, "sharp"]


@pytest.mark.parametrize(("bar", "glyph"), [("G4:4", "E050"), ("G2:4", "E062")])
def test_a_file_without_a_clef_gets_one_and_a_lone_part_shows_no_name(bar, glyph):
    (system,) = engraved([bar])["layouts"]["wide"]
    assert f"#glyph-{glyph}" in system["svg"]
    assert "Piano" not in system["svg"]


def test_endings_keep_their_brackets():
    sheet = engraved(["|: C4:4", "[1 G4:4 ] :|", "[2 C5:4 ]"])
    texts = etree.fromstring(f"<g>{sheet['layouts']['wide'][0]['svg']}</g>").itertext()
    assert {"1", "2"} <= {text.strip(". ") for text in texts}


@pytest.mark.parametrize(
    "bars",
    [
        [note("D5", 0, extra="<type>quarter</type>").replace(' slash="yes"', "") + " C5:2 B4 C5"],
        ["C4:1/3 D4:1/3 E4:1/3 F4 G4:2", "A4:4"],
        ["C4:4", TWO_BARS_REST + "r:4", "r:4", "D4:4", "E4:4"],
        ["C4:3/2 D4:1/2 E4:7/4 F4:1/4", "G4:2/5 A4:2/5 B4:2/5 C5:2/5 D5:2/5 E5:2"],
        ["C4 D4 E4", "F4:4", "G4:4"],
    ],
    ids=["appoggiatura", "unmarked triplet", "long rest", "dots and a quintuplet", "short bar"],
)  # fmt: skip
def test_every_note_is_found_where_it_is_played(bars):
    expected = [place[:2] for place, _ in written_notes(score(bars))]
    assert [place[:2] for place in engraved(bars)["notes"]] == expected


@pytest.mark.parametrize(
    "text",
    [
        "X:1\nL:1/4\nM:2/4\nK:G\nD|:GA|B2:|\n",
        "**kern\n*M2/4\n4d\n=1!|:\n4g\n4a\n=2\n2b\n=:|!\n*-\n",
    ],
    ids=["abc", "kern"],
)
def test_other_formats_are_engraved_as_written(tmp_path, text):
    path = tmp_path / "tune.txt"
    path.write_text(text)
    sheet = engrave(notation_text(path), read_score(path))
    assert sheet["notes"] == [(0, 0, 1), (1, 0, 1), (1, 1, 2), (2, 0, 2)]


def test_an_engraving_of_other_notes_is_refused():
    with pytest.raises(InputError, match="other notes"):
        engrave(musicxml(["C4:4"]), score(TUNE))
    with pytest.raises(InputError, match="cannot read"):
        engrave("junk", score(TUNE))


def test_only_shapes_and_text_pass_from_verovio_to_the_page():
    drawing = etree.fromstring(
        '<g xmlns:x="http://www.w3.org/1999/xlink" id="data" class="notice" onclick="a()">'
        '<script>a()</script><style>*{}</style><image x:href="picture.png"/>'
        '<foreignObject><p>x</p></foreignObject><use x:href="other.svg#E050"/>'
        '<a x:href="javascript:a()"><path d=\'M0 0"&gt;\' fill="url(other.svg)" style="a"/></a>'
        '<text font-family="a">&lt;b&gt; &amp; 桜'
        '<tspan font-size="720px">\ueca5\uf000</tspan></text></g>'
    )
    assert clean_markup(drawing, {}) == (
        '<use/><path d="M0 0&quot;&gt;"/>'
        '<text stroke="none">&lt;b&gt; &amp; 桜<tspan font-size="405px">♩</tspan></text>'
    )


def test_the_pdf_has_the_title_as_typed_and_the_same_bytes_each_time(tmp_path):
    pytest.importorskip("typst", reason="the extra `pdf` is missing")
    title = '#panic("x") *Air* <b> $1'
    phrases = [Phrase(Fraction(0), Fraction(32), 1)]
    systems = list(draw_systems([phrases], score(TUNE), engraved(TUNE), "wide", standalone=True))
    first, second = (score_pdf(systems, title=title, composer="", caption="") for _ in range(2))
    assert first == second
    assert first.startswith(b"%PDF")
    if shutil.which("pdftotext"):
        text = subprocess.run(["pdftotext", "-", "-"], input=first, capture_output=True).stdout
        assert title in text.decode()


@needs_shared
@pytest.mark.parametrize(
    "name", ["gttm/15/MSC-15.xml", "gttm/283_1/MSC-283_1.xml", "kern2dm/bach-chor001.krn"]
)
def test_every_onset_of_a_real_score_is_engraved(name):
    real = read_score(SHARED / name)
    sheet = engrave(notation_text(SHARED / name), real)
    assert {place[:2] for place, _ in written_notes(real)} <= {p[:2] for p in sheet["notes"]}
