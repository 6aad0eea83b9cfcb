"""The top of a site: its index, its listening test, and the assets that its pages share."""

from collections import Counter
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path

from gttm2dm.site.building.discovery import PIECES, Source
from gttm2dm.site.building.job import Entry, Outcome, without_folders
from gttm2dm.site.building.ledger import Ledger
from gttm2dm.site.database.install import CREDIT
from gttm2dm.site.database.layout import identify
from gttm2dm.site.notation.arches import LEVEL_COLOURS
from gttm2dm.site.templating import asset_text, render_template
from gttm2dm.study.listening.votes import COLUMNS

INDEX_PAGE = "index.html"
TEST_PAGE = "listen.html"
ASSETS = "assets"

_OWN_ASSETS = ("base.", "site", "index", "piece", "listen")


def write_front(site: Path, outcomes: Sequence[tuple[Source, Outcome]]) -> None:
    ledger = Ledger(site, ".")
    for name in sorted(each.name for each in (files("gttm2dm.site") / ASSETS).iterdir()):
        if name.startswith(_OWN_ASSETS):
            ledger.write(f"{ASSETS}/{name}", asset_text(name))
    ledger.write(f"{ASSETS}/levels.css", render_template("levels.css", colours=LEVEL_COLOURS))
    pieces = _pieces([(source, entry) for source, each in outcomes if (entry := each["entry"])])
    problems = [
        (source.name, without_folders(problem, source))
        for source, outcome in outcomes
        for problem in outcome["problems"]
    ]
    heard = [
        {key: piece[key] for key in ("name", "composer", "folder", "takes", "bar_seconds")}
        for piece in pieces
    ]
    test = {"columns": COLUMNS, "pieces": heard}
    ledger.write(TEST_PAGE, render_template(TEST_PAGE, test=test))
    credit = CREDIT if any(identify(source.score.name) for source, _ in outcomes) else ""
    index = render_template(INDEX_PAGE, pieces=pieces, problems=problems, credit=credit)
    ledger.write(INDEX_PAGE, index)
    ledger.close("", None)


def _pieces(entries: Sequence[tuple[Source, Entry]]) -> list[dict[str, object]]:
    """Give each piece a name that no other has, since votes are counted by it."""
    uses = Counter(entry["title"].casefold() for _, entry in entries)
    pieces = []
    for source, entry in entries:
        is_shared = uses[entry["title"].casefold()] > 1
        name = f"{entry['title']} ({source.slug})" if is_shared else entry["title"]
        folder = f"{PIECES}/{source.slug}/"
        pieces.append({**entry, "name": name, "label": source.name, "folder": folder})
    return pieces
