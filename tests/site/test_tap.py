import csv
import json

import numpy as np
import pytest
import soundfile

from gttm2dm.common import audio_files
from gttm2dm.performance.sources import read_curve
from gttm2dm.site.tapper.page import tapping_page
from support.browser import PHONE, downloaded_text
from support.shared import ROOT, SHARED, needs_shared

LULLABY = ROOT / "examples" / "lullaby" / "score.musicxml"
BEATS = [0.5 * n for n in range(1, 24)]


def write_clicks(path, rate_hz=22_050):
    """Write twelve seconds of stereo, with a soft click on each of `BEATS`."""
    samples = np.zeros((12 * rate_hz, 2))
    time = np.arange(rate_hz // 20) / rate_hz
    for beat in BEATS:
        start = round(beat * rate_hz)
        samples[start : start + len(time), 0] = 0.1 * np.cos(5000 * time) * np.exp(-80 * time)
    soundfile.write(path, samples, rate_hz, format="FLAC")
    return path


@pytest.fixture(scope="module")
def page_path(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tap")
    html = tapping_page(write_clicks(folder / "clicks.flac"))
    (folder / "page.html").write_text(html, encoding="utf-8")
    return folder / "page.html"


@pytest.fixture
def page(open_page, page_path):
    return open_page(page_path)


def give_takes(page, *takes):
    rows = [{"number": n, "used": True, "taps": sorted(taps)} for n, taps in enumerate(takes, 1)]
    page.evaluate("takes => store.change(session => { session.takes = takes; })", rows)


def taps(page, index=0):
    return page.evaluate(f"store.session.takes[{index}].taps")


def flags(page):
    return page.locator("#flags .name").all_text_contents()


def saved_times(page):
    rows = csv.DictReader(downloaded_text(page, "#save")[1].splitlines())
    return [float(row["time"]) for row in rows]


def wait_until(page, condition):
    page.wait_for_function(f"() => {condition}")


def tap_at(page, seconds, press):
    """Tap once the recording has reached `seconds`, and return the times just before and after."""
    wait_until(page, f"player.time >= {seconds}")
    before = page.evaluate("player.time")
    press()
    return before, page.evaluate("player.time")


def test_a_take_by_keyboard_is_timed_by_the_sound_and_survives_a_reload(page):
    page.keyboard.press("Space")
    windows = [tap_at(page, at, lambda: page.keyboard.press("Space")) for at in BEATS[:3]]
    assert "3 taps" in page.text_content("#pad-hint")
    page.reload()  # In the middle of the take.
    assert page.text_content("#takes .name").strip() == "Take 1: 3 taps"
    for (before, after), time in zip(windows, saved_times(page), strict=True):
        assert before - 0.03 <= time <= after + 0.03


def test_a_held_key_taps_once_and_escape_finishes(page):
    page.keyboard.press("Space")
    page.evaluate("player.seek(1)")
    for seconds in (1.1, 1.3):
        tap_at(page, seconds, lambda: page.keyboard.down("Space"))
    page.keyboard.up("Space")
    page.keyboard.press("Escape")
    wait_until(page, "!tapping")
    assert page.text_content("#status") == "Take 1: 1 new tap."


def test_a_take_by_touch_on_a_phone(open_page, page_path):
    page = open_page(page_path, PHONE, color_scheme="dark")
    page.tap("#pad")
    for seconds in BEATS[:2]:
        tap_at(page, seconds, lambda: page.tap("#pad"))
    page.tap("#play")
    wait_until(page, "!tapping")
    assert len(taps(page)) == 2
    give_takes(page, BEATS, BEATS[:5] + BEATS[6:])
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]


def test_the_end_of_the_recording_ends_the_take_and_a_late_tap_starts_none(page):
    page.keyboard.press("Space")
    page.evaluate("""() => {
        player.seek(11.8);
        audio.addEventListener("ended", () => { byId("pad").click(); window.hasEnded = true; });
    }""")
    wait_until(page, "window.hasEnded")
    assert page.text_content("#pad-action") == "Start a take"


def test_takes_are_averaged_across_slips_and_segment_reads_them(page, tmp_path, run):
    early, late = ([beat + shift for beat in BEATS] for shift in (-0.03, 0.06))
    give_takes(page, early[:7] + early[8:], [*BEATS, 6.2], late)
    assert flags(page) == ["0:04.0 · Take 1 missed 1 tap", "0:06.2 · Take 2 doubled a tap"]
    name, text = downloaded_text(page, "#save")
    assert name == "clicks-beats.csv"
    assert text.splitlines()[0:9:8] == ["time,take_1,take_2,take_3", "4.030,,4.000,4.060"]
    (tmp_path / name).write_text(text)
    expected = [beat + (0.03 if beat == 4 else 0.01) for beat in BEATS]
    assert read_curve(tmp_path / name).beat_seconds == pytest.approx(expected)
    assert run("segment", tmp_path / name).stdout.startswith("beat")
    page.click("#mend-all")
    assert flags(page) == [] and [len(taps(page, n)) for n in range(3)] == [len(BEATS)] * 3


def test_the_rhythm_settles_between_two_takes_unless_the_user_overrules_it(page):
    give_takes(page, [*BEATS, 2.25], BEATS[:15] + BEATS[16:])
    assert flags(page) == ["0:02.3 · Take 1 doubled a tap", "0:08.0 · Take 2 missed 1 tap"]
    assert saved_times(page) == BEATS
    page.click("#flags .overrule")
    assert flags(page)[0] == "0:02.3 · Take 2 missed 1 tap"
    assert saved_times(page) == sorted([*BEATS, 2.25])


def test_slips_in_a_lone_take_are_flagged_and_changed_only_on_request(page):
    faulty = sorted([*BEATS[:4], *BEATS[6:], 6.06, 8.3])
    give_takes(page, faulty)
    assert flags(page) == [
        "0:02.5 · Take 1 may have missed 2 taps",
        "0:06.1 · Take 1 may have doubled a tap",
        "0:08.3 · Take 1 may have doubled a tap",
    ]
    assert saved_times(page) == faulty and "3 places still" in page.text_content("#summary")
    page.focus("#flags .mend")
    for _ in range(3):  # The focus stays in the list.
        page.keyboard.press("Enter")
    assert saved_times(page) == BEATS


def test_a_pause_is_no_slip_if_the_user_or_another_take_says_so(page):
    with_fermata = BEATS[:10] + BEATS[11:]
    give_takes(page, with_fermata, with_fermata)
    assert flags(page) == []
    page.uncheck("[aria-label='Use take 2 in the average']")
    page.click("#flags .overrule")
    page.reload()
    assert flags(page) == [] and saved_times(page) == with_fermata


def test_a_take_of_part_of_the_piece_counts_only_there(page):
    give_takes(page, BEATS, [beat + 0.02 for beat in BEATS[5:10]])
    assert flags(page) == []
    assert saved_times(page)[4:11] == [2.5, 3.01, 3.51, 4.01, 4.51, 5.01, 5.5]


def test_taps_are_edited_by_keyboard_and_every_edit_is_undone(page):
    give_takes(page, BEATS)
    for key in ("ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft", "x"):
        page.keyboard.press(key)
    assert taps(page) == BEATS[:1] + BEATS[2:]
    page.keyboard.press("a")
    assert taps(page) == BEATS
    page.click("[aria-label='Delete take 1']")
    assert page.is_disabled("#save")
    for _ in range(3):
        page.keyboard.press("z")
    assert taps(page) == BEATS


def test_tapping_again_replaces_only_what_is_tapped(page):
    give_takes(page, BEATS)
    page.evaluate("player.seek(6)")
    page.keyboard.press("r")
    tap_at(page, 3.55, lambda: page.keyboard.press("Space"))
    [fresh] = page.evaluate("tapping.fresh")
    assert taps(page) == sorted([fresh, *(beat for beat in BEATS if abs(beat - fresh) > 0.25)])


def test_listening_to_a_flag_plays_around_it_with_the_metronome(page):
    give_takes(page, BEATS[:2] + BEATS[3:])
    page.evaluate("""() => {
        window.clickCount = 0;
        OscillatorNode.prototype.start = OscillatorNode.prototype.stop = () => (clickCount += 0.5);
    }""")
    page.check("#clicks")
    page.click("#flags .listen")
    wait_until(page, "audio.paused && player.time > 4")
    assert page.evaluate("player.time") < 8 and 1 <= page.evaluate("clickCount") <= 15


def test_the_chart_and_the_slider_seek(page):
    box = page.locator("#chart").bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + 50)
    assert page.evaluate("player.time") == pytest.approx(5, abs=0.05)  # It shows -2 s to 12 s.
    page.focus("#position")
    page.keyboard.press("End")
    wait_until(page, "byId('clock').textContent === '0:12.0 / 0:12.0'")


def test_a_browser_without_storage_says_so(page):
    page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full'); }; }")
    give_takes(page, BEATS)
    assert "does not keep your takes" in page.text_content("#problem")
    assert saved_times(page) == BEATS


@pytest.mark.parametrize("rate_hz", [8_000, 44_100, 96_000])
def test_the_browser_hears_each_click_at_its_time_in_the_file(open_page, run, tmp_path, rate_hz):
    run("tap", write_clicks(tmp_path / "a.flac", rate_hz), "-o", tmp_path / "a.html")
    heard = open_page(tmp_path / "a.html").evaluate("""async () => {
        const mp3 = decodeBase64(byId("mp3").textContent).buffer;
        const sound = await new OfflineAudioContext(1, 1, 44100).decodeAudioData(mp3);
        const onsets = [];
        sound.getChannelData(0).forEach((sample, index) => {
            const time = index / sound.sampleRate - data.leadIn;
            if (Math.abs(sample) > 0.3 && !(time - onsets.at(-1) < 0.2)) onsets.push(time);
        });
        return onsets;
    }""")
    assert heard == pytest.approx(BEATS, abs=0.001)


def test_names_appear_as_typed_and_the_score_is_counted_in_beats(open_page, run, tmp_path):
    name = "<img src=x> \"さくら\" & 'co' {{ 1 }}.WAV"
    score = tmp_path / "score.xml"
    text = LULLABY.read_text().replace("Johannes Brahms", "&lt;/script&gt; 滝")
    score.write_text(text.replace('number="2"', 'number="&lt;/script&gt;"'), encoding="utf-8")
    run("tap", write_clicks(tmp_path / name), "--score", score, "-o", tmp_path / "page.html")
    page = open_page(tmp_path / "page.html")
    assert page.text_content("h1") == name and page.title().startswith(name)
    assert page.text_content("#piece") == "Wiegenlied, Op. 49 No. 4 · </script> 滝"
    give_takes(page, BEATS)
    assert page.text_content("#summary") == "23 beats from 1 take. The score has 23."
    roll = page.evaluate("data.roll")
    assert roll["notes"][:3] == [[0, 0.5, 67], [0.5, 1, 67], [1, 2.5, 70]]
    assert (roll["notes"][-1], roll["bars"][0]) == ([22, 23, 75], [1, "1"])


def test_the_page_is_named_after_the_audio_and_is_the_same_each_time(
    run, tmp_path, monkeypatch, page_path
):
    monkeypatch.chdir(tmp_path)
    result = run("tap", page_path.with_name("clicks.flac"))
    assert result.stdout == "Open clicks-tap.html in a browser.\n"
    assert (tmp_path / "clicks-tap.html").read_bytes() == page_path.read_bytes()


@pytest.mark.parametrize(
    ("audio", "page", "message"),
    [
        ("absent.wav", "a.html", "absent.wav: no such file"),
        ("text.wav", "a.html", "text.wav: the audio cannot be read"),
        ("cut.flac", "a.html", "cut.flac: the audio cannot be read"),
        ("silent.wav", "a.html", "silent.wav: the recording is silent"),
        ("nan.wav", "a.html", "nan.wav: the recording has samples that are not numbers"),
        ("long.wav", "a.html", "long.wav: the audio is over the limit"),
        ("good.flac", "good.flac", "good.flac: this is also an input"),
        ("good.flac", "beats.csv", "beats.csv: a browser needs the extension .html"),
    ],
)
def test_bad_input_is_refused(run, tmp_path, monkeypatch, audio, page, message):
    monkeypatch.setattr(audio_files, "MAX_AUDIO_SECONDS", 15)
    (tmp_path / "text.wav").write_text("no sound")
    (tmp_path / "cut.flac").write_bytes(write_clicks(tmp_path / "good.flac").read_bytes()[:9000])
    soundfile.write(tmp_path / "silent.wav", np.zeros(100), 8000)
    soundfile.write(tmp_path / "nan.wav", [0.5, np.nan], 8000, subtype="FLOAT")
    soundfile.write(tmp_path / "long.wav", np.ones(16 * 8000), 8000)
    before = set(tmp_path.iterdir())
    result = run("tap", tmp_path / audio, "-o", tmp_path / page)
    assert result.exit_code == 1 and message in result.stderr
    assert set(tmp_path.iterdir()) == before


def slipping_take(beats, random):
    """Tap with an error of 25 ms, miss 1% of the beats and add a tap after another 1%."""
    times = beats + random.normal(0, 0.025, len(beats))
    chance = random.random(len(beats))
    extra = times[:-1] + np.diff(beats) * random.uniform(0.1, 0.7, len(beats) - 1)
    return sorted([*times[chance > 0.01], *extra[chance[:-1] > 0.99]])


@needs_shared
def test_more_takes_remove_most_slips_from_pianists_rubato(page):
    random = np.random.default_rng(0)
    tables = sorted((SHARED / "pianists").glob("*/times.csv"))
    pieces = [np.loadtxt(path, delimiter=",", skiprows=1, usecols=0) for path in tables]
    wrong_share = {}
    for count in (1, 2, 3, 5):
        wrong = 0
        for beats in pieces:
            takes = [{"used": True, "taps": slipping_take(beats, random)} for _ in range(count)]
            found = page.evaluate(
                "json => reconcile(JSON.parse(json)).beats.map(beat => beat.time).join()",
                json.dumps({"takes": takes, "rulings": []}),
            )
            distances = np.abs(np.fromstring(found, sep=",") - beats[:, np.newaxis])
            right = len(set(distances.argmin(axis=1)[distances.min(axis=1) < 0.1]))
            wrong += sum(distances.shape) - 2 * right
        wrong_share[count] = wrong / sum(map(len, pieces))
    print({count: f"{share:.2%}" for count, share in wrong_share.items()})
    assert max(wrong_share[count] for count in (2, 3, 5)) < wrong_share[1] / 4
