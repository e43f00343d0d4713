"""The payoffs of finished games, as margins, as wins and losses, and as rewards from 0 to 1."""

import numpy as np

from zenith.arrays import Bitboards, Flags, Floats
from zenith.play.game import Game
from zenith.play.games import margins, survey


def final_margins(game: Game, finals: Bitboards) -> Floats:
    """For each final state and role, its margin among the players. Any other role's is zero."""
    players, leads = list(game.type.players), np.zeros((len(finals), game.type.roles))
    leads[:, players] = margins(game.outcomes(finals)[:, players])
    return leads


def results(game: Game, finals: Bitboards, ended: Flags | None = None) -> Floats:
    """Like `final_margins`, but a game that was stopped before its end is a draw.

    A single player has no one to draw with, and gets 0 or, if it is less, random play's worst.
    """
    ended = game.mobility(finals) == 0 if ended is None else ended
    if ended.all():
        return final_margins(game, finals)
    leads = np.zeros((len(finals), game.type.roles))
    if game.type.is_single_player:
        others = survey(game).finals
        worst = final_margins(game, others[game.mobility(others) == 0]).min(initial=0)
        leads[:, game.type.players] = worst
    leads[ended] = final_margins(game, finals[ended])
    return leads


class Payoffs:
    """Tells a search who has won. A single player wins by equalling random play's best outcome.

    If random play always ends with the same outcome, a single player must exceed that.
    """

    def __init__(self, game: Game) -> None:
        self._game, self._alone = game, game.type.is_single_player
        self._worst, self._range = 0, 1
        if self._alone:
            outcomes = results(game, survey(game).finals)[:, game.type.players[0]]
            self._worst, self._range = int(outcomes.min()), max(int(np.ptp(outcomes)), 1)

    def leads(self, finals: Bitboards) -> Floats:
        """For each state and player, a number that is positive for a win, negative for a loss."""
        leads = final_margins(self._game, finals)
        return leads - (self._worst + self._range - 0.5) if self._alone else leads

    def rewards(self, finals: Bitboards, ended: Flags) -> Floats:
        """1 for a win and 0 for a loss, or a single player's outcome scaled to random play's."""
        leads = results(self._game, finals, ended)
        return (leads - self._worst) / self._range if self._alone else (np.sign(leads) + 1) / 2
