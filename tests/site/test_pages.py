"""The site in a real browser, opened from disk. `open_page` fails on any error or request."""

import csv
import io
import re
from importlib.resources import files
from urllib.parse import unquote, urlparse

import pytest

from gttm2dm.site.building.choices import Choices, labelled_palettes
from gttm2dm.site.building.discovery import find_sources
from gttm2dm.site.building.site import build_site
from support.browser import DESKTOP, PHONE, downloaded_text
from support.musicxml import words
from support.sites import TUNE, write_piece, write_score, write_tree

ODD_TITLE = "</script><b>\"桜\" & 'x'</b> {{ 7 }}"
ODD_NAME = "<i>さくら 'a' \"b\" #1 %41?"


@pytest.fixture(scope="module")
def site(chromium, tmp_path_factory):
    top = tmp_path_factory.mktemp("pages")
    bars = [TUNE[0], words("&lt;img src=x&gt;") + TUNE[1], *TUNE[2:]]
    air = write_piece(top / "in/air", bars, title=ODD_TITLE, composer="Fauré", tempo=160)
    write_tree(air / "PR.xml", air / "score.musicxml", "prolongational")
    repeated = ["|: " + TUNE[0], *TUNE[1:-1], TUNE[-1] + " :|", *TUNE * 4]
    write_score(top / "in/long.musicxml", repeated, title="Long", tempo=1000)
    write_score(top / f"in/{ODD_NAME}.musicxml", ["C4:4"])
    (top / "in/<u>bad.musicxml").write_text("junk")
    choices = Choices(palettes=labelled_palettes(["paper"]), algs=(0, 3))
    build_site(find_sources([top / "in"]), top / "site", choices)
    return top / "site"


@pytest.fixture
def air(open_page, site):
    return open_page(site / "pieces/air/index.html")


def place(page):
    return page.evaluate("player.place")


def until(page, condition):
    """Wait for a condition. The pages forbid `eval`, which `wait_for_function` needs."""
    for _ in range(1000):
        if page.evaluate(condition):
            return
        page.wait_for_timeout(20)
    pytest.fail(f"never true: {condition}")


def head(page, number):
    return page.locator(f'[data-note="{number}"]:visible use').first


def click_note(page, number):
    head(page, number).scroll_into_view_if_needed()
    box = head(page, number).bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def sounding(page):
    notes = page.locator(".wide [data-note].is-sounding")
    return [int(each.get_attribute("data-note")) for each in notes.all()]


def test_the_index_shows_names_as_typed_and_searches_them(open_page, site):
    page = open_page(site / "index.html")
    assert set(page.locator(".title").all_inner_texts()) == {ODD_TITLE, ODD_NAME, "Long"}
    assert "<u>bad.musicxml: this is not a score" in page.inner_text("#problems")
    page.keyboard.type("/FAURE 桜")
    assert page.locator(".title:visible").all_inner_texts() == [ODD_TITLE]
    assert page.inner_text("#count") == "1 of 3 pieces"
    page.keyboard.press("Enter")
    page.wait_for_url("**/pieces/air/index.html*")
    assert page.inner_text("h1") == ODD_TITLE
    assert page.title().startswith(ODD_TITLE)
    assert "<img src=x>" in page.text_content("#score")


def test_a_piece_of_one_note_under_an_odd_file_name_has_a_working_page(open_page, site):
    page = open_page(site / "index.html")
    page.get_by_text(ODD_NAME).click()
    assert page.inner_text("h1") == ODD_NAME
    page.click("#play")
    until(page, "player.audio.ended")
    until(page, "!player.isPlaying && player.place === 0")


def test_playing_lights_the_note_that_sounds_and_its_arches(air):
    air.click("#play")
    until(air, "player.audio.currentTime > 0.8")
    air.click("#play")
    assert air.evaluate("player.audio.paused")
    notes = air.evaluate("piece.notes")
    ((bar, start, end),) = (notes[number] for number in sounding(air))
    assert 0 < 4 * bar + start <= place(air) + 0.002 < 4 * bar + end
    assert air.locator(".wide .arch.is-sounding").count() == 3


@pytest.mark.parametrize("device", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_a_click_on_a_note_seeks_to_it(open_page, site, device):
    page = open_page(site / "pieces/air/index.html", device)
    click_note(page, 12)
    assert (place(page), sounding(page), page.inner_text("#bar")) == (17, [12], "Bar 5")
    page.click("#play")
    until(page, "player.audio.played.length > 0")
    expected = page.evaluate("piece.rendering.seconds[piece.positions.indexOf(17)]")
    assert page.evaluate("player.audio.played.start(0)") == pytest.approx(expected, abs=0.03)


def test_switching_as_it_plays_keeps_the_place_in_the_score_and_not_the_time(air):
    click_note(air, 15)
    air.click("#play")
    until(air, "player.audio.played.length > 0")
    before, seconds, after, flat_seconds, first_stopped = air.evaluate(
        """() => {
            const [before, first] = [player.place, player.audio];
            document.querySelector("[name=palette][value=flat]").click();
            const second = player.audio;
            return [before, first.currentTime, player.place, second.currentTime, first.paused];
        }"""
    )
    assert after == pytest.approx(before, abs=0.2)
    assert flat_seconds == pytest.approx(after * 60 / 160, abs=0.05)
    assert seconds - flat_seconds > 0.5
    assert first_stopped
    until(air, f"player.audio.src.endsWith('flat.ogg') && player.place > {after + 0.2}")


def test_a_switch_changes_arches_curves_and_downloads_and_outlasts_a_reload(air):
    def shown():
        curve = air.get_attribute(".whole[data-feature=tempo]", "d")
        links = [each.get_attribute("href") for each in air.locator("[data-file]:visible").all()]
        return air.locator(".arch:visible").count(), curve, links

    first = shown()
    air.check("[name=alg][value='3']")
    second = shown()
    assert all(before != after for before, after in zip(first, second, strict=True))
    air.reload()
    assert shown() == second
    air.click("[data-choose='0']")
    assert shown() == first


def test_every_download_is_there(air, site):
    links = [each.evaluate("link => link.href") for each in air.locator("[data-file]").all()]
    assert {"mid", "ogg", "mus", "pal"} <= {link.rpartition(".")[2] for link in links}
    assert all((site / unquote(urlparse(link).path)).stat().st_size for link in links)


def test_variants_with_the_same_phrases_say_so(air):
    assert "Same phrases as prolongational, Alg.0" in air.inner_text("#variant")
    assert air.locator("[data-choose]").count() == 2


def test_everything_works_by_keyboard(air):
    for key in "ArrowRight", "ArrowRight", ".", ".", ",":
        air.keyboard.press(key)
    assert place(air) == 9
    air.keyboard.press("ArrowLeft")
    assert place(air) == 8
    air.keyboard.type("taf")
    assert air.url.endswith("#tree=pr&alg=3&palette=flat")
    assert air.locator(".arch:visible").count() == 0
    air.keyboard.type("f0 ")
    assert air.url.endswith("#tree=pr&alg=3&palette=paper")
    until(air, "player.audio.currentTime > 0")
    air.keyboard.press("Space")
    assert air.evaluate("player.audio.paused")
    for _ in range(5):
        air.keyboard.press("Tab")
    air.keyboard.press("ArrowLeft")
    assert "tree=ts" in air.url


def test_a_note_in_a_repeat_is_sought_in_the_same_pass(open_page, site):
    page = open_page(site / "pieces/long/index.html")
    click_note(page, 4)
    assert place(page) == 4
    page.evaluate("player.seek(60)")
    click_note(page, 4)
    assert (place(page), sounding(page)) == (36, [4])


def test_a_long_tree_is_folded_and_opens_down_to_its_notes(open_page, site):
    page = open_page(site / "pieces/long/index.html", PHONE)
    page.locator(".tip[role=button]").last.focus()
    page.keyboard.press("Enter")
    while page.locator(".tip[role=button]").count():
        page.locator(".tip[role=button]").last.click()
    page.locator(".tip").last.click()
    assert place(page) > 150
    page.get_by_role("button", name="Whole piece").click()
    assert page.locator(".tip.is-sounding .fold").count() == 1


@pytest.mark.parametrize("device", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_nothing_overflows_and_the_score_follows_the_place(open_page, site, device):
    page = open_page(site / "pieces/long/index.html", device, color_scheme="dark")
    page.evaluate("player.seek(189)")
    box = page.locator("[data-note].is-sounding:visible").bounding_box()
    bottom = page.locator("#deck").bounding_box()["y"] if device is PHONE else 900
    assert 0 < box["y"] < bottom
    clearances = page.evaluate(
        """[...document.querySelectorAll(".system")]
            .filter((system) => system.clientWidth)
            .map((system) => [...system.children].map((each) => each.getBoundingClientRect()))
            .map(([arches, notation]) => notation.top - arches.bottom)"""
    )
    assert min(clearances) > 0
    for name in "pieces/long/index.html", "index.html", "listen.html":
        page.goto((site / name).as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= device["viewport"]["width"]


def test_on_paper_there_is_the_whole_score_and_no_more(open_page, site):
    page = open_page(site / "pieces/long/index.html")
    page.emulate_media(media="print")
    assert page.locator("section:visible, #deck:visible").count() == 1
    assert page.evaluate("byId('score').scrollHeight - byId('score').clientHeight") < 2


def hear_both_and_vote(page, key):
    """Return the audio files of A and B."""
    heard = []
    for count, side in enumerate("ab", start=1):
        assert page.is_disabled("#vote-a")
        page.keyboard.press(side)
        until(page, f"trial.heard.size === {count}")
        heard.append(page.evaluate("player.audio.src").rpartition("/")[2])
    page.keyboard.press(key)
    return heard


def saved_votes(page):
    _, text = downloaded_text(page, "#save")
    return text, list(csv.DictReader(io.StringIO(text)))


def test_votes_name_what_was_heard_outlast_a_reload_and_can_be_tallied(
    open_page, site, run, tmp_path
):
    page = open_page(site / "listen.html")
    page.fill("[name=listener]", '=Zoë, "Z"')
    page.uncheck("[value=flat]")
    page.click("#start")
    assert page.text_content("#progress") == "Pair 1 of 2"
    heard = [hear_both_and_vote(page, "1")]
    page.reload()
    assert page.text_content("#progress") == "Pair 2 of 2"
    hear_both_and_vote(page, "2")
    page.click("#undo")
    heard.append(hear_both_and_vote(page, "3"))
    assert page.is_visible("#done")
    text, rows = saved_votes(page)
    assert [(row["listener"], row["choice"]) for row in rows] == [('\'=Zoë, "Z"', c) for c in "ab"]
    assert {row["piece"] for row in rows} == {ODD_TITLE, "Long"}
    named = [[f"{r[f'{s}_tree']}-alg{r[f'{s}_alg']}-paper.ogg" for s in "ab"] for r in rows]
    assert named == heard
    (tmp_path / "votes.csv").write_text(text, encoding="utf-8")
    result = run("tally", tmp_path / "votes.csv")
    assert result.exit_code == 0
    assert "Alg.3" in result.stdout


def test_the_next_listener_adds_to_the_votes(open_page, site):
    page = open_page(site / "listen.html", PHONE)
    for _ in range(2):
        page.click("#start")
        hear_both_and_vote(page, "1")
        page.click("#next-listener")
    assert len({row["listener"] for row in saved_votes(page)[1]}) == 2


def test_a_trial_does_not_tell_which_side_is_which(open_page, site):
    page = open_page(site / "listen.html")
    page.click("#start")
    page.click("#play-a")
    until(page, "trial.heard.size === 1")
    page.evaluate("byId('piece').textContent = ''")
    told = page.inner_html("#trial") + page.inner_text("body") + page.title() + page.url[-12:]
    assert not re.search(r"flat|paper|alg|\bts\b|\.ogg|\d:\d\d", told, re.IGNORECASE)


def test_pairs_sound_different_and_come_in_random_order_and_sides(open_page, site):
    page = open_page(site / "listen.html")
    pairs = page.evaluate("pairs.map(({kind, takes}) => [kind, takes.map((take) => take.audio)])")
    assert all(first != second for _, (first, second) in pairs)
    assert "tree" not in dict(pairs)  # Both trees give the same phrases.
    firsts = page.evaluate(
        """Array.from({length: 2000}, (_, seed) => shuffled(pairs, seed)[0])
            .map(({piece, takes}) => piece.folder + takes[0].audio + takes[1].audio)"""
    )
    counts = [firsts.count(each) for each in set(firsts)]
    assert len(counts) == 2 * len(pairs)
    assert min(counts) > 0.7 * max(counts)


def test_the_scripts_have_no_way_to_the_network_or_from_text_to_markup():
    for asset in (files("gttm2dm.site") / "assets").iterdir():
        assert not re.search(r"fetch\(|XMLHttp|innerHTML|import\(", asset.read_text("utf-8"))
