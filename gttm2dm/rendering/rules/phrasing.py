"""Rules that shape marked phrases: arches of tempo and level, and pauses between phrases."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Literal, TypeAlias

from gttm2dm.common.errors import warn
from gttm2dm.dm.phrase_marks import marked, paired
from gttm2dm.rendering.engine.registry import Within, rule
from gttm2dm.rendering.engine.shapes import (
    Shape,
    hand_gesture,
    power_curve,
    runners_curve,
    turned_around,
)
from gttm2dm.rendering.engine.working import Tracks, WorkingTrack

Curve: TypeAlias = Literal[":powerfn", ":runrit", ":handgest"]
Power: TypeAlias = Annotated[float, Within(0.01, 100)]


@dataclass(frozen=True, slots=True)
class _Arch:
    """One phrase's curve, in nominal ms from the start of the track."""

    start_ms: float
    turn_ms: float
    end_ms: float
    opening: Shape
    closing: Shape

    def heights(self, times_ms: list[float], at_start: float, at_end: float) -> list[float]:
        """Return the curve that falls from `at_start` to 0 at the turn, and rises to `at_end`.

        A negative height turns its half around.
        """
        start, turn, end = self.start_ms, self.turn_ms, self.end_ms
        falling = self.opening if at_start >= 0 else turned_around(self.closing)
        rising = self.closing if at_end >= 0 else turned_around(self.opening)
        return [
            at_end * rising((time - turn) / (end - turn))
            if time >= turn < end
            else at_start * falling((turn - time) / (turn - start))
            for time in times_ms
        ]


@rule("PHRASE-ARCH", spelling={"second_next": "2next"}, ignored={"shape": ":x2"})
def phrase_arch(
    tracks: Tracks,
    k: float,
    *,
    phlevel: int = 6,
    turn: float = 2,
    amp: float = 1,
    dur: float = 1,
    acc: float = 1,
    last: float = 1,
    next: float = 1,
    second_next: float = 1,
    power: Power = 2,
    accfn: Curve = ":powerfn",
    decfn: Curve = ":powerfn",
) -> None:
    """Start each phrase of one level slow and soft, and end it slower and softer.

    The first note is 10k% longer and 0.5k dB softer, the last 20k% longer and k dB softer.
    :amp and :dur scale level and timing, :acc the opening, and :last the last note's lengthening.
    :next and :2next scale the close of a phrase that also ends one or two levels up.
    :turn is the fastest point: a decimal is a share of the phrase, a whole number counts
    segments from its start, and a negative number is ms before its last onset.
    :accfn and :decfn are the curves of the two halves, and :power is their exponent.
    """
    shapes = {
        ":powerfn": power_curve(power),
        ":runrit": runners_curve(power),
        ":handgest": hand_gesture,
    }
    _warn_of_lost_marks(tracks, phlevel)
    size, sign = abs(k), 1 if k > 0 else -1
    for track in tracks:
        onsets = track.nominal_onsets_ms
        slowing: dict[int, float] = {}
        softening: dict[int, float] = {}
        for first, final, overwritten_from in _phrases(track, phlevel):
            ends = track.phrase_end[final]
            close = size * (
                second_next if phlevel - 2 in ends else next if phlevel - 1 in ends else 1
            )
            turn_ms, reach = _turning_point(onsets, first, final, turn)
            arch = _Arch(onsets[first], turn_ms, onsets[final], shapes[accfn], shapes[decfn])
            if onsets[reach] > arch.start_ms:
                times = onsets[first : min(reach + 1, overwritten_from)]
                slowing.update(enumerate(arch.heights(times, 0.1 * size * acc, 0.2 * close), first))
                levels = arch.heights(times, 0.5 * size * amp * acc, close * amp)
                softening.update(enumerate(levels, first))
            if final in slowing:
                slowing[final] *= last
        for i, share in slowing.items():
            track.dr[i] *= 1 + sign * dur * share
            track.sl[i] -= sign * softening[i]


@rule("PHRASE-RITARDANDO", spelling={"second_next": "2next"}, ignored={"shape": ":x2"})
def phrase_ritardando(
    tracks: Tracks,
    k: float,
    *,
    phlevel: int = 4,
    turn: float = -2500,
    amp: float = 2,
    acc: float = 0,
    last: float = 1,
    next: float = 1.5,
    second_next: float = 2,
    power: Power = 3.5,
    accfn: Curve = ":powerfn",
    decfn: Curve = ":powerfn",
) -> None:
    """Slow down and soften over the last seconds of each phrase.

    This is PHRASE-ARCH with other defaults.
    """
    phrase_arch(
        tracks, k, phlevel=phlevel, turn=turn, amp=amp, acc=acc, last=last, next=next,
        second_next=second_next, power=power, accfn=accfn, decfn=decfn,
    )  # fmt: skip


@rule("PHRASE-ARTICULATION")
def phrase_articulation(
    tracks: Tracks,
    k: float,
    *,
    phlevel: int = 5,
    subphlevel: int = 6,
    dur: float = 1,
    duroff: float = 1,
) -> None:
    """Take a breath after each phrase and subphrase.

    Both end in 80k ms of silence, scaled by :duroff. A phrase's last note is also 40k ms longer
    and a track's last segment 80k ms, scaled by :dur.
    """
    if not any(any(track.phrase_start) for track in tracks):
        return
    for track in tracks:
        for i, ends in enumerate(track.phrase_end[1:-1], start=1):
            if phlevel in ends:
                track.dr[i] += 40 * k * dur
            if phlevel in ends or subphlevel in ends:
                track.add_dro(i, round(80 * k * duroff))
        if len(track) > 1:
            track.dr[-1] += 80 * k * dur


def _warn_of_lost_marks(tracks: Tracks, level: int) -> None:
    counts = [len(marked(track.phrase_start + track.phrase_end, level)) for track in tracks]
    if tracks[-1].index is None and counts[-1] < max(counts):
        warn(
            f"{tracks[0].source}: as in DM, some phrase marks of level {level} do not reach the "
            "timing. Put the marks in one track, on notes that are struck."
        )


def _phrases(track: WorkingTrack, level: int) -> Iterator[tuple[int, int, int]]:
    """Yield each phrase's first and last segment, and where the next one overwrites it for good.

    A phrase runs to the first end after its start. Where DM finds none and stops, it runs to the
    track's last note.
    """
    starts, ends = marked(track.phrase_start, level), marked(track.phrase_end, level)
    if starts and (not ends or ends[-1] <= starts[-1]):
        warn(
            f"{track.source}: a phrase of level {level} has no end after its start, at which DM "
            "would stop. It runs to the last note; add a phrase-end."
        )
    spans = paired(starts, ends, track.notes[-1] if track.notes else 0)
    for (first, final), (next_first, next_final) in pairwise([*spans, (0, -1)]):
        yield first, final, next_first if next_first < next_final == final else len(track)


def _turning_point(onsets: list[float], first: int, final: int, turn: float) -> tuple[float, int]:
    """Return the time of the turn, and the last segment that the curve reaches."""
    if turn < 0:
        return max(onsets[first], onsets[final] + turn), final
    if isinstance(turn, int):
        turning = min(first + turn, len(onsets) - 2)
        return onsets[turning], max(turning, final)
    within = onsets[first] + turn * (onsets[final] - onsets[first])
    return onsets[final] if turn >= 1 else min(within, onsets[final]), final
