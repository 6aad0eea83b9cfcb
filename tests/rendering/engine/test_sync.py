from fractions import Fraction

import pytest

from gttm2dm.common.errors import InputWarning
from gttm2dm.rendering.engine.sync_track import make_sync_track
from gttm2dm.rendering.engine.working import start
from support.dm_text import played, tracks

ARCH = "(phrase-arch 1 :turn 1)"
PHRASE = "C5 phrase-start (6) | D5 | E5 phrase-end (6)"


def sync_track(*voices, simple=False):
    return make_sync_track(start(tracks(*voices), "x.mus"), simple=simple)


def test_all_tracks_get_the_timing_but_only_one_the_dynamics():
    tune, bass = played(ARCH, PHRASE, "C3 1/2 | G2")
    assert (tune.dr, bass.dr) == (pytest.approx((550, 500, 600)), pytest.approx((1050, 600)))
    assert (tune.sl, bass.sl) == ((-0.5, 0, -1), (0, 0))


def test_without_sync_tracks_drift():
    assert played(ARCH, PHRASE, "C3 1/2 | G2", sync="NO-SYNC")[1].dr == (1000, 500)


def test_melodic_sync_follows_the_shortest_note_and_simple_sync_the_highest():
    voices = ("C5 1/2 | D5 1/8 | E5 1/8", "C3 | D3 | E3")
    assert sync_track(*voices).pitches == [(48,), (50,), (74,), (76,)]
    assert sync_track(*voices, simple=True).pitches == [(72,), (50,), (74,), (76,)]


def test_of_equal_notes_the_most_charged_leads():
    assert sync_track("F#5 | C5", "C3 | G3").pitches == [(48,), (55,)]
    assert sync_track('F#5 q "C" | C5', 'C3 q "C" | G3').pitches == [(78,), (55,)]


def test_a_rest_under_a_held_note_makes_no_segment():
    sync = sync_track("C5 1/2 | D5 1/8 | E5 1/8", "C3 1/8 | r 3/8 | D3")
    assert sync.ndr == [1000, 250, 250]
    assert sync.onsets_quarters == [0, 2, Fraction(5, 2), 3]
    assert sync.counted_grid == (8, [0, 1, 2, 3])


def test_a_tied_continuation_can_add_time():
    voices = ("C5 1/8 tie t | C5 3/8", "C3 | D3")
    with pytest.warns(InputWarning, match="MELODIC-SYNC adds 500 ms"):
        assert sum(played("", *voices)[0].dr) == 1500
    assert sum(played("", *voices, sync="SIMPLE-MEL-SYNC")[0].dr) == 1000


def test_a_phrase_start_on_a_rest_is_lost():
    with pytest.warns(InputWarning, match="marks of level 6 do not reach the timing"):
        tune, _ = played(ARCH, "C5 | r phrase-start (6) | D5 | E5 phrase-end (6)", "C3 3/4 | G2")
    assert tune.dr == (500,) * 4


def test_mr_makes_a_track_the_master():
    _, bass = played(ARCH, PHRASE, "C3 | D3 :mr t | E3")
    assert bass.dr == (500, 500, 500)
