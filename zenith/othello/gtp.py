"""An Othello engine as a player, by the Go Text Protocol."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from zenith.arrays import Integers
from zenith.engine.game import Moves
from zenith.othello.board import COLOURS, OthelloBoard
from zenith.othello.gtp_engine import GtpClient, running_engine
from zenith.play.game import Game
from zenith.play.games import NO_MOVE, HistoryPlayer


@contextmanager
def gtp_player(game: Game, command: str, timeout: float) -> Iterator[HistoryPlayer]:
    """An engine as a player. One process serves all games, so each move replays its game."""
    OthelloBoard(game, "a GTP engine")
    with running_engine(command, timeout) as engine:
        engine.ask("set_game Othello", optional=True)
        engine.ask("boardsize 8")

        def choose(histories: Integers, moves: Moves) -> Integers:
            choices = np.split(moves.ids, np.flatnonzero(np.diff(moves.parents)) + 1)
            games = zip(histories, choices, strict=True)
            return np.array([_move(game, engine, h[h != NO_MOVE], legal) for h, legal in games])

        yield HistoryPlayer(choose)


def _move(game: Game, engine: GtpClient, history: Integers, legal: Integers) -> int:
    by_name = {game.move_names[move]: move for move in legal.tolist()}
    if "pass" in by_name:
        return int(by_name["pass"])
    engine.ask("clear_board")
    names = [game.move_names[move] for move in history]
    for mover, name in zip(game.movers[history], names, strict=True):
        # Some engines must be told of a pass. GRhino passes by itself, and refuses to be told.
        engine.ask(f"play {COLOURS[mover]} {name}", optional=name == "pass")
    answer = engine.ask(f"genmove {COLOURS[game.movers[legal[0]]]}").lower()
    if answer == "resign":
        return NO_MOVE
    if answer not in by_name:
        place = f"after {' '.join(names)}" if names else "at the start"
        raise engine.fault(f"played {answer[:30]!r}, which is not a legal move {place}")
    return int(by_name[answer])
