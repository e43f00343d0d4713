"""Reading a board from a theory and its layout, or refusing a game that has none."""

from collections import defaultdict

import numpy as np

from zenith.analysis.boards import BoardView
from zenith.engine.states.renamings import renamed
from zenith.logic.printing import write
from zenith.methods.hoyle.board import ROLES, Board, Role
from zenith.play.game import Game
from zenith.play.games import survey
from zenith.play.symmetry import find_symmetries


def read_board(game: Game) -> Board:
    theory, view = game.theory, BoardView(game.layout)
    if not game.type.is_two_player or game.type.has_chance:
        raise theory.fault(f"Hoyle plays games of two roles, and this has {game.type.roles}")
    symbols, size = _symbols(game, view), sum(map(len, view.rows))
    numbers = {view.piece(number): number for number in range(len(theory.fluents))}
    pieces = [numbers.get((cell, symbol), -1) for symbol in symbols for cell in range(size)]
    if not pieces or -1 in pieces:
        raise theory.fault(
            "Hoyle needs a board, and for each role one kind of piece that any cell can hold"
        )
    order = [*pieces, *sorted(set(range(len(theory.fluents))) - set(pieces))]
    return Board(
        rows=[[list(cell) for cell in row] for row in view.rows],
        roles=list(map(write, theory.roles)),
        symbols=symbols,
        fluents=[write(theory.fluents[number]) for number in order],
        symmetries=_symmetries(game, order),
    )


def _symbols(game: Game, view: BoardView) -> list[str]:
    """A role's piece is the one that only its moves put down. Empty unless each has just one."""
    games, placers = survey(game), defaultdict[str, set[Role]](set)
    added = game.play(games.states, games.moves) & ~games.states
    for role in ROLES:
        own = np.bitwise_or.reduce(added[game.movers[games.moves] == role], keepdims=True)
        for _, symbol in filter(None, map(view.piece, game.layout.unpack(own)[0])):
            placers[symbol].add(role)
    kinds = [[symbol for symbol in placers if placers[symbol] == {role}] for role in ROLES]
    return [own[0] for own in kinds] if all(len(own) == 1 for own in kinds) else []


def _symmetries(game: Game, order: list[int]) -> list[list[int]]:
    bits = {number: bit for bit, number in enumerate(order)}
    renamings = (renamed(game.layout, motion, {}) for motion in find_symmetries(game).motions)
    return [[bits[images[number]] for number in order] for images in renamings if images]
