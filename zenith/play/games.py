"""Playing many games in lockstep, so that C always has a block of states to work on."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import count

import numpy as np

from zenith.arrays import Bitboards, Flags, Floats, Integers
from zenith.engine.game import Moves, Rule
from zenith.logic.terms import Term
from zenith.play.game import Game
from zenith.play.players import Player, random_player

Seating = Callable[[int, Integers, Integers], Integers]
"""Chooses each game's contestant, by position, given the ply, the games and the roles to move."""

NO_MOVE = -1
_SURVEY_GAMES = 100
_SURVEY_OPERATIONS = 4 * 10**9
"""What the rules may take for a survey if Prolog plays any: about a second."""
_OVERRUN = 5
"""How many times that a single game may take before it is left unfinished."""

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
    """Play from each start to the end, or for at most `plies` plies and the game's own limit.

    `openings` has the moves that led to each start, if any did, for a `HistoryPlayer`.
    """
    plies = game.ply_limit if plies is None else min(plies, game.ply_limit)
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
        seats = seating(ply, ids, game.movers(first_moves))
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
    game: Game, games: int, rng: np.random.Generator, plies: int | None = None
) -> Games:
    return play_alone(game, game.starts(games, rng), random_player, rng, plies)


def survey(game: Game) -> Games:
    """A fixed sample of random play, for learning what a theory's states are like."""
    if not len((games := random_sample(game, _SURVEY_GAMES)).states):
        raise game.theory.fault("the initial state has no legal move")
    return games


def random_sample(game: Game, games: int) -> Games:
    """Fixed random games, or fewer of them if Prolog plays a rule. Callers must not change them."""
    if not game.in_prolog:
        return _sampled(game, games, None)
    affordable = _SURVEY_OPERATIONS / game.profile.game_cost(1)
    plies = max(1, int(_OVERRUN * affordable * game.profile.plies))
    return _sampled(game, int(np.clip(affordable, 1, _SURVEY_GAMES)), plies)


@lru_cache(4)
def _sampled(game: Game, games: int, plies: int | None) -> Games:
    return random_games(game, games, np.random.default_rng(0), plies)


def known_moves(game: Game) -> Mapping[int, Term]:
    """Every move that might be legal or, if Prolog lists the moves, at least those of a survey."""
    if Rule.MOVES in game.in_prolog:
        random_sample(game, _SURVEY_GAMES)
    return game.move_terms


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

    for ply in count():
        moves = game.moves(states)
        if not (live := np.bincount(moves.parents, minlength=len(ids)) > 0).all():
            (states, ids), moves = going_on(live), moves.of(live)
        chosen, seats = choose(ply, ids, states, moves)
        if not (moved := chosen != NO_MOVE).all():
            (states, ids), chosen, seats = going_on(moved), chosen[moved], seats[moved]
        steps.append((ids, np.full(len(ids), ply), states, chosen, seats))
        if not len(ids):
            break
        states = game.play(states, chosen)
    ids, plies, states, chosen, seats = map(np.concatenate, zip(*steps, strict=True))
    return Games(ids, plies, states, chosen, seats, finals)


def play_out(game: Game, starts: Bitboards, rng: np.random.Generator) -> tuple[Bitboards, Flags]:
    """The last state of a random game from each start, and whether the game ended there."""
    finals, step = np.empty_like(starts), -(-_WORDS_AT_ONCE // starts.shape[1])
    ended = np.ones(len(starts), np.bool_)
    for first in range(0, len(starts), step):
        block = slice(first, first + step)
        ended[first + _finish(game, starts[block], finals[block], rng)] = False
    return finals, ended


def _finish(game: Game, states: Bitboards, finals: Bitboards, rng: np.random.Generator) -> Integers:
    """Fill in each game's last state, and return the games that the ply limit stopped."""
    ids = np.arange(len(states))
    for _ in range(game.ply_limit):
        moves = game.random_moves(states, rng)
        if moves.min() == NO_MOVE:
            ended, going = np.flatnonzero(moves == NO_MOVE), np.flatnonzero(moves != NO_MOVE)
            finals[ids[ended]] = states[ended]
            if not len(going):
                return going
            states, ids, moves = states.take(going, axis=0), ids[going], moves[going]
        states = game.play(states, moves)
    finals[ids] = states
    return ids[game.mobility(states) > 0]
