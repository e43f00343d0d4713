"""Differential testing of the game's back end against Prolog, which defines the rules."""

from collections.abc import Iterator

import numpy as np

from zenith.arrays import Bitboards
from zenith.checking.fault import Fault, first_line
from zenith.checking.rationing import rationed
from zenith.engine.states.notation import Notation
from zenith.logic.preimage import ADDS
from zenith.logic.printing import write
from zenith.logic.terms import Indicator, Var, struct
from zenith.play.game import Game
from zenith.theory.module import State
from zenith.theory.reference import Reference

_MOVES = 4
"""The most moves of a state whose successors are compared."""
_POINTS = Var("Points")


class DifferentialTest:
    def __init__(self, game: Game, rng: np.random.Generator) -> None:
        self._game = game
        self._prolog, self._reference = game.theory.prolog, Reference(game.theory)
        self._rng = rng

    def faults(self, states: Bitboards, finals: Bitboards) -> Iterator[Fault]:
        """The first difference in moves, successors or outcomes, if there is one."""
        for number, packed in enumerate(rationed(self._prolog, states)):
            final = finals[number % len(finals)]
            found = [*self._moves(packed), *self._moves(final), *self._outcomes(final)]
            if found:
                yield found[0]
                return

    def _moves(self, packed: Bitboards) -> Iterator[Fault]:
        game = self._game
        ids = game.moves(packed[None]).ids
        played = self._rng.permutation(ids)[:_MOVES]
        terms = [game.move_terms[move] for move in played.tolist()]
        legal = self._reference.legal(state := self._unpacked(packed))
        compiled = {game.move_terms[move] for move in ids.tolist()}
        if odd := sorted(compiled.symmetric_difference(legal), key=repr):
            engine = "Prolog" if odd[0] in legal else "the compiled rules"
            yield self._fault(("legal", 2), f"only in {engine} is {write(odd[0])} legal", packed)
            return
        reference = self._reference.successors(state, terms)
        successors = game.play(packed[None].repeat(len(played), axis=0), played)
        for move, after in zip(terms, game.layout.unpack(successors), strict=True):
            if numbers := sorted(set(after).symmetric_difference(reference[move])):
                engine = "the compiled rules" if numbers[0] in after else "Prolog"
                fluent = write(game.theory.fluents[numbers[0]])
                claim = f"only in {engine} does {fluent} hold after {write(move)}"
                yield self._fault(ADDS, claim, packed)

    def _outcomes(self, packed: Bitboards) -> Iterator[Fault]:
        compiled = self._game.outcomes(packed[None])[0].tolist()
        for role, points in zip(self._game.theory.roles, compiled, strict=True):
            goal = struct("outcome", role, _POINTS)
            (rows,) = self._prolog.solve_in(goal, [_POINTS], [self._unpacked(packed)])
            if len(set(rows)) == 1 and rows[0] != (points,):  # Having several is another fault.
                claim = f"only in the compiled rules is the outcome of {write(role)} {points}"
                yield self._fault(("outcome", 2), claim, packed)

    def _unpacked(self, packed: Bitboards) -> State:
        return self._game.layout.unpack(packed[None])[0]

    def _fault(self, predicate: Indicator, difference: str, packed: Bitboards) -> Fault:
        rules, state = self._game.theory.rules, Notation(self._game.layout).write(packed)
        return Fault(
            first_line(rules, predicate) or first_line(rules, ("goal", 1)),
            f"the compiled rules and Prolog disagree: {difference}, in the state {state}."
            " Unless a rule depends on more than the state, this is a defect of Zenith's compiler",
        )
