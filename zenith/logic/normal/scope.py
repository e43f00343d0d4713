"""What a rewrite may assume of the place where some goals run."""

from enum import IntEnum
from typing import NamedTuple

from zenith.logic.terms import Term, Var, renaming, substitute, variables


class Demand(IntEnum):
    """How much of some goals' behaviour is observed. Each demand includes those before it."""

    ANSWERS = 0
    """Only which bindings they give, as in a feature or under a negation."""
    PROOFS = 1
    """Also how often they give each, as in a count."""
    ORDER = 2
    """Also in which order, as in a condition."""


class Scope(NamedTuple):
    """The variables around some goals. Any that is neither bound nor unknown is surely free."""

    bound: frozenset[Var] = frozenset()
    wanted: frozenset[Var] = frozenset()
    """The variables that are used after the last goal."""
    unknown: frozenset[Var] = frozenset()
    """The variables that may or may not be bound, such as those of a clause's head."""
    demand: Demand = Demand.ANSWERS
    follows_modes: bool = False
    """Whether the goals have passed the mode check, so that it can tell what they bind."""
    is_compiled: bool = False
    """Whether only the compiler will run the goals. It sees each rewrite through, or gives up."""

    def is_free(self, term: Term) -> bool:
        return isinstance(term, Var) and term not in self.bound and term not in self.unknown

    def is_ground(self, *terms: Term) -> bool:
        return self.bound.issuperset(variables(*terms))

    def is_known(self, *terms: Term) -> bool:
        """Whether each variable of the terms is surely bound or surely free."""
        return self.unknown.isdisjoint(variables(*terms))

    def is_spare(self, term: Term) -> bool:
        """Whether a term is a free variable that nothing uses afterwards."""
        return self.is_free(term) and term not in self.wanted

    def free(self, *terms: Term) -> list[Var]:
        return list(filter(self.is_free, variables(*terms)))

    def apart(self, term: Term) -> Term:
        """The term with fresh variables for its free ones, as `copy_term/2` would make it."""
        return substitute(term, renaming(self.free(term)))

    def before(self, *goals: Term) -> "Scope":
        """The scope of whatever runs before these goals."""
        return self._replace(wanted=self.wanted.union(variables(*goals)))

    def binding(self, *terms: Term) -> "Scope":
        """The scope once the terms are ground."""
        own = variables(*terms)
        return self._replace(bound=self.bound.union(own), unknown=self.unknown.difference(own))
