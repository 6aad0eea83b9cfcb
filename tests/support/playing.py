"""Playing small scores and listening to them. Unless marked, a quarter lasts half a second."""

import pytest

import gttm2dm
from support.midi import heard
from support.musicxml import direction, note
from support.shared import ROOT

EXAMPLES = ROOT / "examples"
MINUET = EXAMPLES / "minuet" / "score.musicxml"
LULLABY = EXAMPLES / "lullaby" / "score.musicxml"


def midi_of(score, phrases=(), palette="flat"):
    return gttm2dm.render(score, phrases, palette=palette).midi_bytes()


def play(score, phrases=(), palette="flat"):
    return heard(midi_of(score, phrases, palette))


def onsets(notes):
    return pytest.approx([each.onset for each in notes], abs=0.002)


def lengths(notes):
    return pytest.approx([each.length for each in notes], abs=0.002)


def pitches(notes):
    return [each.pitch for each in notes]


def velocities(notes):
    return [each.velocity for each in notes]


def tempo(quarters_per_minute):
    return direction("<words/>", sound=f'tempo="{quarters_per_minute}"')


def wedge(kind):
    return direction(f'<wedge type="{kind}"/>')


def pedal(kind):
    return direction(f'<pedal type="{kind}"/>')


def ornamented(name, quarters, sign, *notations, **options):
    return note(name, quarters, f"<ornaments>{sign}</ornaments>", *notations, **options)


def articulated(name, quarters, *signs):
    inner = "".join(f"<{sign}/>" for sign in signs)
    return note(name, quarters, f"<articulations>{inner}</articulations>")
