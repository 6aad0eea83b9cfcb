import pytest

from gttm2dm.common.errors import InputWarning
from gttm2dm.rendering.palettes import palette_text
from gttm2dm.rendering.sources import DEFAULT_PALETTE
from gttm2dm.site.building.choices import labelled_palettes


def test_each_palette_comes_once_under_a_label_of_its_own(tmp_path):
    files = [tmp_path / "paper.pal", tmp_path / "flat.pal"]
    for path in files:
        path.write_text(palette_text("paper"))
    labels = labelled_palettes(["paper", "FLAT", "Paper", *map(str, files)])
    assert list(labels) == ["paper", "paper-2", "flat-2"]


def test_flat_alone_is_compared_with_the_default():
    with pytest.warns(InputWarning, match="plays no phrases"):
        assert list(labelled_palettes(["flat"])) == [DEFAULT_PALETTE]
