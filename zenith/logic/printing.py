"""Terms as Prolog text that reads back as the same term."""

import re

from zenith.logic.terms import CONS, NIL, Literal, Struct, Term, Var, indicator, split_list

_ON_TERMS = ("=", "\\=", "==", "\\==", "@<", "@>", "@=<", "@>=")
_ON_NUMBERS = ("is", "<", ">", "=<", ">=", "=:=", "=\\=")
# Each infix operator's priority, and the highest priorities allowed on its left and right.
_INFIX = {
    ";": (1100, 1099, 1100),
    "->": (1050, 1049, 1050),
    ",": (1000, 998, 1000),  # Not 999, which here means an argument.
    **dict.fromkeys(_ON_TERMS + _ON_NUMBERS, (700, 699, 699)),
    **dict.fromkeys(("+", "-"), (500, 500, 499)),
    **dict.fromkeys(("*", "/", "//", "mod", "rem"), (400, 400, 399)),
}
_ARGUMENT = 999
_NEGATION = 900
_WORD = re.compile(r"[a-z][A-Za-z0-9_]*")
# As an operand, an atom that SWI-Prolog knows as an operator must be bracketed.
_WORD_OPERATOR = re.compile(
    "as|discontiguous|div|divmod|dynamic|initialization|is|meta_predicate|mod|module_transparent"
    "|multifile|public|rdiv|rem|table|tdiv|thread_initialization|thread_local|tnot|volatile|xor"
)


def write(term: Term) -> str:
    """The term on one line. A formula needs no brackets around it."""
    return _write(term, 1200)


def _write(term: Term, room: int) -> str:
    if isinstance(term, Var):
        return term.stem
    if isinstance(term, Literal):
        return term.text
    if isinstance(term, int):
        return str(term)
    if isinstance(term, str):
        plain = _WORD.fullmatch(term) and not _WORD_OPERATOR.fullmatch(term)
        return _atom(term) if plain or room in (_ARGUMENT, 1200) else f"({_atom(term)})"
    priority, text = _compound(term)
    return f"({text})" if priority > room else text


def _compound(term: Struct) -> tuple[int, str]:
    if indicator(term) == (CONS, 2):
        items, tail = split_list(term)
        rest = "" if tail == NIL else f"|{_write(tail, _ARGUMENT)}"
        return 0, f"[{_sequence(items)}{rest}]"
    if indicator(term) == ("\\+", 1):
        return _NEGATION, f"\\+ {_write(term.args[0], _NEGATION)}"
    if len(term.args) == 2 and term.name in _INFIX:
        return _infix(term)
    return 0, f"{_atom(term.name)}({_sequence(list(term.args))})"


def _infix(term: Struct) -> tuple[int, str]:
    priority, left_room, right_room = _INFIX[term.name]
    left, right = term.args
    gap = ", " if term.name == "," else f" {term.name} "
    return priority, f"{_write(left, left_room)}{gap}{_write(right, right_room)}"


def _sequence(items: list[Term]) -> str:
    return ", ".join(_write(item, _ARGUMENT) for item in items)


def _atom(name: str) -> str:
    if _WORD.fullmatch(name):
        return name
    return "'" + "".join(map(_escaped, name)) + "'"


def _escaped(character: str) -> str:
    if character in "\\'":
        return "\\" + character
    return character if character.isprintable() else f"\\x{ord(character):x}\\"
