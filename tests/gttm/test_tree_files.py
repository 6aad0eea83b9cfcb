import warnings
from contextlib import suppress
from copy import deepcopy

import networkx as nx
import pytest
from hypothesis import given
from lxml import etree

from gttm2dm.common.errors import InputError, InputWarning
from gttm2dm.gttm.analysis import analyze
from gttm2dm.gttm.files.reading import read_tree
from gttm2dm.gttm.files.writing import tree_xml
from gttm2dm.gttm.tree import build_tree
from gttm2dm.score.melody import melody_line
from gttm2dm.score.reader import read_score
from support.melodies import (
    CONTRAST,
    PERIOD,
    SILENCE,
    even_tree,
    mutations,
    quick,
    repeated,
    scores_with_trees,
    shape_of,
    tree_text,
)
from support.musicxml import musicxml, note, score
from support.shared import SHARED, needs_shared

pytestmark = pytest.mark.filterwarnings("error")

SCALE = score(["C4 D4 E4 F4"])
SHAPE = (("1-4", "1-3"), ("1-1", "1-2"))
NAMES = (("F4", "E4"), ("C4", "D4"))


@pytest.fixture
def read(tmp_path):
    def read_content(content, piece, **options):
        path = tmp_path / "tree.xml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_tree(path, piece, **options)

    return read_content


def test_the_primary_branch_may_sound_first_or_second(read):
    tree = read(tree_text(SHAPE), SCALE)
    assert (tree.kind, shape_of(tree)) == ("prolongational", NAMES)
    assert tree.gap_depths == (1, 0, 1)
    assert tree.head_depths == (1, 2, 2, 0)
    assert tree.leaf_depths == (2, 2, 2, 2)
    assert tree.governors == (3, 0, 3, None)


def test_the_graph_is_a_frozen_tree_of_notes(read):
    graph = read(tree_text(SHAPE, "ts"), SCALE).graph
    assert nx.is_frozen(graph)
    assert nx.is_arborescence(graph)
    heads = {graph.edges[0, child]["branch"]: graph.nodes[child]["head"].name for child in graph[0]}
    assert heads == {"primary": "F4", "secondary": "C4"}


@pytest.mark.parametrize("shape", [("1-4", "1-5"), ("1-2", "1-3")])
def test_ids_count_every_rest_and_grace_note_or_else_a_run_of_rests_once(read, shape):
    piece = score(["r r " + note("B3", 0) + "C4 D4"])
    assert shape_of(read(tree_text(shape), piece)) == ("C4", "D4")


def test_letter_case_and_encoding_do_not_matter(read):
    assert shape_of(read(tree_text(SHAPE).upper().encode("utf-16"), SCALE)) == NAMES


def test_crossing_branches_are_uncrossed_with_a_warning(read):
    with pytest.warns(InputWarning, match="branches cross"):
        tree = read(tree_text((("1-4", "1-2"), ("1-1", "1-3"))), SCALE)
    assert shape_of(tree) == NAMES


def test_a_repeated_leaf_counts_once_with_a_warning(read):
    with pytest.warns(InputWarning, match="P1-1-1 is a leaf more than once"):
        tree = read(tree_text((("1-4", ("1-3", "1-1")), ("1-1", "1-2"))), SCALE)
    assert shape_of(tree) == NAMES


def test_a_head_that_is_not_the_primary_branchs_is_pointed_out(read):
    with pytest.warns(InputWarning, match=r"tree.xml:1: this node's head"):
        tree = read(tree_text(SHAPE).replace("1-4", "1-3", 1), SCALE)
    assert shape_of(tree) == NAMES


def test_a_chain_deeper_than_the_recursion_limit_allows(read):
    piece = score(["C4 D4 E4 F4"] * 245)
    melody = melody_line(piece)
    chain = build_tree("time-span", melody, range(len(melody) - 1), range(len(melody)))
    assert read(tree_xml(chain, piece), piece) == chain
    assert max(chain.leaf_depths) == 979


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("<GPR/>", "a grouping analysis, not a tree"),
        ("<score-partwise/>", "a score, not a tree"),
        ("<tstree/>", "holds 0 <ts>"),
        ("<tstree><ts/></tstree>", "names no note"),
        ("<tstree><ts><primary><ts/></primary></ts></tstree>", "1 <primary> and 0 <secondary>"),
        (tree_text(("1-1", "2-1")), "has no bar 2"),
        (tree_text(("1-1", "1-2")), "the tree has notes 1, 2, but the melody has notes 1, 2, 3, 4"),
        (tree_text((SHAPE, "1-5")), "does not fit"),
        (tree_xml(even_tree(SCALE), SCALE)[:300], "cut short"),
    ],
)
def test_what_is_no_tree_of_this_score_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content, SCALE)


@pytest.mark.parametrize("other", [score(["C4:3/2 D4:1/2 E4 F4"]), SILENCE])
def test_a_tree_with_another_rhythm_is_refused(read, other):
    with pytest.raises(InputError, match="score that this tree was made from"):
        read(tree_xml(even_tree(SCALE), SCALE), other)


def test_a_tree_for_the_melody_alone_fits_the_full_score(read):
    full = score(["C2:4"], ["A3+C4 D4 G3+C4+E4 F4"])
    assert shape_of(read(tree_text(SHAPE), full)) == NAMES


def test_a_tree_is_refused_though_a_fuller_score_has_all_its_ids(read):
    with pytest.raises(InputError, match="does not fit"):
        read(tree_text(SHAPE), score(["C4:1/2 " * 8], ["C3:4"]))


def test_the_melody_option_settles_which_part_a_tree_is_for(read):
    duet = score(["C5 D5 E5 F5"], ["C4 D4 E4 F4"])
    assert shape_of(read(tree_text(SHAPE), duet, melody="2")) == NAMES
    assert read(tree_text(SHAPE), duet).melody == melody_line(duet, "1")


def test_a_tree_for_a_chosen_part_needs_no_option_to_come_back(read):
    duet = score(["C5 D5 E5 F5"], ["C4 D4 E4 F4"])
    tree = analyze(duet, melody="2").prolongational
    assert read(tree_xml(tree, duet), duet) == tree


def test_times_find_a_melody_that_moves_between_parts(read):
    duet = score(["C4 D4 G3:2"], ["A3:2 E4 F4"])
    tree = read(tree_xml(even_tree(SCALE), SCALE), duet)
    assert [each.name for each in tree.melody] == ["C4", "D4", "E4", "F4"]


def test_a_tree_for_the_page_serves_each_playing_of_a_repeat(read):
    piece = score(repeated(["C4 D4 E4 F4", "r:4"]))
    assert shape_of(read(tree_text(SHAPE), piece)) == (NAMES, NAMES)


def test_each_ending_keeps_its_own_branch(read):
    piece = score(["C4:2 D4:2", "[1 E4:4 ] :|", "[2 F4:4 ]"])
    tree = read(tree_text((("3-1", "2-1"), ("1-1", "1-2"))), piece)
    assert shape_of(tree) == (("F4", ("C4", "D4")), (("C4", "D4"), "E4"))


def test_a_tree_with_repeats_fits_the_score_without(read):
    bars = repeated(PERIOD) + CONTRAST
    taken, straight = score(bars), score(bars, repeats=False)
    text = tree_xml(analyze(taken).time_span, taken)
    assert b'pass="2"' in text
    assert read(text, straight).melody == melody_line(straight)


@pytest.mark.parametrize(("number", "name"), [("1", "1#2"), ("4a", "4a"), ("-5", "_5")])
def test_every_bar_gets_ids_of_its_own(read, tmp_path, number, name):
    path = tmp_path / "score.musicxml"
    path.write_text(musicxml(PERIOD).replace('number="5"', f'number="{number}"'))
    piece = read_score(path)
    text = tree_xml(even_tree(piece), piece)
    assert f'id="P1-{name}-1"' in text.decode()
    assert read(text, piece) == even_tree(piece)


@quick
@given(scores_with_trees())
def test_trees_survive_writing_and_reading(read, example):
    piece, tree = example
    assert read(tree_xml(tree, piece), piece) == tree


_INSERTIONS = ["-", "9", "<", '"', "e99", "<ts/>", ' pass="2"', "</primary>", "\0", "nan"]


@quick
@given(mutations(tree_xml(even_tree(SCALE), SCALE).decode(), _INSERTIONS))
@pytest.mark.filterwarnings("ignore::gttm2dm.common.errors.InputWarning")
def test_a_damaged_file_gives_a_whole_tree_or_an_input_error(read, text):
    with suppress(InputError):
        assert read(text, SCALE).melody == SCALE.notes


@pytest.mark.filterwarnings("ignore::gttm2dm.common.errors.InputWarning")
@pytest.mark.parametrize("copies", [0, 2])
def test_any_element_lost_or_doubled_gives_a_whole_tree_or_an_input_error(read, copies):
    whole = etree.fromstring(tree_xml(even_tree(SCALE), SCALE))
    for index in range(1, len(list(whole.iter("*")))):
        root = deepcopy(whole)
        element = list(root.iter("*"))[index]
        for _ in range(copies):
            element.addnext(deepcopy(element))
        element.getparent().remove(element)
        with suppress(InputError):
            assert read(etree.tostring(root, encoding="unicode"), SCALE).melody == SCALE.notes


def database_score(name):
    with warnings.catch_warnings(action="ignore"):
        return read_score(SHARED / "gttm" / name / f"MSC-{name}.xml")


@needs_shared
@pytest.mark.parametrize("name", ["21", "154", "155", "169", "289_1"])
def test_the_databases_irregular_trees_are_mended(name):
    piece = database_score(name)
    with pytest.warns(InputWarning, match="cross|more than once"):
        tree = read_tree(SHARED / "gttm" / name / f"TS-{name}.xml", piece)
    assert tree.melody == melody_line(piece)


@needs_shared
def test_the_databases_trees_are_refused_on_other_scores():
    names = sorted(path.parent.name for path in SHARED.glob("gttm/*/PR-*.xml"))[::7]
    for name in names:
        piece = database_score(name)
        for path in (
            p for other in set(names) - {name} for p in SHARED.glob(f"gttm/{other}/[TP]*")
        ):
            with pytest.raises(InputError, match="score that this tree was made from"):
                read_tree(path, piece)


@needs_shared
def test_a_written_tree_says_what_the_databases_file_says():
    path, piece = SHARED / "gttm/49/TS-49.xml", database_score("49")
    ours = etree.fromstring(tree_xml(read_tree(path, piece), piece))
    assert [(e.tag, e.attrib) for e in ours.iter()] == [
        (e.tag, e.attrib) for e in etree.parse(path).iter()
    ]
