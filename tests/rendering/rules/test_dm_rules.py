"""Each of DM's rules on a few notes, against values worked out from its formula.

Unless it says otherwise a note is a quarter of 500 ms.
"""

from math import exp, log, sqrt

import pytest

from gttm2dm.common.errors import InputWarning
from support.dm_text import played

SIX = "C4 phrase-start (6) | C4 | C4 | C4 | C4 | C4 phrase-end (6)"
THREE = "C4 phrase-start (6) | C4 | C4 phrase-end (5 6)"
IN_C = 'C4 key "C" q "C"'
EIGHTHS = "C4 1/8 | D4 1/8 | E4 1/8 | F4 1/8"
DOMINANT = sqrt(1.5)
PEAK = 0.625 * 2 + 1.875
MARKED = "C4 | C4 | C4 accent-m 2 | C4 | C4"

CASES = [
    (
        "(phrase-arch 1.4 :turn 0.5 :last 0.2 :amp 2)",
        SIX, "dr", [570, 525.2, 502.8, 505.6, 550.4, 528],
    ),
    ("(phrase-arch 1.4 :turn 0.5 :amp 2)", SIX, "sl", [-1.4, -0.504, -0.056, -0.112, -1.008, -2.8]),
    ("(phrase-arch 1 :turn 1)", THREE, "dr", [550, 500, 600]),
    ("(phrase-arch 1 :turn 1.0)", THREE, "dr", [550, 512.5, 500]),
    ("(phrase-arch 1 :turn -500 :next 2 :acc 0.5)", THREE, "dr", [525, 500, 700]),
    ("(phrase-arch -1 :turn 1 :dur 0.5)", THREE, "dr", [475, 500, 450]),
    ("(phrase-arch 1 :turn 0 :amp -1)", THREE, "sl", [0, 0.75, 1]),
    ("(phrase-arch 1 :turn 0 :decfn :runrit :power 1)", THREE, "sl", [0, -1 / 3, -1]),
    ("(phrase-arch 1 :turn 0 :decfn :handgest)", THREE, "sl", [0, -0.116148, -1]),
    ("(phrase-arch 1 :turn 9)", THREE, "dr", [550, 512.5, 500]),
    ("(phrase-ritardando 1 :phlevel 6)", THREE, "sl", [0, -3 * 0.5**3.5, -3]),
    (
        "(phrase-articulation 1)",
        THREE + " | D4 phrase-end (6) | E4", "dr", [500, 500, 540, 500, 580],
    ),
    ("(phrase-articulation 1)", THREE + " | D4 phrase-end (6) | E4", "dro", [0, 0, 80, 80, 0]),
    ("(duration-contrast 1)", "C4 1/10 | C4 3/20 | C4 | C4 1", "dr", [183.5, 286.5, 494.75, 2000]),
    ("(duration-contrast 1 :amp 2)", "C4 | C4 1/8 | C4", "sl", [0, 0, -0.525]),
    ("(double-duration 1)", "C4 | C4 1/8 | C4", "dr", [470, 280, 500]),
    ("(social-duration-care 1)", "C4 | D4 1/32 | E4", "dr", [490, 72.5, 500]),
    ("(final-ritard 1 :q 2 :length 500)", "C4 | C4 | C4", "dr", [500, 800, 1000]),
    ("(final-ritard -1 :q 2 :length 500)", "C4 | C4 | C4", "dr", [500, 312.5, 312.5]),
    ("(final-ritard 1 :q 1 :length 500)", "C4 | C4 1", "dr", [500 * log(4) / 0.75, 2000]),
    ("(high-loud 1)", "C4 | r | C5+C3", "sl", [-1.5, None, 1.5]),
    ("(leap-tone-duration 1)", "C4 | E4 | E4 | C4 | C4", "dr", [491.6, 508.4, 504.8, 491.6, 500]),
    ("(faster-uphill 1)", "C4 | D4 | E4 | C4 | D4", "dr", [498, 498, 500, 500, 500]),
    ("(melodic-charge 1)", f"{IN_C} | F#4 | G4", "sl", [0, 1.2, 0.2]),
    ("(melodic-charge 1)", f"{IN_C} | F#4", "dr", [500, 520]),
    ("(melodic-charge 1)", 'C4 1/8 q "C" | C#4 1/8 | C4', "sl", [1, 1.3, 1]),
    ("(harmonic-charge 1)", f'{IN_C} | C4 | D4 q "G"', "sl", [0, 0.75 * DOMINANT, 1.5 * DOMINANT]),
    ("(harmonic-charge 1)", f'{IN_C} | r q "G"', "dr", [500, 500 + 10 * DOMINANT]),
    ("(chromatic-charge 1)", "C4 | C#4 | D#4 | G4", "sl", [1.35, 0, 0, 0]),
    ("(punctuation 1)", f"{EIGHTHS} | G4 1/2 | {EIGHTHS}", "dro", [0] * 4 + [60] + [0] * 4),
    ("(punctuation 1)", f"{EIGHTHS} | G4 1/2 | {EIGHTHS}", "dr", [250] * 4 + [1027] + [250] * 4),
    (
        "(punctuation 1 :markphlevel7 t) (phrase-arch 1 :phlevel 7 :turn 1 :power 100)",
        f"{EIGHTHS} | G4 1/2 | {EIGHTHS}", "sl", [-0.5, 0, 0, 0, -1, -0.5, 0, 0, -1],
    ),
    ("(duration-contrast-art 1)", "C4 | C4 | D4 legato-start t | E4", "dro", [0, 15.75, 0, 0]),
    ("(pause-after-long 1)", "C4 1/2 | D4 1/8 | E4 1/8", "dro", [250, 0, 0]),
    ("(repetition-articulation-dro 1)", "C4 | C4 tie t | C4 | D4", "dro", [35, 0, 0, 0]),
    ("(leap-articulation-dro 1)", "C4 | C5 | D5", "dro", [36, 0, 0]),
    ("(score-legato-art 1)", "C4 legato-start t | D4 legato-end t | E4", "dro", [-58.5915, 0, 0]),
    ("(score-legato-art 2)", "C4 legato-start t | D4 legato-end t", "dro", [-64.115, 0]),
    (
        "(score-staccato-art 1)",
        "C4 staccato-start t | D4 staccato-end t | E4", "dro", [332.5, 332.5, 0],
    ),
    ("(inegales 1)", EIGHTHS, "dr", [305, 195, 305, 195]),
    ("(swing 3 :delay 10)", EIGHTHS, "dr", [385, 125, 375, 125]),
    ('(swing 3 :trackname "other")', EIGHTHS, "dr", [250] * 4),
    ("(offbeat-sl 1)", "C4 1/8 | r 1/8 | C4 1/8 | C4 1/8", "sl", [0, None, 0, 3]),
    ("(high-sharp 1)", "C3 | C5 | r", "cents", [-4, 4, 4]),
    ("(melodic-intonation 1)", f"{IN_C} | Eb4 | C4 | D#4 | E4", "cents", [0, -4, 0, 4, 4]),
    ("(metrical-accent 1)", MARKED, "sl", [0, PEAK, 2 * PEAK, 0, 0]),
    ("(metrical-accent 1 :curve :cubic)", MARKED, "sl", [0, PEAK / 4, 2 * PEAK, 0, 0]),
    ("(metrical-accent 1 :curve :cosine :dur 2)", MARKED, "dr", [500, 578.125, 656.25, 500, 500]),
    (
        "(mark-metrical-accent t) (metrical-accent 1 :width 0.01)", "r 1/8 | C4 1/8", "sl",
        [None, 3.75 + 1.125 * exp(-0.5 * (log(1 / 8) / log(1.65)) ** 2)],
    ),
    (
        "(mark-harmonic-accent t) (harmonic-accent 1 :width 0.1)", f'{IN_C} | D4 q "G"', "sl",
        [0, 3.75 + 1.875 * DOMINANT],
    ),
    (
        "(mark-melodic-accent t) (melodic-contour-accent 1 :width 0.1)", "C4 | C4 | F4", "sl",
        [0, 0, 2 * PEAK],
    ),
    ("(offbeat-sl 1) (normalize-sl t)", "C4 1/8 dyn f | C4 1/8", "sl", [3.5, 6.5]),
    ("(swing 1 :delay 1000) (normalize-dr t)", "C4 | C4", "dr", [750, 250]),
    (
        "(swing 1 :delay 2000) (normalize-dr-bar t)",
        "C4 1/2 | C4 1/2 | C4 1", "dr", [1500, 500, 1000],
    ),
]  # fmt: skip


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("entries", "notes", "column", "expected"), CASES)
def test_formula(entries, notes, column, expected):
    assert list(getattr(played(entries, notes), column)) == pytest.approx(expected, abs=1e-4)


def test_an_unclosed_phrase_runs_to_the_last_note():
    with pytest.warns(InputWarning, match="level 6 has no end"):
        track = played("(phrase-arch 1 :turn 1)", "C4 phrase-start (6) | C4 | C4 | r")
    assert track.dr == pytest.approx((550, 500, 600, 500))


def test_a_one_note_phrase_runs_on_to_the_next_end():
    notes = "C4 phrase-start (6) phrase-end (6) | C4 | C4 phrase-end (6)"
    assert played("(phrase-arch 1 :turn 1)", notes).dr == pytest.approx((550, 500, 600))


@pytest.mark.parametrize("rule", ["MELODIC-CHARGE", "HARMONIC-CHARGE", "MELODIC-INTONATION"])
def test_rules_that_need_chords_say_so(rule):
    with pytest.warns(InputWarning, match=f"{rule} .* is skipped, because it needs a chord"):
        assert played(f"({rule} 1)", "C4 | F#4").sl == (0, 0)
