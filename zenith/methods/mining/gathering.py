"""Gathering labelled positions to train and test on, from files, recorded games and self-play."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from zenith.arrays import Flags, Integers
from zenith.engine.evaluator import Evaluation, Evaluator
from zenith.errors import InputError, TheoryError, Warn
from zenith.logic.printing import write
from zenith.methods.mining.labelled import read_labelled
from zenith.methods.mining.positions import FOLDS, Positions, split, unseen
from zenith.methods.mining.settings import MiningSettings
from zenith.methods.players import open_player
from zenith.othello.board import OthelloBoard
from zenith.othello.records import read_games, record_files
from zenith.play.game import Game
from zenith.play.games import Contestant, Games, play_games, replay, survey
from zenith.play.minimax import Solver
from zenith.play.move_parser import read_transcripts
from zenith.play.payoffs import Payoffs
from zenith.play.players import random_player

_CHUNK = 2000
_LONGEST_OPENING = 8
_EXPLORATION = 0.05


def replayed(game: Game, files: Iterable[Integers]) -> Iterator[Games]:
    """The games of some files' transcripts, in batches."""
    for rows in files:
        yield from (replay(game, rows[i : i + _CHUNK]) for i in range(0, len(rows), _CHUNK))


def self_play(game: Game, player: Contestant, count: int, seed: int) -> Iterator[Games]:
    """Batches of games. The opening and a few later moves are random, so that the games differ."""
    rng, sample = np.random.default_rng(seed), survey(game)
    opening = min(_LONGEST_OPENING, len(sample.states) / len(sample.finals) / 4)

    def player_for(ply: int, ids: Integers, roles: Integers) -> Integers:
        return ((ply < opening) | (rng.random(len(ids)) < _EXPLORATION)).astype(np.int64)

    for done in range(0, count, _CHUNK):
        starts = game.starts(min(_CHUNK, count - done), rng)
        yield play_games(game, starts, [player, random_player], player_for, rng)


class Sampler(NamedTuple):
    game: Game
    quota: int
    """The most positions to take from one game."""
    where: Evaluation | None
    """A feature that is above 0 in the positions that may be taken."""
    exact: bool
    """Whether a label is the result of best play, rather than of the game."""

    def positions(
        self, batches: Iterator[Games], rng: np.random.Generator, advance: Callable[[int], object]
    ) -> Positions:
        """Sample and label positions. An unfinished game is used only if search labels them."""
        solver, payoffs, done = Solver(self.game), Payoffs(self.game), 0
        parts = [Positions(self.game.initial[:0], *np.zeros((2, 0), np.int64))]
        for games in batches:
            is_over = self.game.mobility(games.finals) == 0
            taken = self._taken(games, is_over[games.ids] | self.exact, rng)
            states, ids = games.states[taken], games.ids[taken]
            leads = solver.leads(states) if self.exact else payoffs.leads(games.finals)[ids, 0]
            parts.append(Positions(states, np.sign(leads).astype(np.int64), done + ids))
            done += len(games.finals)
            advance(len(games.finals))
        return Positions.joined(parts)

    def _taken(self, games: Games, allowed: Flags, rng: np.random.Generator) -> Integers:
        matches = self.where(games.states)[:, 0] > 0 if self.where else True
        fitting = np.flatnonzero(allowed & matches)
        shuffled = fitting[np.lexsort((rng.random(len(fitting)), games.ids[fitting]))]
        ids = games.ids[shuffled]
        return shuffled[np.arange(len(ids)) - np.searchsorted(ids, ids) < self.quota]


Step = Callable[[str, int, int], object]
"""A progress callback, which takes the name of a stage, the amount done and the total."""


class Dataset(NamedTuple):
    training: Positions
    test: Positions
    draws: int
    """How many positions were dropped as drawn."""


def gather(game: Game, settings: MiningSettings, on_step: Step, warn: Warn) -> Dataset:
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
    return Dataset(training, test, int((found.results == 0).sum()))


def _from_games(
    game: Game, settings: MiningSettings, rng: np.random.Generator, on_step: Step, warn: Warn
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
