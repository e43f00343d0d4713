"""Translating `does`. The move `does(Role, Action)` also tells what every other role does."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from zenith.gdl.equations import simplified_case
from zenith.gdl.kif import DOES, TRUE
from zenith.gdl.turns import Turns
from zenith.logic.formulas import conjoin, conjuncts, equation, negate
from zenith.logic.terms import Struct, Term, Var, arguments, indicator, struct, variables
from zenith.logic.unify import Case, clash

MOVER, ACTION = Var("Mover"), Var("Action")
MOVE = struct(DOES[0], MOVER, ACTION)


class Deeds(NamedTuple):
    """Writes what a role does as conditions on `MOVE`."""

    roles: Sequence[Term]
    turns: Turns
    allowed: str
    """The translation's name for `legal`."""

    def is_deed(self, atom: Term) -> bool:
        """Whether the move settles an atom: it is `does`, or it says who has control."""
        if indicator(atom) == TRUE:
            return indicator(arguments(atom)[0]) == self.turns.control
        return indicator(atom) == DOES

    def denial(self, deed: Term) -> Term:
        return conjoin(map(negate, self._ways(deed)))

    def cases(self, head: Term, deeds: Sequence[Term], goals: Sequence[Term]) -> list[Case]:
        """A clause for each consistent choice of which deeds are the mover's."""
        choices: list[list[Term]] = [[]]
        for deed in deeds:
            longer = ([*each, *conjuncts(way)] for each in choices for way in self._ways(deed))
            choices = [each for each in longer if simplified_case(MOVE, each)]
        cases = (simplified_case(head, [*choice, *goals]) for choice in choices)
        return [case for case in cases if case]

    def _ways(self, deed: Term) -> Iterator[Term]:
        """How a deed can hold: its role is the mover, or has no other action."""
        if indicator(deed) == TRUE:
            yield equation(MOVER, arguments(arguments(deed)[0])[0])
            return
        role, action = arguments(deed)
        yield conjoin([equation(MOVER, role), equation(ACTION, action)])
        if self.turns.idle is None:
            forced = struct(self.allowed, role, action)
            yield conjoin([struct("role", role), struct("\\==", role, MOVER), forced])
        for idler, idle in (self.turns.idle or {}).items():
            if not clash(role, idler) and not clash(action, idle):
                yield conjoin([equation(role, idler), equation(action, idle), self._waits(idler)])

    def _waits(self, role: Term) -> Term:
        first, *others = (each for each in self.roles if each != role)
        return struct("\\==", MOVER, role) if others else equation(MOVER, first)


def with_whole_move(case: Case) -> Case:
    """A clause with one variable for its move, if it never looks inside the move."""
    head, goals = case
    move = next(iter(arguments(head)), head)
    if indicator(move) != DOES or len(variables(move)) < 2 or variables(move) != arguments(move):
        return case

    def folded(term: Term) -> Term:
        if isinstance(term, Struct):
            return Var("Move") if term == move else Struct(term.name, (*map(folded, term.args),))
        return term

    new_head, *new_goals = map(folded, (head, *goals))
    is_opaque = set(variables(move)).isdisjoint(variables(new_head, *new_goals))
    return (new_head, new_goals) if is_opaque else case
