import inspect
import tomllib
from dataclasses import replace
from fractions import Fraction

import pytest

import gttm2dm
from support.playing import LULLABY
from support.shared import ROOT

# Programs rely on these. A name or an argument may be added, and none may change or go.
PROMISED = {
    "read_score": "source * repeats tempo tune",
    "read_tree": "path score * melody",
    "analyze": "score * melody",
    "find_phrases": "score tree * alg melody from_root skip_level_1",
    "read_phrases": "path score",
    "read_palette": "name_or_path",
    "render": "score phrases * palette melody",
    "export": "score path phrases * palette melody",
    "read_curve": "path * feature column beats score repair",
    "segment": "curve * method priors feature",
    "distance": "first second * priors feature",
}


@pytest.mark.parametrize("name", PROMISED)
def test_a_promised_signature_holds(name):
    positional, _, keywords = (part.split() for part in PROMISED[name].partition("*"))
    parameters = inspect.signature(getattr(gttm2dm, name)).parameters
    assert list(parameters)[: len(positional)] == positional
    assert set(keywords) <= set(parameters)


def test_every_public_name_exists_and_is_documented():
    assert all(getattr(gttm2dm, name).__doc__ for name in gttm2dm.__all__)
    with pytest.raises(AttributeError):
        gttm2dm.rendr  # noqa: B018


def test_paths_and_objects_give_the_same_performance():
    score = gttm2dm.read_score(LULLABY)
    tree = gttm2dm.read_tree(LULLABY.with_name("TS.xml"), score)
    phrases = gttm2dm.find_phrases(score, tree, alg=replace(gttm2dm.ALGS[2], gamma="1/2"))
    assert phrases == gttm2dm.find_phrases(str(LULLABY), LULLABY.with_name("TS.xml"))
    by_objects = gttm2dm.render(score, iter(phrases), palette=gttm2dm.read_palette("paper"))
    assert by_objects.notes == gttm2dm.render(LULLABY, phrases, palette="paper").notes
    assert by_objects.phrases == phrases
    assert by_objects.duration_seconds == pytest.approx(by_objects.seconds_at(24), abs=0.1)


def test_phrases_may_be_given_in_plain_numbers():
    exact = gttm2dm.render(LULLABY, [gttm2dm.Phrase(Fraction(1), Fraction(25, 2), 1)])
    assert gttm2dm.render(LULLABY, [gttm2dm.Phrase(1, 12.5, 1)]).notes == exact.notes


@pytest.mark.parametrize("phrase", [(4, 2, 1), (-1, 4, 1), (0, 400, 1), (0, float("nan"), 1)])
def test_a_phrase_that_is_not_a_span_of_the_score_is_refused(phrase):
    with pytest.raises(gttm2dm.InputError, match="is not a span of the score"):
        gttm2dm.render(LULLABY, [gttm2dm.Phrase(*phrase)])


def test_every_package_goes_into_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    folders = {
        ".".join(path.parent.relative_to(ROOT).parts).removeprefix("gttm2dm").strip(".")
        for top in ("gttm2dm", "converters", "palettes", "examples")
        for path in (ROOT / top).rglob("__init__.py")
    }
    assert set(listed) == {f"gttm2dm.{folder}".strip(".") for folder in folders}
