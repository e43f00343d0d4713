"""A description's rules in a Prolog module as they stand, so that they can be studied.

Each relation's name gets a prefix with a space, so that it can clash with nothing.
"""

from collections.abc import Iterable, Sequence
from pathlib import Path

from zenith.gdl.description import Description
from zenith.gdl.kif import DISTINCT, DOES, TRUE, atom_of
from zenith.gdl.writing import clause_text, directives
from zenith.logic.formulas import negate
from zenith.logic.terms import Indicator, Term, arguments, indicator, skeleton, struct
from zenith.theory.module import Module
from zenith.theory.source import Source


def load_program(
    description: Description,
    clauses: Sequence[tuple[Term, Term]],
    tabled: Iterable[Indicator],
    driver: Path,
) -> Module:
    """A module with a driver, and with clauses that are each a head and a body.

    A relation with no clause is dynamic. `changing_table/1` lists the tables that read the state.
    """
    heads = {indicator(head) for head, _ in clauses}
    calls = {relation: goal(skeleton(relation)) for relation in description.reaches}
    undefined = (call for each, call in calls.items() if each != DISTINCT)
    tabled = [relation for relation in tabled if indicator(calls[relation]) in heads]
    changing = (calls[each] for each in tabled if description.depends(each, TRUE, DOES))
    lines = [
        ":- style_check(-discontiguous).",
        driver.read_text("utf-8"),
        *directives("dynamic", (each for each in map(indicator, undefined) if each not in heads)),
        *directives("table", (indicator(calls[relation]) for relation in tabled)),
        *(clause_text(struct("changing_table", call)) for call in changing),
        *(clause_text(*clause) for clause in clauses),
    ]
    module = Module(Source(description.source.label, "\n".join(lines)))
    module.refuse((0, message) for _, message in module.faults)
    return module


def goal(literal: Term) -> Term:
    """A literal as a goal of the module."""
    atom = atom_of(literal)
    name = "\\==" if indicator(atom) == DISTINCT else f"gdl {indicator(atom)[0]}"
    renamed = struct(name, *arguments(atom))
    return renamed if atom == literal else negate(renamed)
