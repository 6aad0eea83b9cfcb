"""The checker that other tests rely on must itself catch each trap."""

import pytest

from support.dm_text import track_text
from support.safe_recipe import violations


def text(*voices):
    return "".join(
        track_text(voice).replace("mono-track", f"mono-track :midi-channel {number}")
        for number, voice in enumerate(voices, start=1)
    )


SAFE = text("C4 phrase-start (1) | D4 tie t phrase-end (1) | D4", "C3 1/2 | G2")


def test_a_safe_file_passes():
    assert violations(SAFE) == []


@pytest.mark.parametrize(
    ("unsafe", "trap"),
    [
        (text("C4 phrase-start (1) | D4"), "unclosed"),
        (text("C4 phrase-start (1) phrase-end (1) | D4"), "one-note"),
        (text("r phrase-start (1) | C4 | D4 phrase-end (1)"), "on a rest"),
        (text("C4 phrase-start (1) | D4", "C4 | D4 phrase-end (1)"), "several tracks"),
        (text("C4 | F##4"), "the pitch"),
        (text("C4 | Cb4"), "the pitch"),
        (text("C4 0 | D4"), "no plain length"),
        (text("C4 tie t | D4"), "a tie"),
        (text("C4 | D4 tie t"), "a tie"),
        (text("C4 | D4 dyn sfz"), "the dynamic"),
        (text('C4 q "G7" | D4'), "the chord"),
        (text('C4 key "G#" modus "maj" | D4'), "the key"),
        (text("C4 | D4 meter (6 8)"), "without mm"),
        (text("C4"), "fewer than two"),
        (text("r | r"), "only rests"),
        (text("C4 | D4", "C4 | D4 1/2"), "unequal"),
        (text("C4 | D4 mm 60", "C4 | D4"), "different tempo"),
        (text("C4 1/8 tie t | C4 3/8", "C3 | D3"), "adds time"),
        (text("C4 20 | D4", "C3 20 | D3"), "32 s"),
        (SAFE.replace("mm 120", "", 1), "no mm"),
        (SAFE.replace("channel 2", "channel 1"), "share a channel"),
        ("\ufeff" + SAFE, "not ASCII"),
        (SAFE + "()", "is empty"),
    ],
)
def test_each_trap_is_caught(unsafe, trap):
    assert trap in " ".join(violations(unsafe))
