"""Opening a player by its name: built in, a run, a trained player, a League file or an engine."""

# Path's methods raise errors for overlong or forbidden names, where os.path's just say no.
# ruff: noqa: PTH110, PTH111, PTH112, PTH113

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from os.path import exists, expanduser, isdir, isfile
from pathlib import Path

from zenith import limits
from zenith.errors import InputError, Warn
from zenith.methods.training.learner import load
from zenith.othello import players as othello
from zenith.othello.gtp import gtp_player
from zenith.othello.league import AsWhite, league_player
from zenith.play.alphabeta import alphabeta_player, uninformed_player
from zenith.play.game import Game
from zenith.play.games import Contestant
from zenith.play.mcts import mcts_player
from zenith.play.minimax import perfect_player
from zenith.play.players import Player, fallible, random_player
from zenith.runs.kinds import PLAYER_FILE, RUN_FILE
from zenith.runs.trained import TrainedModel

_PLAYOUTS = 1000
_BUILT_IN: dict[str, Callable[[Game], Player]] = {
    "random": lambda game: random_player,
    "mcts": lambda game: mcts_player(game, _PLAYOUTS),
    "perfect": perfect_player,
    "expert": othello.expert,
    "orfeo": othello.orfeo,
    "weighted-squares": othello.weighted_squares,
}


@contextmanager
def open_player(
    game: Game, name: str, warn: Warn, timeout: float = limits.USUAL_GTP_SECONDS
) -> Iterator[Contestant]:
    """An engine has `timeout` seconds for each answer. `warn` is told what had to be assumed."""
    if is_trained(name) and name.lower() not in _BUILT_IN:
        yield load(Path(name)).learner.player(game)
        return
    if not is_trained(name) and is_trained(folder := name.rpartition("@")[0]) and folder:
        raise InputError(f"{folder}: a trained player has no evaluation to search, so no depth")
    if not 0 < timeout <= limits.GTP_SECONDS:
        raise InputError(
            f"--timeout must be above 0 and at most {limits.GTP_SECONDS:,}, not {timeout:g}"
        )
    if name.lower().startswith("gtp:"):
        with gtp_player(game, name.partition(":")[2], timeout) as player:
            yield player
    else:
        yield _find(game, name, warn)


def is_trained(name: str | Path) -> bool:
    return isfile(Path(name, PLAYER_FILE))


def _find(game: Game, name: str, warn: Warn) -> Player:
    kind, colon, argument = name.partition(":")
    kind = kind.lower()
    if kind in _BUILT_IN and not argument:
        if not colon and _is_stored(name):
            raise InputError(
                f"{name} is both a built-in player and a path:"
                f" write '{name}:' for the player, or './{name}' for the path"
            )
        return _BUILT_IN[kind](game)
    if kind == "mcts":
        return mcts_player(game, _number(name, "the play-outs", argument, limits.PLAYOUTS))
    if kind == "perfect":
        percent = _number(name, "the percentage", argument.removesuffix("%"), 100)
        return fallible(perfect_player(game), percent / 100)
    if kind == "alphabeta" and (colon or not exists(name)):
        return uninformed_player(game, _number(name, "the depth", argument, limits.SEARCH_DEPTH))
    if kind in tuple(AsWhite) and argument:
        return league_player(game, Path(expanduser(argument)), AsWhite(kind))
    return _stored(game, name, warn)


def _stored(game: Game, name: str, warn: Warn) -> Player:
    if isdir(name):
        return TrainedModel(Path(name)).player(game)
    if exists(name):
        if Path(name).name in (RUN_FILE, PLAYER_FILE):
            raise InputError(f"{name}: name the run's folder, {Path(name).parent}")
        advice = "write swap:FILE or negate:FILE to choose"
        return league_player(game, Path(name), warn=lambda guess: warn(f"{guess}; {advice}"))
    folder, _, depth = name.rpartition("@")
    if isdir(folder):
        plies = _number(name, "the depth", depth, limits.SEARCH_DEPTH)
        return alphabeta_player(game, TrainedModel(Path(folder)).value_function(game), plies)
    if folder:
        raise InputError(f"{folder}: no such run folder, and only a run can be given a depth")
    raise InputError(
        f"{name}: no such run folder or League file, nor one of {', '.join(_BUILT_IN)},"
        " mcts:PLAYOUTS, perfect:PERCENT, alphabeta:DEPTH, RUN@DEPTH, gtp:COMMAND"
    )


def _is_stored(name: str) -> bool:
    return isfile(name) or any(isfile(Path(name, file)) for file in (RUN_FILE, PLAYER_FILE))


def _number(name: str, what: str, text: str, most: int) -> int:
    if not (text.isdecimal() and 1 <= float(text) <= most):
        raise InputError(f"{name}: {what} must be a whole number from 1 to {most:,}")
    return int(float(text))
