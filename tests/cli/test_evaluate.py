import csv
import io

import numpy as np
import pytest
import soundfile

import gttm2dm
from gttm2dm.study.pianists.folders import find_folders, read_folder_performances
from gttm2dm.study.pianists.metrics import agreement, mean_measures
from support.pianists import beats_played, piece_folder, write_columns
from support.playing import LULLABY, MINUET
from support.shared import SHARED, needs_shared

PAIRS, OTHERS = "one pianist against another", "the others' mean against a pianist"
CORRELATIONS = ("tempo_r", "bar_tempo_r", "loudness_r", "bar_loudness_r")


@pytest.fixture
def table(run):
    def evaluate(*arguments):
        result = run("evaluate", *arguments)
        assert result.exit_code == 0, result.stderr
        return list(csv.DictReader(io.StringIO(result.stdout)))

    return evaluate


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    folder = tmp_path_factory.mktemp("corpus")
    piece_folder(folder / "first", alg=3)
    piece_folder(folder / "second", alg=3, players=1)
    (folder / "first" / "phrases.csv").write_text("start\n0\n24\n49\n60\n72\n")
    (folder / "index.csv").write_text("piece,style,repeats\nfirst,Dance,no\nsecond,song,no\n")
    return folder


@pytest.fixture(scope="module")
def played():
    return gttm2dm.render(gttm2dm.read_score(MINUET, repeats=False), palette="paper")


def numbers(row, *names):
    return [float(row[name]) for name in names]


def test_the_measures_are_those_that_numpy_gives(table, corpus, played):
    ours, pairs, others = table(corpus / "first", "--palette", "paper")
    times, loudness = (
        np.loadtxt(corpus / "first" / name, delimiter=",", skiprows=1).T
        for name in ("times.csv", "loudness.csv")
    )
    _, seconds, velocities = beats_played(played)
    paces, pace = np.log(np.diff(times)), np.log(np.diff(seconds))
    expected = [
        np.corrcoef(pace, paces)[0, 1:].mean(),
        np.corrcoef(np.log(np.diff(seconds[::3])), np.log(np.diff(times[:, ::3])))[0, 1:].mean(),
        np.corrcoef(velocities, loudness)[0, 1:].mean(),
        pace.std() / np.median(paces.std(axis=1)),
        velocities.std() / np.median(loudness.std(axis=1)),
    ]
    names = *CORRELATIONS[:3], "rubato_depth", "dynamics_depth"
    assert numbers(ours, *names) == pytest.approx(expected, abs=0.001)
    assert (pairs["rendering"], others["rendering"]) == (PAIRS, OTHERS)
    between = np.corrcoef(paces)[np.triu_indices(3, 1)].mean()
    assert float(pairs["tempo_r"]) == pytest.approx(between, abs=0.001)
    assert float(others["tempo_r"]) > between


def test_phrases_are_matched_with_the_analysts_within_a_bar(table, corpus, tmp_path):
    (tmp_path / "own.csv").write_text("level,start,end\n1,0,24\n1,24,48\n1,48,66\n1,66,96\n")
    row = table(corpus / "first", "--phrases", tmp_path / "own.csv", "--palette", "flat")[0]
    assert float(row["boundary_f1"]) == pytest.approx(2 * 2 / (3 + 4), abs=0.001)


def test_a_grid_puts_the_true_alg_and_palette_first(table, corpus, tmp_path):
    rows = table(
        corpus, "--grid", "--palette", "flat", "--palette", "paper",
        "--pieces", tmp_path / "pieces.csv", "--plot", tmp_path / "grid.svg",
    )  # fmt: skip
    assert (rows[0]["rendering"], rows[0]["alg"], rows[0]["pieces"]) == ("paper", "3", "2")
    assert len(rows) == 2 * 6 + 2
    assert rows[-1]["pieces"] == "1"
    assert (tmp_path / "pieces.csv").read_text().count("\n") == 1 + 14 + 12
    assert "paper, Alg.3" in (tmp_path / "grid.svg").read_text()


def test_a_style_chooses_pieces(table, corpus):
    (row,) = table(corpus, "--style", "song")
    assert (row["rendering"], row["alg"], row["pieces"]) == ("pianist", "2", "1")


def test_a_midi_rendering_is_measured_like_its_palette(table, corpus, played, tmp_path):
    played.write(tmp_path / "ours.mid")
    plot = tmp_path / "curves.svg"
    from_file = table(corpus / "first", "--rendering", tmp_path / "ours.mid", "--plot", plot)[0]
    rendered = table(corpus / "first", "--palette", "paper")[0]
    assert numbers(from_file, *CORRELATIONS) == numbers(rendered, *CORRELATIONS)
    assert "pianists' range" in plot.read_text()


def test_a_score_with_a_beat_list_or_midi(table, played, tmp_path):
    beats = write_columns(tmp_path / "beats.csv", ["time"], [beats_played(played)[1]])
    played.write(tmp_path / "played.mid")
    options = "--no-repeats", "--palette", "paper"
    (timed,) = table(MINUET, beats, *options, "--plot", tmp_path / "tempo.png")
    assert (timed["tempo_r"], timed["rubato_depth"], timed["loudness_r"]) == ("1.000", "1.000", "")
    both = table(MINUET, beats, tmp_path / "played.mid", *options)[0]
    assert numbers(both, *CORRELATIONS) == pytest.approx([1] * 4, abs=0.005)


def test_a_score_with_tables_of_many_performances(run, table, corpus):
    tables = corpus / "first" / "times.csv", corpus / "first" / "loudness.csv"
    result = run("evaluate", MINUET, *tables, "--no-repeats")
    assert "taken for loudness" in result.stderr
    from_files = next(csv.DictReader(io.StringIO(result.stdout)))
    assert numbers(from_files, *CORRELATIONS) == numbers(table(corpus / "first")[0], *CORRELATIONS)


def test_a_score_with_audio(table, tmp_path):
    performance = gttm2dm.render(LULLABY, palette="paper")
    _, seconds, velocities = beats_played(performance)
    clock = np.arange(0, seconds[-1] + 1, 1 / 8000)
    beats = write_columns(tmp_path / "beats.csv", ["time"], [seconds])
    depths = []
    for power in 1, 2:  # The second has twice the range in dB.
        envelope = (np.interp(clock, seconds, velocities) / 127) ** power
        soundfile.write(tmp_path / "a.wav", np.sin(2 * np.pi * 440 * clock) * envelope, 8000)
        (row,) = table(LULLABY, tmp_path / "a.wav", "--beats", beats, "--palette", "paper")
        assert row["tempo_r"] == "1.000"
        assert float(row["loudness_r"]) > 0.7
        depths.append(float(row["dynamics_depth"]))
    assert depths[0] == pytest.approx(2 * depths[1], rel=0.1)


def test_a_flat_curve_scores_zero(table, corpus):
    assert table(corpus / "first", "--palette", "flat")[0]["tempo_r"] == "0.000"


def test_a_folder_saved_by_a_spreadsheet_and_without_an_index(table, corpus, tmp_path):
    for path in (corpus / "first").iterdir():
        text = path.read_text()
        if path.suffix == ".csv":
            text = "\ufeff" + text.replace(",", ";").replace(".", ",").replace("\n", "\r\n")
        (tmp_path / path.name.upper()).write_text(text, newline="")
    assert table(tmp_path) == table(corpus / "first")


def test_beats_may_count_from_one(table, tmp_path):
    folder = piece_folder(tmp_path / "piece")
    from_zero, quarters = table(folder), np.arange(96)
    write_columns(folder / "beats.csv", ["beat", "quarter"], [quarters % 3 + 1, quarters])
    assert table(folder) == from_zero


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("times.csv", lambda lines: lines[:-2], "but beats.csv has 96 rows"),
        ("beats.csv", lambda lines: [lines[0], *lines[:0:-1]], "must rise"),
        ("score.musicxml", lambda _: [LULLABY.read_text()], "with or without its repeats"),
    ],
)
def test_a_faulty_folder_is_refused(run, tmp_path, name, change, message):
    path = piece_folder(tmp_path / "piece") / name
    path.write_text("\n".join(change(path.read_text().splitlines())))
    result = run("evaluate", path.parent)
    assert result.exit_code == 1
    assert message in result.stderr


def test_wrong_requests_are_refused(run, corpus, tmp_path):
    gttm2dm.render(LULLABY).write(tmp_path / "other.mid")
    for arguments, message in [
        ([MINUET], "at least one performance"),
        ([tmp_path], "there is no piece here"),
        ([tmp_path / "gone"], "no such file or folder"),
        ([corpus, "--style", "dnace"], "Did you mean dance?"),
        ([tmp_path / "other.mid", corpus / "first"], "goes after --rendering"),
        ([corpus / "first", "--rendering", tmp_path / "other.mid"], "with the same repeats"),
        ([corpus, "--pieces", corpus / "first" / "times.csv"], "also an input"),
    ]:
        result = run("evaluate", *arguments)
        assert result.exit_code != 0
        assert message in " ".join(result.stderr.split())


@needs_shared
def test_the_pianists_agree_as_published():
    folders = find_folders([SHARED / "pianists"], ["mazurka"])
    measures = zip(*(agreement(read_folder_performances(f.path)) for f in folders), strict=True)
    found = [[getattr(mean_measures(each), name) for name in CORRELATIONS] for each in measures]
    assert found[0] == pytest.approx([0.62, 0.69, 0.67, 0.67], abs=0.006)
    assert found[1] == pytest.approx([0.78, 0.82, 0.81, 0.81], abs=0.006)
