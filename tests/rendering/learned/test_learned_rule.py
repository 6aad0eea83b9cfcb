import json

import numpy as np
import pytest

import gttm2dm
from gttm2dm.rendering.learned.beats import beats_of
from gttm2dm.rendering.learned.model import MODEL_PATH, current_model, format_model
from support.musicxml import dynamic, note, score, words
from support.pianists import NAMED, lengths, palette_file
from support.playing import MINUET, tempo, wedge

TUNE = ["C5 E5 G5 E5", "F5 D5 B4 G4", "C5 D5 E5 F5", "G5:2 G4:2"]
SIXTEENTHS = " ".join(
    f"{name}:1/4" for name in ["C5", "D5", "E5", "F5", "G5", "F5", "E5", "D5"] * 2
)
DRUM = (
    "<note><unpitched><display-step>C</display-step><display-octave>5</display-octave></unpitched>"
    "<duration>5040</duration></note>"
)


def marked(mark, bars=TUNE):
    return [mark + bars[0], *bars[1:]]


def velocities(performance):
    return np.array([each.velocity for each in performance.notes])


def test_the_shipped_file_states_its_licence_and_is_as_the_refit_writes_it():
    text = MODEL_PATH.read_text()
    assert "CC BY-NC-SA" in json.loads(text)["licence"]
    assert format_model(current_model()) == text


def test_k_scales_the_effect(tmp_path):
    def deviations(entry):
        palette = palette_file(tmp_path / "a.pal", f"(LEARNED-EXPRESSION {entry})")
        performance = gttm2dm.render(score(TUNE * 4), palette=palette)
        return np.log(lengths(performance)).std(), velocities(performance).std()

    whole = deviations(1)
    assert deviations(0.5) == pytest.approx(np.divide(whole, 2), rel=0.1)
    assert deviations("1 :amp 0") == pytest.approx((whole[0], 0))
    assert deviations("1 :dur 0") == pytest.approx((0, whole[1]), abs=1e-6)


def test_beats_follow_the_meter_and_the_pickup():
    beats = beats_of(score(["C4:1/2", "C4:3", "C4:3/2 D4:3/2"], meter="6/8"))
    assert beats.edges.tolist() == [-1, 0.5, 2, 3.5, 5, 6.5]
    assert beats.in_bar.tolist() == [1, 0, 1, 0, 1]


@pytest.mark.parametrize("palette", NAMED)
class TestEveryPalette:
    def test_piano_stays_softer_than_forte(self, palette):
        bars = [*marked(dynamic("p")), *marked(dynamic("f"))] * 2
        sections = velocities(gttm2dm.render(score(bars), palette=palette)).reshape(4, -1).mean(1)
        assert 12 < min(sections[1::2]) - max(sections[0::2]) < 35  # As written, it is 27.

    @pytest.mark.parametrize(("kind", "sign"), [("crescendo", 1), ("diminuendo", -1)])
    @pytest.mark.parametrize("bar", [0, 3, 6])
    def test_a_hairpin_keeps_its_direction(self, palette, kind, sign, bar):
        bars = marked(dynamic("mf"), ["C5 E5 G5 E5"] * 8)
        bars[bar] = wedge(kind) + bars[bar] if bar else dynamic("mf") + wedge(kind) + "C5 E5 G5 E5"
        bars[bar + 1] += wedge("stop")
        under = velocities(gttm2dm.render(score(bars), palette=palette))[4 * bar : 4 * bar + 8]
        assert sign * np.polyfit(np.linspace(0, 1, 8), under, 1)[0] > 3

    def test_metronome_marks_give_the_average_tempo(self, palette):
        bars = [*marked(tempo(144), TUNE * 4), *marked(tempo(60), TUNE * 4)]
        beats = lengths(gttm2dm.render(score(bars), palette=palette))
        assert 60 / beats[:64].mean() == pytest.approx(144, rel=0.09)
        assert 60 / beats[64:-2].mean() == pytest.approx(60, rel=0.09)

    def test_a_fermata_and_a_ritardando_are_not_played_twice(self, palette):
        held = "G5:2" + note("G4", 2, "<fermata/>")
        piece = score([*TUNE[:3], held, *TUNE, *TUNE[:2], words("rit.") + TUNE[2], "C5 C5 C5 C5"])
        ratios = lengths(gttm2dm.render(piece, palette=palette)) / 0.5
        assert 1.6 < ratios[14] < 3
        assert 1.25 < ratios[-2] < 2.6

    def test_runs_are_even_and_nothing_jumps_at_a_beat(self, palette):
        performance = gttm2dm.render(
            score([SIXTEENTHS] * 16, ["C3 G3 E3 G3"] * 16), palette=palette
        )
        changes = np.abs(np.diff(np.log(lengths(performance, 0.25))))[:-8]
        jumps = np.abs(np.diff([each.velocity for each in performance.notes if each.pitch > 70]))
        assert np.median(changes) < 0.025
        assert np.percentile(changes, 95) < 0.08
        assert jumps.max() <= 6
        # A new phrase is meant to be heard, within the bound above. No other beat line is.
        starts = [int(4 * phrase.start_quarters) - 1 for phrase in performance.phrases]
        at_beats = np.setdiff1d(np.arange(3, len(jumps), 4), starts)
        assert jumps[at_beats].mean() < 1.5 * np.delete(jumps, at_beats).mean()

    def test_another_alg_and_an_edited_table_are_heard(self, palette):
        minuet = gttm2dm.read_score(MINUET, repeats=False)
        usual = gttm2dm.find_phrases(minuet)
        moved = [gttm2dm.Phrase(p.start_quarters + 9, p.end_quarters + 9, p.level) for p in usual]
        edited = [phrase for phrase in moved if phrase.end_quarters <= minuet.length_quarters]
        first = gttm2dm.render(minuet, usual, palette=palette)
        for phrases in gttm2dm.find_phrases(minuet, alg=4), edited:
            second = gttm2dm.render(minuet, phrases, palette=palette)
            assert np.abs(np.log(lengths(second) / lengths(first))).max() > 0.04
            assert np.abs(velocities(second) - velocities(first)).max() >= 3


def test_the_eras_grow_freer():
    depths = [np.log(lengths(gttm2dm.render(MINUET, palette=name))).std() for name in NAMED[1:]]
    assert min(np.diff(np.log(depths))) > 0.1


@pytest.mark.parametrize(
    "parts",
    [
        [["C4:4"]],
        [["r:3 C4"]],
        [["C4:1/2"]],
        [[note("D4", 0) + "r:4"]],
        [["C4:4~", "C4:4", "r:4", "r:4"]],
        [[DRUM * 4] * 4],
        [TUNE, [DRUM * 4] * 4, ["r:4"] * 4],
        [["C1+C8:1/16 " * 64]],
        [["C4:40 D4:1/3", "E4:1/3"]],
    ],
    ids=["one note", "late", "stub", "grace", "held", "drums", "band", "dense", "overlong"],
)
def test_any_score_is_played_within_bounds(parts):
    piece = score(*parts)
    flat, played = (gttm2dm.render(piece, palette=name) for name in ("flat", "pianist"))
    assert [each.pitch for each in played.notes] == [each.pitch for each in flat.notes]
    ratios = lengths(played, 0.5) / lengths(flat, 0.5)
    assert ratios.min() > 0.5 and ratios.max() < 3


def test_a_mus_file_without_a_meter_is_shaped(tmp_path):
    notes = "".join(f'(n ("{name}4" 1/4))\n' for name in "CDEFGFEDCEGEDFDC")
    (tmp_path / "a.mus").write_text(f'mono-track :trackname "a"\n{notes}')
    with pytest.warns(gttm2dm.InputWarning):
        performance = gttm2dm.render(tmp_path / "a.mus", palette="pianist")
    assert lengths(performance)[-2] > 1.1 * np.median(lengths(performance))
