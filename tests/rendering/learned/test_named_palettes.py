from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

import gttm2dm
from gttm2dm.rendering.engine.registry import all_rules
from gttm2dm.rendering.learned.beats import beats_of
from support.pianists import NAMED, lengths
from support.playing import MINUET
from support.shared import SHARED, needs_shared

CORPUS = Path(find_spec("music21").origin).with_name("corpus")


def beat_ratios(path):
    """Return each beat's length under the default palette, over its length as written."""
    score = gttm2dm.read_score(path)
    edges = beats_of(score).edges.clip(0)
    played, written = gttm2dm.render(score), gttm2dm.render(score, (), palette="flat")
    return np.divide(*(np.diff([each.seconds_at(q) for q in edges]) for each in (played, written)))


def test_pianist_is_the_default():
    assert (
        gttm2dm.render(MINUET).midi_bytes()
        == gttm2dm.render(MINUET, palette="pianist").midi_bytes()
    )


@pytest.mark.parametrize("name", NAMED)
def test_export_gives_a_fit_in_dms_own_rules(name, run, tmp_path):
    assert run("export", MINUET, "--palette", name, "-o", tmp_path / "a.mus").exit_code == 0
    entries = gttm2dm.read_palette(tmp_path / "a.pal").entries
    assert not any(all_rules()[entry.rule].own for entry in entries)
    arches = [entry.parameters for entry in entries if entry.rule == "PHRASE-ARCH"]
    assert [arch["phlevel"] for arch in arches] == [1, 2, 3, 4]
    assert all(type(arch["turn"]) is float for arch in arches)  # A whole number can stop DM.
    exported = lengths(gttm2dm.render(tmp_path / "a.mus", palette=tmp_path / "a.pal"))
    assert np.corrcoef(exported, lengths(gttm2dm.render(MINUET, palette=name)))[0, 1] > 0.5


@pytest.mark.filterwarnings("ignore::gttm2dm.InputWarning")
@pytest.mark.parametrize("piece", ["bach/bwv66.6.mxl", "haydn/opus1no1/movement1.mxl"])
def test_the_default_is_sane_on_a_chorale_and_a_quartet(piece):
    ratios = beat_ratios(CORPUS / piece)
    assert ratios.min() > 0.5 and ratios.max() < 3


@needs_shared
@pytest.mark.filterwarnings("ignore::gttm2dm.InputWarning")
def test_the_default_is_sane_on_the_databases_melodies():
    ratios = np.concatenate([beat_ratios(path) for path in SHARED.glob("gttm/*/MSC-*.xml")])
    assert ratios.min() > 0.5 and ratios.max() < 3
