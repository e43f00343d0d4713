"""Gathering the positions that the settings name, to train on and to test on."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from zenith.arrays import Integers
from zenith.engine.evaluator import Evaluator
from zenith.errors import InputError, TheoryError, Warn
from zenith.logic.printing import write
from zenith.methods.mining.labelled import read_labelled
from zenith.methods.mining.positions import FOLDS, Positions, split, unseen
from zenith.methods.mining.sampling import Sampler, replayed, self_play
from zenith.methods.mining.settings import Settings
from zenith.methods.players import open_player
from zenith.othello.board import OthelloBoard
from zenith.othello.records import read_games, record_files
from zenith.play.game import Game
from zenith.play.transcripts import read_transcripts

Step = Callable[[str, int, int], object]
"""A progress callback, which takes the name of a stage, the amount done and the total."""


class Data(NamedTuple):
    training: Positions
    test: Positions
    draws: int
    """How many positions were dropped as drawn."""


def gather(game: Game, settings: Settings, on_step: Step, warn: Warn) -> Data:
    layout, rng = game.layout, np.random.default_rng(settings.seed)
    parts = [read_labelled(layout, Path(path), warn) for path in settings.states]
    if settings.games or settings.self_play:
        parts.append(_from_games(game, settings, rng, on_step, warn))
    found = Positions.joined(parts)
    decided = found.only(found.results != 0)
    if settings.test:
        given, training = read_labelled(layout, Path(settings.test), warn), decided
        test = unseen(layout, given.only(given.results != 0), training)
    else:
        training, test = split(layout, decided)
        test = test.sample(settings.positions, rng)
    training = training.sample(settings.positions, rng)
    if (wins := int(training.won.sum())) in (0, len(training.won)):
        raise InputError(
            f"there is nothing to tell apart: of {len(found.won):,} positions found,"
            f" {len(training.won):,} are left to train on, and {write(game.theory.roles[0])} wins"
            f" {wins:,} of those"
        )
    return Data(training, test, int((found.results == 0).sum()))


def _from_games(
    game: Game, settings: Settings, rng: np.random.Generator, on_step: Step, warn: Warn
) -> Positions:
    where = settings.where and Evaluator(game.layout).batch([game.theory.typed(settings.where)])
    records = list(_records(game, list(map(Path, settings.games)), warn))
    total, done = sum(map(len, records)) + settings.self_play, 0
    wanted = settings.positions * FOLDS // (FOLDS - 1)
    sampler = Sampler(game, -(-wanted // max(total, 1)), where or None, settings.exact)

    def advance(games: int) -> None:
        nonlocal done
        on_step("games", done := done + games, total)

    with open_player(game, settings.player, warn) as player:
        played = self_play(game, player, settings.self_play, settings.seed)
        return sampler.positions(chain(replayed(game, records), played), rng, advance)


def _records(game: Game, paths: list[Path], warn: Warn) -> Iterator[Integers]:
    """The recorded games' moves: in Othello's own formats, or else as lines of moves."""
    with suppress(TheoryError):
        OthelloBoard(game, "")
        return read_games(game, record_files(paths, warn), warn)
    files = (sorted(each.glob("[!.]*")) if each.is_dir() else [each] for each in paths)
    return (read_transcripts(game, file) for file in chain.from_iterable(files))
