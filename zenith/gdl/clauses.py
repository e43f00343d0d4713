"""Translating a description's rules to Prolog clauses, under names that clash with none."""

from collections.abc import Container, Iterable, Iterator

from zenith.gdl.deeds import MOVE, Deeds
from zenith.gdl.description import Description
from zenith.gdl.kif import (
    DISTINCT,
    DOES,
    GOAL,
    INIT,
    LEGAL,
    NEXT,
    ROLE,
    TRUE,
    atom_of,
    is_frame_rule,
)
from zenith.gdl.turns import Turns
from zenith.gdl.writing import NameAllocator
from zenith.logic.formulas import FALSE, conjoin, conjuncts, negate
from zenith.logic.preimage import ADDS
from zenith.logic.rules import Clause
from zenith.logic.terms import Indicator, Term, arguments, indicator, struct
from zenith.logic.unify import Case

_PREFERRED = {LEGAL: "allowed", GOAL: "reward"}
_KEYWORDS = (ROLE, INIT, TRUE, NEXT, DOES, DISTINCT)


class Clauses:
    def __init__(
        self,
        description: Description,
        turns: Turns,
        reached: Container[Indicator],
        names: NameAllocator,
    ) -> None:
        """`reached` has the families of fluents that can hold."""
        self._description = description
        self.fluents = {f: names.claim(*f) for f in description.families if f in reached}
        """The name in Prolog of each family of fluents."""
        if turns.control:
            self.fluents[turns.control] = "to_move"
        arities = {r: r[1] + self._reads_move(r) for r in description.reaches if r not in _KEYWORDS}
        self.predicates = {
            relation: (names.claim(_PREFERRED.get(relation, relation[0]), arity), arity)
            for relation, arity in arities.items()
        }
        """The predicate that stands for each relation."""
        self._deeds = Deeds(description.roles, turns, self.name(LEGAL))

    def name(self, relation: Indicator) -> str:
        return self.predicates[relation][0]

    def of(self, rules: Iterable[Clause]) -> Iterator[Case]:
        """The rules as clauses, but for those that need or make a fluent that can never hold."""
        for rule in rules:
            deeds, goals = self._body(rule)
            if (head := self._goal(rule.head)) == FALSE:
                continue
            if indicator(rule.head) == INIT:
                head = struct("initially", head)
            elif indicator(rule.head) == NEXT:
                head = struct(ADDS[0], MOVE, head)
            yield from self._deeds.cases(head, deeds, goals)

    def _body(self, rule: Clause) -> tuple[list[Term], list[Term]]:
        """What a rule says of the move, and its other goals. A frame rule loses its fluent."""
        has_move = indicator(rule.head) == NEXT or self._reads_move(indicator(rule.head))
        deeds, goals = [], []
        for literal in conjuncts(rule.body):
            if is_frame_rule(rule) and literal == struct(TRUE[0], *arguments(rule.head)):
                continue
            if not (has_move and self._deeds.is_deed(atom_of(literal))):
                goals.append(self._goal(literal))
            elif atom_of(literal) == literal:
                deeds.append(literal)
            else:
                goals.append(self._deeds.denial(atom_of(literal)))
        return deeds, conjuncts(conjoin(goals))

    def _goal(self, literal: Term) -> Term:
        atom = atom_of(literal)
        relation, own = indicator(atom), arguments(atom)
        if atom != literal:
            return negate(self._goal(atom))
        if relation in (INIT, NEXT, TRUE):
            name = self.fluents.get(indicator(own[0]))
            return FALSE if name is None else struct(name, *arguments(own[0]))
        if relation in (ROLE, DISTINCT):
            return atom if relation == ROLE else struct("\\==", *own)
        return struct(self.name(relation), *[MOVE] * self._reads_move(relation), *own)

    def _reads_move(self, relation: Indicator) -> bool:
        """Whether a relation depends on the move, and so takes it as a first argument."""
        return self._description.depends(relation, DOES)
