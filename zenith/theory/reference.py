"""The rules of a game as Prolog runs them. Every compiled rule must give the same answers."""

from collections.abc import Sequence
from typing import Any

from zenith.logic.formulas import FALSE
from zenith.logic.terms import Term, arguments, make_list, skeleton, struct
from zenith.theory.module import State
from zenith.theory.runtime import decode, encode
from zenith.theory.theory import Theory

Effects = tuple[list[int], list[int]]
"""The numbers of the fluents that a move makes false, and of those that it then makes true."""

_MOVES_A_CASE = 64
"""A state with more moves is entered again, so that no one request keeps Ctrl-C waiting."""


class Reference:
    """Asks Prolog about many states in each request, which loops over them."""

    def __init__(self, theory: Theory) -> None:
        self._theory, rules = theory, theory.rules
        goals = (skeleton(predicate) for predicate in theory.prolog.evaluations())
        changing = [goal for goal in goals if rules.is_tabled(goal) and not rules.is_static(goal)]
        # Prolog cannot abolish the tables of one predicate if it has modes.
        self._changing = "all" if any(map(rules.table_modes, changing)) else make_list(changing)

    def moves(self, states: Sequence[State], *, tests_final: bool = True) -> list[list[Term]]:
        """Each state's legal moves, as terms `Move-Role` in the standard order."""
        question = struct("moves", "final" if tests_final else FALSE)
        return [list(map(decode, pairs)) for pairs in self._ask(question, states)]

    def hold(self, goals: Sequence[Term], states: Sequence[State]) -> list[list[int]]:
        """For each state, 1 for each goal that holds and 0 for each that does not."""
        return self._ask(struct("holds", make_list(goals)), states)

    def outcomes(self, states: Sequence[State]) -> list[list[int]]:
        """For each state, each role's points."""
        return self._ask(struct("points", make_list(self._theory.roles)), states)

    def effects(self, choices: Sequence[tuple[State, Sequence[Term]]]) -> list[Effects]:
        """The effects of some moves in each of some states, in one list."""
        cases = [
            [list(state), *map(encode, moves[first : first + _MOVES_A_CASE])]
            for state, moves in choices
            for first in range(0, len(moves), _MOVES_A_CASE)
        ]
        answers = self._theory.prolog.play("effects", self._changing, cases)
        return [(deleted, added) for answer in answers for deleted, added in answer]

    def legal(self, state: State) -> list[Term]:
        """One state's distinct legal moves."""
        return list(dict.fromkeys(arguments(pair)[0] for pair in self.moves([state])[0]))

    def successors(self, state: State, moves: Sequence[Term] | None = None) -> dict[Term, State]:
        """The state after each of some legal moves, or by default after each of them all."""
        moves = self.legal(state) if moves is None else moves
        return {
            move: sorted(set(state).difference(deleted).union(added))
            for move, (deleted, added) in zip(moves, self.effects([(state, moves)]), strict=True)
        }

    def _ask(self, question: Term, states: Sequence[State]) -> list[Any]:
        return self._theory.prolog.play(question, self._changing, [[list(s)] for s in states])
