"""A check of .mus text against the traps of the real Director Musices.

It shares no code with gttm2dm, so that a fault in the reader cannot hide one in the writer.
"""

import re
from fractions import Fraction
from itertools import accumulate, pairwise

SYNTHS = {
    "sblive", "pinnacle", "roland-1010", "roland-1010-orchii", "roland-1010-orchiib", "roland-a90",
    "roland-pma5", "kontakt2-piano", "kontakt2-wind", "technics-sx-p30", "yamaha-clavinova-clp370",
    "yamaha-p90", "yamaha-disklavier-e3", "yamaha-disklavier-up", "pianoteq7-nystein", "proteus",
}  # fmt: skip
MIDI_KEYS = {
    "maj": {"C", "G", "D", "A", "E", "B", "F#", "C#", "F", "Bb", "Eb", "Ab", "Db", "Gb"},
    "min": {"A", "E", "B", "F#", "C#", "G#", "D#", "A#", "D", "G", "C", "F", "Bb", "Eb", "Ab"},
}
DYNAMICS = {"ppp", "pp", "p", "mp", "mf", "f", "ff", "fff"}
LONGEST_STEP_MS = 32_000


def violations(mus_text):
    """Return a sentence for each thing in the text that DM would refuse or play wrongly."""
    if not mus_text.isascii() or "\r" in mus_text.replace("\r\n", ""):
        return ["the text is not ASCII with LF or CRLF line ends"]
    try:
        tracks = _tracks(_parse(mus_text))
    except ValueError as error:
        return [str(error)]
    found = [
        f"track {number}: {problem}"
        for number, (options, segments) in enumerate(tracks, start=1)
        for problem in _track_problems(options, segments)
    ]
    if found:
        return found
    channels = [options[":midi-channel"] for options, _ in tracks]
    if len(set(channels)) < min(len(channels), 15):  # Beyond 15 pitched tracks, some must share.
        found.append("tracks share a channel")
    voices = [segments for _, segments in tracks]
    return [*found, *_phrase_problems(voices), *_ensemble_problems(voices)]


def struck_notes(mus_text):
    """Return the onset in quarters and the MIDI number of every note that DM strikes."""
    return [
        (4 * onset, _midi_number(name))
        for _, segments in _tracks(_parse(mus_text))
        for onset, segment, struck in zip(
            _onsets(segments), segments, _struck(segments), strict=False
        )
        if struck
        for name in _names(segment)
    ]


def _parse(text):
    stack = [[]]
    for token in re.findall(r'"(?:[^"\\]|\\.)*"|;.*|[()"]|[^\s()";]+', text):
        if token == "(":
            stack.append([])
        elif token == ")" and len(stack) > 1:
            stack[-2].append(stack.pop())
        elif token in (")", '"') or re.search(r"^#|^[^\";]*[`',|\\]", token):
            raise ValueError(f"stray {token}")
        elif not token.startswith(";"):
            stack[-1].append(token if token.startswith('"') else token.lower())
    if len(stack) > 1:
        raise ValueError("an unclosed bracket")
    return stack[0]


def _tracks(items):
    tracks = []
    items = iter(items)
    for item in items:
        if item == "mono-track":
            tracks.append(({}, []))
        elif not tracks or not item or not (isinstance(item, list) or item.startswith(":")):
            raise ValueError(f"{item} is empty or stands outside a track")
        elif isinstance(item, str):
            tracks[-1][0][item] = next(items, "")
        elif len(item) % 2 or len(set(map(str, item[::2]))) < len(item) // 2:
            raise ValueError(f"a property is repeated or has no value in {item}")
        else:
            tracks[-1][1].append(dict(zip(item[::2], item[1::2], strict=True)))
    if not tracks:
        raise ValueError("there is no track")
    return tracks


def _track_problems(options, segments):
    if options.get(":midi-channel") not in map(str, range(1, 17)):
        yield "no channel from 1 to 16"
    if len(re.sub(r"\\(.)", r"\1", options.get(":trackname", ""))) > 127 + 2:
        yield "a name of over 127 characters"
    if options.get(":synth", '"SBlive"').strip('"').lower() not in SYNTHS:
        yield "an unknown synth"
    if len(segments) < 2:
        yield "fewer than two segments"
    problems = [f"segment {i}: {p}" for i, s in enumerate(segments) for p in _segment_problems(s)]
    yield from problems
    if problems or not segments:
        return
    yield from _opening_problems(segments[0])
    if not any(map(_names, segments)):
        yield "only rests"
    for i, (segment, following) in enumerate(pairwise([*segments, {"n": ["nil", "1"]}])):
        held, next_held = ({*map(_midi_number, _names(each))} for each in (segment, following))
        if "tie" in segment and (not held or held != next_held):
            yield f"segment {i}: a tie that does not lead to the same pitches"
    unit = segments[0].get("meter", "44")[1]
    for i, segment in enumerate(segments):
        if "meter" in segment and segment["meter"][1] != unit:
            unit = segment["meter"][1]
            if "mm" not in segment:
                yield f"segment {i}: a new beat unit without mm"


def _opening_problems(first):
    if "mm" not in first or "meter" not in first:
        yield "no mm and meter on the first segment"
    elif float(first["mm"]) < 3.6 or first["meter"][1] not in ("1", "2", "4", "8", "16"):
        yield "an opening mm or meter that MIDI cannot hold"
    if "key" in first and "modus" in first:
        key, modus = first["key"].strip('"'), first["modus"].strip('"')
        if key not in MIDI_KEYS.get(modus, ()):
            yield f"the key {key} {modus}"


def _segment_problems(segment):
    note = segment.get("n", [])
    if len(note) != 2 or not re.fullmatch(r"[1-9]\d*(/[1-9]\d*)?", str(note[1])):
        yield "no plain length above 0"
        return
    if {"dot", "tuple", "t"} & segment.keys():
        yield "a length that is not a plain ratio"
    if (note[0] == "nil") != ("rest" in segment):
        yield "nil and rest t do not go together"
    for name in _names(segment):
        if not re.fullmatch(r"(?!Cb|B#)[A-G][#b]?\d", name) or _midi_number(name) > 127:
            yield f"the pitch {name}"
    if segment.get("dyn", "mp") not in DYNAMICS:
        yield f"the dynamic {segment['dyn']}"
    if float(segment.get("mm", 1)) <= 0:
        yield "mm 0"
    chord = segment.get("q", '"C"')
    if isinstance(chord, list):
        if len(chord) < 3 or not all(re.fullmatch(r'"[A-G][#b]?"', tone) for tone in chord):
            yield f"the chord {chord}"
    elif not re.fullmatch(r'"[A-G][#b]?(m|maj|min|dim)?"', chord):
        yield f"the chord {chord}"
    for mark in ("phrase-start", "phrase-end"):
        if not isinstance(segment.get(mark, []), list):
            yield f"{mark} is not a list"


def _phrase_problems(voices):
    marked = [v for v in voices if any({"phrase-start", "phrase-end"} & s.keys() for s in v)]
    if len(marked) > 1:
        yield "phrase marks in several tracks"
    for segments in marked:
        open_levels = set()
        for i, (segment, struck) in enumerate(zip(segments, _struck(segments), strict=True)):
            starts, ends = set(segment.get("phrase-start", ())), set(segment.get("phrase-end", ()))
            if (starts or ends) and not struck:
                yield f"segment {i}: a phrase mark on a rest or a tied continuation"
            if starts & ends:
                yield f"segment {i}: a one-note phrase, or two phrases that share a note"
            elif starts & open_levels or ends - open_levels:
                yield f"segment {i}: phrase marks that do not pair up"
            open_levels = (open_levels - ends) | starts
        if open_levels:
            yield f"an unclosed phrase at level {min(open_levels)}"


def _ensemble_problems(voices):
    if len(voices) == 1:
        return
    if len({_onsets(segments)[-1] for segments in voices}) > 1:
        yield "tracks of unequal length"
    elif len({_tempo_map(segments) for segments in voices}) > 1:
        yield "tracks with different tempo changes"
    else:
        yield from _sync_problems(voices)


def _sync_problems(voices):
    """Follow MELODIC-SYNC, which adds time where a segment that is not struck outlasts an event."""
    entering = {}
    for voice, segments in enumerate(voices):
        spans = pairwise(_onsets(segments))
        for (start, end), segment, struck in zip(spans, segments, _struck(segments), strict=True):
            entering.setdefault(start, []).append((voice, end, bool(_names(segment)), struck))
    tempos = dict(_tempo_map(voices[0]))
    whole_ms, sounding = tempos[0], set()
    for now, following in pairwise([*sorted(entering), _onsets(voices[0])[-1]]):
        voice_numbers, ends, pitched, struck = zip(*entering[now], strict=True)
        sounding = (sounding - {*voice_numbers}) | {
            v for v, _, is_note, _ in entering[now] if is_note
        }
        whole_ms = tempos.get(now, whole_ms)
        lengthens = not any(pitched) and sounding and now > 0
        if not any(struck) and not lengthens and min(ends) > following:
            yield f"at quarter {4 * now}, MELODIC-SYNC adds time"
        if (following - now) * whole_ms >= LONGEST_STEP_MS:
            yield f"at quarter {4 * now}, all tracks hold for 32 s or more"


def _tempo_map(segments):
    """Return each onset at which the ms in a whole note change, with the new value."""
    changes, unit = [], 4
    for onset, segment in zip(_onsets(segments), segments, strict=False):
        unit = int(segment["meter"][1]) if "meter" in segment else unit
        if "mm" in segment:
            whole_ms = round(60_000 * unit / float(segment["mm"]), 3)
            if not changes or changes[-1][1] != whole_ms:
                changes.append((onset, whole_ms))
    return tuple(changes)


def _onsets(segments):
    return list(accumulate((Fraction(segment["n"][1]) for segment in segments), initial=0))


def _struck(segments):
    return [bool(_names(s)) and "tie" not in before for before, s in pairwise([{}, *segments])]


def _names(segment):
    pitch = segment["n"][0]
    names = pitch if isinstance(pitch, list) else [] if pitch == "nil" else [pitch]
    return [name.strip('"') for name in names]


def _midi_number(name):
    return (
        12 * (int(name[-1]) + 1) + "C D EF G A B".index(name[0]) + name.count("#") - name.count("b")
    )
