"""A run with its theory loaded: readings, matches, examples, and what each feature is worth."""

from functools import cached_property

import numpy as np

from zenith.analysis.boards import BoardView
from zenith.analysis.contributions import addends
from zenith.analysis.importance import Worth, fresh_games
from zenith.analysis.marks import marked_cells
from zenith.arrays import Bitboards
from zenith.engine.states.notation import Notation
from zenith.logic.feature import Feature
from zenith.logic.printing import write
from zenith.play.games import Games, survey
from zenith.report.english import reading
from zenith.report.notes import Example, Loss
from zenith.report.text.diagrams import cell_names
from zenith.runs.trained import TrainedModel

_CANDIDATES = 3000
"""States among which to look for an example."""
_CANDIDATES_IN_PROLOG = 100
_USUAL = 300
"""A usual value is the median of so many."""
_MOST_BINDINGS = 12


class Inspector:
    def __init__(self, trained: TrainedModel) -> None:
        self.trained, self.checkpoint, self.game = trained, trained.run.checkpoint, trained.game
        self.view, self.notation = BoardView(self.game.layout), Notation(self.game.layout)
        self._entries = {entry.name: entry for entry in self.checkpoint.features}

    @cached_property
    def games(self) -> Games:
        return fresh_games(self.trained)

    @cached_property
    def worth(self) -> Worth:
        return Worth(self.trained, self.games)

    def feature(self, name: str) -> Feature:
        return self.game.theory.feature(self._entries[name].formula, self._entries[name].variables)

    def reading(self, name: str) -> str:
        if table := self.checkpoint.function.table(name):
            return f"Looks up what is on {cell_names(table)}, and on their mirror images."
        return reading(self.game.theory.phrasebook, self.feature(name))

    def loss(self, name: str) -> Loss:
        worth = self.worth
        rest = worth.without(addends(self.checkpoint).index(name))
        return Loss(1 - rest.agreement, worth.whole.accuracy, rest.accuracy, worth.games)

    def marks(self, name: str, states: Bitboards) -> list[list[int]]:
        """The cells that a feature counts in each state. If it lists none, those that prove it."""
        marked = marked_cells(self.trained.evaluator, self.feature(name), states)
        return list(map(self.view.places, marked))

    def example(self, name: str) -> Example | None:
        """A position in which the feature has a usual value, if it is ever above 0."""
        feature, evaluator = self.feature(name), self.trained.evaluator
        states = self._positions[: None if evaluator.compile(feature) else _CANDIDATES_IN_PROLOG]
        values = evaluator.batch([feature], optimise=False)(states)[:, 0]
        if not values.any():
            return None
        usual = np.quantile(values[values > 0][:_USUAL], 0.5, method="lower")
        state = states[[np.argmax(values == usual)]]
        (bindings,) = evaluator.holding(feature, state)
        shown = [",".join(map(write, row)) for row in bindings[:_MOST_BINDINGS] if row]
        picture, (marks,) = self.view.picture(state[0]), self.marks(name, state)
        return Example(self.notation.write(state[0]), int(usual), *picture, marks, shown)

    @cached_property
    def _positions(self) -> Bitboards:
        """States that the first role has moved into, from mid-game outwards. Then random ones."""
        games, game = self.games, self.game
        own = np.flatnonzero(game.movers[games.moves] == 0)
        own = own[:: len(own) // _CANDIDATES + 1]
        own = own[np.argsort(np.abs(games.plies[own] - games.plies.mean()), kind="stable")]
        others = survey(game)
        spare = np.vstack([others.states, others.finals])
        return np.vstack([game.play(games.states[own], games.moves[own]), games.finals, spare])
