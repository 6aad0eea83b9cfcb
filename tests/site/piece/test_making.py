"""One piece, made in this process."""

import numpy as np
import pytest
import soundfile

from gttm2dm.rendering.audio.synthesis import _bundled_font, synthesize
from gttm2dm.site.building.choices import Choices, labelled_palettes
from gttm2dm.site.building.digests import Program, file_digest
from gttm2dm.site.building.discovery import find_sources
from gttm2dm.site.building.isolation import CrashError
from gttm2dm.site.building.job import Job
from gttm2dm.site.piece import making, page
from support.sites import page_data, write_piece, write_score, write_tree


def make(source, site, palettes=("paper",), **options):
    choices = Choices(palettes=labelled_palettes(palettes), **options)
    (found,) = find_sources([source])
    job = Job(found, site, choices, Program("", "", ""), file_digest(choices.soundfont))
    return making.make_piece(job), site / "pieces" / found.slug


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Its two trees have one shape, on which Alg.0 and Alg.2 agree and Alg.3 does not."""
    top = tmp_path_factory.mktemp("piece")
    source = write_piece(top / "air")
    write_tree(source / "PR.xml", source / "score.musicxml", "prolongational")
    return make(source, top / "site", algs=(0, 3))[1]


@pytest.fixture(scope="module")
def renderings(folder):
    return page_data(folder / "index.html")["renderings"]


def test_variants_with_the_same_phrases_are_rendered_once(folder, renderings):
    assert [each["origins"] for each in renderings] == [
        [["ts", "0"], ["pr", "0"]],
        [["ts", "3"], ["pr", "3"]],
        [["", ""]],
    ]
    stems = ["flat", "ts-alg0-paper", "ts-alg3-paper"]
    assert sorted(path.stem for path in folder.glob("*.ogg")) == stems


def test_all_variants_share_one_gain(folder):
    gains, peaks = [], []
    for path in folder.glob("*.ogg"):
        heard = soundfile.read(path)[0]
        raw = synthesize(path.with_suffix(".mid").read_bytes(), source="", quick=True)
        gains.append(heard.std() / raw.samples.std())
        peaks.append(abs(heard).max())
    assert max(gains) / min(gains) < 1.02
    assert max(peaks) / min(peaks) > 1.1
    assert 0.5 < max(peaks) < 1


def test_the_times_on_the_page_are_those_of_the_audio(folder, renderings):
    for rendering in renderings:
        samples, rate = soundfile.read(folder / rendering["audio"])
        assert len(samples) / rate == pytest.approx(rendering["seconds"][-1] + 2, abs=0.05)


@pytest.mark.parametrize("feature", ["tempo", "loudness"])
def test_the_shares_add_up_to_the_difference_from_flat(renderings, feature):
    phrased, flat = (renderings[n]["curves"][feature] for n in (0, -1))
    shares = dict(phrased["levels"])
    assert {1, 2, 3} <= shares.keys()
    assert flat["levels"] == []
    whole = np.subtract(phrased["played"], flat["played"])
    assert np.sum(list(shares.values()), axis=0) == pytest.approx(whole, abs=0.005)


def test_a_levels_share_is_slowest_at_the_ends_of_its_phrases(folder, renderings):
    grid = page_data(folder / "index.html")["grid"]
    share = dict(zip(grid, dict(renderings[0]["curves"]["tempo"]["levels"])[2], strict=False))
    assert share[16] < share[8] - 0.03
    assert share[16] < share[24] - 0.03


def test_every_segmenter_reads_both_features_and_finds_nothing_in_flat(renderings):
    phrased, flat = renderings[0], renderings[-1]
    assert [16, 2] in phrased["boundaries"]
    assert len({(each["method"], each["feature"]) for each in phrased["readings"]}) == 8
    assert any(each["hits"] for each in phrased["readings"])
    assert not any(each["hits"] + each["strays"] for each in flat["readings"])


def test_phrases_that_the_palette_does_not_play_share_one_sound(tmp_path):
    (tmp_path / "plain.pal").write_text("(set-dm-var 'all-rules '((HIGH-LOUD 1.0)))")
    source = write_piece(tmp_path / "air")
    outcome, folder = make(source, tmp_path / "site", [str(tmp_path / "plain.pal")], algs=(0, 3))
    audio = [take["audio"] for take in outcome["entry"]["takes"]]
    assert audio == ["ts-alg0-plain.ogg", "ts-alg0-plain.ogg", "flat.ogg"]
    assert (folder / "ts-alg3-plain.mid").exists()


@pytest.mark.parametrize(
    ("asked", "labels"), [((), ["ts"]), (("pr", "ts", "auto"), ["auto-pr", "ts", "auto"])]
)
def test_a_tree_that_is_asked_for_and_missing_is_analysed(tmp_path, asked, labels):
    source = write_piece(tmp_path / "air", ["C4:2 D4:2", "E4:4"])
    assert make(source, tmp_path / "site", trees=asked)[0]["entry"]["trees"] == labels


@pytest.mark.parametrize(("suffix", "trees"), [(".mus", ["marks", "auto"]), (".mid", ["auto"])])
def test_a_score_without_notation_gets_a_piano_roll(folder, tmp_path, suffix, trees):
    outcome, made = make(folder / f"ts-alg0-paper{suffix}", tmp_path, algs=(2,))
    assert outcome["entry"]["trees"] == trees
    assert (made / "index.html").read_text(encoding="utf-8").count("<rect data-note") == 2 * 22


def test_a_score_that_crashes_the_engraver_gets_a_piano_roll(tmp_path, monkeypatch):
    def crash(_):
        raise CrashError("the process died with status -11")

    monkeypatch.setattr(making, "isolated", crash)
    outcome, made = make(write_score(tmp_path / "one.xml", ["C4:4"]), tmp_path / "site")
    assert outcome["problems"] == []
    assert any("shown as a piano roll" in message for message in outcome["warnings"])
    text = (made / "index.html").read_text(encoding="utf-8")
    assert "<li>one.xml: it cannot be engraved" in text


def test_without_typst_the_page_offers_printing_and_says_how_to_get_pdfs(tmp_path, monkeypatch):
    for module in making, page:
        monkeypatch.setattr(module, "can_make_pdf", lambda: False)
    _, made = make(write_score(tmp_path / "one.xml", ["C4:2 D4:2"]), tmp_path / "site")
    text = (made / "index.html").read_text(encoding="utf-8")
    assert 'id="print"' in text
    assert "pip install typst" in text
    assert not list(made.glob("*.pdf"))


def test_a_soundfont_is_played_in_stereo(tmp_path):
    source = write_score(tmp_path / "one.xml", ["C4:4"])
    _, made = make(source, tmp_path / "site", soundfont=_bundled_font())
    assert soundfile.info(made / "flat.ogg").channels == 2
