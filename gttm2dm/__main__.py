"""``python -m gttm2dm``."""

from gttm2dm.cli import main

main(prog_name="gttm2dm")
