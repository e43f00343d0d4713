"""A run's model, compiled so that it can score states and play."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from zenith.arrays import Bitboards, Floats, Integers
from zenith.discovery.function import on_board
from zenith.engine.evaluator import Evaluator
from zenith.engine.states.perspective import Perspective
from zenith.errors import InputError, RunError
from zenith.gdl.versions import is_earlier_translation
from zenith.learning.linear import LinearModel
from zenith.learning.models import Model, value_function
from zenith.play.game import Game, make_game
from zenith.play.players import Player, ValueFunction, greedy_player
from zenith.runs.stored_run import StoredRun, load
from zenith.theory.theory import Theory


class TrainedModel:
    """The model of a run folder, compiled under the run's own copy of its theory."""

    def __init__(
        self,
        folder: Path,
        run: StoredRun | None = None,
        compiled: tuple[Game, Evaluator] | None = None,
    ) -> None:
        """Pass `run` and `compiled` to save reading the folder and compiling its theory again."""
        run = run or load(folder)
        if run.checkpoint.function.model is None:
            raise RunError(f"{folder}: the run has not finished a cycle; continue it with --resume")
        self.folder, self.run = folder, run
        self.model = run.checkpoint.function.model
        self.game = compiled[0] if compiled else _game_of(run)
        self.perspective = Perspective(self.game.layout, run.checkpoint.role_swap)
        self.columns = run.checkpoint.function.counted(self.game.theory)
        self.evaluator = compiled[1] if compiled else Evaluator(self.game.layout)
        self.evaluate = run.checkpoint.function.compiled(self.evaluator)

    def scorer(self, role: str | None = None) -> Callable[[Bitboards], Floats]:
        """The weighted sum in each state, for a role or else for the one that is not to move."""
        model, view = self.linear(), self.viewer(role)

        def scores(states: Bitboards) -> Floats:
            seen, views = view(states)
            return model.sums(self.evaluate(seen), views)

        return scores

    def viewer(self, role: str | None) -> Callable[[Bitboards], tuple[Bitboards, Integers]]:
        """A function that gives states as `role` sees them, by default the role not to move."""
        if role is None:
            return lambda states: self.perspective.seen_by(states, self._waiting_roles(states))
        number = self.game.theory.role_number(role)
        return lambda states: self.perspective.seen_by(states, np.full(len(states), number))

    def player(self, game: Game) -> Player:
        """The 1-ply player."""
        return greedy_player(game, self._value_function(self.model, game))

    def value_function(self, game: Game) -> ValueFunction:
        """The weighted sum as a value function, which a search can compare between any states."""
        return self._value_function(self.linear(), game)

    def linear(self) -> LinearModel:
        if not (linear := self.model.as_linear()):
            raise RunError(
                f"{self.folder}: its model is a decision tree, which has no weighted sum"
            )
        return linear

    def has_layout_of(self, game: Game) -> bool:
        """Whether a game's states are packed as the run's are. They must have the same fluents."""
        ours, theirs = self.game.theory, game.theory
        # Two translations of one GDL file may bound its fluents differently.
        is_kin = ours.rules.fluents == theirs.rules.fluents and is_earlier_translation(
            ours.source, theirs.source
        )
        if ours.roles != theirs.roles or not (is_kin or set(ours.fluents) == set(theirs.fluents)):
            raise RunError(
                f"{self.folder}: the run is of {ours.source.label},"
                f" whose states are not those of {theirs.source.label}"
            )
        return self.game.layout.bit == game.layout.bit

    def _value_function(self, model: Model, game: Game) -> ValueFunction:
        rate, layout = value_function(model, self.evaluate, self.perspective), self.game.layout
        if self.has_layout_of(game):
            return rate
        return lambda states, *others: rate(layout.converted(states, game.layout), *others)

    def _waiting_roles(self, states: Bitboards) -> Integers:
        """The role that is not to move in each state."""
        turns, kind = self.game.to_move(states), self.game.type
        if kind.is_multiplayer or (kind.is_two_player and (turns < 0).any()):
            raise InputError("it is not clear which role has just moved: name one with --role")
        return np.where(turns == kind.players[0], kind.players[-1], kind.players[0])


def _game_of(run: StoredRun) -> Game:
    return make_game(on_board(Theory(run.theory), run.checkpoint.board))
