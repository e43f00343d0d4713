"""Finding a player by what the user calls it."""

from collections.abc import Callable
from pathlib import Path

from zenith.engine.game import Game
from zenith.errors import InputError
from zenith.othello import players as othello
from zenith.play.players import Player, random_player
from zenith.runs.trained import TrainedModel

_BUILT_IN: dict[str, Callable[[Game], Player]] = {
    "random": lambda game: random_player,
    "expert": othello.expert,
    "orfeo": othello.orfeo,
    "weighted-squares": othello.weighted_squares,
}


def find_player(game: Game, name: str) -> Player:
    if name.lower() in _BUILT_IN:
        return _BUILT_IN[name.lower()](game)
    if not Path(name).exists():
        raise InputError(f"{name}: no such run folder, nor one of {', '.join(_BUILT_IN)}")
    return TrainedModel(Path(name)).player(game)
