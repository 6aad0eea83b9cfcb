"""What must hold for any score, tried on scores that are made up at random."""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gttm2dm
from gttm2dm.rendering.export import export_files
from gttm2dm.rendering.sources import DEFAULT_PALETTE
from gttm2dm.rendering.written.tempo import tempo_steps
from gttm2dm.score.marks import Fermata, Tempo, TempoChange
from gttm2dm.score.model import Bar, Grace, Note, Ornament, Part, Score
from gttm2dm.score.spelling import spell
from support.midi import heard, unbalanced_keys
from support.safe_recipe import violations

seeded = settings(max_examples=60)
LENGTH = Fraction(16)
positions = st.integers(0, 16 * 6 - 1).map(lambda sixths: Fraction(sixths, 6))
values = st.sampled_from([Fraction(each) for each in ("1/4", "1/3", "1/2", "1", "3/2", "2", "5")])
ornaments = st.builds(Ornament, st.sampled_from(["trill", "mordent", "turn", "tremolo"]))
articulations = st.sampled_from(["staccato", "staccatissimo", "arpeggio", "breath", "tenuto"])


@st.composite
def notes(draw, plain):
    onset, pitch = draw(positions), draw(st.integers(58, 66))
    note = Note(onset, min(draw(values), LENGTH - onset), pitch, spell(pitch).name)
    note = replace(note, part=draw(st.integers(0, 1)), voice=draw(st.integers(1, 2)))
    note = replace(note, bar=int(onset // 4))
    if plain:
        return note
    if draw(st.integers(0, 5)) == 0:
        grace = Grace(draw(st.integers(0, 2)), draw(st.booleans()))
        return replace(note, duration_quarters=Fraction(0), grace=grace)
    marks = draw(st.frozensets(articulations, max_size=1))
    return replace(note, ornament=draw(st.none() | ornaments), articulations=marks)


def place(note):
    return note.onset_quarters, not note.grace, note.part, note.voice, note.pitch


@st.composite
def scores(draw, plain=False):
    drawn = draw(st.lists(notes(plain), min_size=1, max_size=30, unique_by=place))
    tempos = draw(st.dictionaries(positions, st.sampled_from([48.0, 96.0, 133.0]), max_size=3))
    changes = draw(st.dictionaries(positions, st.sampled_from(["slower", "a-tempo"]), max_size=2))
    held = draw(st.lists(st.sampled_from(drawn), max_size=2))
    return Score(
        (Part("P1", "One"), Part("P2", "Two")),
        tuple(Bar(Fraction(4 * i), Fraction(4), str(i + 1), written_index=i) for i in range(4)),
        tuple(sorted(drawn, key=place)),
        tempos=tuple(Tempo(*each) for each in sorted(tempos.items())),
        tempo_changes=tuple(TempoChange(*each) for each in sorted(changes.items())),
        fermatas=tuple(Fermata(each.onset_quarters, each.end_quarters) for each in held),
    )


@seeded
@given(scores(plain=True))
def test_every_note_is_played_once_at_its_written_time(score):
    performance = gttm2dm.render(score, (), palette="flat")
    tempo = tempo_steps(score)
    played = sorted(performance.notes, key=lambda each: (each.onset_quarters, each.pitch))
    written = sorted(score.notes, key=lambda each: (each.onset_quarters, each.pitch))
    assert [each.pitch for each in played] == [each.pitch for each in written]
    assert [each.onset_seconds for each in played] == pytest.approx(
        [tempo.seconds(Fraction(0), each.onset_quarters) for each in written], abs=0.002
    )
    assert len(heard(performance.midi_bytes())) == len(written)


@seeded
@given(scores(), st.sampled_from(["paper", "flat", DEFAULT_PALETTE]))
def test_no_note_is_lost_or_hangs_and_time_moves_forward(score, palette):
    performance = gttm2dm.render(score, palette=palette)
    data = performance.midi_bytes()
    assert not unbalanced_keys(data)
    assert {each.pitch for each in heard(data)} >= {each.pitch for each in score.notes}
    assert all(each.release_seconds > each.onset_seconds for each in performance.notes)
    times = [performance.seconds_at(eighths / 2) for eighths in range(33)]
    assert all(earlier < later for earlier, later in pairwise(times))


@seeded
@given(scores())
def test_every_export_obeys_the_safe_recipe(score):
    files = export_files(score, gttm2dm.find_phrases(score), gttm2dm.read_palette("paper"))
    assert violations(files.mus) == []
