"""Headless Chromium, for pages that must work offline and without a console error."""

import shutil
from pathlib import Path

import pytest

DESKTOP = {"viewport": {"width": 1280, "height": 900}}
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}

_PROGRAMS = ("chromium", "chromium-browser", "google-chrome")
_FLAGS = (
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--mute-audio",
)
_LOCAL_SCHEMES = ("file:", "data:", "blob:", "about:")


@pytest.fixture(scope="module")
def chromium():
    program = next(filter(None, map(shutil.which, _PROGRAMS)), None)
    if program is None:
        pytest.skip("there is no Chromium on the PATH")
    api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    with api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=list(_FLAGS))
        yield browser
        browser.close()


@pytest.fixture
def open_page(chromium):
    """Open a file from disk. The test fails on any console error or request to the network.

    `device` and `options` are those of Playwright's `new_context`. Each call starts with empty
    storage; use `page.reload()` or `page.goto()` to keep it.
    """
    contexts, faults = [], []

    def on_console(message):
        if message.type == "error":
            faults.append(f"console error: {message.text} ({message.location['url']})")

    def on_request(request):
        if not request.url.startswith(_LOCAL_SCHEMES):
            faults.append(f"network request: {request.url}")

    def open_file(path, device=DESKTOP, **options):
        context = chromium.new_context(**(device | options), offline=True)
        contexts.append(context)
        context.set_default_timeout(20_000)
        context.on("console", on_console)
        context.on("request", on_request)
        context.on("weberror", lambda error: faults.append(f"uncaught: {error.error}"))
        page = context.new_page()
        page.goto(Path(path).resolve().as_uri())
        return page

    yield open_file
    for context in contexts:
        context.close()
    assert not faults, "\n".join(faults)


def downloaded_text(page, selector):
    """Click on `selector`, and return the name and the text of the file that it saves."""
    with page.expect_download() as saving:
        page.click(selector)
    return saving.value.suggested_filename, saving.value.path().read_text(encoding="utf-8")
