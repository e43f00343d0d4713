"""The analyses of a run that need its theory loaded: importance, marked cells and examples."""

from functools import cached_property

import numpy as np

from zenith.analysis.boards import BoardView
from zenith.analysis.importance import Ablation, fresh_games
from zenith.analysis.marks import marked_cells
from zenith.analysis.summary import Example, Importance
from zenith.analysis.weights import addends
from zenith.arrays import Bitboards
from zenith.engine.states.notation import Notation
from zenith.logic.feature import Feature
from zenith.logic.printing import write
from zenith.play.games import Games, survey
from zenith.runs.trained import TrainedModel

_CANDIDATES, _CANDIDATES_IN_PROLOG = 3000, 100
"""How many states are searched for an example of a compiled feature, and of any other."""
_MEDIAN_SAMPLE = 300
_MOST_BINDINGS = 12


class RunAnalysis:
    """Measures a run's features on one sample of fresh games, which is played when first needed."""

    def __init__(self, trained: TrainedModel) -> None:
        self.trained, self.checkpoint, self.game = trained, trained.run.checkpoint, trained.game
        self.function, self.notation = self.checkpoint.function, Notation(self.game.layout)
        self.board_view = BoardView(self.game.layout)
        self._records = {record.name: record for record in self.checkpoint.features}

    @cached_property
    def games(self) -> Games:
        return fresh_games(self.trained)

    @cached_property
    def ablation(self) -> Ablation:
        return Ablation(self.trained, self.games)

    def feature(self, name: str) -> Feature:
        return self.game.theory.feature(self._records[name].formula, self._records[name].variables)

    def importance(self, name: str) -> Importance:
        """The effect of leaving an active feature or a table out of the model."""
        full, rest = self.ablation.full, self.ablation.without(addends(self.function).index(name))
        return Importance(1 - rest.agreement, full.accuracy, rest.accuracy, len(self.games.finals))

    def marks(self, name: str, states: Bitboards) -> list[list[int]]:
        """The cells that a feature counts in each state. If it lists none, those that prove it."""
        marked = marked_cells(self.trained.evaluator, self.feature(name), states)
        return list(map(self.board_view.places, marked))

    def example(self, name: str) -> Example | None:
        """A state in which a feature has the median of its positive values, if it has any."""
        feature, evaluator = self.feature(name), self.trained.evaluator
        evaluator.accept(feature)
        states = self._candidates[: None if evaluator.compile(feature) else _CANDIDATES_IN_PROLOG]
        values = evaluator.batch([feature], optimise=False)(states)[:, 0]
        if not values.any():
            return None
        median = np.quantile(values[values > 0][:_MEDIAN_SAMPLE], 0.5, method="lower")
        state = states[[np.argmax(values == median)]]
        (bindings,) = evaluator.holding(feature, state)
        shown = [",".join(map(write, row)) for row in bindings[:_MOST_BINDINGS] if row]
        picture, (marks,) = self.board_view.picture(state[0]), self.marks(name, state)
        return Example(self.notation.write(state[0]), int(median), *picture, marks, shown)

    @cached_property
    def _candidates(self) -> Bitboards:
        """States after the first role's moves, from mid-game outwards; then final and random."""
        games, game = self.games, self.game
        own = np.flatnonzero(game.movers(games.moves) == 0)
        own = own[:: len(own) // _CANDIDATES + 1]
        own = own[np.argsort(np.abs(games.plies[own] - games.plies.mean()), kind="stable")]
        others = survey(game)
        spare = np.vstack([others.states, others.finals])
        return np.vstack([game.play(games.states[own], games.moves[own]), games.finals, spare])
