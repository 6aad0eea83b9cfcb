"""The site: the demo, first builds, and rebuilds of all of the GTTM database."""

import shutil
import tempfile
from functools import partial
from itertools import cycle
from pathlib import Path

from harness import SHARED, Case, Command, measure, program

DEMO_TARGET_SECONDS = 30.0
MELODY = "49"

# What the paper's environment does with make: a command for each variant, without any page.
EACH_VARIANT = """
import itertools, pathlib, subprocess, sys
score, out = map(pathlib.Path, sys.argv[1:])
command = [sys.executable, "-P", "-m", "gttm2dm", "render", score, "-o", out]
subprocess.run([*command, "--palette", "flat"], check=True)
for tree, alg in itertools.product(score.parent.glob("[TP][SR]-*.xml"), "23"):
    subprocess.run([*command, "--tree", tree, "--alg", alg, "--palette", "paper"], check=True)
"""

_scratch = tempfile.TemporaryDirectory()
SCRATCH = Path(_scratch.name)


def afresh(*arguments: str | Path) -> Command:
    site = SCRATCH / "fresh"
    empty = partial(shutil.rmtree, site, ignore_errors=True)
    return program("gttm2dm", *arguments, "-o", site, before=empty)


def first_builds() -> list[Case]:
    melody = SHARED / "gttm" / MELODY
    for copy in range(10):
        shutil.copytree(melody, SCRATCH / "ten" / str(copy))
    options = "--palette", "paper", "--jobs", "1"
    return [
        Case("`gttm2dm demo`", "6 pieces", afresh("demo"), "the target", DEMO_TARGET_SECONDS),
        Case(
            "`site`, first build, one core",
            "1 melody, 5 variants",
            afresh("site", melody, *options),
            "`render` to audio for each variant",
            program("python", "-c", EACH_VARIANT, melody / f"MSC-{MELODY}.xml", SCRATCH / "a.ogg"),
            afresh("site", SCRATCH / "ten", *options),
        ),
    ]


def rebuilds() -> list[Case]:
    """The first build takes minutes, so it is timed once, here, for both rows."""
    database = SCRATCH / "gttm"
    shutil.copytree(SHARED / "gttm", database, copy_function=shutil.copyfile)  # Writable.
    build = partial(program, "gttm2dm", "site", database, "-o", SCRATCH / "site")
    first = "the first build, timed once", measure(build(), budget_seconds=0).seconds
    size = f"{len(list(database.glob('*/MSC-*.xml')))} pieces"
    analyses = cycle([(database / f"269_{n}/TS-269_{n}.xml").read_bytes() for n in (2, 1)])

    def edit_a_tree() -> None:
        (database / "269_1/TS-269_1.xml").write_bytes(next(analyses))

    return [
        Case("`site`, nothing changed", size, build(), *first),
        Case("`site`, one tree edited", size, build(before=edit_a_tree), *first),
    ]


def cases() -> list[Case]:
    return first_builds() + rebuilds()
