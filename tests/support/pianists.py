"""Made-up pianists, who play by a known palette, and folders that hold their performances."""

import shutil

import numpy as np

import gttm2dm
from gttm2dm.performance.midi import parse_midi
from support.playing import MINUET

NAMED = ("pianist", "baroque", "classical", "romantic", "mazurka")


def palette_file(path, rules):
    path.write_text(f"(set-dm-var 'all-rules '({rules}))")
    return path


def lengths(performance, step=1):
    """Return the seconds from each multiple of `step` quarters to the next."""
    places = np.arange(0, float(performance.score.length_quarters) + step / 2, step)
    return np.diff([performance.seconds_at(place) for place in places])


def beats_played(performance):
    """Return the quarters up to the last onset, and the time and mean velocity of each."""
    quarters = np.arange(int(performance.score.notes[-1].onset_quarters) + 1.0)
    midi = parse_midi(performance.midi_bytes(), "played.mid")
    return quarters, midi.seconds_at(quarters), midi.loudness_at_quarters(quarters)


def write_columns(path, names, columns):
    np.savetxt(path, np.transpose(columns), "%.5f", ",", header=",".join(names), comments="")
    return path


def piece_folder(folder, palette="paper", *, score=MINUET, players=3, noise=0.03, **phrasing):
    """Write a piece in 3/4 without a pickup, each of whose players adds noise of their own."""
    folder.mkdir(parents=True)
    shutil.copy(score, folder / "score.musicxml")
    read = gttm2dm.read_score(score, repeats=False)
    performance = gttm2dm.render(read, gttm2dm.find_phrases(read, **phrasing), palette=palette)
    quarters, seconds, velocities = beats_played(performance)
    slips = np.exp(np.random.default_rng(0).normal(0, noise, (2, players, len(quarters))))
    names = [f"player{number}" for number in range(players)]
    beats = quarters, quarters // 3 + 1, quarters % 3, quarters
    write_columns(folder / "beats.csv", ["row", "bar", "beat", "quarter"], beats)
    times = np.cumsum(np.diff(seconds, prepend=-1) * slips[0], axis=1)
    write_columns(folder / "times.csv", names, times)
    write_columns(folder / "loudness.csv", names, velocities * slips[1])
    return folder
