"""Faults that show in play: calls that fail to end, dead ends, and claims that are not so."""

from collections.abc import Iterator
from functools import cache
from itertools import chain, compress

import numpy as np

from zenith.arrays import Bitboards
from zenith.checking.fault import Fault, first_line
from zenith.checking.parity import DifferentialTest
from zenith.checking.rationing import rationed
from zenith.checking.reachability import ReachabilityTest
from zenith.engine.states.notation import Notation
from zenith.logic.formulas import conjoin
from zenith.logic.preimage import ADDS, PREIMAGE
from zenith.logic.printing import write
from zenith.logic.rules import Rules
from zenith.logic.terms import (
    Indicator,
    Term,
    Var,
    arguments,
    indicator,
    skeleton,
    struct,
    substitute,
    variables,
)
from zenith.logic.unify import clash
from zenith.play.game import Game
from zenith.play.games import random_sample
from zenith.play.symmetry import SymmetryChecker
from zenith.theory.declarations import listed
from zenith.theory.module import EndlessError, Row, RuleError, State
from zenith.theory.reference import Reference
from zenith.theory.theory import Theory

_GAMES = 200
_STATES = 24
_MOVES = 4
_ROLE, _ANSWER = Var("Role"), Var("Answer")
_TURN = ("to_move", 1)
_COMPARED_STATES = 100


def call_faults(theory: Theory, states: list[State]) -> Iterator[Fault]:
    """The first of Zenith's questions that Prolog cannot answer in the states."""
    for question in (
        struct("to_move", _ANSWER),
        "final",
        struct("goal", _ROLE),
        struct("legal", _ROLE, _ANSWER),
    ):
        try:
            for state in rationed(theory.prolog, states):
                theory.prolog.solve_in(conjoin([struct("role", _ROLE), question]), [], [state])
        except RuleError as error:
            yield _error_fault(theory, question, error)
            return


def play_faults(game: Game) -> list[Fault]:
    """The faults that random games show, or else the error that a rule raised in them."""
    try:
        return PlayTest(game).faults()
    except RuleError as error:
        return [_error_fault(game.theory, struct("legal", _ROLE, _ANSWER), error)]


class PlayTest:
    """Tests a theory's turns, endings and declarations on the states of random games."""

    def __init__(self, game: Game) -> None:
        self._game = game
        self._theory, self._reference = game.theory, Reference(game.theory)
        self._notation = Notation(game.layout)
        self._rng = np.random.default_rng(0)
        self._games = random_sample(game, _GAMES)
        self._finals = self._games.finals
        self._shuffled = np.vstack([game.initial, self._rng.permutation(self._games.states)])
        self._sample = self._shuffled[: _STATES + 1]
        self._states = game.layout.unpack(self._sample)

    def faults(self) -> list[Fault]:
        """The faults of the first group of tests to find any, since one fault leads to others."""
        parity = DifferentialTest(self._game, self._rng)
        groups = [
            call_faults(self._theory, self._states),
            self._turns(),
            parity.faults(self._shuffled[:_COMPARED_STATES], self._finals),
            chain(
                ReachabilityTest(self._game, self._finals).faults(),
                self._endings(),
                self._preimages(),
                self._determinacy(),
                self._role_swap(),
            ),
        ]
        return next(filter(None, map(list, groups)), [])

    def _fault(self, predicate: Indicator, message: str, state: Bitboards) -> Fault:
        line = first_line(self._theory.rules, predicate)
        return Fault(line, f"{message}, in the state {self._notation.write(state)}")

    def _answers(
        self, goal: Term, outputs: tuple[Term, ...], states: list[State]
    ) -> list[set[Row]]:
        return list(map(set, self._theory.prolog.solve_in(goal, outputs, states)))

    def _turns(self) -> Iterator[Fault]:
        """The earliest state in which several roles are to move."""
        games, roles = self._games, self._theory.roles
        turns = self._game.turns(games.states)
        for row in np.flatnonzero(turns.sum(axis=1) > 1)[:1]:
            movers = " and ".join(map(write, compress(roles, turns[row])))
            earlier = games.moves[:row][games.ids[:row] == games.ids[row]].tolist()
            cause = f"after {write(self._game.move_terms[earlier[-1]])}" if earlier else "at first"
            message = f"{cause}, {movers} are to move at once, but roles must take turns"
            fault = self._fault(_TURN, message, games.states[row])
            source = ADDS if earlier else ("initially", 1)
            yield fault._replace(line=fault.line or _turn_line(self._theory.rules, source))

    def _endings(self) -> Iterator[Fault]:
        """The first state without moves that is not final, or that lacks one outcome for a role."""
        ended = self._finals[self._game.mobility(self._finals) == 0]
        pairs = zip(ended, self._game.layout.unpack(ended), strict=True)
        for packed, state in rationed(self._theory.prolog, pairs):
            if not self._reference.hold(["final"], [state])[0][0]:
                message = "play is not final but there is no legal move"
                yield self._fault(("final", 0), message, packed)
                return
            for role in self._theory.roles:
                (points,) = self._answers(struct("outcome", role, _ANSWER), (_ANSWER,), [state])
                if len(points) != 1:
                    message = f"{write(role)} has {len(points)} outcomes rather than one"
                    yield self._fault(("outcome", 2), message, packed)
                    return
        self._game.outcomes(ended)  # It is an error for an outcome not to be an integer.

    def _preimages(self) -> Iterator[Fault]:
        lines: dict[Indicator, int] = {}
        for clause in (clause for clause in self._theory.rules.clauses[PREIMAGE] if clause.line):
            lines.setdefault(indicator(arguments(clause.head)[1]), clause.line)
        for predicate, line in lines.items():
            goal = skeleton(predicate)
            if not predicate[0]:
                yield Fault(line, "the head of a clause of preimage/2 must name its goal")
            elif self._theory.modes.is_relation(goal) and (fault := next(self._wrong(goal), None)):
                yield fault._replace(line=line)

    def _wrong(self, goal: Term) -> Iterator[Fault]:
        """Each time that the pre-image of a goal differs from what a move really leads to."""
        own = variables(goal)
        for packed, state in zip(self._sample, self._states, strict=True):
            legal = self._reference.legal(state)
            moves = [legal[i] for i in self._rng.permutation(len(legal))[:_MOVES]]
            for move, after in self._reference.successors(state, moves).items():
                (foretold,) = self._answers(struct("preimage", move, goal), own, [state])
                (actual,) = self._answers(goal, own, [after])
                for values in sorted(foretold ^ actual, key=repr):
                    instance = write(substitute(goal, dict(zip(own, values, strict=True))))
                    claim = (
                        "holds, but the pre-image denies it"
                        if values in actual
                        else "fails, but the pre-image says that it holds"
                    )
                    yield self._fault(PREIMAGE, f"after {write(move)}, {instance} {claim}", packed)

    def _determinacy(self) -> Iterator[Fault]:
        extension = cache(self._extension)  # A predicate is often declared in several ways.
        clauses = self._theory.rules.clauses["determinate", 1]
        for pattern in listed(self._theory.prolog, "determinate"):
            name, arity = indicator(pattern)
            line = next((c.line for c in clauses if not clash(arguments(c.head)[0], pattern)), 0)
            for packed, rows in zip(self._sample, extension((name, arity)), strict=False):
                if not _is_function(rows, arguments(pattern)):
                    message = f"{name}/{arity} has two answers for the same inputs"
                    yield self._fault((name, arity), message, packed)._replace(line=line)
                    break

    def _extension(self, predicate: Indicator) -> list[set[Row]]:
        """A predicate's answers by state: in one if it is static, in none if it needs inputs."""
        goal = skeleton(predicate)
        if not self._theory.modes.is_relation(goal):
            return []
        states = self._states[: 1 if self._theory.rules.is_static(goal) else None]
        return self._answers(goal, arguments(goal), states)

    def _role_swap(self) -> Iterator[Fault]:
        if (images := self._theory.role_swap()) is None:
            return
        if (state := SymmetryChecker(self._game).counterexample(images, swapped=True)) is not None:
            yield self._fault(
                ("role_swap", 2), "the game changes when the roles are swapped", state
            )


def _is_function(rows: set[Row], signs: tuple[Term, ...]) -> bool:
    is_input = [sign == "+" for sign in signs]
    return len({tuple(compress(row, is_input)) for row in rows}) == len(rows)


def _turn_line(rules: Rules, predicate: Indicator) -> int:
    """The line of the predicate's first clause that gives a role the turn."""
    giving = (c for c in rules.clauses[predicate] if indicator(arguments(c.head)[-1]) == _TURN)
    return next((clause.line for clause in giving), first_line(rules, predicate))


def _error_fault(theory: Theory, question: Term, error: RuleError) -> Fault:
    line = error.line or first_line(theory.rules, _suspect(theory, question, error))
    return Fault(line, error.cause)


def _suspect(theory: Theory, question: Term, error: RuleError) -> Indicator:
    """The predicate to blame for an error: a recursive one, if a call did not end."""
    recursive = theory.rules.recursions(question) if isinstance(error, EndlessError) else []
    return recursive[0] if recursive else indicator(question)
