from fractions import Fraction

import pytest

from gttm2dm.dm.mus_reader import parse_mus
from gttm2dm.dm.to_score import phrases_from_tracks, score_from_tracks
from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.score.marks import ChordSymbol, Dynamic, Pedal, Slur, Tempo
from support.dm_text import MUS, tracks

pytestmark = pytest.mark.filterwarnings("ignore::gttm2dm.common.errors.InputWarning")


def score_of(*voices, **options):
    return score_from_tracks(tracks(*voices, **options), "x.mus")


def test_notes_bars_and_marks():
    score = score_from_tracks(parse_mus(MUS, "x.mus"), "x.mus")
    assert [(part.name, part.program) for part in score.parts] == [("Tune", 73), ("Bass", 0)]
    assert [(bar.number, bar.start_quarters, bar.lead_in_quarters) for bar in score.bars] == [
        ("0", 0, 2), ("1", 1, 0), ("2", 4, 0), ("3", 7, 0),
    ]  # fmt: skip
    assert {(bar.meter, bar.key_fifths, bar.mode) for bar in score.bars} == {((3, 4), 1, "major")}
    tune = [note for note in score.notes if note.part == 0]
    assert [note.name for note in tune] == ["D4", "G4", "A4", "B4", "D5", "C5", "F#4", "B3", "G4"]
    assert (tune[4].duration_quarters, tune[4].articulations) == (Fraction(7, 3), {"accent"})
    assert (tune[5].bar, tune[5].number_in_bar, tune[5].articulations) == (2, 3, {"staccato"})
    assert score.tempos == (Tempo(0, 96),)
    assert score.dynamics == (Dynamic(0, "p"), Dynamic(7, "f"))
    assert (score.slurs, score.pedals) == ((Slur(1, 3),), (Pedal(1, 4, 1),))
    assert score.chord_symbols[1] == ChordSymbol(4, ("D", "F#", "A", "C"))


def test_mm_counts_the_meters_unit():
    score = score_of("C4 3/4 | D4 meter (2 4) | E4 mm 50", opening="mm 180 meter (6 8)")
    assert score.tempos == (Tempo(0, 90), Tempo(4, 50))


def test_missing_bar_marks_follow_the_meter():
    score = score_of("C4 3/2 | D4 1 | E4 1 meter (3 4)")
    assert [bar.start_quarters for bar in score.bars] == [0, 4, 8, 10, 13]
    assert [bar.number for bar in score.bars] == ["1", "2", "3", "4", "5"]


def test_a_tie_holds_only_the_pitches_that_stay():
    notes = score_of("C4+E4 tie t | C4+G4 tie t").notes
    assert [(n.onset_quarters, n.name, n.duration_quarters) for n in notes] == [
        (0, "C4", 2), (0, "E4", 1), (1, "G4", 1),
    ]  # fmt: skip


def test_notes_of_no_length_are_grace_notes():
    notes = score_of("E4 0 | D4 0 | C4").notes
    assert [note.grace and note.grace.order for note in notes] == [0, 1, None]


@pytest.mark.parametrize(
    ("voice", "spans"),
    [
        ("r | C4 phrase-start (1) | D4 tie t phrase-end (1) | D4 | E4", [(1, 4)]),
        ("C4 phrase-start (1) | D4 phrase-end (1) phrase-start (1) | E4", [(0, 1), (1, 3)]),
        ("C4 phrase-start (1) | D4 | r", [(0, 2)]),
        ("C4 | D4 phrase-end (1)", []),
    ],
)  # fmt: skip
def test_phrases(voice, spans):
    expected = tuple(Phrase(start, end, 1) for start, end in spans)
    assert phrases_from_tracks(tracks(voice, voice)) == expected
