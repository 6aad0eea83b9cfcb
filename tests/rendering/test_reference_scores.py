import csv
import io

import pytest

import gttm2dm
from support.midi import heard, unbalanced_keys
from support.safe_recipe import violations
from support.shared import SHARED, needs_shared

pytestmark = [needs_shared, pytest.mark.filterwarnings("ignore::gttm2dm.InputWarning")]


def folders(corpus):
    return sorted(path for path in (SHARED / corpus).glob("*") if path.is_dir()) or [SHARED]


@pytest.mark.parametrize("folder", folders("gttm"), ids=lambda path: path.name)
def test_every_melody_plays_like_its_export_under_every_alg_and_tree(folder, tmp_path):
    score = gttm2dm.read_score(folder / f"MSC-{folder.name}.xml")
    trees = [gttm2dm.read_tree(path, score) for path in folder.glob("[TP][SR]-*.xml")]
    phrasings = {gttm2dm.find_phrases(score, tree, alg=alg) for tree in trees for alg in range(6)}
    assert phrasings
    mus = tmp_path / "x.mus"
    for phrases in phrasings:
        performance = gttm2dm.render(score, phrases, palette="paper")
        gttm2dm.export(score, mus, phrases, palette="paper")
        assert violations(mus.read_text()) == []
        assert gttm2dm.render(mus, palette=mus.with_suffix(".pal")).notes == performance.notes

    rows = [row for row in csv.DictReader(io.StringIO(performance.table_csv())) if row["pitches"]]
    segments = gttm2dm.read_score(mus).tracks[0].segments
    struck = [row for row in rows if row["index"] == "0" or not segments[int(row["index"]) - 1].tie]
    (instrument,) = performance.to_pretty_midi().instruments
    notes = sorted(instrument.notes, key=lambda note: note.start)
    assert [note.velocity for note in notes] == [int(row["velocity"]) for row in struck]
    assert [1000 * note.start for note in notes] == pytest.approx(
        [float(row["onset_ms"]) for row in struck], abs=2
    )
    assert not unbalanced_keys(performance.midi_bytes())


def pieces():
    for corpus in ("pianists", "pianists-more"):
        index = SHARED / corpus / "index.csv"
        rows = csv.DictReader(index.read_text().splitlines()) if index.exists() else ()
        yield from (
            pytest.param(SHARED / corpus / row["piece"], row, id=row["piece"]) for row in rows
        )


@pytest.mark.parametrize(("folder", "row"), list(pieces()))
def test_every_piano_piece_renders_to_its_length_with_every_note(folder, row):
    score = gttm2dm.read_score(next(folder.glob("score.*")), repeats=row["repeats"] == "yes")
    performance = gttm2dm.render(score, palette="paper")
    assert float(score.length_quarters) == pytest.approx(float(row["quarters"]), abs=0.01)
    assert len(heard(performance.midi_bytes())) == len(performance.notes)

    played = {}
    for note in performance.notes:
        played.setdefault(note.pitch, []).append(note.onset_quarters)
        assert performance.seconds_at(note.onset_quarters) == pytest.approx(
            note.onset_seconds, abs=0.002
        )
    for note in score.notes:
        earliest = float(note.onset_quarters) - (8 if note.grace else 4 * bool(note.ornament))
        latest = float(note.end_quarters) + 4 * bool(note.grace)
        assert any(earliest - 1e-6 <= onset <= latest for onset in played[note.pitch]), note
