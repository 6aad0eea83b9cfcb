"""What the model sees of the form: metre, the ends of the piece, returns, and the GTTM tree."""

from collections.abc import Hashable, Sequence

import numpy as np

from gttm2dm.gttm.analysis import Analysis
from gttm2dm.gttm.model.arrays import Array, Floats, Ints
from gttm2dm.rendering.learned.beats import Beats, shifted
from gttm2dm.rendering.learned.notes import Features, Notes
from gttm2dm.score.model import Score

_RETURN_BARS = 2  # So much must be the same to count as a return.


def metre(beats: Beats, seconds: Floats) -> Features:
    """Yield each beat's place in its bar and in the piece. `seconds` are the edges' times."""
    place, count = beats.in_bar, beats.per_bar
    yield "downbeat", place == 0
    yield "upbeat", place == count - 1
    yield "second of three", (place == 1) & (count == 3)
    yield "third of three", (place == 2) & (count == 3)
    yield "middle of the bar", (2 * place == count) & (count > 2)
    yield "triple", count == 3
    yield "duple", count <= 2
    yield "compound", beats.compound
    left = np.arange(len(beats))[::-1]
    yield "last beat", left == 0
    yield "last beat but one", left == 1
    for bars in 0.7, 2, 8:
        yield f"end within {bars}", np.exp(-left / (bars * beats.bar_beats))
    yield "end in seconds", np.exp((seconds[1:] - seconds[-2]).clip(None, 0) / 2)
    for bars in 0.4, 4:
        yield f"start within {bars}", np.exp(-left[::-1] / (bars * beats.bar_beats))
    progress = (left[::-1] + 0.5) / len(beats)
    yield "progress", progress
    yield "middle of the piece", progress * (1 - progress)


def returns(beats: Beats, score: Score, chroma: Floats, melody: Notes) -> Features:
    """Yield where sections begin, and which beats have been heard before."""
    bars = score.bars
    opening = [
        float(bar.start_quarters)
        for bar, before in zip(bars[1:], bars, strict=False)
        if bar.opens_section or bar.key_fifths != before.key_fifths
    ]
    yield from _nearness("section", beats, beats.total(np.array(opening)) > 0)
    within = beats.counted(melody.onsets) - beats.of(melody.onsets)
    rhythm = beats.total(melody.onsets, np.sqrt(2 + within)).round(3)
    tune = beats.total(melody.onsets, np.sqrt(2 + within) * np.sqrt(melody.pitches + 1)).round(3)
    for count in 1, 2, 4:
        lag = count * beats.bar_beats
        yield f"rhythm of {count} before", rhythm == shifted(rhythm, lag)
        yield f"tune of {count} before", tune == shifted(tune, lag)
        yield f"chord of {count} before", (chroma * shifted(chroma, lag)).sum(axis=1)
    yield "tune comes again", tune == shifted(tune, -2 * beats.bar_beats)
    sounds, span = tune.tolist(), _RETURN_BARS * beats.bar_beats
    first, rank, times = _occurrences([tuple(sounds[i : i + span]) for i in range(len(sounds))])
    yield "heard before", rank > 0
    yield "last hearing", (rank > 0) & (rank == times - 1)
    yield "hearings", np.log(times)
    follows_on = first == shifted(first, 1) + 1
    lasts = shifted(first, -span) == first + span
    yield from _nearness("return", beats, (rank > 0) & ~follows_on & lasts)
    yield from _nearness("theme", beats, (rank > 0) & ~follows_on & (first < 2 * span))


def tree(beats: Beats, analysis: Analysis, melody: Notes) -> Features:
    """Yield the time-span tree's depth, the salience of its heads and its boundaries' strength.

    Salience and strength are the sizes of subtrees, which mean the same in a piece of any length.
    """
    nodes = analysis.time_span.nodes
    place = beats.counted(np.append(melody.onsets, melody.ends[-1])) / beats.bar_beats
    first, last, head = np.array([(node.first, node.last, node.head) for node in nodes]).T
    bars = place[last + 1] - place[first]
    size = np.log2(1 + bars.clip(0, 12))
    after = np.append(melody.onsets, beats.edges[-1])[last + 1]
    yield "head salience", beats.most(melody.onsets[head], size)
    yield "boundary at the start", beats.most(melody.onsets[first], size)
    yield "boundary at the end", beats.most(after - 1e-3, size)
    yield "last note of a span", beats.most(melody.onsets[last], size)
    yield "span ends on its head", beats.most(melody.onsets[last], size * (head == last))
    depths = beats.mean(melody.onsets, np.array(analysis.time_span.leaf_depths))
    yield "depth", (depths - beats.around(depths, 4, 4)).clip(-4, 4)
    for most_bars in 2.5, 5:
        starts = np.zeros(len(melody.onsets), bool)
        starts[first[bars > most_bars]] = True
        starts[
            [
                nodes[child].first
                for i in np.flatnonzero(bars > most_bars)
                for child in nodes[i].children
            ]
        ] = True
        yield from _progress(f"span of {most_bars}", beats, melody.onsets[starts])
    sections = melody.onsets[[section.start for section in analysis.sections]]
    yield from _progress("phrase", beats, sections)
    yield from _nearness("phrase", beats, beats.total(sections) > 0)
    downbeats = beats.bar[beats.of(sections)] + (beats.in_bar[beats.of(sections)] > 0)
    since = beats.bar - downbeats[np.searchsorted(downbeats, beats.bar, "right").clip(1) - 1]
    yield "even bar", since % 2 == 1
    yield "third or fourth bar", since % 4 >= 2
    yield "fourth bar", since % 4 == 3


def _progress(name: str, beats: Beats, starts: Floats) -> Features:
    """Yield how far each beat is through the span that it is in."""
    edges = np.unique(np.concatenate([[0, len(beats)], beats.counted(starts)]))
    share = np.interp(np.arange(len(beats)) + 0.5, edges, np.arange(len(edges))) % 1
    yield f"through {name}", share
    yield f"arch of {name}", share * (1 - share)


def _nearness(name: str, beats: Beats, marked: Array) -> Features:
    """Yield how soon a marked beat follows each beat, and how lately there was one."""
    index = np.arange(len(beats))
    places = np.concatenate([[-np.inf], index[marked], [np.inf]])
    following = np.searchsorted(places, index, "right")
    yield f"{name} ahead", np.exp((index + 1 - places[following]) / beats.bar_beats)
    yield f"{name} behind", np.exp((places[following - 1] - index) / beats.bar_beats)


def _occurrences(items: Sequence[Hashable]) -> tuple[Ints, Ints, Ints]:
    """Return where each item first stands, how often it stood before, and how often in all."""
    seen: dict[Hashable, list[int]] = {}
    rows = []
    for index, item in enumerate(items):
        places = seen.setdefault(item, [])
        places.append(index)
        rows.append((places[0], len(places) - 1))
    first, rank = np.array(rows).T
    return first, rank, np.bincount(first)[first]
