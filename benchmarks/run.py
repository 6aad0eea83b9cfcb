"""Print one table of all benchmarks, or of the topics named: python benchmarks/run.py [TOPIC...]"""

import os
import platform
import sys
from importlib import import_module
from pathlib import Path

from harness import SHARED, Case, measure

HEADER = ("Work", "Size", "Time", "Memory", "At 10×", "Growth", "Peer or baseline", "Peer", "Lead")


def topics() -> list[str]:
    """Return the modules here that define `cases`."""
    modules = sorted(Path(__file__).parent.glob("*.py"))
    return [path.stem for path in modules if "\ndef cases(" in path.read_text(encoding="utf-8")]


def duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 0.9995 else f"{seconds * 1000:.3g} ms"


def row(case: Case) -> tuple[str, ...]:
    ours = measure(case.ours)
    tenfold = growth = ""
    if case.tenfold:
        large = measure(case.tenfold)
        tenfold = f"{duration(large.seconds)}, {large.peak_megabytes:.1f} MB"
        growth = f"{large.seconds / ours.seconds:.1f}×"
    stated = isinstance(case.peer, int | float)
    peer_seconds = case.peer if stated else measure(case.peer).seconds
    return (
        case.name,
        case.size,
        duration(ours.seconds),
        f"{ours.peak_megabytes:.1f} MB",
        tenfold,
        growth,
        case.peer_name + (" (stated)" if stated else ""),
        duration(peer_seconds),
        f"{peer_seconds / ours.seconds:,.1f}×",
    )


def main() -> None:
    if not SHARED.is_dir():
        print("Skipped: the benchmarks read the reference data in ../shared, which is absent.")
        return
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    print("|", " | ".join(HEADER), "|\n" + "|---" * len(HEADER) + "|")
    for topic in sys.argv[1:] or topics():
        for case in import_module(topic).cases():
            print("|", " | ".join(row(case)), "|", flush=True)


if __name__ == "__main__":
    main()
