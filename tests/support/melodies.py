"""Small scores and tree files for the tests of trees, analysis and phrasing."""

from dataclasses import replace
from itertools import pairwise

from hypothesis import settings
from hypothesis import strategies as st

from gttm2dm.gttm.tree import build_tree
from gttm2dm.score.melody import melody_line
from support.musicxml import score

quick = settings(max_examples=40)

PERIOD = [
    "C4 D4 E4 C4", "F4 E4 D4:2", "E4 F4 G4 E4", "D4:3 r",
    "C4 D4 E4 C4", "F4 G4 A4:2", "G4 F4 E4 D4", "C4:3 r",
]  # fmt: skip
CONTRAST = [
    "G5:3/2 F#5:1/2 G5 D5", "B4:2 D5:2", "A5:3/2 G5:1/2 F#5 A5", "D5:4",
    "G5:3/2 F#5:1/2 G5 B5", "E5:2 C5:2", "B4:3/2 C5:1/2 A4 F#4", "G4:3 r",
]  # fmt: skip
SILENCE = replace(score(["C4:4"]), notes=())


def repeated(bars):
    return ["|: " + bars[0], *bars[1:-1], bars[-1] + " :|"]


def tree_text(shape, tag="pr"):
    """Return a tree file. A shape is a note id without its part, or (primary, secondary)."""

    def node(shape):
        head = shape
        while not isinstance(head, str):
            head = head[0]
        text = f'<{tag}><head><chord><note id="P1-{head}"/></chord></head>\n'
        if not isinstance(shape, str):
            text += f"<primary>{node(shape[0])}</primary><secondary>{node(shape[1])}</secondary>"
        return f"{text}</{tag}>"

    return f"<{tag}tree>{node(shape)}</{tag}tree>"


def shape_of(tree, index=0):
    """Return a tree as nested (primary, secondary) pairs of note names."""
    node = tree.nodes[index]
    return tuple(shape_of(tree, child) for child in node.children) or tree.melody[node.head].name


def even_tree(piece):
    """Return the tree that halves the notes again and again, with every head at the right."""
    melody = melody_line(piece)
    return build_tree("time-span", melody, [0] * (len(melody) - 1), [0] * len(melody))


def assert_nested(phrases, piece):
    """Phrases lie in the score, those of a level are in order, and none crosses another."""
    assert all(0 <= p.start_quarters < p.end_quarters <= piece.length_quarters for p in phrases)
    for a, b in pairwise(phrases):
        assert a.level < b.level or (a.level == b.level and a.end_quarters <= b.start_quarters)
    for i, outer in enumerate(phrases):
        for inner in phrases[i + 1 :]:
            if (
                inner.start_quarters
                < outer.end_quarters
                > outer.start_quarters
                < inner.end_quarters
            ):
                assert outer.start_quarters <= inner.start_quarters
                assert inner.end_quarters <= outer.end_quarters


_RHYTHMS = ["4", "2 2", "1 1 1 1", "3/2 1/2 2", "1/3 1/3 1/3 3", "1/2 1/2 1 1/4 3/4 1", "3"]
_NAMES = ["C4", "D4", "E4", "G4", "Bb4", "C5", "F#5", "E4+G4", "r"]


@st.composite
def _bars(draw):
    lengths = draw(st.sampled_from(_RHYTHMS)).split()
    return " ".join(f"{draw(st.sampled_from(_NAMES))}:{length}" for length in lengths)


@st.composite
def scores(draw):
    """Scores of one or two parts, short or whole pieces, with or without a repeat."""
    count = draw(st.sampled_from([1, 2, 8, 13, 26]))
    parts = draw(
        st.lists(st.lists(_bars(), min_size=count, max_size=count), min_size=1, max_size=2)
    )
    parts[0].append("C5:4")
    if draw(st.booleans()):
        parts = [[*bars[: count - 1], bars[count - 1] + " :|", *bars[count:]] for bars in parts]
    return score(*parts)


@st.composite
def scores_with_trees(draw):
    piece = draw(scores())
    melody = melody_line(piece)
    depths = st.lists(st.integers(0, 9), min_size=len(melody), max_size=len(melody))
    kind = draw(st.sampled_from(["time-span", "prolongational"]))
    return piece, build_tree(kind, melody, draw(depths)[1:], draw(depths))


@st.composite
def mutations(draw, text, insertions):
    """The text with a few stretches cut, doubled or replaced."""
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(text)))
        stop = start + draw(st.sampled_from([0, 1, 2, 8, 200]))
        new = draw(st.sampled_from(["", text[start:stop] * 2, *insertions]))
        text = text[:start] + new + text[stop:]
    return text
