import pytest

from gttm2dm.common.errors import InputError, InputWarning
from gttm2dm.dm.palette import Entry
from gttm2dm.rendering.engine.registry import all_rules
from gttm2dm.rendering.palettes import dm_counterpart, palette_names, read_palette
from support.dm_text import palette_text


@pytest.fixture
def read(tmp_path):
    def read_entries(entries):
        (tmp_path / "x.pal").write_text(palette_text(entries))
        return read_palette(tmp_path / "x.pal")

    return read_entries


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", palette_names())
def test_named_palettes_read_and_their_counterparts_suit_dm(name):
    palette = read_palette(name)
    assert palette == read_palette(name.upper())
    if counterpart := dm_counterpart(palette):
        assert not any(all_rules()[entry.rule].own for entry in counterpart.entries)


@pytest.mark.parametrize(
    ("given", "message"), [("papre", "Did you mean paper"), ("paper.pal", "no such file")]
)
def test_unknown_palette(given, message):
    with pytest.raises(InputError, match=message):
        read_palette(given)


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("(phrase-arc 1)", "no rule PHRASE-ARC. Did you mean PHRASE-ARCH"),
        ("(phrase-arch 1 :phlvel 2)", "no parameter :phlvel. Did you mean :phlevel"),
        ("(phrase-arch t)", "Write a number"),
        ("(normalize-dr 1)", "is a switch"),
        ("(phrase-arch 1 :phlevel 1.0)", "Write a whole number"),
        ('(phrase-arch 1 :amp "2")', "Write a number"),
        ("(phrase-arch 1 :accfn :power)", "one of :powerfn"),
        ("(score-staccato-art 6)", "from 0 to 5"),
    ],
)
def test_a_bad_entry_is_refused_with_its_line(read, entry, message):
    with pytest.raises(InputError, match=f"x.pal:2: .*{message}"):
        read(entry)


def test_an_entry_that_is_off_may_hold_anything(read):
    assert len(read("(no-such-rule 0 :x 1) (another nil) (third)").entries) == 3


def test_retired_rules(read):
    with pytest.warns(InputWarning) as caught:
        palette = read('(duration-contrast-art-dr 1.5)\n(ensemble-swing 1 :bass "Bass")')
    assert palette.entries == (Entry("DURATION-CONTRAST-ART", 1.5),)
    first, second = (str(warning.message) for warning in caught)
    assert "x.pal:2: (DURATION-CONTRAST-ART-DR 1.5)" in first
    assert first.endswith("played as DURATION-CONTRAST-ART.")
    assert "ENSEMBLE-SWING" in second
    assert second.endswith("left out.")
