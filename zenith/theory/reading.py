"""Parsing a formula that a user typed, and checking that it calls only harmless predicates."""

import difflib
import re
from collections.abc import Iterable, Iterator

from zenith import limits
from zenith.errors import FormulaError
from zenith.logic import formulas
from zenith.logic.printing import write
from zenith.logic.rules import Rules
from zenith.logic.terms import (
    CONS,
    Indicator,
    Term,
    Var,
    arguments,
    indicator,
    split_list,
    subterms,
    variables,
)
from zenith.theory.lexing import TOO_DEEP, too_deep_at
from zenith.theory.module import Module
from zenith.theory.runtime import PrologError, decode, request
from zenith.theory.side_effects import FUNCTIONS, side_effects

_LISTED = re.compile(r"\s*\[([\w\s,]*)\](?!\s*(?:=|\\=|@|is\b))")
"""A leading list of variables, which no operator follows."""
_LONGEST_SHOWN = 300
_AGGREGATIONS = {("count", 0), ("sum", 1), ("max", 1), ("min", 1), ("bag", 1), ("set", 1)}
_ARITHMETIC = {formulas.IS, *formulas.COMPARISONS}
_MEMBERSHIPS = {("member", 2), ("memberchk", 2)}


def parse(text: str) -> Term:
    """A term, as SWI-Prolog reads it. The final full stop is optional."""
    if len(text) > limits.FORMULA_CHARACTERS:
        raise FormulaError(f"longer than the limit of {limits.FORMULA_CHARACTERS:,} characters")
    if not text.strip():
        raise FormulaError("the formula is empty")
    if "\0" in text or text.encode(errors="replace").decode() != text:
        raise FormulaError(f"cannot read {text!r}: it holds bytes that are not text")
    shown = text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}..."
    if too_deep_at(text):
        raise FormulaError(f"cannot read `{shown}`: {TOO_DEEP}")
    try:
        return decode(request("parse", text))
    except PrologError as error:
        raise FormulaError(f"cannot read `{shown}`: {error}") from None


def split_listed(text: str, variables: str) -> tuple[str, list[str]]:
    """The formula and the names of the variables, whichever way those are given."""
    names = re.findall(r"[^\s,\[\]]+", variables)
    if not (prefix := _LISTED.match(text)):
        return text, names
    own = re.findall(r"\w+", prefix[1])
    if names and set(names) != set(own):
        raise FormulaError(f"the formula lists [{','.join(own)}], but {variables} was given too")
    return text[prefix.end() :], own


def require_known_goals(formula: Term, rules: Rules) -> None:
    for goal in formulas.subgoals(formula):
        _require_known(goal, rules)


def require_safe_data(formula: Term, rules: Rules, prolog: Module) -> None:
    calls = formulas.calls(formula)
    _require_repeatable(calls)
    _require_small(calls)
    if callers := rules.reached(formula) & prolog.call_graph().callers_of_data:
        _require_harmless_data(calls, min(callers), rules, prolog)


def require_no_side_effect(formula: Term, rules: Rules, prolog: Module) -> None:
    """Refuse a formula that reaches a side effect, such as a loop that reads moves."""
    for line, (name, arity), effect in side_effects(prolog, sorted(rules.reached(formula))):
        raise FormulaError(
            f"a formula must depend on the state alone, but this one reaches {name}/{arity},"
            f" which {effect.value[0]} ({prolog.place(line)})"
        )


def nearest(predicate: Indicator, known: Iterable[Indicator], likeness: float = 0.7) -> str | None:
    """The known predicate that was probably meant."""
    wanted, *spelt = (f"{name}/{arity}" for name, arity in (predicate, *known))
    return next(iter(difflib.get_close_matches(wanted, spelt, 1, likeness)), None)


def _require_known(goal: Term, rules: Rules) -> None:
    name, arity = indicator(goal)
    if not name:
        raise FormulaError(f"{write(goal)} is not a goal")
    if name == "aggregate_all" and arity and indicator(arguments(goal)[0]) not in _AGGREGATIONS:
        raise FormulaError(f"aggregate_all takes count, sum, max, min, bag or set: {write(goal)}")
    if (name, arity) not in formulas.GOAL_ARGUMENTS and not rules.is_formula(goal):
        known = [*rules.clauses, *sorted(rules.fluents), *formulas.BUILTIN_MODES]
        near = nearest((name, arity), known)
        hint = f"did you mean {near}?" if near else "formulas use the theory's and a few built-ins"
        raise FormulaError(f"unknown predicate {name}/{arity}; {hint}")


def _require_repeatable(calls: list[Term]) -> None:
    for term in _data(goal for goal in calls if indicator(goal) in _ARITHMETIC):
        if indicator(term) in FUNCTIONS:
            raise FormulaError(f"{write(term)} has no fixed value, so a formula cannot use it")


def _require_small(calls: list[Term]) -> None:
    """Refuse huge terms: `B = f(A, A), C = f(B, B), ...` doubles one for each inference."""
    sizes: dict[Var, int] = {}
    for goal in calls:
        if indicator(goal) not in formulas.BUILTIN_MODES or indicator(goal) == formulas.IS:
            continue
        size = max((_size(each, sizes) for each in arguments(goal)), default=1)
        if size > limits.TERM_SIZE:
            raise FormulaError(f"it builds a term past the limit of {limits.TERM_SIZE:,} symbols")
        sizes |= {variable: size for variable in variables(goal) if variable not in sizes}


def _size(term: Term, sizes: dict[Var, int]) -> int:
    return sum(sizes.get(part, 1) if isinstance(part, Var) else 1 for part in subterms(term))


def _require_harmless_data(
    calls: list[Term], caller: Indicator, rules: Rules, prolog: Module
) -> None:
    """Refuse terms that would be unsafe as goals, since the theory may call its arguments."""
    heads = (clause.head for clauses in rules.clauses.values() for clause in clauses)
    allowed = {*rules.clauses, *rules.fluents, *formulas.GOAL_ARGUMENTS, *formulas.BUILTIN_MODES}
    # A move may well be called put(Square). A list, as a goal, loads files.
    own = set(map(indicator, _data(heads))) - {(CONS, 2)}
    for term in _data(calls):
        name, arity = indicator(term)
        for other in prolog.arities(name) if name and (name, arity) not in own else ():
            if other >= arity and (name, other) not in allowed:
                raise FormulaError(
                    f"{caller[0]}/{caller[1]} runs terms as goals, so a formula that uses it"
                    f" cannot hold {write(term)}, which would call {name}/{other}"
                )


def _data(calls: Iterable[Term]) -> Iterator[Term]:
    """Every term within the goals. A list that is only searched is no more than its elements."""
    for goal in calls:
        terms = list(arguments(goal))
        if indicator(goal) in _MEMBERSHIPS:
            items, tail = split_list(terms.pop())
            terms += [*items, tail]
        yield from subterms(*terms)
