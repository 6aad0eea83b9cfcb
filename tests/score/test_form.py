"""Each bar of these scores holds one note, so a form reads as a word."""

import pytest

from gttm2dm.common.errors import InputError, InputWarning
from gttm2dm.score.reader import parse_score
from support.musicxml import direction, dynamic, musicxml, note, played, score, words

pytestmark = pytest.mark.filterwarnings("error::gttm2dm.common.errors.InputWarning")

SIGNS = {
    "S": direction("<segno/>"),
    "O": direction("<coda/>"),
    "dc": words("D.C."),
    "dcf": words("D.C. al Fine"),
    "dcc": words("Da Capo al Coda"),
    "dcr": words("D.C. con ripetizione"),
    "ds": words("Dal Segno"),
    "dsf": words("D. S. al fine"),
    "dsc": words("D.S. al Coda"),
    "fine": words("Fine."),
    "to": words("To Coda"),
    "coda": words("CODA"),
    "trio": words("Trio"),
    "mdc": words("Menuetto da capo"),
    "key": "<attributes><key><fifths>1</fifths></key></attributes>",
    "x3": '<barline><repeat direction="backward" times="3"/></barline>',
    "again": '<barline><repeat direction="backward" after-jump="yes"/></barline>',
    "Sbar": "<barline><segno/></barline>",
}


def bars(text):
    """Commas and spaces part the bars; ``name=value`` is a sound."""

    def expand(word):
        if "=" in word:
            return '<sound {}="{}"/>'.format(*word.split("="))
        return SIGNS.get(word, f"{word}4:4" if word in "ABCDEFG" else word)

    return [" ".join(map(expand, bar.split())) for bar in text.split(", ")]


def form(text, **options):
    return "".join(each.name[0] for each in score(bars(text), **options).notes)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A, |: B, C :|, D", "ABCBCD"),
        ("A, B :|, C", "ABABC"),
        ("A :|, B :|", "AABB"),
        ("|: A x3, B", "AAAB"),
        ("|: A, |: B :|, C :|, D", "ABBCABBCD"),
        ("|: A, [1 B ] :|, [2 C ], D", "ABACD"),
        ("|: A, [1 B, C ] :|, [2 D, E ], F", "ABCADEF"),
        ("|: A, [1,2 B ] :|, [3 C ]", "ABABAC"),
        ("|: A, [1-3 B ] :|, [4 C ]", "ABABABAC"),
        ("|: A, [1 B ] :|, [2 C ] :|, [3 D ]", "ABACAD"),
        ("|: A, [1,3 B ] :|, [2 C ] :|, [4 D ]", "ABACABAD"),
        ("|: A, [1 B ] :|, C", "ABAC"),
        ("|: A, [1 B ], C :|, [2 D ]", "ABCAD"),
        ("|: A, [1 B ], [1 C ] :|, [2 D ]", "ABCAD"),
        ("|: A, [1 B :|, [2 C, D", "ABACD"),
        ("|: A, [ B ] :|, [ C ]", "ABAC"),
        ("|: A, B ] :|, [2 C ]", "ABAC"),
        ("A, [1 B ], [2 C ]", "ABAC"),
        ("|: A, [1 B ] :|, |: [2 C ], D :|", "ABACDCD"),
        ("|: A, [1 B ] :|, [2 C ], D, E :|", "ABACDEDE"),
        ("A, [1 B ] :|, [2 C ], D, [1 E ] :|, [2 F ]", "ABACDEDF"),
    ],
)
def test_repeats_and_endings(text, expected):
    assert form(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A, B dc", "ABAB"),
        ("A fine, B dcf", "ABA"),
        ("A fine=yes, B dacapo=yes", "ABA"),
        ("A, S B fine, C dsf", "ABCB"),
        ("A Sbar, B, C ds", "ABCBC"),
        ("A, S B, C S", "ABCBC"),
        ("A, segno=s B tocoda=c, C dalsegno=s, coda=c D", "ABCBD"),
        ("A, S B to, C dsc, coda D", "ABCBD"),
        ("A, B O, C dcc, O D", "ABCABD"),
        ("A, O B, C dcc, O D", "ABCAD"),
        ("A to, B dcc, C", "ABAC"),
        ("|: A :| fine, |: B :| dcf", "AABBA"),
        ("|: A :| fine, B dcr", "AABAA"),
        ("|: A again fine, B dcf", "AABAA"),
        ("|: A, [1 B ] :|, [2 C ] fine, D dcf", "ABACDAC"),
        ("|: A :| to, B dcc, coda |: C :|, D", "AABACCD"),
        ("|: S A to, [1 B ] :|, [2 C ] dsc, O D", "ABACAD"),
        ("A, [1 B ] dc, [2 C ]", "ABAC"),
        ("A fine, B dcf, C dcf", "ABACA"),
        ("A :|, trio B, C dc", "AABCA"),
        ("segno=x A, B dalsegno=x, segno=y C, D dalsegno=y", "ABABCDCD"),
        ("A fine, |: B, C dcf, D :|", "ABCDBCDA"),
        ("A :|, trio B dcc, coda C", "AABAC"),
        ("A fine, S B, coda C", "ABC"),
    ],
)
def test_jumps(text, expected):
    assert form(text) == expected


def test_without_repeats_every_bar_is_played_once():
    assert form("|: A, [1 B ] :|, [2 C ] fine, D dcf", repeats=False) == "ABCD"


@pytest.mark.parametrize(
    ("text", "expected", "message"),
    [
        ("A, |: B, C", "ABC", "bar 2: a repeat starts here and is never closed"),
        ("|: A, |: B :|", "ABB", "bar 1: a repeat starts here"),
        ("A, B ds", "AB", "bar 2: D.S. has no segno"),
        ("A, B dcf", "ABAB", "has no Fine, so all is played again"),
        ("A ||, key B mdc", "ABA", "it ends before bar 2"),
        ("A to, B dcc, C, coda D", "ABAD", "bar 3: the repeats and jumps never lead here"),
    ],
)
def test_a_faulty_form_warns(text, expected, message):
    with pytest.warns(InputWarning, match=message):
        assert form(text) == expected


def test_an_endless_repeat_is_refused():
    with pytest.raises(InputError, match="with its repeats, the score is over the limit"):
        score(['C4:4 <barline><repeat direction="backward" times="1000000000"/></barline>'])


def test_bars_know_their_place_on_the_page_and_in_the_meter():
    result = score(["G4", "C4:3", "D4:2 :|", "|: E4", "F4:2 :|"], meter="3/4")
    assert [bar.written_index for bar in result.bars] == [0, 1, 2, 0, 1, 2, 3, 4, 3, 4]
    assert [bar.lead_in_quarters for bar in result.bars] == [2, 0, 0, 2, 0, 0, 2, 0, 2, 0]
    assert [i for i, bar in enumerate(result.bars) if bar.opens_section] == [3, 6, 8]
    assert result.bars[6].written_start_quarters == 6


def test_parts_of_unequal_length_stay_together():
    result = score(["C5:3", "D5:4", "E5:4"], ["C3:4", "D3:4"])
    assert [each.onset_quarters for each in result.notes] == [0, 0, 4, 4, 8]


def test_a_part_that_leaves_bars_out_is_placed_by_their_numbers():
    head, _, tail = musicxml(["C5:4", "D5:4", "E5:4"], ["C3:4", "E3:4"]).rpartition('number="2"')
    result = parse_score(f'{head}number="3"{tail}'.encode(), "x")
    assert played(result)[-1] == ("E3", 8, 4)


def test_a_tie_reaches_into_both_endings():
    result = score(["|: C4:4~", "[1 C4:2 D4:2 ] :|", "[2 C4:4 ]"])
    assert played(result) == [("C4", 0, 6), ("D4", 6, 2), ("C4", 8, 8)]


def test_spans_follow_into_repeats_and_endings():
    start, stop = (f'<slur type="{kind}"/>' for kind in ("start", "stop"))
    down, up = (direction(f'<pedal type="{kind}"/>') for kind in ("start", "stop"))
    grow, end = (direction(f'<wedge type="{kind}"/>') for kind in ("crescendo", "stop"))
    result = score(
        [
            f"|: {down}{grow}{note('C4', 4, start)}",
            f"[1 D4:2 {up}{end}{note('E4', 2, stop)} ] :|",
            f"[2 F4 {up}{note('G4', 3, stop)} ]",
        ]
    )
    assert [(s.onset_quarters, s.last_onset_quarters) for s in result.slurs] == [(0, 6), (8, 13)]
    assert [(p.onset_quarters, p.end_quarters) for p in result.pedals] == [(0, 6), (8, 13)]
    assert [(h.onset_quarters, h.end_quarters) for h in result.hairpins] == [(0, 6), (8, 12)]


def test_a_jump_into_a_pedal_presses_it_again():
    down, up = (direction(f'<pedal type="{kind}"/>') for kind in ("start", "stop"))
    result = score([down + "C4:4", f"|: D4:2 {up} E4:2 :|"])
    assert [(p.onset_quarters, p.end_quarters) for p in result.pedals] == [(0, 6), (8, 10)]


def test_a_jump_back_restores_tempo_and_dynamic():
    result = score(
        [
            '<sound tempo="100"/>' + dynamic("p") + "C4:4",
            "|: D4:4",
            '<sound tempo="60"/>' + dynamic("ff") + "E4:2" + words("rit.") + "E4:2 :|",
        ]
    )
    assert [(t.onset_quarters, t.quarters_per_minute) for t in result.tempos] == [
        (0, 100), (8, 60), (12, 100), (16, 60),
    ]  # fmt: skip
    assert [(d.onset_quarters, d.name) for d in result.dynamics] == [
        (0, "p"), (8, "ff"), (12, "p"), (16, "ff"),
    ]  # fmt: skip
    assert [change.kind for change in result.tempo_changes] == ["slower", "a-tempo", "slower"]


def test_a_dynamic_on_the_upbeat_of_a_first_ending_leads_back():
    result = score([dynamic("f") + "C4:4", "|: D4:4", f"[1 E4:3 {dynamic('p')} E4 ] :|", "[2 F4 ]"])
    assert [mark.name for mark in result.dynamics] == ["f", "p"]
