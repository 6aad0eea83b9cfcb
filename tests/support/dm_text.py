"""Small .mus scores and palettes, written as text."""

from gttm2dm.dm.mus_reader import parse_mus
from gttm2dm.dm.pal_file import parse_palette
from gttm2dm.rendering.engine.playing import play

MUS = """\
; Two voices, with most of what a segment can hold.
mono-track :trackname "Tune" :midi-channel 1 :midi-initial-program 74 :synth "Roland-A90"
(bar 0 n ("D4" 1/4) key "G" modus "maj" mm 96 meter (3 4) q "G" dyn p phrase-start (1 2))
(bar 1 n ("G4" 3/8) legato-start t)
(n ("A4" 1/8))
(n ("B4" 1/4) legato-end t phrase-end (2))
(bar 2 n ("D5" 1/2) tie t q ("D" "F#" "A" "C") accent 1.5 phrase-start (2))
(n ("D5" 1/12))
(n ("C5" 1/12) staccato t)
(n ("F#4" 1/12))
(bar 3 n (("G4" "B3") 1/2) dyn f phrase-end (1 2))
(n (nil 1/4) rest t)
mono-track :trackname "Bass" :midi-channel 2 :midi-pan 40
(bar 0 n (nil 1/4) rest t mm 96 meter (3 4))
(bar 1 n ("G2" 3/4) pedal 1)
(bar 2 n ("D3" 1/2) pedal 0)
(n ("D2" 1/4))
(bar 3 n ("G2" 3/4))
"""


def track_text(notes, opening="mm 120 meter (4 4)"):
    """Expand "C4 1/4 tie t | r | D4" into a track. A missing length is 1/4; + joins a chord."""
    segments = []
    for note in notes.split("|"):
        pitch, *words = note.split()
        length = words.pop(0) if words and words[0][0].isdigit() else "1/4"
        names = " ".join(f'"{name}"' for name in pitch.split("+"))
        head = f"n (nil {length}) rest t" if pitch == "r" else f"n (({names}) {length})"
        segments.append(f"({head} {' '.join(words)} {'' if segments else opening})")
    return "\n".join(["mono-track", *segments, ""])


def tracks(*voices, **options):
    return parse_mus("".join(track_text(voice, **options) for voice in voices), "test.mus")


def palette_text(entries, sync="MELODIC-SYNC"):
    return f"(set-dm-var 'all-rules '(\n{entries}))\n(set-dm-var 'sync-rule-list '(({sync} T)))"


def played(entries, *voices, sync="MELODIC-SYNC", **options):
    """Return the played track, or a tuple of them if there are several voices."""
    result = play(
        tracks(*voices, **options), parse_palette(palette_text(entries, sync), "test.pal")
    )
    return result if len(result) > 1 else result[0]
