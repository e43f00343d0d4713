"""Prolog terms as immutable values. An atom is a `str` and an integer is an `int`."""

import itertools
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple, TypeAlias


class Var(NamedTuple):
    """A variable. What follows a `#` in its name only tells it apart from its namesakes."""

    name: str

    @property
    def stem(self) -> str:
        return self.name.partition("#")[0]


class Literal(NamedTuple):
    """A float, a string or the empty list, kept as Prolog writes it."""

    text: str


class Struct(NamedTuple):
    """A compound term."""

    name: str
    args: "tuple[Term, ...]"


Term: TypeAlias = Var | Struct | Literal | str | int
Substitution: TypeAlias = Mapping[Var, Term]
Indicator: TypeAlias = tuple[str, int]

NIL = Literal("[]")
CONS = "[|]"

_serial = itertools.count()


def struct(name: str, *args: Term) -> Term:
    return Struct(name, args) if args else name


def fresh(stem: str) -> Var:
    """A variable that occurs nowhere else."""
    return Var(f"{stem}#{next(_serial)}")


def skeleton(predicate: Indicator) -> Term:
    """The most general goal of a predicate."""
    name, arity = predicate
    return struct(name, *(fresh("X") for _ in range(arity)))


def indicator(term: Term) -> Indicator:
    """The name and arity of a goal. A term that cannot be a goal has no name."""
    if isinstance(term, Struct):
        return term.name, len(term.args)
    return (term if isinstance(term, str) else ""), 0


def arguments(term: Term) -> tuple[Term, ...]:
    return term.args if isinstance(term, Struct) else ()


def subterms(*terms: Term) -> Iterator[Term]:
    """The terms, and every term within them."""
    stack = list(terms)
    while stack:
        yield (term := stack.pop())
        stack += arguments(term)


def variables(*terms: Term) -> tuple[Var, ...]:
    """The distinct variables of the terms, in order of first occurrence."""
    return tuple(dict.fromkeys(occurrences(*terms)))


def occurrences(*terms: Term) -> list[Var]:
    """Every occurrence of a variable in the terms, from left to right."""
    found: list[Var] = []
    stack = list(reversed(terms))
    while stack:
        term = stack.pop()
        if isinstance(term, Var):
            found.append(term)
        elif isinstance(term, Struct) and not is_ground_list(term):
            stack += term.args[::-1]
    return found


def is_ground_list(term: Struct) -> bool:
    """Whether a term is a ground list. Such lists can be most of a formula, so walks skip them."""
    return term.name == CONS and _has_no_variable(term)


@lru_cache(512)
def _has_no_variable(term: Struct) -> bool:
    return not any(isinstance(part, Var) for part in subterms(term))


def is_ground(term: Term) -> bool:
    return not occurrences(term)


def substitute(term: Term, bindings: Substitution) -> Term:
    """Replace variables all at once: a replacement is not itself rewritten."""
    if isinstance(term, Var):
        return bindings.get(term, term)
    if isinstance(term, Struct) and not is_ground_list(term):
        return Struct(term.name, tuple([substitute(arg, bindings) for arg in term.args]))
    return term


def renaming(old: Iterable[Var]) -> dict[Var, Var]:
    """A substitution that replaces each variable by a fresh namesake."""
    return {variable: fresh(variable.stem) for variable in old}


def variant(term: Term) -> Term:
    """A normal form, equal for two terms that differ only in the names of their variables."""
    return substitute(term, {old: Var(f"V{i}") for i, old in enumerate(variables(term))})


def make_list(items: Iterable[Term]) -> Term:
    result: Term = NIL
    for item in reversed(list(items)):
        result = Struct(CONS, (item, result))
    return result


def split_list(term: Term) -> tuple[list[Term], Term]:
    """The elements of a list, and its tail, which is `NIL` for a proper list."""
    items = []
    while isinstance(term, Struct) and indicator(term) == (CONS, 2):
        item, term = term.args
        items.append(item)
    return items, term
