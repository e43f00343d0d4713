"""An interpreter of GDL that shares nothing with Zenith's translation but the parser.

It follows the language's definition: every role acts in every state, and the next state is all
that `next` proves.
"""

import math
import random
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from zenith.gdl.kif import sentences
from zenith.logic.printing import write
from zenith.logic.terms import Term, Var, arguments, indicator, make_list, struct
from zenith.play.game import Game
from zenith.theory.module import Module
from zenith.theory.source import Source

_INTERPRETER = r"""
:- dynamic sentence/2, given/1.
:- table derived/1.

holds(true(Fluent)) :- !, given(true(Fluent)).
holds(does(Role, Action)) :- !, given(does(Role, Action)).
holds(distinct(One, Other)) :- !, One \== Other.
holds(not(Literal)) :- !, \+ holds(Literal).
holds(Atom) :- derived(Atom).

derived(Atom) :- sentence(Atom, Body), all_hold(Body).

all_hold([]).
all_hold([First|Others]) :-
    once(( select(Literal, [First|Others], Rest), \+ must_wait(Literal) )),
    (   Literal =.. [or|Cases] -> member(Case, Cases), all_hold([Case|Rest])
    ;   Literal =.. [and|Parts] -> append(Parts, Rest, All), all_hold(All)
    ;   holds(Literal), all_hold(Rest)
    ).

must_wait(Literal) :- ( Literal = not(_) ; Literal = distinct(_, _) ), \+ ground(Literal).

forget :- retractall(given(_)), abolish_table_subgoals(derived(_)).
"""
_X = Var("X")


class Ply(NamedTuple):
    """One state of a game, as plain data."""

    fluents: list[str]
    """Each fluent's arguments. A translation may rename the fluent itself."""
    choices: list[int]
    """How many legal actions each role has. There are none in a terminal state."""
    played: list[str]
    goals: list[list[Term]]
    """Each role's goal values, in a terminal state."""


class Interpreter:
    def __init__(self, kif: Source) -> None:
        self._module = Module(Source(kif.label, _INTERPRETER))
        parts = (_parts(sentence) for _, sentence in sentences(kif))
        self._assert([struct("sentence", head, make_list(body)) for head, *body in parts])
        roles = self._module.findall(struct("sentence", struct("role", _X), Var("Body")), _X)
        self._roles = list(dict.fromkeys(role for (role,) in roles))

    def games(self, count: int, plies: int, inferences: int) -> Iterator[list[Ply]]:
        """Seeded random games. They stop, even part of the way through one, past the inferences."""
        for seed in range(count):
            if self._module.inferences < inferences:
                yield list(self._game(random.Random(seed), plies, inferences))

    def _game(self, rng: random.Random, plies: int, inferences: int) -> Iterator[Ply]:
        state = self._answers(struct("init", _X))
        for _ in range(plies):
            self._module.findall("forget")
            self._assert([struct("given", struct("true", fluent)) for fluent in state])
            if self._module.findall(struct("holds", "terminal")):
                goals = [self._answers(struct("goal", role, _X)) for role in self._roles]
                yield Ply(_outline(state), [], [], goals)
                return
            options = {role: self._answers(struct("legal", role, _X)) for role in self._roles}
            deeds = [struct("does", r, rng.choice(own)) for r, own in options.items() if own]
            yield Ply(_outline(state), [*map(len, options.values())], [*map(write, deeds)], [])
            if not deeds or self._module.inferences > inferences:
                return
            self._assert([struct("given", deed) for deed in deeds])
            state = self._answers(struct("next", _X))

    def _answers(self, atom: Term) -> list[Term]:
        return sorted(
            {each for (each,) in self._module.findall(struct("holds", atom), _X)}, key=repr
        )

    def _assert(self, facts: list[Term]) -> None:
        self._module.solve(struct("assertz", _X), (), [_X], [(fact,) for fact in facts])


def takes_turns(games: list[list[Ply]]) -> bool:
    return all(sum(count > 1 for count in ply.choices) <= 1 for plies in games for ply in plies)


def disagreement(game: Game, plies: list[Ply]) -> str | None:
    """The first way in which a translation differs from one of the interpreter's games."""
    state = game.initial
    for number, ply in enumerate(plies):
        if _outline([game.theory.fluents[i] for i in game.layout.unpack(state)[0]]) != ply.fluents:
            return f"the state at ply {number}"
        moves = game.moves(state).ids.tolist()
        if len(moves) != (math.prod(ply.choices) if ply.choices else 0):
            return f"the moves at ply {number}"
        if ply.goals and game.outcomes(state)[0].tolist() != [max(g, default=0) for g in ply.goals]:
            return "the outcome"
        played = [move for move in moves if write(game.move_terms[move]) in ply.played]
        if not played:
            return f"the moves at ply {number}" if moves else None
        state = game.play(state, np.array(played[:1]))
    return None


def _parts(sentence: Term) -> tuple[Term, ...]:
    return arguments(sentence) if indicator(sentence)[0] == "<=" else (sentence,)


def _outline(state: list[Term]) -> list[str]:
    return sorted(",".join(map(write, arguments(fluent))) for fluent in state)
