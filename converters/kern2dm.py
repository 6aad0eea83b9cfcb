"""The ``kern2dm`` program: Humdrum ``**kern`` in, Director Musices' ``.mus`` out."""

import sys
from collections.abc import Callable
from pathlib import Path

import click

from gttm2dm import __version__
from gttm2dm.cli.reporting import reported
from gttm2dm.common.errors import InputError, warn
from gttm2dm.common.limits import MAX_TEXT_BYTES
from gttm2dm.common.reading import decode_text, marked_encoding, read_bytes

from .humdrum import parse_humdrum
from .kern_defects import defects
from .kern_original import original_mus

_KIND = "a Humdrum score"
_STANDARD_INPUT = "<stdin>"
_AUTHOR = "A port, in gttm2dm, of kern2dm by Craig Stuart Sapp (Humdrum Extras, April 2001)."
_EXAMPLE = """\
kern2dm piece.krn > piece.mus
kern2dm --fix piece.krn > piece.mus
kern2dm --tree TS.xml --alg 2 piece.krn > piece.mus"""


def _printing(text: Callable[[click.Context], str]) -> Callable[..., None]:
    """Return the callback of a flag that prints something and ends the program."""

    def callback(context: click.Context, _: click.Parameter, given: bool) -> None:
        if given:
            click.echo(text(context))
            context.exit()

    return callback


def _information(flag: str, summary: str, text: Callable[[click.Context], str]) -> click.Option:
    return click.Option(
        [flag],
        is_flag=True,
        is_eager=True,
        expose_value=False,
        callback=_printing(text),
        help=summary,
    )


@click.command("kern2dm", context_settings={"help_option_names": ["-h", "--help"]})
@click.argument("files", nargs=-1, metavar="[FILE]...")
@click.option("--fix", is_flag=True, help="Lose nothing, and write only what DM plays correctly.")
@click.option("--tree", metavar="XML", help="Mark the phrases of this GTTM tree. Implies --fix.")
@click.option(
    "--alg",
    type=click.IntRange(0, 5),
    metavar="N",
    help="phGen's parameter set, 2 by default. Without --tree the score is analysed.",
)
@click.option("--melody", metavar="PART", help="Where the tree's melody is, as in gttm2dm export.")
@click.option("--no-repeats", is_flag=True, help="With --fix, do not write the repeats out.")
@click.option("--debug", is_flag=True, expose_value=False, help="No effect, as in the original.")
@click.version_option(__version__, prog_name="kern2dm")
def main(
    files: tuple[str, ...],
    fix: bool,
    tree: str | None,
    alg: int | None,
    melody: str | None,
    no_repeats: bool,
) -> None:
    """Convert Humdrum **kern files, or standard input, to Director Musices (DM) scores.

    The output is that of the original kern2dm, byte for byte. Where its defects lose notes or
    change what DM plays, a warning says so, and --fix avoids them.
    """
    phrased = tree is not None or alg is not None
    if tree is not None and len(files) > 1:
        raise click.UsageError("A tree belongs to one score. Give one FILE with --tree.")
    if melody is not None and not phrased:
        raise click.UsageError("--melody says where the phrases go. Give --tree or --alg with it.")
    with reported():
        for file in files or ("-",):
            data, source = _read(file)
            if fix or phrased:
                output = _lossless(data, source, tree, alg, melody, repeats=not no_repeats)
            else:
                output = _as_original(data, source)
            click.echo(output, nl=False)


main.params += [
    _information("--author", "Credit the original and exit.", lambda _: _AUTHOR),
    _information("--example", "Show examples and exit.", lambda _: _EXAMPLE),
    _information("--options", "The same as --help.", click.Context.get_help),
]


def _read(file: str) -> tuple[bytes, str]:
    if file != "-":
        return read_bytes(Path(file), _KIND, limit=MAX_TEXT_BYTES), file
    data = sys.stdin.buffer.read(MAX_TEXT_BYTES + 1)
    if len(data) > MAX_TEXT_BYTES or not data.strip():
        state = f"over the limit of {MAX_TEXT_BYTES // 1_000_000} MB" if data.strip() else "empty"
        raise InputError(f"{_STANDARD_INPUT}: the input is {state}. Give one piece in Humdrum.")
    return data, _STANDARD_INPUT


def _as_original(data: bytes, source: str) -> bytes:
    """Pass comments through as bytes, for which Latin-1 serves. UTF-16 is recoded to UTF-8."""
    if marked_encoding(data) or b"\0" in data:
        data = decode_text(data, source, _KIND).encode()
    text = data.decode("latin-1").rstrip("\x1a").replace("\r\n", "\n")
    lines, length = parse_humdrum(text if "\n" in text else text.replace("\r", "\n"), source)
    output = original_mus(lines, length)
    for defect in defects(lines, source):
        warn(defect)
    return output.encode("latin-1")


def _lossless(
    data: bytes,
    source: str,
    tree: str | None,
    alg: int | None,
    melody: str | None,
    *,
    repeats: bool,
) -> bytes:
    from gttm2dm.rendering.export import export_mus
    from gttm2dm.rendering.sources import load_phrases
    from gttm2dm.score.reader import parse_score

    score = parse_score(data, source, repeats=repeats)
    phrased = tree is not None or alg is not None
    phrases = load_phrases(score, tree, alg=alg, melody=melody) if phrased else ()
    return export_mus(score, phrases, melody=melody).encode()
