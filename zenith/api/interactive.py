"""Single games: against a person, against a program by GTP, and replayed from records."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from functools import partial
from pathlib import Path

import numpy as np

from zenith.api.theory import game_of
from zenith.errors import Warn
from zenith.methods.players import open_player
from zenith.othello.gtp_server import GtpServer
from zenith.othello.records import read_games, record_files, transcript_lines
from zenith.play.history import GameHistory
from zenith.report.text.interactive import InteractiveGame
from zenith.report.text.moves import open_adviser
from zenith.runs.settings import LARGEST_SEED, OnStep, require_within


class Host:
    """Opens a player for one opponent. `note` is told what had to be assumed about a player."""

    def __init__(self, theory: str, seed: int, timeout: float, warn: Warn, note: Warn) -> None:
        require_within("seed", seed, 0, LARGEST_SEED)
        self._game, self._rng = game_of(theory, warn), np.random.default_rng(seed)
        self._open = partial(open_player, self._game, warn=note, timeout=timeout)

    @contextmanager
    def server(self, player: str) -> Iterator[GtpServer]:
        """A server that answers GTP commands with the player's moves."""
        with self._open(player) as opponent:
            yield GtpServer(self._game, opponent, self._rng)

    @contextmanager
    def game(self, player: str, role: str | None, hints: str | None) -> Iterator[InteractiveGame]:
        """A game in which a person takes `role`, by default the first."""
        game, rng = self._game, self._rng
        own = 0 if role is None else game.theory.role_number(role)
        helper = hints or ("mcts:" if player.lower().rstrip(":") == "random" else player)
        with self._open(player) as opponent:
            # Opening the opponent again would start a second engine, or solve the game twice.
            opener = (lambda _: nullcontext(opponent)) if helper == player else self._open
            with open_adviser(game, helper, opener) as advise:
                yield InteractiveGame(
                    GameHistory(game, game.starts(1, rng)), own, opponent, advise, rng
                )


def replay(theory: str, paths: list[Path], on_step: OnStep, warn: Warn) -> Iterator[Iterable[str]]:
    """For each file of recorded games, the transcripts of those games that obey the rules."""
    game, files = game_of(theory, warn), record_files(paths, warn)
    for done, transcripts in enumerate(read_games(game, files, warn), 1):
        yield transcript_lines(game, transcripts)
        on_step("files", done, len(files))
