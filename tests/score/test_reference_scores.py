"""The reference scores, against their indexes and against plain counts of their own text."""

import csv
import re
from collections import Counter
from fractions import Fraction

import pytest
from lxml import etree

from gttm2dm.score.pieces import notation_text
from gttm2dm.score.reader import parse_score, read_score
from support.shared import SHARED, needs_shared

pytestmark = [needs_shared, pytest.mark.filterwarnings("ignore")]


def rows(path):
    if not path.exists():
        return []
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_every_gttm_tree_names_the_attacks_in_one_numbering():
    compact = set()
    folders = sorted(path.parent for path in SHARED.glob("gttm/*/MSC-*.xml"))
    for folder in folders:
        score = read_score(folder / f"MSC-{folder.name}.xml")
        tree = (folder / f"TS-{folder.name}.xml").read_text(encoding="utf-8")
        leaves = set(re.findall(r'<note id="P1-(\d+)-(\d+)"', tree))
        attacks = [(score.bars[n.bar].number, n) for n in score.notes if not n.grace]
        if leaves != {(bar, str(n.number_in_bar)) for bar, n in attacks}:
            assert leaves == {(bar, str(n.compact_number_in_bar)) for bar, n in attacks}, folder
            compact.add(folder.name[:3])
    assert len(folders) == 267
    assert compact == {"276", "278", "280", "283", "285", "288", "291"}


@pytest.mark.parametrize(
    ("folder", "row"),
    [
        pytest.param(SHARED / name / row["piece"], row, id=row["piece"])
        for name in ("pianists", "pianists-more")
        for row in rows(SHARED / name / "index.csv")
    ],
)
def test_length_barlines_and_notes_of_the_pianists_scores(folder, row):
    path = next(folder.glob("score.*"))
    score = read_score(path, repeats=row["repeats"] == "yes")
    assert score.length_quarters == pytest.approx(float(row["quarters"]), abs=1e-3)
    barlines = {round(float(bar.start_quarters), 3) for bar in score.bars}
    downbeats = [beat["quarter"] for beat in rows(folder / "beats.csv") if beat["beat"] == "0"]
    assert {round(float(quarter), 3) for quarter in downbeats} <= barlines

    root = etree.fromstring(notation_text(path))
    written = Counter(
        12 * (int(pitch.findtext("octave")) + 1)
        + "C D EF G A B".index(pitch.findtext("step"))
        + int(pitch.findtext("alter") or 0)
        for pitch in root.xpath("//note[not(tie[@type='stop'] | .//tied[@type='stop'])]/pitch")
    )
    assert not written - Counter(each.pitch for each in score.notes)


@pytest.mark.parametrize("row", rows(SHARED / "kern2dm/audit.csv"), ids=lambda row: row["name"])
def test_every_kern_note_is_read(row):
    data = (SHARED / "kern2dm" / f"{row['name']}.krn").read_bytes()
    untied = b"\n".join(
        line
        if line.startswith((b"!", b"*"))
        else re.sub(rb"(?<=[^\t])[\]_]|\[(?=[^\t])", b"", line)
        for line in data.split(b"\n")
    )
    score = parse_score(untied, row["name"], repeats=False)
    assert len(score.notes) == int(row["notes"])
    assert all(each.duration_quarters > Fraction(0) or each.grace for each in score.notes)
