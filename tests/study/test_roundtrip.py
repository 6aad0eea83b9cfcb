from fractions import Fraction
from statistics import fmean

import pytest

from gttm2dm.phrasing.phrase import Phrase
from gttm2dm.rendering.palettes import read_palette
from gttm2dm.study.roundtrip import Version, boundary_levels, round_trip
from gttm2dm.study.segmenters import figures
from gttm2dm.study.segmenters.arch_renderings import uneven_melody
from gttm2dm.study.segmenters.mazurkas import single_mazurkas
from support.shared import SHARED, needs_shared


@pytest.mark.parametrize("tempo", [50, 100, 160])
def test_bayes_and_dp_recover_one_level_of_uneven_phrases(tempo):
    results = []
    for seed, meter in enumerate([(2, 4), (3, 4), (4, 4), (6, 8)]):
        score, phrases = uneven_melody(5000 + tempo + seed, meter, tempo)
        version = Version("", "", phrases)
        trip = round_trip(version, score, read_palette("paper"), methods=["bayes", "dp"])
        results.append([trip.recoveries(found)[1].accuracy.f for found in trip.segmentations])
    assert min(map(fmean, zip(*results, strict=True))) >= 0.9


def test_a_boundary_has_the_outermost_level_that_starts_or_ends_there():
    spans = [(0, 32, 1), (0, 15, 2), (16, 32, 2), (0, 7, 3), (16, 20, 3), (20, 32, 3)]
    phrases = [Phrase(Fraction(start), Fraction(end), level) for start, end, level in spans]
    assert boundary_levels(phrases, 4) == {0: 1, 32: 1, 16: 2, 7: 3, 20: 3}


@needs_shared
def test_credences_and_distances_are_within_their_tolerances():
    differences = [float(line.split()[-1]) for line in figures.exactness(SHARED)]
    assert len(differences) == 3 and max(differences) < 1e-9


@needs_shared
@pytest.mark.filterwarnings("ignore::gttm2dm.common.errors.InputWarning")
def test_the_papers_case_studies():
    text = "\n".join(single_mazurkas(SHARED))
    assert "Csalog 20 and Schoonderwoerd 13; from his loudness 23; distance 11.125" in text
    assert "0.17, 0.21, 0.28" in text
    assert "Fiorentino 14.2; the median pair 25.8" in text
    assert (
        "Ashkenazy 10, Biret 20, Rubinstein 1939 3, Rubinstein 1952 6, Rubinstein 1966 13" in text
    )
