import numpy as np
import pytest
import soundfile

from gttm2dm.common.errors import InputError
from gttm2dm.performance.segmentation import segment
from gttm2dm.performance.sones import read_audio_loudness
from gttm2dm.performance.sources import read_curve
from support.performances import arches, write_columns
from support.shared import SHARED, needs_shared


def tone(hz, db, rate=44_100, seconds=0.5):
    return 10 ** ((db - 92) / 20) * np.sin(2 * np.pi * hz * np.arange(int(rate * seconds)) / rate)


@pytest.fixture
def sones(tmp_path):
    def measure(samples, rate=44_100):
        soundfile.write(tmp_path / "tone.wav", samples, rate, subtype="FLOAT")
        return np.median(read_audio_loudness(tmp_path / "tone.wav").sones)

    return measure


@pytest.mark.parametrize("rate", [8_000, 44_100, 96_000])
def test_a_kilohertz_at_40_db_is_one_sone_and_10_db_more_double_it(sones, rate):
    assert sones(tone(1000, 40, rate), rate) == pytest.approx(1, rel=0.01)
    assert sones(tone(1000, 70, rate), rate) / sones(tone(1000, 60, rate), rate) == pytest.approx(
        2, rel=0.1
    )


def test_loudness_is_that_of_the_ear(sones):
    assert sones(tone(60, 60)) < 0.3 * sones(tone(1000, 60))
    assert sones(tone(500, 60) + tone(2000, 60)) > 1.15 * sones(tone(1000, 63))
    assert sones(np.zeros(9000)) == 0
    opposed = np.column_stack([tone(1000, 60), -tone(1000, 60)])
    assert sones(opposed) == pytest.approx(sones(tone(1000, 60)))


@pytest.mark.parametrize("extension", ["wav", "flac", "ogg", "mp3"])
def test_the_phrases_of_audio_are_found_at_its_beats(tmp_path, extension):
    swells = arches([12, 18, 15], peak=1, depth=0.9)
    path = tmp_path / f"take.{extension}"
    soundfile.write(path, tone(440, 80, 8000, 45 / 4) * np.repeat(swells, 2000), 8000)
    with pytest.raises(InputError, match="--beats"):
        read_curve(path)
    beats = write_columns(tmp_path / "beats.csv", time=(np.arange(45) + 0.5) / 4)
    curve = read_curve(path, beats=beats, feature="loudness")
    assert (curve.unit, curve.name) == ("sone", "take")
    assert segment(curve).boundaries == pytest.approx((12, 30), abs=1)
    with pytest.raises(InputError, match="its beats go on"):
        read_curve(path, beats=write_columns(beats, time=range(45)), feature="loudness")


def test_a_table_of_sones_is_sampled_like_audio(tmp_path):
    seconds = np.arange(2000) / 100
    signal = write_columns(tmp_path / "signal.csv", time=seconds, sones=seconds + 5)
    beats = write_columns(tmp_path / "beats.csv", time=[8, 9, 10, 11])
    assert read_curve(signal, beats=beats).values == pytest.approx([13, 14, 15, 16])
    with pytest.raises(InputError, match="no such file"):
        read_curve(tmp_path / "absent.wav", beats=beats, feature="tempo")


def test_damaged_audio_is_refused(tmp_path, sones):
    beats = write_columns(tmp_path / "beats.csv", time=range(9))
    (tmp_path / "cut.wav").write_bytes(b"RIFF\0\0\0\0WAVEfmt ")
    with pytest.raises(InputError, match=r"cut\.wav: the audio cannot be read"):
        read_curve(tmp_path / "cut.wav", beats=beats, feature="loudness")
    with pytest.raises(InputError, match="not a number"):
        sones(np.full(9000, np.nan))


@needs_shared
def test_mazurkabl_beat_loudness_follows_from_its_sones():
    folder, pianist = SHARED / "pianists/raw/MazurkaBL", "pid52932-02"
    signal, beats = (
        folder / f"sones/M06-2/{pianist}Ntot.csv",
        folder / "beat_time/M06-2beat_time.csv",
    )
    ours = read_curve(signal, beats=beats, column=pianist)
    theirs = read_curve(
        folder / "beat_dyn/M06-2beat_dynNORM.csv", column=pianist, feature="loudness"
    )
    assert np.corrcoef(ours, theirs)[0, 1] > 0.98
