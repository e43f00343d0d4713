"""Telling a search who has won a finished game."""

import numpy as np

from zenith.arrays import Bitboards, Floats
from zenith.play.game import Game
from zenith.play.games import margins, survey


class Verdicts:
    """A lone role has no rival, so it wins by equalling the best outcome of random play.

    If random play always ends alike, it must do better.
    """

    def __init__(self, game: Game) -> None:
        self._game, self._alone = game, len(game.theory.roles) == 1
        self._worst, self._range = 0, 1
        if self._alone:
            outcomes = game.outcomes(survey(game).finals)
            self._worst, self._range = int(outcomes.min()), max(int(np.ptp(outcomes)), 1)

    def leads(self, finals: Bitboards) -> Floats:
        """For each state and role, a number that is positive for a win and negative for a loss."""
        leads = margins(self._game.outcomes(finals))
        return leads - (self._worst + self._range - 0.5) if self._alone else leads

    def rewards(self, finals: Bitboards) -> Floats:
        """1 for a win and 0 for a loss. A lone role's is its outcome, scaled to random play's."""
        leads = margins(self._game.outcomes(finals))
        return (leads - self._worst) / self._range if self._alone else (np.sign(leads) + 1) / 2
