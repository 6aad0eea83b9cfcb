import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gttm2dm.common.errors import InputError, InputWarning
from gttm2dm.dm.pal_file import format_palette, parse_palette
from gttm2dm.dm.palette import Entry, Palette
from gttm2dm.rendering.engine.playing import play
from gttm2dm.rendering.palettes import palette_text as named_text
from support.dm_strategies import mutations, numbers, plain_text, quick
from support.dm_text import palette_text, tracks


def test_reads_entries_as_dm_does():
    palette = parse_palette(
        """(IN-PACKAGE "DM")
        (set-dm-var (quote all-rules) '((Phrase-Arch 1.5 :TURN 1 :amp 1.0 :accfn :RUNRIT :dur 1/2)
          ;(high-loud 1)
          (normalize-sl t) (normalize-dr) (swing nil :trackname "Bass")))
        (set-dm-var 'sync-rule-list '((no-sync t) (simple-mel-sync t) (bar-sync nil)))""",
        "x.pal",
    )
    assert palette == Palette(
        (
            Entry("PHRASE-ARCH", 1.5, {"turn": 1, "amp": 1.0, "accfn": ":runrit", "dur": 0.5}),
            Entry("NORMALIZE-SL", True),
            Entry("NORMALIZE-DR", False),
            Entry("SWING", False, {"trackname": "Bass"}),
        ),
        "SIMPLE-MEL-SYNC",
    )
    assert list(map(type, palette.entries[0].parameters.values())) == [int, float, str, float]
    assert [entry.line for entry in palette.entries] == [2, 4, 4, 4]


def test_the_default_sync_is_melodic():
    assert parse_palette("(set-dm-var 'all-rules nil)", "x.pal") == Palette((), "MELODIC-SYNC")


def test_without_a_true_sync_no_rule_runs():
    with pytest.warns(InputWarning, match="no rule runs"):
        assert not parse_palette(palette_text("(high-loud 1)").replace(" T)", " NIL)"), "x").entries


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (palette_text("(high-loud 1 :amp 1 :amp 2)"), "only the first counts"),
        (palette_text("(phrase-arch 1 :turn 1/2)"), "DM refuses"),
        (palette_text("") + "(set-dm-var 'sync-rules-list nil)", "Did you mean sync-rule-list"),
    ],
)
def test_warns(text, message):
    with pytest.warns(InputWarning, match=message):
        parse_palette(text, "x.pal")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('(in-package "DM")', "no list of rules"),
        ('\n(delete-file "x")', "x.pal:2: .*never run"),
        (palette_text("(high-loud (+ 1 1))"), "x.pal:2: .*never run"),
        (palette_text("(high-loud #.(quit))"), "x.pal:2: .*never evaluated"),
        (palette_text("(high-loud 1,5)"), "decimals with a point"),
        (palette_text("(phrase-arch :amp 2)"), "Write a number, T or NIL first"),
        (palette_text("(phrase-arch 1 amp 2)"), "a stray amp"),
        (palette_text("(phrase-arch 1 :amp)"), "a stray :amp"),
        (palette_text("high-loud 1"), "each entry in brackets"),
        (palette_text("", "BAR-SYNC"), "no synchronisation BAR-SYNC"),
    ],
)
def test_refuses(text, message):
    with pytest.raises(InputError, match=message):
        parse_palette(text, "x.pal")


values = st.booleans() | st.integers(-9999, 9999) | numbers
entries = st.builds(
    Entry,
    st.sampled_from(["PHRASE-ARCH", "SWING", "MY-RULE"]),
    values,
    st.dictionaries(st.sampled_from(["amp", "2next"]), values | plain_text | st.just(":runrit")),
)
syncs = st.sampled_from(["NO-SYNC", "MELODIC-SYNC", "SIMPLE-MEL-SYNC"])


@quick
@given(st.lists(entries, max_size=4).map(tuple), syncs, st.text('a;("\r\n\x85é'))
def test_any_palette_survives_writing(entries, sync, comment):
    again = parse_palette(format_palette(Palette(entries, sync), [comment]), "x.pal")
    assert repr((again.entries, again.sync)) == repr((entries, sync))  # Tells 1 from 1.0 and T.


@pytest.mark.filterwarnings("ignore::gttm2dm.common.errors.InputWarning")
@settings(quick, max_examples=300)
@given(mutations(named_text("paper")))
def test_damage_gives_only_input_errors(text):
    score = tracks("C4 phrase-start (1 2) | D4 1/8 | E4 | F4 phrase-end (1 2)")
    with suppress(InputError):
        assert min(play(score, parse_palette(text, "x.pal"))[0].dr) >= 0


@pytest.mark.filterwarnings("ignore::gttm2dm.common.errors.InputWarning")
@pytest.mark.parametrize("change", ["", "{0} {0}", "({0})", "nil", '"x"', "-1"])
def test_any_one_word_changed_gives_only_input_errors(change):
    text = re.sub(";.*", "", named_text("paper"))
    score = tracks("C4 phrase-start (1 2) | D4 1/8 | E4 | F4 phrase-end (1 2)")
    for word in re.finditer(r"[^\s()']+", text):
        damaged = text[: word.start()] + change.format(word[0]) + text[word.end() :]
        with suppress(InputError):
            assert min(play(score, parse_palette(damaged, "x.pal"))[0].dr) >= 0
