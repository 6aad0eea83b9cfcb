import shutil
from pathlib import Path

import numpy as np
import pretty_midi
import pytest
import soundfile

import gttm2dm
from support.musicxml import dynamic, score

FONT = Path(pretty_midi.__file__).with_name("TimGM6mb.sf2")


@pytest.fixture
def without_fluidsynth(monkeypatch):
    monkeypatch.setenv("PATH", "")


def sound(piece, path, **options):
    gttm2dm.render(piece, (), palette="flat").write(path, **options)
    samples, rate = soundfile.read(path)
    return samples.mean(axis=1), rate, np.abs(samples).max()


def strongest_hertz(samples, rate):
    return np.abs(np.fft.rfft(samples)).argmax() * rate / len(samples)


@pytest.mark.parametrize("suffix", [".wav", ".flac", ".ogg", ".MP3"])
def test_each_format_needs_only_pip_and_is_repeatable(tmp_path, without_fluidsynth, suffix):
    piece = score(["r A4:3"])
    samples, rate, peak = sound(piece, tmp_path / f"a{suffix}")
    assert len(samples) / rate == pytest.approx(4, abs=0.1)
    assert 0.6 < peak < 0.95
    assert np.abs(samples[: int(0.45 * rate)]).max() < 0.01
    assert strongest_hertz(samples, rate) == pytest.approx(440, abs=3)
    sound(piece, tmp_path / f"b{suffix}")
    assert (tmp_path / f"a{suffix}").read_bytes() == (tmp_path / f"b{suffix}").read_bytes()


def test_a_huge_chord_does_not_clip(tmp_path, without_fluidsynth):
    brass = "<part-name>Trumpet</part-name>"
    tutti = score(*[[dynamic("ffff") + "C3+G3+C4+E4:2"]] * 20, instruments=[brass] * 20)
    samples, _, peak = sound(tutti, tmp_path / "a.wav")
    assert peak < 0.81
    assert (np.abs(samples) > 0.98 * np.abs(samples).max()).sum() < 30


def test_parts_beyond_the_sixteenth_are_heard(tmp_path, without_fluidsynth):
    samples, rate, _ = sound(score(*[["C3 r:3"]] * 16, ["r:2 A4:2"]), tmp_path / "a.wav")
    assert strongest_hertz(samples[int(1.2 * rate) :], rate) == pytest.approx(440, abs=3)


@pytest.mark.skipif(not shutil.which("fluidsynth"), reason="FluidSynth is not installed")
def test_fluidsynth_is_used_where_it_is_installed(tmp_path, monkeypatch):
    better, rate, peak = sound(score(["A4:4"]), tmp_path / "a.wav", soundfont=FONT)
    monkeypatch.setenv("PATH", "")
    built_in, _, _ = sound(score(["A4:4"]), tmp_path / "b.wav", soundfont=FONT)
    assert strongest_hertz(better, rate) == pytest.approx(440, abs=3)
    assert 0.6 < peak < 0.95
    assert not np.allclose(better, built_in, atol=0.01)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "No such file"),
        (b"hello", "not a whole soundfont"),
        (FONT.read_bytes()[:5000], "not a whole soundfont"),
        (b"RIFF\x10\0\0\0sfbkLIST\0\0\0\0INFOifil\4\0\0\0\3\0\1\0", "only FluidSynth plays .sf3"),
        (b"RIFF\x10\0\0\0sfbkLIST\0\0\0\0INFOifil\4\0\0\0\2\0\1\0", "cannot be played"),
    ],
    ids=["missing", "text", "cut short", "sf3", "damaged"],
)
def test_a_bad_soundfont_is_refused(tmp_path, without_fluidsynth, content, message):
    if content:
        (tmp_path / "font.sf2").write_bytes(content)
    with pytest.raises(gttm2dm.InputError, match=f"font.sf2: .*{message}"):
        sound(score(["A4:4"]), tmp_path / "a.wav", soundfont=tmp_path / "font.sf2")
    assert not (tmp_path / "a.wav").exists()


def test_audio_beyond_the_limit_is_refused(tmp_path):
    endless = gttm2dm.read_score(score(["C4:4"] * 500), tempo=10)
    with pytest.raises(gttm2dm.InputError, match="limit for audio is 3"):
        sound(endless, tmp_path / "a.wav")
