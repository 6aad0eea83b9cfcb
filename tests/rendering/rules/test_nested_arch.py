import runpy
import sys
from fractions import Fraction

import numpy as np
import pytest

import gttm2dm
from support.musicxml import note, score
from support.pianists import lengths, palette_file
from support.playing import EXAMPLES

RUN = "C4:1/2 D4:1/2 E4:1/2 F4:1/2 G4:1/2 F4:1/2 E4:1/2 D4:1/2"


def phrase(start, end, level):
    return gttm2dm.Phrase(Fraction(start), Fraction(end), level)


LONG, SHORT = phrase(0, 32, 1), phrase(24, 32, 2)


@pytest.fixture
def play(tmp_path):
    def render(phrases, rules="(NESTED-ARCH 1 :inner 1)", parts=([RUN] * 8,)):
        return gttm2dm.render(
            score(*parts), phrases, palette=palette_file(tmp_path / "a.pal", rules)
        )

    return render


def slowing(performance):
    eighths = lengths(performance, 0.5)
    return np.log(eighths / eighths.min())


def test_an_arch_has_the_documented_depth(play):
    performance = play([LONG])
    curve = slowing(performance)
    assert curve.argmin() in (31, 32)
    assert (curve[0], curve[-1]) == pytest.approx((0.1, 0.2), abs=0.01)
    velocities = [each.velocity for each in performance.notes]
    assert max(velocities) - velocities[-1] == pytest.approx(2 * 3.2, abs=1)
    assert np.mean(velocities) == pytest.approx(67, abs=1)
    assert performance.seconds_at(31.5) == pytest.approx(15.75)


def test_a_short_phrase_at_the_end_neither_cancels_nor_doubles(play):
    alone, nested = slowing(play([LONG])), slowing(play([LONG, SHORT]))
    assert np.diff(nested[32:]).min() > -1e-6
    assert nested[-1] == pytest.approx(alone[-1], abs=1e-4)
    assert nested[48] > alone[48] + 0.03


def test_phrase_arch_does_both(play):
    rules = "(PHRASE-ARCH 1 :phlevel 1 :turn 0.5) (PHRASE-ARCH 1 :phlevel 2 :turn 0.5)"
    alone, added = slowing(play([LONG], rules)), slowing(play([LONG, SHORT], rules))
    assert added[48] - added[53] > 0.03
    assert added[-1] == pytest.approx(2 * alone[-1], rel=0.01)


def test_depth_goes_by_length_and_not_by_the_number_of_the_level(play):
    halves = [
        slowing(play([phrase(0, 16, n), phrase(16, 32, n)], "(NESTED-ARCH 1)")) for n in (1, 6)
    ]
    assert halves[0] == pytest.approx(halves[1])
    assert halves[0][31] == pytest.approx(0.65 * 0.2, abs=0.01)


def test_all_parts_are_shaped_alike(play):
    performance = play([LONG], parts=([RUN] * 8, ["C3 C3 C3 C3"] * 8))
    upper = {each.onset_quarters: each for each in performance.notes if each.pitch > 48}
    lower = [each for each in performance.notes if each.pitch == 48]
    assert len({each.velocity for each in lower}) > 3
    for each in lower:
        assert each.velocity == upper[each.onset_quarters].velocity
        assert each.onset_seconds == pytest.approx(upper[each.onset_quarters].onset_seconds)


def test_a_grace_note_stays_quick_in_a_ritardando(play):
    bars = ["C4 D4 E4 F4"] * 7 + ["C4 D4 E4" + note("A4", 0) + "G4"]
    flat, slowed = (play([LONG], f"(NESTED-ARCH {k})", [bars]).notes[-3:] for k in (0, 4))
    before, grace = np.diff([n.onset_seconds for n in slowed]) / np.diff(
        [n.onset_seconds for n in flat]
    )
    assert before > 1.4
    assert grace < 1.1


def test_without_phrases_nothing_changes(play):
    assert play([]).midi_bytes() == play([], "").midi_bytes()


def test_the_example_draws_its_picture(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["nested_arches.py", str(tmp_path / "arches.svg")])
    runpy.run_path(str(EXAMPLES / "nested_arches.py"))
    assert "NESTED-ARCH" in (tmp_path / "arches.svg").read_text()
