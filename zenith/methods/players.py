"""Finding any player by what the user calls it, those of `zenith train` among them."""

from collections.abc import Iterator
from contextlib import contextmanager
from os.path import isfile
from pathlib import Path

from zenith import limits
from zenith.errors import InputError, Warn
from zenith.methods.training.folder import load
from zenith.play.game import Game
from zenith.play.games import Contestant
from zenith.runs import players
from zenith.runs.kinds import PLAYER_FILE


@contextmanager
def open_player(
    game: Game, name: str, warn: Warn, timeout: float = limits.USUAL_GTP_SECONDS
) -> Iterator[Contestant]:
    """An engine has `timeout` seconds for each answer. `warn` is told what had to be assumed."""
    if is_trained(name) and not players.is_built_in(name):
        yield load(Path(name)).learner.player(game)
        return
    if not is_trained(name) and is_trained(folder := name.rpartition("@")[0]) and folder:
        raise InputError(f"{folder}: a trained player has no evaluation to search, so no depth")
    with players.open_player(game, name, warn, timeout) as player:
        yield player


def is_trained(name: str | Path) -> bool:
    return isfile(Path(name, PLAYER_FILE))  # noqa: PTH113 - it says no to an overlong name
