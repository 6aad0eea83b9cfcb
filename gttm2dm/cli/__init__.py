"""The ``gttm2dm`` command. Each subcommand is a module here, loaded only when it is run."""

import gc
from importlib import import_module

import click

from gttm2dm import __version__
from gttm2dm.cli.reporting import reported

# The summaries stand here so that --help need not import any command.
_SUMMARIES = {
    "demo": "Render the bundled examples and build a site to hear them.",
    "render": "Play a score as expressive MIDI or audio.",
    "phrases": "Print a score's phrases as CSV.",
    "export": "Write a score and a palette for Director Musices.",
    "analyze": "Write a score's GTTM analysis as XML.",
    "rules": "List the performance rules and their parameters.",
    "palettes": "List the named palettes, or print one.",
    "segment": "Find the phrases in a performance.",
    "compare": "Measure how differently performances are phrased.",
    "roundtrip": "Render a score and see which phrases can be read back.",
    "evaluate": "Measure renderings against pianists.",
    "fit": "Fit a palette to performances.",
    "site": "Build pages for seeing and hearing phrasings side by side.",
    "tally": "Count the votes of a listening test.",
    "database": "Install the GTTM database.",
    "tap": "Make a page for tapping the beats of a recording.",
}


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_SUMMARIES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in _SUMMARIES:
            from gttm2dm.common.errors import suggestion

            ctx.fail(f"No such command {cmd_name!r}.{suggestion(cmd_name, _SUMMARIES)}")
        command: click.Command = import_module(f"gttm2dm.cli.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(_SUMMARIES.items()))

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with reported():  # --help and --version print from here.
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> object:
        with reported():
            return super().invoke(ctx)


@click.group("gttm2dm", cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
def main() -> None:
    """Turn a score into a phrased performance, and read phrases back out of performances."""
    # A score is a great many small objects without cycles, which the collector need not revisit.
    gc.set_threshold(100_000)
