"""General MIDI programs and drum keys, from the names of instruments."""

import re

from gttm2dm.score.spelling import Spelling
from gttm2dm.score.text import plain

PIZZICATO = 45
BOWED = frozenset({40, 41, 42, 43, 48, 49})
SUSTAINING = BOWED | {21, 22, 44, 52, 53, 54, *range(56, 80)}
"""Those that can change the loudness of a note while they hold it."""

# The first match counts, so "bass clarinet" stands before "bass".
_PROGRAMS = (
    (r"electric piano|piano electric|rhodes", 4), (r"harpsichord|cembalo|clavecin", 6),
    (r"piano|klavier|clavier", 0), (r"celest", 8), (r"glockenspiel", 9), (r"vibraphon", 11),
    (r"marimba", 12), (r"xylo", 13), (r"tubular|chimes", 14), (r"harmonium", 20),
    (r"organ|orgel|orgue", 19), (r"accordion|akkordeon|bandoneon", 21), (r"harmonica", 22),
    (r"(acoustic|upright) bass|bass (acoustic|upright)", 32), (r"continuo", 6),
    (r"bass guitar|electric bass|pluck bass|\be bass", 33),
    (r"electric guitar|guitar electric", 27),
    (r"guitar|gitarre|chitarra|lute\b(?<!flute)|laute|ukulele|mandolin", 24), (r"banjo", 105),
    (r"harp|arpa|harfe", 46), (r"timpan|pauke|timbales", 47),
    (r"english horn|cor anglais|corno inglese|englischhorn", 69), (r"obo[ei]|hautbois", 68),
    (r"bassoon|fagot|basson", 70), (r"clarinet|klarinet|basset", 71),
    (r"sopran.* sax|sax.* sopran", 64), (r"tenor.*sax|sax.* tenor", 66),
    (r"bari.* sax|sax.* bari", 67), (r"sax", 65), (r"piccolo|ottavino", 72),
    (r"recorder|blockflote", 74), (r"flute|flaut|flote", 73), (r"whistle", 78),
    (r"bagpipe", 109), (r"trombon|posaune", 57), (r"trumpet|tromb[ae]|trompet|cornet|flugel", 56),
    (r"tuba|euphonium", 58), (r"horn|\bcorn[oi]\b|\bcors?\b", 60),
    (r"contrabass|(double|string) bass|kontrabass|contrebasse|violone", 43),
    (r"cell[oie]|\bvl?c\b", 42),
    (r"viola|bratsche|\bvla\b", 41), (r"violin|violon|geige|fiddle|\bvln?\b", 40),
    (r"strings|streicher|archi\b", 48),
    (r"^picc\b", 72), (r"^fl\b", 73), (r"^ob\b", 68), (r"^([ck]l|clar)\b", 71),
    (r"^(bsn|fg|fag)\b", 70), (r"^hn\b", 60), (r"^(tpt|trp)\b", 56), (r"^(tbn|trb|pos)\b", 57),
    (r"^tba\b", 58), (r"^timp\b", 47), (r"^([cdk]b)\b", 43),
    (r"voice|vocal|voix|voce|stimme|cho(ir|r)|cant[ou]", 52),
    (r"sopran|mezzo|\balt|tenor|bariton|\bbass", 52),
)  # fmt: skip

_DRUM_KEYS = (
    (r"bass drum|kick|cassa|grosse", 36), (r"side stick|rim", 37), (r"clap", 39),
    (r"tambourine", 54), (r"snare|tambur|caisse|trommel", 38), (r"open h", 46),
    (r"pedal h", 44), (r"hi.?hat", 42), (r"ride", 51), (r"tam.?tam|gong", 52),
    (r"cymbal|crash|piatti|becken", 49), (r"tom\b", 45), (r"cowbell", 56), (r"bongo", 60),
    (r"conga", 63), (r"maraca|shaker", 70), (r"guiro", 73), (r"clave|castan", 75),
    (r"wood ?block", 76), (r"triang", 81),
)  # fmt: skip

# Where a drum set is usually written on a staff that is read as in the treble clef.
_DRUM_SET = {
    "D4": 44, "E4": 35, "F4": 36, "G4": 41, "A4": 43, "B4": 45, "C5": 38, "D5": 47, "E5": 50,
    "F5": 51, "G5": 42, "A5": 49, "B5": 57,
}  # fmt: skip
_SNARE = 38


def program_named(*names: str) -> int:
    """Return the program, from 0, of the first name that is known, or else the piano's."""
    return _first_match(_PROGRAMS, names) or 0


def drum_key(position: Spelling | None, *names: str) -> int:
    """Return the key of a drum from its name or, failing that, its place on the staff."""
    return _first_match(_DRUM_KEYS, names) or _DRUM_SET.get(
        position.name if position else "", _SNARE
    )


def _first_match(table: tuple[tuple[str, int], ...], names: tuple[str, ...]) -> int | None:
    texts = [re.sub(r"[._-]", " ", plain(name)) for name in names]
    return next((value for text in texts for name, value in table if re.search(name, text)), None)
