"""Alpha-beta search of many states in lockstep.

A block of nodes tries its best-ordered moves together, and then the rest in growing waves, each
within the bounds that earlier waves set. So the engine gets blocks, and little pruning is lost. The
search is paranoid: every other player is taken to side against the searcher.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from zenith.arrays import Bitboards, Flags, Floats, Integers
from zenith.engine.game import Moves
from zenith.play.game import Game
from zenith.play.payoffs import Payoffs
from zenith.play.players import Player, ValueFunction, best_moves

_WIN = 2.0**40
"""A win's value: more than any estimate, yet small enough to add a margin exactly."""
_BLOCK = 4096
_HISTORY = 65_521
"""The size of the history table. Larger numbers of moves share its entries."""
_GROWTH = 5
"""The ratio of the waves' sizes. A smaller ratio prunes more, but loses more to small blocks."""


class _Nodes(NamedTuple):
    """A block of search nodes. Values and bounds are for the side that has just moved."""

    states: Bitboards
    movers: Integers
    searchers: Integers
    alpha: Floats
    beta: Floats

    def at(self, rows: Integers | Flags) -> "_Nodes":
        return _Nodes._make(np.asarray(column)[rows] for column in self)


def alphabeta_player(
    game: Game, evaluate: ValueFunction, depth: int, *, at_random: bool = False
) -> Player:
    """A player that searches `depth` plies. Of equal moves it plays the first, or a random one."""
    search = _Search(game, evaluate)

    def choose(states: Bitboards, moves: Moves, rng: np.random.Generator) -> Integers:
        searchers = game.movers(moves.ids[_firsts(moves)])
        unbounded = np.full(len(states), np.inf)
        roots = _Nodes(states, searchers, searchers, -unbounded, unbounded)
        ratings = search.ratings(roots, moves, depth, exact_ties=True)
        return best_moves(moves, ratings, rng if at_random else None)

    return choose


def uninformed_player(game: Game, depth: int) -> Player:
    """Alpha-beta from the rules alone: an unfinished game is worth as much as a draw."""
    return alphabeta_player(game, lambda states, *_: np.zeros(len(states)), depth, at_random=True)


class _Search:
    def __init__(self, game: Game, evaluate: ValueFunction) -> None:
        self._game, self._evaluate, self._payoffs = game, evaluate, Payoffs(game)
        self._tried, self._best = np.ones((2, _HISTORY))
        """The history heuristic: how often each move was on offer, and how often it was best."""

    def ratings(self, nodes: _Nodes, moves: Moves, depth: int, *, exact_ties: bool) -> Floats:
        """Each move's value if it is the best, and otherwise no less. A pruned move gets -inf.

        The nodes' bounds must be for the side that is to move.
        """
        ratings, alpha = np.full(len(moves.ids), -np.inf), nodes.alpha.copy()
        for wave in _waves(moves, self._priority(nodes, moves, depth)):
            wave = wave[(alpha < nodes.beta)[moves.parents[wave]]]
            for block in _blocks(wave):
                parents = moves.parents[block]
                floor = np.nextafter(alpha, -np.inf) if exact_ties else alpha
                children = self._after(nodes._replace(alpha=floor).at(parents), moves.ids[block])
                ratings[block] = self._values(children, depth - 1)
                np.maximum.at(alpha, parents, ratings[block])
        return ratings

    def _values(self, nodes: _Nodes, depth: int) -> Floats:
        """The nodes' fail-soft values: exact within the window, and a bound outside it."""
        live = self._game.mobility(nodes.states) > 0
        values = np.empty(len(live))
        if not live.all():
            values[~live] = self._outcomes(nodes.at(~live), depth)
            nodes = nodes.at(live)
        if live.any():
            values[live] = self._searched(nodes, depth) if depth else self._estimates(nodes)
        return values

    def _searched(self, nodes: _Nodes, depth: int) -> Floats:
        moves = self._game.moves(nodes.states)
        firsts = _firsts(moves)
        turns = self._game.movers(moves.ids[firsts])
        same_side = (turns == nodes.searchers) == (nodes.movers == nodes.searchers)
        alpha, beta = np.where(same_side, (nodes.alpha, nodes.beta), (-nodes.beta, -nodes.alpha))
        turned = nodes._replace(alpha=alpha, beta=beta)
        ratings = self.ratings(turned, moves, depth, exact_ties=False)
        best = np.maximum.reduceat(ratings, firsts)
        entries = moves.ids % _HISTORY
        np.add.at(self._tried, entries[ratings > -np.inf], 1.0)
        np.add.at(self._best, entries[ratings == best[moves.parents]], 1.0)
        return np.where(same_side, best, -best)

    def _priority(self, nodes: _Nodes, moves: Moves, depth: int) -> Floats:
        """Move ordering: by the value function, or next to the leaves by the cheaper history."""
        if depth == 1:
            return self._best[entries := moves.ids % _HISTORY] / self._tried[entries]
        blocks = _blocks(np.arange(len(moves.ids)))
        children = (self._after(nodes.at(moves.parents[b]), moves.ids[b]) for b in blocks)
        return np.concatenate([self._values(each, 0) for each in children])

    def _after(self, nodes: _Nodes, moves: Integers) -> _Nodes:
        states = self._game.play(nodes.states, moves)
        return nodes._replace(states=states, movers=self._game.movers(moves))

    def _estimates(self, nodes: _Nodes) -> Floats:
        """The leaves' values. With three players or more, the searcher's own value is needed."""
        apart = np.arange(len(nodes.states))
        if not self._game.type.is_multiplayer:
            return self._evaluate(nodes.states, nodes.movers, apart)
        return _for_mover(nodes, self._evaluate(nodes.states, nodes.searchers, apart))

    def _outcomes(self, nodes: _Nodes, depth: int) -> Floats:
        """Final states' values. A sooner win is better, or the winner might delay for ever."""
        leads = self._payoffs.leads(nodes.states)[np.arange(len(nodes.states)), nodes.searchers]
        return _for_mover(nodes, leads + np.sign(leads) * (_WIN - 1 / (depth + 2)))


def _for_mover(nodes: _Nodes, for_searcher: Floats) -> Floats:
    return np.where(nodes.movers == nodes.searchers, for_searcher, -for_searcher)


def _firsts(moves: Moves) -> Integers:
    return np.flatnonzero(np.diff(moves.parents, prepend=-1))


def _waves(moves: Moves, priority: Floats) -> Iterator[Integers]:
    """The positions of each node's most promising move, then of its next few, and so on."""
    order = np.lexsort((-priority, moves.parents))
    ranks = np.arange(len(order)) - _firsts(moves)[moves.parents]
    start, end = 0, 1
    while start <= ranks.max():
        yield order[(start <= ranks) & (ranks < end)]
        start, end = end, end * _GROWTH


def _blocks(positions: Integers) -> Iterator[Integers]:
    return (positions[start : start + _BLOCK] for start in range(0, len(positions), _BLOCK))
