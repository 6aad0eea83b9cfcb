"""The manual's commands and code are run, page by page, and its links are followed."""

import doctest
import re
import runpy
import shlex
import shutil
from importlib import import_module
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

import gttm2dm
from gttm2dm.cli import main
from gttm2dm.converters.kern2dm import main as kern2dm
from support.shared import ROOT
from support.stand_ins import write_stand_ins

PAGES = [ROOT / "README.md", ROOT / "examples/README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(sh|console|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PROGRAMS = {"gttm2dm": main, "kern2dm": kern2dm}


def name(path):
    return str(path.relative_to(ROOT))


def text(page):
    return page.read_text(encoding="utf-8")


def commands(language, block):
    for line in block.splitlines():
        if language == "sh" or line.startswith("$ "):
            yield shlex.split(line.removeprefix("$ "), comments=True)


def run_command(words):
    """Run one of our programs. CI runs the lines that install, and the refits take minutes."""
    if words[:2] == ["python", "-m"] and words[2].startswith("gttm2dm"):
        assert import_module(words[2]).main
    if words[0] not in PROGRAMS:
        return
    output = None
    if ">" in words:
        *words, _, output = words
    if words[:2] == ["gttm2dm", "database"]:
        words.append("database-source")  # In place of the download.
    result = CliRunner().invoke(PROGRAMS[words[0]], words[1:], catch_exceptions=False)
    assert result.exit_code == 0, f"{shlex.join(words)}\n{result.stderr}"
    if output:
        Path(output).write_bytes(result.stdout_bytes)


@pytest.fixture(scope="module")
def stand_ins(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stand-ins")
    write_stand_ins(folder)
    return folder


@pytest.mark.filterwarnings("ignore::gttm2dm.InputWarning")
@pytest.mark.parametrize("page", [page for page in PAGES if BLOCK.search(text(page))], ids=name)
def test_what_a_page_shows_works(page, stand_ins, tmp_path, monkeypatch):
    shutil.copytree(stand_ins, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(shutil, "which", lambda _: None)  # The built-in synthesiser is quicker.
    for language, block in BLOCK.findall(text(page)):
        if language == "python":
            exec(compile(block, name(page), "exec"), {})
        else:
            for words in filter(None, commands(language, block)):
                run_command(words)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", text(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text(page)):
        path = page.parent / target if target else page
        assert path.exists(), target
        assert not anchor or anchor in anchors(path), f"{target}#{anchor}"


def test_the_manual_names_every_command_option_and_public_name():
    manual = "".join(map(text, PAGES))
    for command in main.list_commands(None):
        assert f"`{command}" in text(ROOT / "docs/commands.md")
        for option in main.get_command(None, command).params:
            assert not isinstance(option, click.Option) or option.opts[-1] in manual, option.opts
    assert all(f"`{public}" in text(ROOT / "docs/api.md") for public in gttm2dm.__all__)


def modules_with_examples():
    for path in sorted((ROOT / "gttm2dm").rglob("*.py")):
        if ">>> " in text(path):
            yield ".".join(path.relative_to(ROOT).with_suffix("").parts)


@pytest.mark.parametrize("module", list(modules_with_examples()))
def test_examples_in_docstrings_hold(module):
    results = doctest.testmod(import_module(module))
    assert results.attempted > results.failed == 0


def test_the_example_script_writes_a_rendering_for_each_alg(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(ROOT / "examples/compare_algs.py"), run_name="__main__")
    assert len({path.read_bytes() for path in tmp_path.glob("lullaby-alg?.mid")}) >= 4
