"""Playing many games in lockstep, so that C always has a block of states to work on."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from zenith import limits
from zenith.arrays import Bitboards, Flags, Floats, Integers
from zenith.engine.game import Moves
from zenith.engine.states.rows import random_bits
from zenith.errors import TheoryError
from zenith.play.game import Game
from zenith.play.players import Player, random_player

Seating = Callable[[int, Integers, Integers], Integers]
"""Chooses each game's contestant, by position, given the ply, the games and the roles to move."""

NO_MOVE = -1
_SURVEY_GAMES = 100

_WORDS_AT_ONCE = 2**14
"""Words of states in one block of play-outs, which then stays in the processor's cache."""


@dataclass(frozen=True)
class HistoryPlayer:
    """A player that needs the moves that led to a state, as an outside engine does."""

    choose: Callable[[Integers, Moves], Integers]
    """Takes a row of moves for each game, padded with `NO_MOVE`. To choose `NO_MOVE` resigns."""


Contestant = Player | HistoryPlayer


@dataclass(frozen=True)
class Games:
    """Every move of some games, in order of ply and then of game."""

    ids: Integers
    plies: Integers
    states: Bitboards
    """The state before each move."""
    moves: Integers
    players: Integers
    """The contestant that made each move, by its position among the contestants."""
    finals: Bitboards
    """The last state of each game."""

    @classmethod
    def joined(cls, parts: Sequence["Games"]) -> "Games":
        """The games of all the parts, numbered through."""
        firsts = np.cumsum([0, *(len(part.finals) for part in parts[:-1])])
        parts = [
            replace(part, ids=part.ids + first) for part, first in zip(parts, firsts, strict=True)
        ]
        *columns, finals = map(np.concatenate, zip(*(vars(p).values() for p in parts), strict=True))
        order = np.argsort(columns[1], kind="stable")
        ids, plies, states, moves, players = (column[order] for column in columns)
        return cls(ids, plies, states, moves, players, finals)

    def transcripts(self) -> Integers:
        """A row of moves for each game, padded with `NO_MOVE`."""
        rows = np.full((len(self.finals), self.plies.max(initial=-1) + 1), NO_MOVE)
        rows[self.ids, self.plies] = self.moves
        return rows


def play_games(
    game: Game,
    starts: Bitboards,
    players: Sequence[Contestant],
    seating: Seating,
    rng: np.random.Generator,
    plies: int | None = None,
    openings: Integers | None = None,
) -> Games:
    """Play from each start to the end of the game, or for at most `plies` plies.

    `openings` has the moves that led to each start, if any did, for a `HistoryPlayer`.
    """
    history = [] if openings is None else list(openings.T)
    needs_history = any(isinstance(player, HistoryPlayer) for player in players)

    def ask(player: Contestant, ids: Integers, states: Bitboards, moves: Moves) -> Integers:
        if isinstance(player, HistoryPlayer):
            rows = np.array(history, np.int64).reshape(-1, len(starts)).T
            return player.choose(rows[ids], moves)
        return player(states, moves, rng)

    def choose(
        ply: int, ids: Integers, states: Bitboards, moves: Moves
    ) -> tuple[Integers, Integers]:
        first_moves = moves.ids[np.searchsorted(moves.parents, np.arange(len(ids)))]
        seats = seating(ply, ids, game.movers[first_moves])
        chosen = np.full(len(ids), NO_MOVE)
        for seat in np.flatnonzero(np.bincount(seats)).tolist() if ply != plies else ():
            own = seats == seat
            chosen[own] = ask(players[seat], ids[own], states.compress(own, 0), moves.of(own))
        if needs_history:
            history.append(np.full(len(starts), NO_MOVE))
            history[-1][ids] = chosen
        return chosen, seats

    return _lockstep(game, starts, choose)


def play_alone(
    game: Game,
    starts: Bitboards,
    player: Player,
    rng: np.random.Generator,
    plies: int | None = None,
) -> Games:
    """Games in which one player makes every move."""
    return play_games(game, starts, [player], lambda _, ids, __: 0 * ids, rng, plies)


def random_games(
    game: Game, count: int, rng: np.random.Generator, plies: int | None = None
) -> Games:
    return play_alone(game, game.starts(count, rng), random_player, rng, plies)


def survey(game: Game) -> Games:
    """A fixed sample of random play, for learning what a theory's states are like."""
    games = random_games(game, _SURVEY_GAMES, np.random.default_rng(0))
    if not len(games.states):
        raise game.theory.fault("the initial state has no legal move")
    return games


def replay(game: Game, transcripts: Integers) -> Games:
    """The games that rows of legal moves record."""
    padded = np.pad(transcripts, ((0, 0), (0, 1)), constant_values=NO_MOVE).astype(np.int64)
    starts = game.initial.repeat(len(transcripts), axis=0)
    return _lockstep(game, starts, lambda ply, ids, _, __: (padded[ids, ply], 0 * ids))


def margins(outcomes: Integers) -> Floats:
    """Each player's lead over its best rival, given a column each, or a lone player's outcome."""
    if outcomes.shape[1] == 1:
        return outcomes.astype(np.float64)
    rivals = [np.delete(outcomes, role, axis=1).max(axis=1) for role in range(outcomes.shape[1])]
    return np.asarray(outcomes - np.stack(rivals, axis=1), np.float64)


def endless(game: Game) -> TheoryError:
    return game.theory.fault(f"a game went on past the limit of {limits.GAME_PLIES:,} plies")


def _lockstep(
    game: Game,
    starts: Bitboards,
    choose: Callable[[int, Integers, Bitboards, Moves], tuple[Integers, Integers]],
) -> Games:
    finals, states, ids = starts.copy(), starts, np.arange(len(starts))
    steps = []

    def going_on(flags: Flags) -> tuple[Bitboards, Integers]:
        finals[ids[~flags]] = states[~flags]
        return states.compress(flags, 0), ids[flags]

    for ply in range(limits.GAME_PLIES + 1):
        moves = game.moves(states)
        if not (live := np.bincount(moves.parents, minlength=len(ids)) > 0).all():
            (states, ids), moves = going_on(live), moves.of(live)
        chosen, seats = choose(ply, ids, states, moves)
        if not (moved := chosen != NO_MOVE).all():
            (states, ids), chosen, seats = going_on(moved), chosen[moved], seats[moved]
        steps.append((ids, np.full(len(ids), ply), states, chosen, seats))
        if not len(ids):
            ids, plies, states, chosen, seats = map(np.concatenate, zip(*steps, strict=True))
            return Games(ids, plies, states, chosen, seats, finals)
        states = game.play(states, chosen)
    raise endless(game)


def play_out(game: Game, starts: Bitboards, rng: np.random.Generator) -> Bitboards:
    """The last state of a random game from each start."""
    finals, step = np.empty_like(starts), -(-_WORDS_AT_ONCE // starts.shape[1])
    for first in range(0, len(starts), step):
        _finish(game, starts[first : first + step], finals[first : first + step], rng)
    return finals


def _finish(game: Game, states: Bitboards, finals: Bitboards, rng: np.random.Generator) -> None:
    ids = np.arange(len(states))
    for _ in range(limits.GAME_PLIES + 1):
        moves = random_bits(game.legal(states), rng)
        if moves.min() == NO_MOVE:
            ended, going = np.flatnonzero(moves == NO_MOVE), np.flatnonzero(moves != NO_MOVE)
            finals[ids[ended]] = states[ended]
            if not len(going):
                return
            states, ids, moves = states.take(going, axis=0), ids[going], moves[going]
        states = game.play(states, moves)
    raise endless(game)
