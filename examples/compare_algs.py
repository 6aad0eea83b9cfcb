"""Play the lullaby under each of the paper's Algs, and write a MIDI file for each."""

from pathlib import Path

import gttm2dm

FOLDER = Path(__file__).parent / "lullaby"

if __name__ == "__main__":
    score = gttm2dm.read_score(FOLDER / "score.musicxml")
    tree = gttm2dm.read_tree(FOLDER / "TS.xml", score)
    for alg in range(len(gttm2dm.ALGS)):
        phrases = gttm2dm.find_phrases(score, tree, alg=alg)
        performance = gttm2dm.render(score, phrases, palette="paper")
        performance.write(f"lullaby-alg{alg}.mid")
        print(f"Alg.{alg}: {len(phrases)} phrases, {performance.duration_seconds:.1f} s")
