"""What a file seems to be, so that one given in the wrong place is named as what it is."""

import re

MIDI_START = re.compile(rb"MThd|RIFF....RMID", re.DOTALL)
# An MP3 frame starts with 0xFF, as does UTF-16 text, whose second byte is 0xFE.
AUDIO_START = re.compile(
    rb"(RIFF|RIFX|RF64)....WAVE|riff\x2e|FORM....AIF|fLaC|OggS|ID3[\x02-\x04]|caff\0|\.snd|....ftyp"
    rb"|\xff[\xe2-\xfd]",
    re.DOTALL,
)
ZIP_START = b"PK\x03\x04"

_SAMPLE_LENGTH = 5000
_XML_ROOT = re.compile(
    r"(?:\s+|<\?.*?\?>|<!--.*?-->|<![^>]*>|\]>)*+<(?:[\w.-]+:)?([\w.-]+)", re.DOTALL
)
_BY_ROOT = {
    "score-partwise": "a score",
    "score-timewise": "a score",
    "mei": "a score",
    "tstree": "a time-span tree, which goes after --tree",
    "prtree": "a prolongational tree, which goes after --tree",
    "gpr": "a grouping analysis",
    "mpr": "a metrical analysis",
    "region": "a harmonic analysis",
    "musescore": "a MuseScore file, which MuseScore can export as MusicXML",
    "opus": "a MusicXML opus, which only lists other files",
    "html": "a web page",
    "svg": "a picture",
}
_BY_BYTES = (
    (MIDI_START.pattern, "MIDI"),
    (AUDIO_START.pattern, "audio"),
    (ZIP_START, "an archive, such as .mxl or .xlsx"),
    (rb"\xd0\xcf\x11\xe0", "an Excel or Word file"),
    (rb"%PDF", "a PDF, which holds only a picture of the notes"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8", "a picture"),
    (rb"ENIGMA|\x0fSIBELIUS", "a notation program's own file, which it can export as MusicXML"),
    (rb"\x1f\x8b", "compressed with gzip, and has to be unpacked first"),
)
_BY_TEXT = (
    (r"\A\s*<", "XML that is damaged or cut short"),
    (r"^ *<\?xml ", "a title above XML, where nothing may stand"),
    (r"\A\{\\rtf", "rich text, which has to be saved as plain text"),
    (r"\b(all-rules|in-package)\b", "a palette, which goes after --palette"),
    (r"^ *mono-track\b", "a Director Musices score"),
    (r"\*\*kern\b", "a kern score"),
    (r"^\*\*\w", "Humdrum without a **kern spine"),
    (r"(?s)^X:.*^K:", "an ABC score"),
    (r"^X:", "ABC without a K: line"),
    (r"\\(version|relative)\b", "LilyPond source"),
    (r"\Ainfo\(matchFileVersion", "a match file"),
    (r'\A\s*(\{\s*"|\[\s*[\d"[{])', "JSON"),
)
_TABLE = re.compile(r"[^\n;][^\n]*[,;\t][^\n]*\n[^\n]*[,;\t]|(.*\n)?([\d.,]+\n){3}")


def xml_root(text: str) -> str | None:
    """Return the name of the root element in lower case, if `text` opens as XML."""
    root = _XML_ROOT.match(text)
    return root[1].lower() if root else None


def xml_kind(root: str) -> str:
    """Say what XML with this root element is."""
    return _BY_ROOT.get(root, f"XML whose root is <{root[:40]}>")


def seeming(head: bytes | str, *, tables: bool = True) -> str:
    """Return a clause that says what a file's first bytes or lines seem to be, or nothing.

    `tables` is false where a table is what was asked for.

    >>> seeming(b"MThd")
    '; it seems to be MIDI'
    """
    if isinstance(head, bytes):
        kinds = [kind for start, kind in _BY_BYTES if re.match(start, head, re.DOTALL)]
    elif root := xml_root(head[:_SAMPLE_LENGTH]):
        kinds = [xml_kind(root)]
    else:
        lines = re.sub(r"\n+", "\n", head[:_SAMPLE_LENGTH]).lstrip()
        kinds = [kind for sign, kind in _BY_TEXT if re.search(sign, lines, re.M | re.I)]
        kinds += ["a table"] if tables and _TABLE.match(lines) else []
    return f"; it seems to be {kinds[0]}" if kinds else ""
