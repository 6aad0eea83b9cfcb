"""Hypothesis strategies for tracks, palettes and damaged files."""

from fractions import Fraction

from hypothesis import settings
from hypothesis import strategies as st

from gttm2dm.dm.names import DYNAMICS_DB, plain_note, plain_tone
from gttm2dm.dm.synths import SYNTHS
from gttm2dm.dm.tracks import FLAGS, Segment, Track

quick = settings(max_examples=50)

numbers = st.floats(-20, 20)
plain_text = st.text("aZ0 :;#|()'\"\\", max_size=12)
_tones = st.integers(0, 11).map(plain_tone)
_levels = st.lists(st.integers(1, 7), max_size=3).map(tuple)

_segments = st.builds(
    Segment,
    note_names=st.lists(st.integers(12, 127).map(plain_note), max_size=3).map(tuple),
    length_wholes=st.builds(Fraction, st.integers(1, 7), st.sampled_from([1, 4, 8, 12, 16, 40])),
    tie=st.booleans(),
    bar=st.none() | st.integers(0, 99),
    meter=st.none() | st.sampled_from([(3, 4), (6, 8), (2, 2), (7, 16)]),
    mm=st.none() | st.floats(20, 400),
    key=st.none() | _tones,
    modus=st.sampled_from([None, "maj", "min"]),
    chord=st.none() | st.lists(_tones, min_size=1, max_size=4).map(tuple),
    phrase_start=_levels,
    phrase_end=_levels,
    dyn=st.sampled_from([None, *DYNAMICS_DB]),
    accent=numbers,
    flags=st.frozensets(st.sampled_from(FLAGS), max_size=2),
    saliences=st.sampled_from([(), (("accent-c", 2.0), ("accent-m", 0.5))]),
    pedal=st.none() | st.booleans(),
)
_tracks = st.builds(
    Track,
    segments=st.lists(_segments, min_size=1, max_size=6).map(tuple),
    name=plain_text,
    channel=st.integers(1, 16),
    program=st.integers(1, 128),
    volume_db=numbers,
    synth=st.sampled_from(SYNTHS),
    pan=st.none() | st.integers(0, 127),
)
scores = st.lists(_tracks, min_size=1, max_size=3).map(tuple)

_SPLINTERS = (
    "", "(", ")", '"', "'", " ", "\n", "\t", ".", ";", "#.", "#|", " nil ", " t ", " () ", " 0 ",
    "-", "9999999", "/0", "1e99", "é", ":", " (1) ", '""', "*", "*^", "*v", "*-", "*+",
    "*x", "=", "q", "%",
)  # fmt: skip


@st.composite
def mutations(draw, text):
    """Draw `text` with a few stretches cut, doubled or replaced."""
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(text)))
        end = start + draw(st.integers(0, 6))
        text = text[:start] + draw(st.sampled_from([*_SPLINTERS, text[start:end] * 2])) + text[end:]
    return text
