import pytest

from gttm2dm import read_score
from support.shared import ROOT

EXAMPLES = ROOT / "examples"
FOLDERS = sorted(path.parent for path in EXAMPLES.glob("*/score.musicxml"))
TREES = sorted(EXAMPLES.glob("*/[TP][SR].xml"))


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_each_score_is_named_has_a_tempo_and_is_listed(folder):
    score = read_score(folder / "score.musicxml")
    assert score.title and score.composer and score.tempos
    assert f"| `{folder.name}` |" in (EXAMPLES / "README.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("tree", TREES, ids=lambda tree: f"{tree.parent.name}-{tree.stem}")
def test_each_tree_fits_its_score_and_says_who_labelled_it(run, tree):
    result = run("phrases", tree.with_name("score.musicxml"), "--tree", tree)
    assert (result.exit_code, result.stderr) == (0, "")
    assert "\n2," in result.stdout
    assert "model-labelled" in tree.read_text()
