import pytest

from gttm2dm.dm.synths import SYNTHS, pitch_bend, velocity


@pytest.mark.parametrize(
    ("level_db", "synth", "expected"),
    [
        (0, "SBlive", 67),
        (10, "SBlive", 112),
        (-10, "Yamaha-Disklavier-up", 30),
        (-30, "Yamaha-Disklavier-up", 1),
        (0, "Proteus", 70),
        (-9.1, "Proteus", 1),
    ],
)
def test_velocity(level_db, synth, expected):
    assert velocity(level_db, synth) == expected


def test_limits():
    assert {velocity(22, synth) for synth in SYNTHS} == {127}
    assert [pitch_bend(cents) for cents in (-500, -7, 0, 500)] == [-8192, -287, 0, 8191]
