from dataclasses import astuple, replace
from pathlib import Path

import numpy as np
import pytest

from gttm2dm.dm.pal_file import parse_palette
from gttm2dm.rendering.learned.model import MODEL_PATH, Model, current_model
from gttm2dm.rendering.learned.network import Network, curves
from gttm2dm.study.pianists import descent, refit
from gttm2dm.study.pianists.fitting import try_rules
from gttm2dm.study.pianists.folders import Folder, find_folders
from gttm2dm.study.pianists.lessons import example_of, folds_of
from gttm2dm.study.pianists.training import train
from support.pianists import NAMED, palette_file, piece_folder

QUICK = descent.Schedule(units=8, steps=250)


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    folder = tmp_path_factory.mktemp("corpus")
    rules = "(HIGH-LOUD 3) (DURATION-CONTRAST 3) (FINAL-RITARD 0.5 :length 4000)"
    piece_folder(folder / "piece", palette_file(folder / "true.pal", rules), noise=0.01)
    return example_of(*find_folders([folder]))


@pytest.fixture(scope="module")
def pianist(example):
    return train([example], networks=1, schedule=QUICK)


def test_the_shipped_model_has_todays_features(example):
    assert current_model().features == example.table.names


def test_what_is_learned_comes_out_in_the_midi(example, pianist):
    measures = refit.held_out(example.folder, pianist).results[0].measures
    assert min(measures.tempo_r, measures.loudness_r) > 0.8
    assert (measures.rubato_depth, measures.dynamics_depth) == pytest.approx((0.9, 0.9), abs=0.2)


def test_the_same_data_gives_the_same_files(example, pianist):
    files = refit.shipped_files(pianist)
    assert files == refit.shipped_files(train([example], networks=1, schedule=QUICK))
    assert {path.name for path in files} == {MODEL_PATH.name, *(f"{n}.pal" for n in NAMED)}


def test_the_palettes_for_dm_have_an_arch_on_every_level(example):
    tried = try_rules(example.folder, alg=None, dm_only=True)
    for path, text in refit.dm_files(refit.dm_palettes([example.folder], [tried])).items():
        assert path.name.endswith("-dm.pal")
        assert [entry.rule for entry in parse_palette(text, "").entries].count("PHRASE-ARCH") == 4


def test_the_gradient_is_that_of_the_loss(example, pianist):
    model = Model(example.table.names, pianist.model.means, pianist.model.spreads)
    lesson = example.lesson(model, "any", pianist.palettes["pianist"].entries[1], bare=False)
    schedule = replace(QUICK, feature_dropout=0, unit_dropout=0)
    random = np.random.default_rng(0)
    weights = [random.normal(0, 0.1, each.shape) for each in astuple(pianist.model.networks[0])]

    def loss(network):
        total, outputs = 0, curves(network, lesson.inputs, lesson.bar_beats) * descent.UNITS
        for goal, curve in zip(lesson.goals, outputs.T, strict=True):
            played = goal.played(curve - curve.mean())
            total -= np.mean((played - played.mean()) / played.std() * goal.pianists)
            total += schedule.depth_weight * np.log(played.std() / goal.spread) ** 2
        return lesson.weight * total

    gradients = descent.gradients(Network(*weights), lesson, schedule, random)
    for i, gradient in enumerate(gradients):
        nudge = random.normal(0, 1e-7, gradient.shape)
        nudged = Network(*weights[:i], weights[i] + nudge, *weights[i + 1 :])
        assert loss(nudged) - loss(Network(*weights)) == pytest.approx(
            (gradient * nudge).sum(), 0.01
        )


def test_no_piece_is_measured_by_a_model_that_saw_its_work(example, monkeypatch):
    names = [f"{name}-sonata-{n}-{part}" for name in "ab" for n in range(3) for part in (1, 2)]
    examples = [replace(example, folder=Folder(Path(name))) for name in names]
    monkeypatch.setattr(refit, "train", lambda seen, **_: [each.folder.name for each in seen])
    monkeypatch.setattr(refit, "held_out", lambda folder, pianist, algs: (folder.name, pianist))
    measured = refit.cross_validate(examples, [each.folder for each in examples[::2]], [2])
    assert sorted(name for name, _ in measured) == names[::2]
    for name, seen in measured:
        assert len(seen) >= 8
        assert not any(other.startswith(name[:-1]) for other in seen)


@pytest.mark.parametrize(
    "names",
    [
        ("bach-fugue-848", "bach-prelude-bwv-848"),
        ("beethoven-sonata-18-1", "beethoven-piano-sonatas-18-2-no-repeat"),
        ("chopin-sonata-3-2", "chopin-sonata-3-4th"),
        ("schubert-impromptu-90-1", "schubert-impromptu-op-90-d-899-2"),
        ("schumann-kreisleriana-6", "schumann-kreisleriana-4"),
    ],
)
def test_movements_share_a_fold_across_both_corpora(names):
    first, second, other = folds_of([Folder(Path(name)) for name in (*names, "z")], 5)
    assert first == second != other
