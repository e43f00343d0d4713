"""Teachers: where a cycle's training instances come from."""

import zlib
from collections.abc import Callable, Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from zenith.arrays import Bitboards, Floats, Integers
from zenith.discovery.checkpoint import Transcripts
from zenith.discovery.train.effort import Effort
from zenith.engine.states.perspective import Perspective
from zenith.errors import InputError
from zenith.learning.instances import Instances, Pairs, Returns, preferences, returns
from zenith.logic.printing import write
from zenith.parallel.executor import SERIAL, Executor
from zenith.play.game import Game
from zenith.play.games import NO_MOVE, Games, play_games, replay
from zenith.play.payoffs import final_margins
from zenith.play.players import Player, greedy_player, random_player, with_move_sampling

RANDOM_OPENING = 10
"""The paper varies its games with five random moves for each player."""
ROUNDS = 2
"""How many refit batches a cycle has by default."""

_LEARNER, _RANDOM, _RIVAL = range(3)
_RIVALRY = 0.1
"""The share of self-play's games in which one role is given to a rival."""
_EXPLORATION = 0.05
_LONGEST_OPENING = 8
_HELD_OUT_GAMES = 10
_DECISIONS_A_GAME = 6

RefitBatch = Callable[[Player], Instances]
"""Makes more instances, given the player of the latest weights."""


class TrainingData(NamedTuple):
    training: Instances
    held_out: Pairs
    """Pairs from games that are used for nothing but measuring accuracy."""
    refit_batches: Sequence[RefitBatch] = ()
    """Once the features are chosen, each of these adds to what their weights are fitted to."""
    games: Transcripts = ()
    """The games that the teacher is to be given in the next cycle."""


Teacher = Callable[[Player, Transcripts, np.random.Generator], TrainingData]
"""Makes a cycle's training data, given the current player and the games that it kept."""


def self_play(
    game: Game,
    perspective: Perspective,
    effort: Effort,
    rounds: int = ROUNDS,
    tasks: int = 1,
    executor: Executor = SERIAL,
) -> Teacher:
    """The learner plays itself, with some moves at random so that it keeps meeting new states.

    A batch of games is split into `tasks` parts, each with its own random numbers, however many
    workers there are.
    """
    sides, games, breadth = len(game.type.players), effort.games, effort.breadth

    def play(player: Player, starts: Bitboards, rng: np.random.Generator) -> Games:
        openings = rng.integers(_LONGEST_OPENING + 1, size=len(starts))
        has_rival = (rng.random(len(starts)) < _RIVALRY) & (sides > 1)
        rivals = np.where(has_rival, rng.integers(sides, size=len(starts)), -1)

        def seating(ply: int, ids: Integers, roles: Integers) -> Integers:
            explores = (ply < openings[ids]) | (rng.random(len(ids)) < _EXPLORATION)
            return np.where(explores, _RANDOM, np.where(roles == rivals[ids], _RIVAL, _LEARNER))

        players = [player, random_player, outcome_greedy_player(game)]
        if breadth is not None:
            players = [with_move_sampling(each, breadth) for each in players]
        return play_games(game, starts, players, seating, rng, effort.plies)

    def returns_of(
        player: Player, sets: list[Bitboards], rng: np.random.Generator
    ) -> list[Returns]:
        split = [np.array_split(starts, -(-tasks * len(starts) // games) or 1) for starts in sets]
        parts = list(chain(*split))
        shares = list(zip(parts, rng.spawn(len(parts)), strict=True))
        results = iter(executor.map(lambda share: play(player, *share), shares))
        played = (Games.joined(list(islice(results, len(own)))) for own in split)
        return [returns(game, perspective, each, each.players == _RANDOM) for each in played]

    def teach(player: Player, kept: Transcripts, rng: np.random.Generator) -> TrainingData:
        def refit_batch(latest: Player) -> Returns:
            return returns_of(latest, [game.starts(games, rng)], rng)[0]

        sets = [game.starts(games, rng), game.starts(games // 3 or 1, rng, unseen=True)]
        training, unseen = returns_of(player, sets, rng)
        # New features have flaws that only a player who relies on them will run into.
        return TrainingData(training, unseen.pairs(), [refit_batch] * rounds)

    return teach


def outcome_greedy_player(game: Game) -> Player:
    """A player that maximises the outcome as if the game ended after its move. Ties are random.

    The learner would never play so, and without this rival would never learn to punish such play.
    """

    def rate(states: Bitboards, roles: Integers, parents: Integers) -> Floats:
        return final_margins(game, states)[np.arange(len(states)), roles]

    return greedy_player(game, rate, at_random=True)


def expert_opponent(
    game: Game, perspective: Perspective, expert: Player, most_pairs: int
) -> Teacher:
    """The paper's critic. Each cycle adds one game against the expert, whose choices are learnt."""
    ids_by_text = {write(term): move for move, term in game.move_terms.items()}

    def seating(ply: int, ids: Integers, roles: Integers) -> Integers:
        return np.where(ply < RANDOM_OPENING, _RANDOM, np.where(roles == 0, _LEARNER, _RIVAL))

    def choices(games: Games) -> Pairs:
        order = np.lexsort((games.plies, games.ids))
        own = order[(games.plies[order] >= RANDOM_OPENING) & (game.movers(games.moves[order]) != 0)]
        return preferences(game, perspective, games.states[own], games.moves[own])

    def teach(player: Player, kept: Transcripts, rng: np.random.Generator) -> TrainingData:
        players = [player, random_player, expert]
        new, unseen = (
            play_games(game, game.initial.repeat(count, axis=0), players, seating, rng)
            for count in (1, _HELD_OUT_GAMES)
        )
        games = (*kept, [write(game.move_terms[move]) for move in new.moves.tolist()])
        transcripts = np.full((len(games), max(map(len, games))), NO_MOVE)
        for row, moves in zip(transcripts, games, strict=True):
            row[: len(moves)] = [ids_by_text[move] for move in moves]
        training = choices(replay(game, transcripts)).last(most_pairs)
        return TrainingData(training, choices(unseen), games=games)

    return teach


def recorded_games(
    game: Game,
    perspective: Perspective,
    transcripts: Integers,
    decisions: int,
    rounds: int = ROUNDS,
) -> Teacher:
    """Each move played in some recorded games is preferred to those that were not."""
    # Ordering by a hash keeps the split the same for every seed, and drops games recorded twice.
    distinct = {row[row != NO_MOVE].tobytes(): row for row in transcripts if (row != NO_MOVE).any()}
    shuffled = np.array([distinct[key] for key in sorted(distinct, key=zlib.crc32)])
    if len(shuffled) < 2:
        raise InputError("learning from games needs at least two different ones, to hold one out")
    unseen, seen = np.split(shuffled, [max(1, len(shuffled) // 10)])

    held_out = sampled_preferences(
        game, perspective, unseen, decisions // 2, np.random.default_rng(0)
    )

    def teach(player: Player, kept: Transcripts, rng: np.random.Generator) -> TrainingData:
        def sample(latest: Player) -> Pairs:
            return sampled_preferences(game, perspective, seen, decisions, rng)

        return TrainingData(sample(player), held_out, [sample] * rounds)

    return teach


def sampled_preferences(
    game: Game,
    perspective: Perspective,
    transcripts: Integers,
    decisions: int,
    rng: np.random.Generator,
) -> Pairs:
    """The pairs from so many decisions, a few from each game if there are games enough."""
    drawn = rng.permutation(len(transcripts))[: -(-decisions // _DECISIONS_A_GAME)]
    games = replay(game, transcripts[drawn])
    picked = rng.permutation(len(games.moves))[:decisions]
    return preferences(game, perspective, games.states[picked], games.moves[picked])
