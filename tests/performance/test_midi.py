import contextlib
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gttm2dm.common.errors import InputError, InputWarning
from gttm2dm.performance.curve import FEATURES
from gttm2dm.performance.midi import parse_midi
from gttm2dm.performance.sources import read_curve
from gttm2dm.study.segmenters.arch_renderings import uneven_melody
from support.performances import (
    arches,
    beat_times,
    mapped_midi,
    midi_bytes,
    played_midi,
    seeded,
    write_columns,
)
from support.shared import SHARED, needs_shared


@pytest.fixture
def saved(tmp_path):
    def save(data):
        (tmp_path / "take.MID.txt").write_bytes(data)
        return tmp_path / "take.MID.txt"

    return save


def test_tempo_and_loudness_come_from_the_map_and_the_velocities(saved):
    tempo, velocities = arches(), arches(peak=90).round()
    path = saved(mapped_midi(tempo, velocities))
    assert read_curve(path).values == pytest.approx(tempo, rel=1e-5)
    assert read_curve(path, feature="loudness").values[:-1].tolist() == velocities.tolist()
    assert read_curve(path).beats_per_bar == 3


def test_loudness_takes_early_notes_and_holds_through_rests():
    notes = [(0, 1, 60, 40), (0.5, 1, 62, 60), (0.96, 1, 64, 80), (3, 1, 65, 20)]
    loudness = parse_midi(midi_bytes(notes), "x").loudness_at_quarters(np.arange(4.0))
    assert loudness.tolist() == [50, 80, 80, 20]


@pytest.mark.parametrize(
    ("meters", "first_beats", "per_bar", "tempo"),
    [
        ([], [0, 1, 2, 3], 4, 120),
        ([(0, 6, 8)], [0, 1.5, 3, 4.5], 2, 80),
        ([(0, 1, 8), (0.5, 3, 4)], [0.5, 1.5, 2.5, 3.5], 3, 120),
        ([(0, 4, 8), (2, 6, 8)], [0.5, 2, 3.5, 5], 2, 80),
        ([(0, 2, 4), (2, 3, 8), (3.5, 1, 8), (4, 2, 4)], [0, 1, 2, 3, 4, 5], 2, 120),
        ([(0, 2, 2), (8, 4, 4)], [0, 2, 4, 6, 8, 9], 4, 120),
    ],
)
def test_beats_follow_the_time_signatures(saved, meters, first_beats, per_bar, tempo):
    curve = read_curve(saved(midi_bytes([(k / 2, 0.5, 60, 64) for k in range(60)], meters=meters)))
    assert curve.beat_quarters[: len(first_beats)].tolist() == first_beats
    assert curve.beats_per_bar == per_bar
    assert curve.values == pytest.approx(tempo)


def test_a_file_of_one_performance_has_no_columns(saved):
    with pytest.raises(InputError, match="no columns"):
        read_curve(saved(mapped_midi(arches(), arches())), column="Biret")


def test_a_played_file_asks_for_its_beats_and_then_uses_them(saved, tmp_path):
    tempo, velocities = arches(peak=97), arches(peak=90).round()
    times = beat_times(tempo)
    path = saved(played_midi(times - 0.02, [60] * len(tempo), velocities))
    with pytest.raises(InputError, match=r"ticks are not beats.*--beats.*--score"):
        read_curve(path)
    beats = write_columns(tmp_path / "beats.csv", time=times)
    assert read_curve(path, beats=beats).values == pytest.approx(tempo)
    assert read_curve(path, beats=beats, feature="loudness").values[:-1] == pytest.approx(
        velocities
    )
    with pytest.raises(InputError, match="its beats go on"):
        read_curve(path, beats=write_columns(beats, time=2 * times))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (midi_bytes([]), "no notes"),
        (midi_bytes([(0, 1, 60, 64)]), "too short"),
        (mapped_midi([60] * 9, [60] * 9)[:-9], "damaged or cut short"),
        (midi_bytes([(0, 3e5, 60, 64)]), "over the limit"),
    ],
)
def test_unusable_files_are_explained(saved, data, words):
    with pytest.raises(InputError, match=words):
        read_curve(saved(data))


@pytest.mark.filterwarnings("ignore::gttm2dm.common.errors.InputWarning")
@pytest.mark.filterwarnings("error::RuntimeWarning")
@settings(seeded, max_examples=150)
@given(
    st.lists(st.tuples(st.integers(4, 120), st.integers(0, 255)), max_size=4),
    st.sampled_from(FEATURES),
)
def test_a_mutated_file_is_read_or_refused(saved, edits, feature):
    data = bytearray(mapped_midi(arches([8]), arches([8])))
    for at, byte in edits:
        data[at] = byte
    with contextlib.suppress(InputError):
        assert np.isfinite(read_curve(saved(data), feature=feature).values).all()


@pytest.fixture
def take(saved):
    """A melody's score, the times of its beats, and a playing of it that lacks one note."""
    score, _ = uneven_melody(1, (3, 4), 100)
    count = int(score.length_quarters)
    times = beat_times(arches([count], peak=97))
    notes = score.notes[:20] + score.notes[21:]
    onsets = np.interp([float(note.onset_quarters) for note in notes], range(count + 1), times)
    return score, times, saved(played_midi(onsets, [note.pitch for note in notes], [64] * 999))


def test_a_played_file_is_aligned_with_its_score(take):
    pytest.importorskip("parangonar", reason="the extra `align` is not installed")
    score, times, path = take
    curve = read_curve(path, score=score)
    errors = np.abs(curve.beat_seconds - times[: len(curve) + 1])
    assert np.mean(errors < 0.02) > 0.97
    assert curve.beat_quarters[:3].tolist() == [0, 1, 2]


def test_alignment_with_another_piece_is_refused(take):
    pytest.importorskip("parangonar", reason="the extra `align` is not installed")
    with pytest.raises(InputError, match="of the notes match"):
        read_curve(take[2], score=uneven_melody(2, (4, 4), 100)[0])


def test_without_the_extra_the_message_has_the_pip_line(take, monkeypatch):
    monkeypatch.setitem(sys.modules, "parangonar", None)
    with pytest.raises(InputError, match=r"pip install 'gttm2dm\[align\]'"):
        read_curve(take[2], score=take[0])


def test_listed_beats_take_their_places_in_the_score(tmp_path):
    score, _ = uneven_melody(1, (6, 8), 100, varied=False)
    count = int(score.length_quarters / Fraction(3, 2))

    def quarters(beats):
        path = write_columns(tmp_path / "beats.csv", time=np.arange(beats) / 2)
        return read_curve(path, score=score).beat_quarters[:3].tolist()

    assert quarters(count) == quarters(count + 1) == [0, 1.5, 3]
    with pytest.warns(InputWarning, match="each lasts 0.5 quarters"):
        assert quarters(3 * count) == [0, 0.5, 1]
    with pytest.raises(InputError, match=f"{count - 9} beats, but melody 1 has {count}.*repeats"):
        quarters(count - 9)


@needs_shared
def test_asap_loudness_is_reproduced():
    folder = SHARED / "pianists/raw/asap-dataset/Bach/Prelude/bwv_854"
    ours = read_curve(
        folder / "LuA01M.mid", beats=folder / "LuA01M_annotations.txt", feature="loudness"
    )
    table = SHARED / "pianists/bach-prelude-854/loudness.csv"
    expected = read_curve(table, column="1", feature="loudness")
    assert ours.values == pytest.approx(expected.values, abs=1e-3)
