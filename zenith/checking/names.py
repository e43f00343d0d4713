"""Faults of naming: predicates that are called or declared but not defined, or are misspelt."""

from collections.abc import Iterator
from contextlib import suppress

from zenith.checking.fault import Fault
from zenith.errors import TheoryError
from zenith.logic.rules import Clause
from zenith.logic.terms import Indicator, Term, Var, arguments, indicator
from zenith.theory.declarations import DECLARATIONS, listed
from zenith.theory.module import Module
from zenith.theory.safety import nearest


def name_faults(module: Module) -> Iterator[Fault]:
    defined = module.clauses()
    known = [*defined, *sorted(fluent_families(module))]
    called = set()
    for line, (name, arity) in _uses(module):
        called.add((name, arity))
        if name == "halt" or (name, arity) == ("trace", 0):
            yield Fault(line, f"a theory must not call {name}")
        if name and (name, arity) not in (*known, *DECLARATIONS) and not module.knows(name, arity):
            near = nearest((name, arity), known)
            hint = f"; did you mean {near}?" if near else ""
            yield Fault(line, f"{name}/{arity} is not defined{hint}")
    # A misspelt optional declaration would otherwise just be ignored.
    absent = [declaration for declaration in DECLARATIONS if declaration not in defined]
    for (name, arity), (first, *_) in ((p, found) for p, found in defined.items() if found):
        if (name, arity) not in (*called, *DECLARATIONS) and (
            near := nearest((name, arity), absent, 0.85)
        ):
            yield Fault(first.line, f"nothing uses {name}/{arity}; did you mean {near}?")


def fluent_families(module: Module) -> set[Indicator]:
    """The fluents' predicates. A head tells its own even if the body is too faulty to run."""
    fluents = [arguments(clause.head)[0] for clause in module.clauses().get(("fluent", 1), ())]
    if any(isinstance(fluent, Var) for fluent in fluents):
        with suppress(TheoryError):
            fluents += listed(module, "fluent")
    return set(map(indicator, fluents))


def _uses(module: Module) -> Iterator[tuple[int, Indicator]]:
    """Each line that calls or declares a predicate which no library defines."""
    for site in (site for site in module.call_graph().sites if site.caller):
        yield from ((site.line, each.predicate) for each in site.callees if not each.is_built_in)
    for clause in (clause for clauses in module.clauses().values() for clause in clauses):
        yield from ((clause.line, predicate) for predicate in _declared(clause))


def _declared(clause: Clause) -> list[Indicator]:
    """The predicate that a declaration is about."""
    subject: Term = next(iter(arguments(clause.head)), "")
    if indicator(clause.head) in (("mode", 1), ("determinate", 1)):
        return [indicator(subject)]
    if indicator(clause.head) == ("operational", 1) and indicator(subject) == ("/", 2):
        name, arity = arguments(subject)
        return [(name, arity)] if isinstance(name, str) and isinstance(arity, int) else []
    return []
