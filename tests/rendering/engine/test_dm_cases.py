"""The engine against the results of the real Director Musices."""

from itertools import groupby

import mido
import pytest

from gttm2dm.common.errors import InputWarning
from gttm2dm.dm.synths import pitch_bend
from gttm2dm.rendering.palettes import read_palette
from support.dm_cases import DM, TOLERANCES, cases, largest_differences, play_case
from support.shared import needs_shared

pytestmark = needs_shared


def test_every_case_is_there():
    assert len(cases()) == 802


@pytest.mark.parametrize("case", cases(), ids=lambda case: case["expected"][9:-4])
def test_agrees_with_dm(case):
    differences = largest_differences(play_case(case["score"], case["palette"]), case["expected"])
    assert {name: found for name, found in differences.items() if found > TOLERANCES[name]} == {}


@pytest.mark.parametrize("score", ["ekor", "own5-marks"])
@pytest.mark.parametrize("rule", ["high-sharp", "melodic-intonation"])
def test_each_note_has_dms_pitch_bend(score, rule):
    played = play_case(f"scores/{score}.mus", f"palettes/single/{rule}.pal")
    midi = mido.MidiFile(DM / f"expected/{score}__{rule}.mid")
    for track, events in zip(played, midi.tracks[1:], strict=True):
        segments = track.track.segments
        ours = [
            pitch_bend(cents)
            for i, cents in enumerate(track.cents)
            for _ in track.pitches[i]
            if i == 0 or not segments[i - 1].tie
        ]
        assert ours == list(bends_at_strikes(events))
    assert any(played[0].cents)


def bends_at_strikes(events):
    tick = bend = 0
    timed = [(tick := tick + event.time, event) for event in events]
    for _, group in groupby(timed, key=lambda pair: pair[0]):
        together = [event for _, event in group]
        bend = next((e.pitch for e in reversed(together) if e.type == "pitchwheel"), bend)
        yield from (bend for event in together if event.type == "note_on" and event.velocity)


@pytest.mark.parametrize("name", ["default", "deforgan", "swing"])
def test_palettes_with_retired_rules_play_as_their_mended_copies(name):
    with pytest.warns(InputWarning, match="no longer has"):
        palette = read_palette(DM / f"palettes/{name}.pal")
    assert palette == read_palette(DM / f"palettes/derived/{name}-fixed.pal")


def test_paper_is_the_papers_palette():
    assert repr(read_palette("paper").entries) == repr(
        read_palette(DM / "palettes/paper.pal").entries
    )
