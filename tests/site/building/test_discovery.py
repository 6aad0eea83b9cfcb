import pytest

from gttm2dm.common.errors import InputError, InputWarning
from gttm2dm.site.building.discovery import find_sources, with_tree_files
from gttm2dm.site.building.names import slug

SCORE, TS, PR = "<score-partwise/>", "<tstree/>", "<prtree/>"


def lay_out(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder


def found(*paths):
    return {s.slug: [(kind, path.name) for kind, path in s.trees] for s in find_sources(paths)}


def test_the_databases_layout_gives_pieces_in_order_with_titles_and_trees(tmp_path):
    files = {"index.csv": "number,title,composer\n10,Ten,Ravel\n268,Twice,Bach\n"}
    for n in ("100", "10", "09", "268_1"):
        files |= {f"{n}/MSC-{n}.xml": SCORE, f"{n}/TS-{n}.xml": TS, f"{n}/GPR-{n}.xml": "<GPR/>"}
    sources = find_sources([lay_out(tmp_path, files)])
    titles = [(source.slug, source.details.title) for source in sources]
    assert titles == [("09", ""), ("10", "Ten"), ("100", ""), ("268_1", "Twice")]
    assert sources[1].trees == (("ts", tmp_path / "10/TS-10.xml"),)


def test_among_several_scores_a_tree_goes_to_the_one_it_is_named_after(tmp_path):
    scores = dict.fromkeys(["air.xml", "air 2.xml", "MSC-1.xml", "MSC-12.xml"], SCORE)
    trees = {"air.ts.xml": TS, "Air 2-PR.XML": PR, "TS-12.xml": TS, "air-anna.xml": TS}
    assert found(lay_out(tmp_path, scores | trees)) == {
        "air": [("ts", "air-anna.xml"), ("ts", "air.ts.xml")],
        "air-2": [("pr", "Air 2-PR.XML")],
        "01": [],
        "12": [("ts", "TS-12.xml")],
    }


def test_a_tree_that_could_be_any_scores_is_left_out_with_a_warning(tmp_path):
    lay_out(tmp_path, {"a.xml": SCORE, "b.xml": SCORE, "TS.xml": TS})
    with pytest.warns(InputWarning, match="TS.xml: this tree is left out.*a-TS.xml"):
        assert found(tmp_path) == {"a": [], "b": []}


def test_a_score_given_by_name_has_the_trees_beside_it_in_any_encoding(tmp_path):
    tree = f"<?xml version='1.0'?><!-- <a> -->{PR}".encode("utf-16")
    lay_out(tmp_path, {"air.musicxml": SCORE, "mine.xml": tree, "take.mid": "MThd"})
    assert found(tmp_path / "air.musicxml") == {"air": [("pr", "mine.xml")]}
    assert found(*tmp_path.glob("*xml")) == {"air": [("pr", "mine.xml")]}


def test_what_was_made_from_a_score_is_not_another_piece(tmp_path):
    names = ["a.krn", "a.mus", "a.mid", "b.mus", "b.mid", "notes.txt", "._a.krn", ".git/c.mid"]
    site = {"site/.gttm2dm/x": "", "site/pieces/a/flat.mid": "", "pom.xml": "<project/>"}
    lay_out(tmp_path, dict.fromkeys(names, "x") | site)
    (tmp_path / "loop").symlink_to(tmp_path)
    assert [s.score.name for s in find_sources([tmp_path, tmp_path / "a.krn"])] == [
        "a.krn",
        "b.mus",
    ]


def test_damaged_files_are_kept_so_that_they_are_reported(tmp_path):
    lay_out(tmp_path, {"a/a.xml": "", "a/TS.xml": "", "b/b.MXL": "junk"})
    assert found(tmp_path) == {"a": [("ts", "TS.xml")], "b": []}


def test_pieces_of_one_name_get_different_folders(tmp_path):
    names = ["bach/air.xml", "handel/Air.xml", "handel/air.krn", "桜.xml", "梅.xml"]
    slugs = list(found(lay_out(tmp_path, dict.fromkeys(names, SCORE))))
    assert slugs[2:] == ["bach-air", "handel-air", "handel-air-2"]
    assert len(set(slugs)) == 5


@pytest.mark.parametrize("name", ["..", "", "CON", "a/../b", "x" * 300, "<#?%>", "\udcff", "桜"])
def test_a_slug_is_a_short_plain_name(name):
    assert slug(name).replace("-", "").isalnum()
    assert slug(name).isascii()
    assert len(slug(name)) < 70
    assert slug(name) != "con"


def test_each_tune_of_a_file_is_a_piece_unless_one_is_chosen(tmp_path):
    lay_out(tmp_path, {"set.abc": "X:3\nT:One\nK:C\nCDEF|\n\nX:7\nT:Two\nK:C\nGABc|\n"})
    assert [(s.slug, s.tune) for s in find_sources([tmp_path])] == [("set-3", 3), ("set-7", 7)]
    assert [(s.slug, s.tune) for s in find_sources([tmp_path], tune="Two")] == [("set", "Two")]


def test_a_tree_file_can_be_named_for_one_piece(tmp_path):
    lay_out(tmp_path, {"a/a.xml": SCORE, "a/TS.xml": TS, "b/b.xml": SCORE, "other/x.xml": TS})
    tree = tmp_path / "other/x.xml"
    (source,), kinds = with_tree_files(find_sources([tmp_path / "a"]), [str(tree), "AUTO"])
    assert (source.trees, kinds) == ((("ts", tree),), ("ts", "auto"))
    with pytest.raises(InputError, match="a tree is for one piece"):
        with_tree_files(find_sources([tmp_path]), [str(tree)])
    with pytest.raises(InputError, match="tss: this is no tree"):
        with_tree_files([source], ["tss"])


def test_a_missing_source_and_an_empty_folder_are_errors(tmp_path):
    with pytest.raises(InputError, match="nowhere: no such file or folder"):
        find_sources([tmp_path / "nowhere"])
    with pytest.raises(InputError, match="there is no score in this folder"):
        find_sources([tmp_path])
