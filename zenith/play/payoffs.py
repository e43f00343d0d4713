"""The payoffs of finished games, as margins, as wins and losses, and as rewards from 0 to 1."""

import numpy as np

from zenith.arrays import Bitboards, Floats
from zenith.play.game import Game
from zenith.play.games import margins, survey


def final_margins(game: Game, finals: Bitboards) -> Floats:
    """For each final state and role, its margin among the players. Any other role's is zero."""
    players, leads = list(game.type.players), np.zeros((len(finals), game.type.roles))
    leads[:, players] = margins(game.outcomes(finals)[:, players])
    return leads


class Payoffs:
    """Tells a search who has won. A single player wins by equalling random play's best outcome.

    If random play always ends with the same outcome, a single player must exceed that.
    """

    def __init__(self, game: Game) -> None:
        self._game, self._alone = game, game.type.is_single_player
        self._worst, self._range = 0, 1
        if self._alone:
            outcomes = game.outcomes(survey(game).finals)[:, game.type.players[0]]
            self._worst, self._range = int(outcomes.min()), max(int(np.ptp(outcomes)), 1)

    def leads(self, finals: Bitboards) -> Floats:
        """For each state and player, a number that is positive for a win, negative for a loss."""
        leads = final_margins(self._game, finals)
        return leads - (self._worst + self._range - 0.5) if self._alone else leads

    def rewards(self, finals: Bitboards) -> Floats:
        """1 for a win and 0 for a loss, or a single player's outcome scaled to random play's."""
        leads = final_margins(self._game, finals)
        return (leads - self._worst) / self._range if self._alone else (np.sign(leads) + 1) / 2
