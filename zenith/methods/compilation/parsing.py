"""From text to a parse tree, with syntax errors in plain words."""

from collections.abc import Iterator
from functools import cache
from typing import Any, TypeAlias

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

from zenith.methods.compilation.source import LineError

Syntax: TypeAlias = Tree[Token]

_TYPESET = str.maketrans(
    {
        "\N{MINUS SIGN}": "-",
        "\N{EN DASH}": "-",
        "\N{RIGHTWARDS ARROW}": "->",
        "\N{NOT EQUAL TO}": "!=",
        "\N{LESS-THAN OR EQUAL TO}": "<=",
        "\N{GREATER-THAN OR EQUAL TO}": ">=",
    }
)
"""Turns a word processor's forms of the operators back into ASCII."""
_EXPECTATIONS = {
    "DEFINE": "a statement (Define, Set, Primitive, Sentence, Feature or Decide)",
    "NUMBER": "a formula or a number",
    "NAME": "a name",
    "COLON": "`:`",
    "EQUAL": "`=`",
    "RPAR": "`,` or `)`",
    "RSQB": "`]`",
    "RBRACE": "`,` or `}`",
    "SEMICOLON": "`;`",
    "IF": "`if`",
}
"""Of the tokens that could have come next, the first here is the one worth naming."""


def parse(text: str, start: str = "specification") -> Syntax:
    parser: Any = _parser().parse_interactive(text.translate(_TYPESET), start)
    read: list[Token] = []
    try:
        read.extend(parser.iter_parse())
        tree: Syntax = parser.feed_eof(read[-1] if read else None)
    except UnexpectedCharacters as error:
        raise LineError(error.line, f"{error.char!r} has no meaning here") from None
    except UnexpectedToken as error:
        before = [token for token in read[-2:] if token is not error.token]
        raise _unexpected(error.token, before, parser.accepts()) from None
    return tree


def branches(tree: Syntax) -> list[Syntax]:
    return [child for child in tree.children if isinstance(child, Tree)]


def words(tree: Syntax) -> list[str]:
    return [str(child) for child in tree.children if isinstance(child, Token)]


def bare_name(tree: Syntax) -> str | None:
    """The name of a term that is only a name, or else None."""
    return words(tree)[0] if tree.data == "call" and not branches(tree) else None


def statements(tree: Syntax, *kinds: str) -> Iterator[Syntax]:
    return (statement for statement in branches(tree) if statement.data in kinds)


def fault(tree: Syntax, cause: str) -> LineError:
    return LineError(tree.meta.line, cause)


@cache
def _parser() -> Lark:
    starts = ["specification", "call"]
    return Lark.open(
        "grammar.lark", __file__, parser="lalr", start=starts, propagate_positions=True
    )


def _unexpected(token: Token, before: list[Token], acceptable: set[str]) -> LineError:
    kind = next((kind for kind in _EXPECTATIONS if kind in acceptable), None)
    wanted = _EXPECTATIONS[kind] if kind else "the end" if "$END" in acceptable else "`->`"
    found = "the end" if token.type == "$END" else f"`{token[:30]}`"
    # Punctuation that is missing belongs at the end of the line before.
    at = before[-1] if before and kind not in ("DEFINE", "NUMBER") else token
    return LineError(at.line or 1, f"expected {wanted}, but found {found}")
