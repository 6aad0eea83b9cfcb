"""Small files under the names that the manual gives to a user's own."""

import shutil
import zipfile

import numpy as np

import gttm2dm
from gttm2dm.rendering.audio.files import write_audio
from gttm2dm.rendering.audio.synthesis import synthesize
from gttm2dm.rendering.palettes import palette_text
from support.dm_text import MUS
from support.pianists import beats_played, piece_folder, write_columns
from support.playing import EXAMPLES, MINUET

BARS = ["4c 4d 4e", "2f 4d", "4g 4f 4d", "2.c"]
VOTES = "listener,piece,a_tree,a_alg,a_palette,b_tree,b_alg,b_palette,choice\n"


def write_stand_ins(folder):
    shutil.copytree(EXAMPLES, folder / "examples")
    _scores(folder)
    _performances(folder)
    piece_folder(folder / "corpus" / "one")
    (folder / "corpus/index.csv").write_text("piece,style\none,bach\n")
    for listener in ("ann", "ben"):
        (folder / f"{listener}.csv").write_text(f"{VOTES}{listener},Air,ts,2,paper,ts,3,paper,a\n")
    (database := folder / "database-source").mkdir()
    shutil.copy(EXAMPLES / "lullaby/score.musicxml", database / "MSC-49.xml")
    shutil.copy(EXAMPLES / "lullaby/TS.xml", database / "TS-49.xml")
    (folder / "corrections.csv").write_text("number,title,tempo\n49,Jupiter,72\n")


def _scores(folder):
    for name in ("score.musicxml", "piece.musicxml", "another.musicxml"):
        shutil.copy(MINUET, folder / name)
    for name in ("mazurka.mxl", "sonata.mxl"):
        with zipfile.ZipFile(folder / name, "w") as archive:
            archive.write(MINUET, "score.musicxml")
    (folder / "piece.mus").write_text(MUS)
    (folder / "default.pal").write_text(palette_text("paper"))
    (folder / "reels.abc").write_text(
        "X:11\nT:First\nM:4/4\nL:1/4\nK:C\nCDEF|G4|]\n\n"
        "X:12\nT:The Morning Star\nM:4/4\nL:1/4\nK:G\nGABc|d4|]\n"
    )
    bars = "".join(f"={n}\n" + "\n".join(bar.split()) + "\n" for n, bar in enumerate(BARS, 1))
    (folder / "piece.krn").write_text(f"**kern\n*M3/4\n*MM90\n{bars}==\n*-\n")
    gttm2dm.analyze(folder / "piece.krn").write(folder / "piece")
    gttm2dm.analyze(MINUET).write(folder)


def _performances(folder):
    played = {name: gttm2dm.render(MINUET, palette=name) for name in ("paper", "romantic")}
    for name, performance in zip(("first.mid", "second.mid"), played.values(), strict=True):
        performance.write(folder / name)
    shutil.copy(folder / "first.mid", folder / "mine.mid")
    _, seconds, _ = beats_played(played["paper"])
    for name in ("beats.csv", "mazurka-beats.csv"):
        write_columns(folder / name, ["time"], [seconds])
    write_columns(folder / "other.csv", ["time"], [beats_played(played["romantic"])[1]])

    audio = synthesize(played["paper"].midi_bytes(), source="minuet", quick=True)
    write_audio(audio, folder / "take.wav")
    for name in ("recording.flac", "mazurka.flac"):
        write_audio(audio, folder / name)

    slips = np.exp(np.random.default_rng(0).normal(0, 0.1, (2, 5, len(seconds))))
    for name, own in zip(("M06-2beat_time.csv", "M68-3beat_time.csv"), slips, strict=True):
        times = np.cumsum(np.diff(seconds, prepend=-1) * own, axis=1)
        write_columns(folder / name, [f"pid{9055 + n}-02" for n in range(5)], times)
