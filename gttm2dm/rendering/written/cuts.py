"""Where the segments of each track begin, so that DM's synchronisation keeps time.

A tied note is one segment wherever it can be. It is cut only where a mark must stand in every
track, or where DM would otherwise add or lose time. Rests are also cut at barlines.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

from gttm2dm.rendering.written.tempo import TempoSteps
from gttm2dm.rendering.written.voices import Chord, Voice
from gttm2dm.score.model import Score

_LONGEST_STEP_SECONDS = 20  # DM's synchronisation fails when nothing enters for 32 s.
_SAFE_REST_RATIO = Fraction(3, 2)  # The end of four phrases at once can double a note.


def segment_starts(
    score: Score, voices: Sequence[Voice], marked: Iterable[Fraction], tempo: TempoSteps
) -> list[list[Fraction]]:
    """Return each voice's sorted segment starts. All voices are cut at the `marked` positions."""
    end = score.length_quarters
    common = {Fraction(0), *marked}
    barlines = [bar.start_quarters for bar in score.bars]
    starts = [common | _own_starts(voice.chords, barlines, end) for voice in voices]
    for own in starts:
        if len(own) == 1:  # FINAL-RITARD needs two segments.
            own.add(end / 2)
    if len(voices) > 1:
        struck = {chord.onset_quarters for voice in voices for chord in voice.chords}
        _bridge_long_holds(starts, end, tempo)
        _synchronise_short_rests(voices, starts, struck)
        _end_together(voices, starts)
        _keep_unstruck_entries_short(voices, starts, struck)
    return [sorted(own, key=float) for own in starts]


def _own_starts(
    chords: Sequence[Chord], barlines: Sequence[Fraction], end: Fraction
) -> set[Fraction]:
    starts = {chord.onset_quarters for chord in chords}
    releases = [Fraction(0), *(chord.end_quarters for chord in chords)]
    for release, onset in zip(releases, [*(c.onset_quarters for c in chords), end], strict=True):
        if release < onset:
            starts.add(release)
            starts.update(barlines[bisect_right(barlines, release) : bisect_left(barlines, onset)])
    return starts


def _bridge_long_holds(starts: list[set[Fraction]], end: Fraction, tempo: TempoSteps) -> None:
    shortest_risk = _LONGEST_STEP_SECONDS * min(tempo.quarters_per_minute) / 60
    for left, right in pairwise(sorted(set().union(*starts, [end]), key=float)):
        if float(right) - float(left) > shortest_risk:
            pieces = int(tempo.seconds(left, right) / _LONGEST_STEP_SECONDS) + 1
            for own in starts:
                own.update(left + (right - left) * index / pieces for index in range(1, pieces))


def _synchronise_short_rests(
    voices: Sequence[Voice], starts: list[set[Fraction]], struck: set[Fraction]
) -> None:
    """Cut a held note where a long one elsewhere gives way to a short rest.

    A rest that enters while notes are held is not synchronised: it takes up the difference
    between its track's timing and the common one. If the note before it has been lengthened by
    more than the rest can give, the track stays late for good. A tied note that enters with the
    rest makes DM synchronise there.
    """
    onsets = sorted(struck, key=float)
    for voice, own in zip(voices, starts, strict=True):
        ordered = sorted(own, key=float)
        for chord in voice.chords:
            release = chord.end_quarters
            if release in struck or release >= ordered[-1]:
                continue
            spans_others = onsets[bisect_left(onsets, release) - 1] > chord.onset_quarters
            rest = ordered[bisect_right(ordered, release)] - release
            if spans_others and rest < _SAFE_REST_RATIO * (release - chord.onset_quarters):
                held = [index for index, other in enumerate(voices) if _sounds(other, release)]
                if held:
                    starts[held[-1]].add(release)


def _end_together(voices: Sequence[Voice], starts: list[set[Fraction]]) -> None:
    """Let no final rest enter by itself, which DM takes for the end of the piece."""
    last = max(max(own, key=float) for own in starts)
    struck = any(voice.chords[-1].onset_quarters == last for voice in voices)
    for voice, own in zip(voices, starts, strict=True):
        if not struck or voice.chords[-1].end_quarters <= last:
            own.add(last)


def _keep_unstruck_entries_short(
    voices: Sequence[Voice], starts: list[set[Fraction]], struck: set[Fraction]
) -> None:
    """Where nothing is struck, end one of the entering segments at the very next event.

    DM gives such a moment the whole length of its shortest entering segment, and so adds time if
    that outlasts the next event. The exception is a rest that enters while a note sounds.
    """
    entering: dict[Fraction, set[int]] = defaultdict(set)
    for index, own in enumerate(starts):
        for position in own:
            entering[position].add(index)
    for position, following in pairwise(sorted(entering, key=float)):
        if position in struck or entering[position] & entering[following]:
            continue
        resting = [
            index for index in sorted(entering[position]) if not _sounds(voices[index], position)
        ]
        only_rests = len(resting) == len(entering[position])
        if only_rests and any(_sounds(voice, position) for voice in voices):
            continue
        index = resting[0] if resting else min(entering[position])
        starts[index].add(following)
        entering[following].add(index)


def _sounds(voice: Voice, position: Fraction) -> bool:
    index = bisect_right(voice.chords, position, key=lambda chord: chord.onset_quarters) - 1
    return index >= 0 and voice.chords[index].end_quarters > position
