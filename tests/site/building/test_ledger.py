import pytest

from gttm2dm.common.errors import InputWarning, warn
from gttm2dm.site.building import ledger as module
from gttm2dm.site.building.ledger import Ledger


def build(site, files, recipe="recipe"):
    ledger = Ledger(site, "piece")
    for name, content in files.items():
        ledger.write(name, content)
    ledger.close(recipe, "outcome")


def listing(site):
    return {path.name: path.read_text() for path in (site / "piece").iterdir()}


def never():
    raise AssertionError("this was made before")


def test_a_folder_is_finished_while_its_recipe_and_files_stay(tmp_path):
    build(tmp_path, {"a": "1"})
    assert Ledger(tmp_path, "piece").outcome("recipe") == "outcome"
    assert Ledger(tmp_path, "piece").outcome("another") is None
    (tmp_path / "piece/a").unlink()
    assert Ledger(tmp_path, "piece").outcome("recipe") is None
    build(tmp_path, {"a": "1"})
    assert Ledger(tmp_path, "piece").outcome("recipe") == "outcome"


def test_stale_files_go_unless_they_were_edited(tmp_path):
    build(tmp_path, {"a": "1", "b": "2", "c": "3"})
    (tmp_path / "piece/c").write_text("edited")
    (tmp_path / "piece/mine").write_text("mine")
    (tmp_path / "piece/.partial-0123456789ab.ogg").write_text("left by a kill")
    build(tmp_path, {"a": "1"})
    assert listing(tmp_path) == {"a": "1", "c": "edited", "mine": "mine"}
    Ledger(tmp_path, "piece").discard()
    assert listing(tmp_path) == {"c": "edited", "mine": "mine"}


def test_an_edited_file_that_is_in_the_way_is_kept_under_another_name(tmp_path):
    build(tmp_path, {"a.pal": "1"})
    for edit in "first", "second":
        (tmp_path / "piece/a.pal").write_text(edit)
        with pytest.warns(InputWarning, match="a.pal: this is not as gttm2dm wrote it"):
            build(tmp_path, {"a.pal": "1"})
    assert listing(tmp_path) == {"a.pal": "1", "a.kept-1.pal": "first", "a.kept-2.pal": "second"}


def test_a_link_in_the_way_is_not_written_through(tmp_path):
    (tmp_path / "piece").mkdir()
    (tmp_path / "precious").write_text("mine")
    (tmp_path / "piece/a").symlink_to(tmp_path / "precious")
    with pytest.warns(InputWarning):
        build(tmp_path, {"a": "1"})
    assert (tmp_path / "precious").read_text() == "mine"


@pytest.mark.parametrize("writes", range(4))
def test_a_kill_between_any_two_writes_leaves_every_file_known_as_ours(
    tmp_path, monkeypatch, writes
):
    build(tmp_path, {"a": "old", "b": "old"})
    allowed, write_file = iter(range(writes)), module.write_file
    with monkeypatch.context() as patch, pytest.raises(StopIteration):
        patch.setattr(module, "write_file", lambda *given: (next(allowed), write_file(*given)))
        build(tmp_path, {"a": "new", "b": "new"}, "second")
    assert Ledger(tmp_path, "piece").outcome("second") is None
    build(tmp_path, {"a": "newer"}, "third")
    assert listing(tmp_path) == {"a": "newer"}


def test_a_costly_file_is_made_once_even_without_closing_and_under_a_new_name(tmp_path):
    Ledger(tmp_path, "piece").make("a", "sound", lambda: b"1")
    ledger = Ledger(tmp_path, "piece")
    ledger.make("b", "sound", never)
    ledger.close("", None)
    assert listing(tmp_path) == {"b": "1"}


def test_a_value_is_computed_once_and_warns_each_time(tmp_path):
    for compute in (lambda: warn("odd") or (1, 2)), never:
        with pytest.warns(InputWarning, match="odd"):
            assert Ledger(tmp_path, "piece").remember("key", compute) == [1, 2]


def test_a_damaged_state_is_made_again(tmp_path):
    build(tmp_path, {"a": "1"})
    Ledger(tmp_path, "piece").remember("key", lambda: 1)
    for path in tmp_path.rglob("*.gz"):
        path.write_bytes(path.read_bytes()[:20])
    assert Ledger(tmp_path, "piece").remember("key", lambda: 2) == 2
    build(tmp_path, {"a": "1"})
    assert listing(tmp_path) == {"a": "1"}
