"""Small MusicXML scores for tests.

A bar is a string of notes and XML, and a part is a list of bars::

    score([direction("<words>Allegro</words>") + "C4 D4:1/2 r:1/2 E4+G4:2~", "E4+G4:4"])

A note is ``NAME[:QUARTERS]``, ``r`` is a rest, ``+`` makes a chord, and a closing ``~`` ties it to
the next. ``|:`` and ``:|`` are repeat signs; ``[1`` opens an ending and ``]`` closes it. `note`
writes what this cannot.
"""

import re
from fractions import Fraction

from gttm2dm.score.reader import parse_score

DIVISIONS = 5040

_SIGNS = {
    "|:": '<barline location="left"><repeat direction="forward"/></barline>',
    ":|": '<barline><repeat direction="backward"/></barline>',
    "]": '<barline><ending number="" type="stop"/></barline>',
    "||": "<barline><bar-style>light-light</bar-style></barline>",
}
_ALTERS = {"": 0, "#": 1, "##": 2, "b": -1, "bb": -2}


def note(name, quarters=1, *notations, extra="", chord=False, tie="", attributes=""):
    """Return a note or rest; a grace note if it has no length. `tie` is start, stop or both."""
    if name == "r":
        body = "<rest/>"
    else:
        letter, accidental, octave = re.fullmatch(r"([A-G])([#b]*)(\d+)", name).groups()
        body = (
            f"<pitch><step>{letter}</step><alter>{_ALTERS[accidental]}</alter>"
            f"<octave>{octave}</octave></pitch>"
        )
    ties = "".join(f'<tie type="{kind}"/>' for kind in ("stop", "start") if tie in (kind, "both"))
    grace, duration = ("", _duration(quarters)) if quarters else ('<grace slash="yes"/>', "")
    signs = f"<notations>{''.join(notations)}</notations>" if notations else ""
    return (
        f"<note {attributes}>{grace}{'<chord/>' * chord}{body}{duration}{ties}{extra}{signs}</note>"
    )


def backup(quarters):
    return f"<backup>{_duration(quarters)}</backup>"


def direction(*types, sound=""):
    """Return a direction. `sound` holds the attributes of its sound, as in ``tempo="90"``."""
    inner = "".join(f"<direction-type>{each}</direction-type>" for each in types)
    return f"<direction>{inner}{f'<sound {sound}/>' if sound else ''}</direction>"


def words(text, sound=""):
    return direction(f"<words>{text}</words>", sound=sound)


def dynamic(name):
    return direction(f"<dynamics><{name}/></dynamics>")


def attributes(*children):
    return f"<attributes>{''.join(children)}</attributes>"


def time(meter):
    beats, unit = meter.split("/")
    return f"<time><beats>{beats}</beats><beat-type>{unit}</beat-type></time>"


def musicxml(*parts, meter="4/4", fifths=0, instruments=(), head=""):
    """Return a document. `instruments` holds the content of each ``<score-part>``."""
    entries = [*instruments, *["<part-name>Piano</part-name>"] * len(parts)][: len(parts)]
    listed = "".join(
        f'<score-part id="P{i}">{entry}</score-part>' for i, entry in enumerate(entries, 1)
    )
    opening = attributes(
        f"<divisions>{DIVISIONS}</divisions><key><fifths>{fifths}</fifths></key>", time(meter)
    )
    body = "".join(
        f'<part id="P{i}">\n{_part(bars, opening)}</part>\n' for i, bars in enumerate(parts, 1)
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<score-partwise version="4.0">\n'
        f"{head}<part-list>{listed}</part-list>\n{body}</score-partwise>\n"
    )


def score(*parts, repeats=True, **options):
    """Return the `Score` that `musicxml` of the same arguments is read as."""
    return parse_score(musicxml(*parts, **options).encode(), "test.musicxml", repeats=repeats)


def played(score):
    """Return the notes as ``(name, onset, duration)``."""
    return [(each.name, each.onset_quarters, each.duration_quarters) for each in score.notes]


def _duration(quarters):
    return f"<duration>{Fraction(quarters) * DIVISIONS}</duration>"


def _part(bars, opening):
    tied = set()
    return "".join(
        f'<measure number="{number}">{opening * (number == 1)}{_bar(bar, tied)}</measure>\n'
        for number, bar in enumerate(bars, 1)
    )


def _bar(bar, tied):
    """Expand the words that stand outside every element."""
    result, depth = [], 0
    for piece in re.split(r"(<[^>]*>)", bar):
        if piece.startswith("<"):
            depth += -1 if piece.startswith("</") else not piece.endswith("/>")
            result.append(piece)
        else:
            result += [piece] if depth else [_word(word, tied) for word in piece.split()]
    return "".join(result)


def _word(word, tied):
    if word in _SIGNS:
        return _SIGNS[word]
    if word.startswith("["):
        return f'<barline location="left"><ending number="{word[1:]}" type="start"/></barline>'
    names, _, quarters = word.rstrip("~").partition(":")
    notes = []
    for index, name in enumerate(names.split("+")):
        tie = [["", "start"], ["stop", "both"]][name in tied][word.endswith("~")]
        notes.append(note(name, Fraction(quarters or 1), chord=index > 0, tie=tie))
    tied.clear()
    tied.update(names.split("+") if word.endswith("~") else ())
    return "".join(notes)
