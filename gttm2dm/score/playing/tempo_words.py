"""What words say about tempo, in Italian, German, French and English."""

import math
import re
from dataclasses import dataclass
from typing import Literal, TypeAlias

from gttm2dm.score.model import Bar
from gttm2dm.score.text import plain

ChangeKind: TypeAlias = Literal["slower", "faster", "held", "a-tempo"]

_TEMPOS = {
    40: "larghissimo|adagissimo",
    42: "grave",
    48: "largo|breit|large",
    54: "lento|lent|lentement|langsam|slow|slowly",
    56: "adagio|funebre",
    62: "larghetto",
    68: "adagietto",
    76: "andante|gehend|gehender|ruhig|calme",
    84: "andantino",
    100: "moderato|massig|maessig|modere|moderement|moderate|moderately",
    108: "allegretto",
    132: "allegro|schnell|rasch|geschwind|vite|rapide|fast|quick|quickly",
    152: "vivace|vivo|lebhaft|lebhaftigkeit|vif|lively|brisk",
    168: "vivacissimo|allegrissimo",
    176: "presto",
    200: "prestissimo",
}
_CHARACTERS = {
    88: "maestoso",
    112: "marcia|march|marsch|bewegt|anime",
    120: "minuetto|menuetto|minuet|menuet",
    160: "valse|waltz|walzer",
}
"""These set a tempo only where none is known yet."""
_MIDDLE = 96
_MORE = re.compile(r"\b(molto|assai|sehr|tres|very|con brio|con fuoco)\b")
_LESS = re.compile(r"\b(non troppo|non tanto|poco|nicht( zu)?|etwas|assez|peu|pas trop|not too)\b")
_A_LITTLE = re.compile(r"\b(poco|pochissimo|etwas|peu|little|slightly)\b")

_FIRST_TEMPO = re.compile(
    r"\btempo (primo|[i1][o°]?|1mo|imo)\b|\b(primo|1[o°]|erstes|first) (tempo|zeitmass)"
    r"|\b(1er|premier) mouv|\bwie (zu|im|am) anfang|^come prima"
)
_STEPS = {
    2.0: re.compile(r"\bdoppio movimento|\bdoppelt so schnell|\bdouble time|\btwice as fast"),
    0.5: re.compile(r"\bdoppio piu lento|\bhalf time|\btwice as slow"),
    1.2: re.compile(
        r"\bpiu (mosso|moto|allegro|presto|vivo|vivace|animato|stretto)|\bmeno (lento|adagio)"
        r"|\b(schneller|rascher|bewegter|lebhafter|faster)\b|\bplus (vite|vif|anime)"
    ),
    1 / 1.2: re.compile(
        r"\bmeno (mosso|moto|allegro|presto|vivo|vivace)|\bpiu (lento|adagio|largo|tranquillo)"
        r"|\b(langsamer|ruhiger|slower)\b|\bplus lent|\bmoins vite"
    ),
}
_CHANGES: dict[ChangeKind, re.Pattern[str]] = {
    "a-tempo": re.compile(
        r"\b(a|in|im) ?tempo\b|^\W*tempo( giusto)?\W*$|\bau mouv|^mouv(emen)?t\W*$|\bim zeitmass"
    ),
    "held": re.compile(
        r"\b(riten|ritenuto|ritenente|trattenuto|retenu|zuruckgehalten|held back)\b"
    ),
    "slower": re.compile(
        r"\b(rit|ritard\w*|rall|rallent\w*|allarg\w*|slent\w*|calando|smorz\w*|morendo|cedez"
        r"|ralenti\w*|retenant|retenez|zuruckhaltend|zogernd|slowing|slow down)\b"
        r"|\blangsamer werden|\b(immer|allmahlich) langsamer|\bgradually slower"
        r"|^(ri|ral)[ -]*$|\b(sempre|poco a poco) (piu lento|meno mosso)"
    ),
    "faster": re.compile(
        r"\b(acc?el|acceler\w*|stringendo|stretto|affrett\w*|animando|incalzando|pressez"
        r"|serrez|animez|drangend|beschleunig\w*|speed(ing)? up)\b"
        r"|\bschneller werden|\b(immer|allmahlich) schneller|\bgradually faster"
        r"|^acce?[ -]*$|\b(?<![a-g] )string\."
        r"|\b(sempre|poco a poco) piu (mosso|animato|allegro|presto|vivo)"
    ),
}
_NOT_FOR_HERE = re.compile(r"\b(attacca|segue|da capo|d\. ?c)\b|^sempre (allegro|presto|vivace)")
_TECHNIQUE = re.compile(
    r"\b(large|slow|slowly|fast|quick|quickly|moderate|schnell|langsam|breit|lent|rapide)\W+"
    r"(\w+ )?(mallets?|sticks?|beaters?|cymbals?|gong|drums?|toms?|bows?|vib\w*|trem\w*|trills?"
    r"|rolls?|gliss\w*|arp\w*|strum\w*|change|mutes?|motor|dampen|abdampfen)\b"
    r"|\b(vib\w*|trem\w*|gliss\w*|arp\w*|roll|turn|mute|change)\W+(slow|fast|quick)\w*"
)
"""A word for speed that is about the hands, and not about the music."""
_NEGATED = re.compile(r"\b(senza|non|ohne|sans|no|without) (rit|rall|acc|string|ralent|slent)\w*")

_NOTE_VALUES = {
    4.0: "\U0001d15d|\ueca2|\ue1d2|whole|w",
    2.0: "\U0001d157\U0001d165|\ueca3|\ue1d3|half|minim|halbe|h",
    1.0: "\U0001d158\U0001d165|\u2669|\ueca5|\ue1d5|quarter|crotchet|viertel|q",
    0.5: "\U0001d158\U0001d165\U0001d16e|\u266a|\ueca7|\ue1d7|eighth|quaver|achtel|e",
    0.25: "\U0001d158\U0001d165\U0001d16f|\ueca9|\ue1d9|sixteenth|16th|x",
}
"""In Unicode, SMuFL, words, and the letters that music text fonts show as notes."""
_NUMBER = r"(\d{1,4}(?:[.,]\d{1,6})?)(?: ?(?:[-–~]|to) ?(\d{1,4}))?"
_METRONOME = re.compile(
    rf"(?<![a-z])(?P<before>dotted )?(?P<unit>{'|'.join(_NOTE_VALUES.values())}|m\. ?m\.|mm|bpm)"
    r"(?: note)? ?(?P<after>[.\ue1e7\uecb7\U0001d16d]|-dot)?\]? ?[=≈] ?(?:ca?\.?|circa)? ?(?=\d)"
    r"|(?<![\d.])(?=\d{2,3} ?bpm\b)"
)


@dataclass(frozen=True, slots=True)
class TempoWords:
    """What one direction says. All fields are empty for most words."""

    metronome: float | None = None
    """In quarters per minute, as are `named` and `character`."""
    named: float | None = None
    character: float | None = None
    ratio: float | None = None
    first_tempo: bool = False
    change: ChangeKind | None = None


def read_tempo_words(text: str, bar: Bar) -> TempoWords:
    """Return what a direction in that bar says about tempo."""
    text = _TECHNIQUE.sub("", _NEGATED.sub("", plain(text)))
    metronome = _metronome(text, bar)
    if _NOT_FOR_HERE.search(text):
        return TempoWords(metronome)
    if _FIRST_TEMPO.search(text):
        return TempoWords(metronome, first_tempo=True)
    change = next((kind for kind, pattern in _CHANGES.items() if pattern.search(text)), None)
    ratio = next((ratio for ratio, pattern in _STEPS.items() if pattern.search(text)), None)
    if change and (change != "a-tempo" or not ratio):
        return TempoWords(metronome, change=change)
    if ratio:
        return TempoWords(metronome, ratio=math.sqrt(ratio) if _A_LITTLE.search(text) else ratio)
    return TempoWords(metronome, _named(text, _TEMPOS, bar), _named(text, _CHARACTERS, bar))


def beats_per_minute(text: str) -> float | None:
    """Return the number of a metronome mark, or the middle of its range.

    >>> beats_per_minute("c. 120-132")
    126.0
    """
    found = re.search(_NUMBER, text)
    if not found:
        return None
    low = float(found[1].replace(",", "."))
    return (low + max(low, float(found[2] or 0))) / 2 or None


def _metronome(text: str, bar: Bar) -> float | None:
    found = _METRONOME.search(text)
    beats = beats_per_minute(text[found.end() :]) if found else None
    if not found or not beats:
        return None
    for quarters, names in _NOTE_VALUES.items():
        if found["unit"] in names.split("|"):
            return beats * quarters * (1.5 if found["before"] or found["after"] else 1)
    return beats * float(bar.beat_quarters)


def _named(text: str, table: dict[int, str], bar: Bar) -> float | None:
    """Return the tempo of a name, in quarters per minute.

    The tables are for meters in quarters. A longer unit is played faster, but not in proportion:
    the factor is the square root of its length in quarters, times 5/4 in a meter that is felt in
    dotted beats. Two names, as in "Allegro moderato", give their geometric mean.
    """
    words = set(re.findall(r"[a-z]+", text)[:6])
    tempos = [tempo for tempo, names in table.items() if not words.isdisjoint(names.split("|"))]
    if not tempos:
        return None
    tempo = math.prod(tempos) ** (1 / len(tempos))
    emphasis = 0.7 if _LESS.search(text) else 1.3 if _MORE.search(text) else 1
    count, unit = bar.meter
    is_compound = count % 3 == 0 and (count > 3 or unit >= 8)
    factor = math.sqrt(4 / unit) * (1.25 if is_compound else 1)
    return float(round(_MIDDLE * (tempo / _MIDDLE) ** emphasis * factor))
