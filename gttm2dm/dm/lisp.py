"""The Lisp data in which ``.mus`` and ``.pal`` files are written. It is parsed, never evaluated.

Symbols are folded to lower case. ``nil`` is the empty `Form`, so Python and Lisp agree on which
lists are false. A quote mark and the dot of a pair stay in their list as symbols.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import TypeAlias

from gttm2dm.common.errors import InputError
from gttm2dm.common.limits import MAX_LISP_DEPTH, MAX_LISP_LISTS, check_limit


class Symbol(str):
    """A bare word, as distinct from a quoted string."""

    __slots__ = ()


class Form(list["Datum"]):
    """A bracketed list, and the line on which it opens."""

    __slots__ = ("line",)
    line: int


Datum: TypeAlias = Form | Symbol | str | int | float | Fraction

NIL = Form()
NIL.line = 0

_TOKEN = re.compile(r"""[()\n']|#\||[^\s()";']+|;[^\n]*|"(?:[^"\\]++|\\.)*+"|\"""", re.DOTALL)
_BLOCK_COMMENT_EDGE = re.compile(r"#\||\|#")
_INTEGER = re.compile(r"[+-]?[0-9]+\.?")
_RATIO = re.compile(r"[+-]?[0-9]+/[0-9]+")
_DECIMAL = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([esfdl][+-]?[0-9]+)?")
_LONGEST_WORD = 200
_LARGEST_NUMBER = 1e18
_ASCII_STAND_INS = str.maketrans(
    {"♭": "b", "♯": "#", "ß": "ss", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L", "æ": "ae", "Æ": "AE"}
    | {"’": "'", "–": "-", "−": "-", "—": "-", "“": '"', "”": '"'}
)


def parse_lisp(text: str, source: str) -> Form:
    """Return all the data in `text` as one list. Bad syntax raises `InputError` with its line."""
    check_limit(source, text.count("("), MAX_LISP_LISTS, "lists", "Split it into movements.")
    current = Form()
    current.line = line = 1
    open_forms: list[Form] = []
    atoms: dict[str, Datum] = {}
    for token in _tokens(text, source):
        if token == "(":
            if len(open_forms) == MAX_LISP_DEPTH:
                raise InputError(
                    f"{source}:{line}: brackets are nested beyond the limit of {MAX_LISP_DEPTH}. "
                    "Look for brackets that are never closed."
                )
            open_forms.append(current)
            current = Form()
            current.line = line
            open_forms[-1].append(current)
        elif token == ")":
            if not open_forms:
                raise InputError(f"{source}:{line}: this bracket closes nothing. Remove it.")
            current = open_forms.pop()
        elif token in atoms:
            current.append(atoms[token])
        elif token == "\n":
            line += 1
        elif token[0] != ";":
            current.append(atom := _atom(token, f"{source}:{line}"))
            if "\n" in token:
                line += token.count("\n")
            else:
                atoms[token] = atom
    if open_forms:
        outermost = open_forms[1] if len(open_forms) > 1 else current
        raise InputError(
            f"{source}:{outermost.line}: a bracket opens here and is never closed. "
            "Close it, or if the file is cut short, get a whole copy."
        )
    return current


def _tokens(text: str, source: str) -> Iterator[str]:
    """Yield the tokens, and of a ``#| ... |#`` comment only its line ends."""
    position = 0
    while True:
        for match in _TOKEN.finditer(text, position):
            if (token := match[0]) == "#|":
                position = _end_of_block_comment(text, match.start(), source)
                yield from "\n" * text.count("\n", match.start(), position)
                break
            yield token
        else:
            return


def _end_of_block_comment(text: str, start: int, source: str) -> int:
    depth = 0
    for edge in _BLOCK_COMMENT_EDGE.finditer(text, start):
        depth += 1 if edge[0] == "#|" else -1
        if depth == 0:
            return edge.end()
    line = text.count("\n", 0, start) + 1
    raise InputError(f"{source}:{line}: a comment opens with #| and never ends. End it with |#.")


def _atom(token: str, place: str) -> Datum:
    if token == '"':
        raise InputError(
            f'{place}: a quotation mark has no partner. Close the text, and write \\" for a '
            "quotation mark within it."
        )
    if token[0] == '"':
        return re.sub(r"\\(.)", r"\1", token[1:-1], flags=re.DOTALL)
    if len(token) > _LONGEST_WORD:
        raise InputError(f"{place}: {token[:20]!r}... is too long for a word or number. Remove it.")
    if re.search(r"[0-9],[0-9]", token):
        raise InputError(f"{place}: {token} has a comma. Write decimals with a point.")
    if unicodedata.category(token[0]) in ("Pi", "Pf"):
        raise InputError(f"{place}: {token[:20]} has a curly quotation mark. Write straight ones.")
    if token[0] == "#" or any(mark in token for mark in "`,|\\"):
        raise InputError(
            f"{place}: {token[:20]!r} is a Lisp reader macro or escape, and those are never "
            "evaluated. Write the plain value in its place, or start a comment with a semicolon."
        )
    word = token.lower()
    number = _number(word, place)
    if number is None:
        return NIL if word == "nil" else Symbol(word)
    if not -_LARGEST_NUMBER <= number <= _LARGEST_NUMBER:
        raise InputError(f"{place}: the number {token} is too large. Correct it.")
    return number


def _number(word: str, place: str) -> int | float | Fraction | None:
    if _INTEGER.fullmatch(word):
        return int(word.rstrip("."))
    if _DECIMAL.fullmatch(word):
        return float(re.sub("[sfdl]", "e", word))
    if not _RATIO.fullmatch(word):
        return None
    numerator, denominator = map(int, word.split("/"))
    if denominator == 0:
        raise InputError(f"{place}: {word} divides by zero. Correct it.")
    ratio = Fraction(numerator, denominator)
    return ratio.numerator if ratio.denominator == 1 else ratio


def is_true(datum: Datum) -> bool:
    """Tell whether Lisp takes `datum` as true: anything but ``nil``, so 0 as well."""
    return not isinstance(datum, Form) or len(datum) > 0


def is_symbol(datum: Datum, name: str) -> bool:
    """Tell whether `datum` is the bare word `name`."""
    return isinstance(datum, Symbol) and datum == name


def shown(datum: Datum) -> str:
    """Return the start of `datum` as it would be written, for a message."""
    if isinstance(datum, Form):
        text = f"({' '.join(map(shown, datum[:8]))})" if datum else "nil"
    else:
        text = quoted(datum[:60]) if type(datum) is str else plain_ascii(str(datum))
    return text if len(text) <= 60 else text[:57] + "..."


def plain_ascii(text: str) -> str:
    """Return `text` on one line in ASCII, which every Lisp reads alike.

    >>> plain_ascii("Flöte in B♭")
    'Flote in Bb'
    """
    letters = unicodedata.normalize("NFKD", text).translate(_ASCII_STAND_INS)
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.sub(r"[\x00-\x1f\x7f]", " ", bare.encode("ascii", "replace").decode())


def quoted(text: str) -> str:
    """Return `text` as a Lisp string in ASCII."""
    return '"' + re.sub(r'(["\\])', r"\\\1", plain_ascii(text)) + '"'


def comment_lines(comments: Iterable[str]) -> list[str]:
    """Return `comments` as Lisp comments. No character in them can end one early."""
    return [
        f";; {plain_ascii(line)}".rstrip()
        for comment in comments
        for line in comment.splitlines() or [""]
    ]
