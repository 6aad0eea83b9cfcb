"""Small pieces for site tests. They are played fast, since audio is what takes the time."""

import json
import re
from html import escape

from gttm2dm.gttm.files.writing import tree_xml
from gttm2dm.gttm.tree import build_tree
from gttm2dm.score.reader import read_score
from support.musicxml import musicxml, words

TUNE = [
    "C4 D4 E4 F4", "G4:2 E4:2", "F4 E4 D4 E4", "D4:4",
    "E4 F4 G4 A4", "G4:2 C5:2", "B4 G4 F4 D4", "C4:4",
]  # fmt: skip


def write_score(path, bars=TUNE, *, title="", composer="", tempo=600):
    head = f"<work><work-title>{escape(title)}</work-title></work>" * bool(title)
    head += (
        f'<identification><creator type="composer">{escape(composer)}</creator></identification>'
    )
    opening = words("Presto", sound=f'tempo="{tempo}"')
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(musicxml([opening + bars[0], *bars[1:]], head=head), encoding="utf-8")
    return path


def write_tree(path, score_path, kind="time-span", *, first_cut=16):
    """Write a tree that parts the piece `first_cut` quarters in, and the rest by metre."""
    score = read_score(score_path)
    onsets = [int(note.onset_quarters) for note in score.notes]
    gaps = [-99 if onset == first_cut else -(onset & -onset) for onset in onsets[1:]]
    tree = build_tree(kind, score.notes, gaps, [-onset for onset in onsets])
    path.write_bytes(tree_xml(tree, score))


def write_piece(folder, bars=TUNE, **details):
    """Write a score with a time-span tree, and return the folder."""
    write_tree(folder / "TS.xml", write_score(folder / "score.musicxml", bars, **details))
    return folder


def page_data(page_path):
    text = page_path.read_text(encoding="utf-8")
    return json.loads(re.search(r'id="data">(.*?)</script>', text)[1])


def stamps(site):
    """Return what changes when a file is written again, even with the same bytes."""
    files = (path for path in site.rglob("*") if path.is_file())
    return {p.relative_to(site).as_posix(): (p.stat().st_ino, p.stat().st_mtime_ns) for p in files}


def written_since(site, before, *, state=False):
    changed = (name for name, stamp in stamps(site).items() if before.get(name) != stamp)
    return {name for name in changed if state or not name.startswith(".gttm2dm")}


def contents(site):
    return {name: (site / name).read_bytes() for name in stamps(site)}


def crash_on_cursed(job):
    """Stand in for `make_piece`, and die as a library would on a piece named ``cursed``."""
    import os

    from gttm2dm.site.piece.making import make_piece

    return os.abort() if job.source.name == "cursed" else make_piece(job)
