import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gttm2dm.common.errors import InputError, InputWarning
from gttm2dm.dm.palette import Entry, Palette
from gttm2dm.rendering.engine.playing import play
from gttm2dm.rendering.engine.registry import all_rules
from support.dm_strategies import quick, scores
from support.dm_text import played, tracks

tolerant = pytest.mark.filterwarnings("ignore::gttm2dm.common.errors.InputWarning")
DM_RULES = [rule for rule in all_rules().values() if not rule.own]
SYNCS = ["NO-SYNC", "MELODIC-SYNC", "SIMPLE-MEL-SYNC"]


def test_start_values():
    notes = "C4+E4 3/8 dyn p | r 1/8 meter (2 4) | D4 accent 1 mm 60"
    track = played("", notes, opening="mm 180 meter (6 8)")
    assert track.pitches == ((64, 60), (), (62,))
    assert track.ndr == track.dr == pytest.approx((1000, 1000 / 3, 1000))
    assert track.onset_ms == pytest.approx((0, 1000, 4000 / 3))
    assert (track.sl, track.velocity) == ((-2.5, None, 1.5), (59, None, 72))


def test_clean_up():
    notes = "C4 1/64 | C4 tie t staccato t | C4"
    assert played("(repetition-articulation-dro 1) (score-staccato-art 1)", notes).dro == (21, 0, 0)
    assert played("(swing 1 :delay -900)", "C4 | D4").dr == (1, 500)


def test_rules_run_in_palette_order():
    assert played("(swing 1 :delay 500) (normalize-dr t)", "C4").dr == (500,)
    assert played("(normalize-dr t) (swing 1 :delay 500)", "C4").dr == (1000,)


def test_absurd_values_are_refused():
    with pytest.raises(InputError, match=r"test.pal:2: \(SWING -1\) gives times"):
        played("(swing -1)", "C4 1/8 | D4 1/8")


def test_our_own_rules_need_a_context():
    own = next(rule for rule in all_rules().values() if rule.own and rule.quantity)
    with pytest.warns(InputWarning, match="is skipped"):
        assert play(tracks("C4"), Palette((Entry(own.name, 1),)))[0].sl == (0,)


def assert_playable(score, rule, k, sync):
    palette = Palette((Entry(rule.name, k if rule.quantity else True),), sync)
    for track in play(score, palette):
        assert all(0 <= duration < math.inf for duration in track.dr)
        assert all(velocity is None or 1 <= velocity <= 127 for velocity in track.velocity)


@tolerant
@pytest.mark.parametrize(
    "voices",
    [
        ['C4 key "C" q "G" phrase-start (4 6) phrase-end (4 6)'],
        ['r key "C" q "G" phrase-start (6) | r 1/8 | r 1/8'],
        ['C4 key "C" q "G" | D4 0 | E4 0 phrase-start (6) | F4 phrase-end (6)'],
        ["C4 30 | D4 tie t | D4 tie t", "r 30 | r 1/2"],
        ["C4 | D4 | E4", "C3 1/8"],
    ],
)
def test_no_rule_stops_where_dm_would(voices):
    for rule in DM_RULES:
        for sync in SYNCS:
            assert_playable(tracks(*voices), rule, 1, sync)


@tolerant
@quick
@given(scores, st.floats(0.1, 5), st.sampled_from(SYNCS))
def test_every_rule_plays_any_tracks(score, k, sync):
    for rule in DM_RULES:
        assert_playable(score, rule, k, sync)
