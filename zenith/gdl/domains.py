"""The domain graph: for each argument of each relation, the values that it might ever take.

This abstract interpretation forgets which values go together, and so is cheap where listing the
tuples is not. It takes every negation to hold. The result is closed under the rules, so it bounds
every state that is made of its fluents, whether or not play can reach that state.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from typing import TypeAlias

from zenith import limits
from zenith.gdl.kif import BECOMES, DISTINCT, DOES, LEGAL, TRUE
from zenith.gdl.worklist import saturate
from zenith.logic.formulas import conjuncts, negated
from zenith.logic.rules import Clause
from zenith.logic.terms import (
    Indicator,
    Struct,
    Term,
    Var,
    arguments,
    indicator,
    struct,
    variables,
)
from zenith.logic.unify import match

Domain: TypeAlias = "Mapping[Term | Indicator, tuple[Domain, ...]]"
"""A set of terms. A key is a constant, or a function with a domain for each of its arguments."""
Bindings: TypeAlias = dict[Var, Domain]

ANY: Domain = {Var("_"): ()}
"""All terms. It stands for what is nested too deeply to follow."""
_DEEPEST = 8


class Domains:
    """The least domains that are closed under some rules."""

    def __init__(self, rules: Sequence[Clause], facts: Mapping[Indicator, Sequence[Term]]) -> None:
        self._facts = facts
        self._rows: dict[Term, list[dict[Var, Term]]] = {}
        self._rows_read = 0
        self._atoms = {relation: domain_of(atoms) for relation, atoms in facts.items()}
        derived = [rule for rule in rules if indicator(rule.head) not in facts]
        reads = [map(_subject, conjuncts(rule.body)) for rule in derived]
        saturate(reads, lambda number: self._conclude(derived[number]))

    @property
    def fluents(self) -> Domain:
        (fluents,) = self._atoms.get(TRUE, {}).get(TRUE, ({},))
        return fluents

    def values(self, term: Term, literals: Iterable[Term]) -> Domain:
        """The instances of a term for which the literals might hold."""
        bindings = self.bindings(literals)
        return {} if bindings is None else _instances(term, bindings, _DEEPEST)

    def bindings(self, literals: Iterable[Term]) -> Bindings | None:
        """The values for which the literals might hold, or None if there are none."""
        atoms = [literal for literal in literals if negated(literal) is None]
        tests = [atom for atom in atoms if indicator(atom) == DISTINCT]
        found: Bindings = {}
        for atom in (atom for atom in atoms if atom not in tests):
            if not _narrow(found, atom, self._atoms.get(indicator(atom), {})):
                return None
        listed = [atom for atom in atoms if indicator(atom) in self._facts]
        # A second pass, in reverse, carries what later facts rule out back to earlier ones.
        if not all(self._narrow_by_rows(found, atom) for atom in [*listed, *listed[-2::-1]]):
            return None
        return found if all(_narrow_by_test(found, test) for test in tests) else None

    def _conclude(self, rule: Clause) -> list[Indicator]:
        """Apply a rule, and name what grew, as `_subject` does."""
        head, literals = rule.head, conjuncts(rule.body)
        name, _ = relation = BECOMES.get(indicator(head), indicator(head))
        before, fluents = self._atoms.get(relation, {}), self.fluents
        after = join(before, self.values(struct(name, *arguments(head)), literals))
        if after == before:
            return []
        self._atoms[relation] = after
        if relation == DOES:
            self._atoms[LEGAL] = {LEGAL: after[DOES]}
            return [LEGAL, DOES]
        grown = (key for key, parts in self.fluents.items() if parts != fluents.get(key))
        return [relation, *map(_family, grown)]

    def _narrow_by_rows(self, bindings: Bindings, atom: Term) -> bool:
        """Arc consistency: keep the values that some fact gives together with other kept values."""
        if atom not in self._rows:
            matches = (match(atom, fact) for fact in self._facts[indicator(atom)])
            self._rows[atom] = [row for row in matches if row is not None]
        rows, own = self._rows[atom], variables(atom)
        self._rows_read += len(rows)
        if self._rows_read > limits.GDL_DOMAIN_ROWS:
            # Widening: a long counter would otherwise grow by one value a pass.
            bindings |= {v: domain_of(row[v] for row in rows) for v in own}
            return bool(rows)
        for variable in own:
            domain = bindings[variable]
            rows = [row for row in rows if row[variable] in domain or has(domain, row[variable])]
        bindings |= {v: meet(bindings[v], domain_of(row[v] for row in rows)) for v in own}
        return bool(rows)


def domain_of(terms: Iterable[Term]) -> Domain:
    """The least domain that has some ground terms."""
    compound = defaultdict(list)
    domain: dict[Term | Indicator, tuple[Domain, ...]] = {}
    for term in terms:
        if isinstance(term, Struct):
            compound[indicator(term)].append(term.args)
        else:
            domain[term] = ()
    for function, rows in compound.items():
        domain[function] = tuple(map(domain_of, zip(*rows, strict=True)))
    return domain


def has(domain: Domain, term: Term) -> bool:
    """Whether a domain has some instance of a term."""
    return _narrow({}, term, domain)


def join(left: Domain, right: Domain) -> Domain:
    if left is ANY or right is ANY:
        return ANY
    shared = (key for key, parts in right.items() if parts and key in left)
    return {**left, **right, **{key: tuple(map(join, left[key], right[key])) for key in shared}}


def meet(left: Domain, right: Domain) -> Domain:
    if left is ANY or right is ANY:
        return right if left is ANY else left
    both = (
        (key, parts and tuple(map(meet, parts, right[key])))
        for key, parts in left.items()
        if key in right
    )
    return {key: parts for key, parts in both if all(parts)}


def union(domains: Iterable[Domain]) -> Domain:
    nothing: Domain = {}
    return reduce(join, domains, nothing)


def size(domain: Domain) -> float:
    if domain is ANY:
        return math.inf
    return sum(math.prod(map(size, parts)) for parts in domain.values())


def members(domain: Domain) -> Iterator[Term]:
    """The terms of a finite domain."""
    for key, parts in domain.items():
        for row in itertools.product(*map(members, parts)):
            yield build(key, row)


def build(key: Term | Indicator, parts: Iterable[Term]) -> Term:
    """The term that a domain's key makes of some arguments."""
    return key if isinstance(key, str | int) else struct(str(key[0]), *parts)


def _instances(term: Term, bindings: Bindings, depth: int) -> Domain:
    if isinstance(term, Var):
        return _truncated(bindings.get(term, ANY), depth)
    if not isinstance(term, Struct):
        return {term: ()}
    if not depth:
        return ANY
    return {indicator(term): tuple(_instances(each, bindings, depth - 1) for each in term.args)}


def _truncated(domain: Domain, depth: int) -> Domain:
    if not any(domain.values()):
        return domain
    if not depth:
        return ANY
    return {key: tuple(_truncated(p, depth - 1) for p in parts) for key, parts in domain.items()}


def _narrow(bindings: Bindings, term: Term, domain: Domain) -> bool:
    """Keep the values for which a term is in a domain, and say whether there are any."""
    if isinstance(term, Var):
        bindings[term] = meet(bindings.get(term, ANY), domain)
        return bool(bindings[term])
    if not isinstance(term, Struct):
        return domain is ANY or term in domain
    parts = [ANY] * len(term.args) if domain is ANY else domain.get(indicator(term))
    return parts is not None and all(
        _narrow(bindings, *pair) for pair in zip(term.args, parts, strict=True)
    )


def _narrow_by_test(bindings: Bindings, distinct: Term) -> bool:
    left, right = arguments(distinct)
    for variable, value in ((left, right), (right, left)):
        if isinstance(variable, Var) and value in bindings.get(variable, {}):
            bindings[variable] = {k: v for k, v in bindings[variable].items() if k != value}
            return bool(bindings[variable])
    return left != right


def _subject(literal: Term) -> Indicator:
    """What a literal reads: one family of fluents, or else a whole relation."""
    if indicator(literal) != TRUE or isinstance(fluent := arguments(literal)[0], Var):
        return indicator(literal)
    return _family(indicator(fluent) if isinstance(fluent, Struct) else fluent)


def _family(key: Term | Indicator) -> Indicator:
    return f"true {key}", 1
