"""The layout of a ``.mus`` score, which has its tracks already."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from gttm2dm.dm.to_score import DmScore
from gttm2dm.dm.tracks import Track
from gttm2dm.rendering.written.tracks import Layout
from gttm2dm.score.model import Note


def layout_of_tracks(score: DmScore, melody: Sequence[Note], *, keep_phrase_marks: bool) -> Layout:
    tracks = score.tracks if keep_phrase_marks else tuple(map(_without_phrases, score.tracks))
    starts = [track.onsets_quarters[:-1] for track in tracks]
    lead = Counter([note.part for note in melody] or [0]).most_common(1)[0][0]
    sung = {(note.part, note.onset_quarters) for note in melody}
    return Layout(
        tracks,
        tuple(range(len(tracks))),
        starts,
        lead,
        [(index, starts[lead][index]) for index in _struck(tracks[lead])],
        frozenset(
            (part, index)
            for part in {note.part for note in melody}
            for index in _struck(tracks[part])
            if (part, starts[part][index]) in sung
        ),
    )


def _struck(track: Track) -> list[int]:
    segments = track.segments
    return [
        index
        for index, segment in enumerate(segments)
        if segment.note_names and not (index and segments[index - 1].tie)
    ]


def _without_phrases(track: Track) -> Track:
    segments = (replace(segment, phrase_start=(), phrase_end=()) for segment in track.segments)
    return replace(track, segments=tuple(segments))
