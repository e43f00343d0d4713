"""Monte Carlo tree search: UCT with random play-outs, in the trees of many states at once."""

import math

import numpy as np

from zenith import limits
from zenith.arrays import Bitboards, Floats, Integers
from zenith.engine.game import Moves
from zenith.play.game import Game
from zenith.play.games import play_out
from zenith.play.payoffs import Payoffs
from zenith.play.players import Player, best_moves

_EXPLORATION = 1.0
"""UCT's constant, for rewards from 0 to 1."""
_LARGEST_BATCH = 32
"""The most play-outs that a tree has pending at once, so that the engine has large blocks."""


class Forest:
    """Search trees in flat arrays. The roots come first, and siblings are adjacent."""

    def __init__(
        self, game: Game, roots: Bitboards, moves: Moves, capacity: int, rng: np.random.Generator
    ) -> None:
        self._game, self._rng = game, rng
        self._roots, self._size = np.arange(len(roots)), len(roots)
        capacity = max(capacity, len(roots) + len(moves.ids))
        # The system allocates zeroed memory only as it is touched.
        self.states: Bitboards = np.zeros((capacity, roots.shape[1]), np.uint64)
        self._parent, self._mover, self._first_child, self._breadth = np.zeros((4, capacity), int)
        self._visits, self._total = np.zeros((2, capacity))
        """Each node's visits, and the total reward of the role that moved into it."""
        self.states[self._roots] = roots
        self._choices = self._add_children(self._roots, moves)

    @staticmethod
    def node_bytes(game: Game) -> int:
        return game.initial.nbytes + 8 * 6

    def descend(self) -> Integers:
        """Select a leaf of each tree. Until `reward`, a virtual loss turns other descents away."""
        leaves, going = self._roots.copy(), self._roots
        self._visits[leaves] += 1
        while len(going):
            leaves[going] = self._select(leaves[going])
            self._visits[leaves[going]] += 1
            going = going[self._breadth[leaves[going]] > 0]
        return leaves

    def expand(self, leaves: Integers) -> None:
        """Give the leaves their children, if there is room."""
        nodes = np.unique(leaves)
        moves = self._game.moves(self.states[nodes])
        if self._size + len(moves.ids) <= len(self.states):
            self._add_children(nodes, moves)

    def reward(self, leaves: Integers, rewards: Floats) -> None:
        """Backpropagate each leaf's rewards, one for each role, up to its root."""
        nodes, rows = leaves, np.arange(len(leaves))
        while len(nodes):
            np.add.at(self._total, nodes, rewards[rows, self._mover[nodes]])
            nodes = self._parent[nodes]
            inner = nodes >= len(self._roots)
            nodes, rows = nodes[inner], rows[inner]

    def ratings(self) -> Floats:
        """Each root move's visit count, with its mean reward to break ties."""
        visits, total = self._visits[self._choices], self._total[self._choices]
        return visits + np.tanh(total / np.maximum(visits, 1)) / 2

    def _select(self, nodes: Integers) -> Integers:
        breadths = self._breadth[nodes, None]
        # A narrow family is padded with its last child, which does not change the best.
        places = np.minimum(np.arange(breadths.max()), breadths - 1)
        children = self._first_child[nodes, None] + places
        visits = self._visits[children] + 1e-30  # An unvisited child's bound is above all others.
        uncertainty = np.sqrt(np.log(self._visits[nodes, None] + 1) / visits)
        bounds = self._total[children] / visits + _EXPLORATION * uncertainty
        best: Integers = children[:, 0] + bounds.argmax(axis=1)
        return best

    def _add_children(self, nodes: Integers, moves: Moves) -> Integers:
        """Add a node for each move. Siblings are shuffled, since ties go to the first."""
        order = np.argsort(moves.parents + self._rng.random(len(moves.ids)) / 2)
        breadths = np.bincount(moves.parents, minlength=len(nodes))
        self._breadth[nodes] = breadths
        self._first_child[nodes] = self._size + np.cumsum(breadths) - breadths
        children = np.empty_like(order)
        children[order] = self._size + np.arange(len(order))
        parents = nodes[moves.parents]
        self._parent[children], self._mover[children] = parents, self._game.movers(moves.ids)
        self.states[children] = self._game.play(self.states[parents], moves.ids)
        self._size += len(children)
        return children


def mcts_player(game: Game, playouts: int) -> Player:
    """A UCT player. It takes an immediate win, and otherwise its most visited move."""
    payoffs = Payoffs(game)
    capacity = limits.TREE_BYTES // Forest.node_bytes(game)

    def choose(states: Bitboards, moves: Moves, rng: np.random.Generator) -> Integers:
        ratings, breadths = np.zeros(len(moves.ids)), np.bincount(moves.parents)
        # A play-out adds at most one family of nodes.
        trees = max(1, capacity // ((playouts + 1) * int(breadths.max())))
        undecided = np.flatnonzero(breadths > 1)
        for start in range(0, len(undecided), trees):
            chosen = np.isin(np.arange(len(states)), undecided[start : start + trees])
            forest = Forest(game, states[chosen], moves.of(chosen), capacity, rng)
            _grow(game, forest, payoffs, playouts, rng)
            ratings[chosen[moves.parents]] = forest.ratings()
        return best_moves(moves, _wins_first(game, payoffs, states, moves, ratings), rng)

    return choose


def _grow(
    game: Game, forest: Forest, payoffs: Payoffs, playouts: int, rng: np.random.Generator
) -> None:
    size = min(math.ceil(math.sqrt(playouts)), _LARGEST_BATCH)
    for done in range(0, playouts, size):
        leaves = np.concatenate([forest.descend() for _ in range(min(size, playouts - done))])
        forest.expand(leaves)
        forest.reward(leaves, payoffs.rewards(*play_out(game, forest.states[leaves], rng)))


def _wins_first(
    game: Game, payoffs: Payoffs, states: Bitboards, moves: Moves, ratings: Floats
) -> Floats:
    successors = game.successors(states, moves)
    leads = payoffs.leads(successors)[np.arange(len(successors)), game.movers(moves.ids)]
    won = (leads > 0) & (game.mobility(successors) == 0)
    return np.where(won, ratings.max() + leads, ratings)
