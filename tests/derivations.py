"""Replaying a derivation from the goal, and the plain boards on which references check it."""

from tests.support import children, game
from zenith.logic.terms import struct


def derived(name, steps):
    """A step is a transformation, and a part of the text of the child to go on from."""
    theory = game(name).theory
    feature = theory.goal(theory.roles[0])
    for transformation, text in steps:
        (feature,) = (c for c in children(name, transformation, feature) if text in str(c))
    return feature


def othello_boards(states):
    """Each state as 64 of `X`, `O` and `-`."""
    layout = game("othello").layout
    squares = [square for row in layout.theory.board() for square in row]

    def symbol(square, held):
        owners = [struct("owns", player, square) in held for player in ("black", "white")]
        return "XO-"[[*owners, True].index(True)]

    holding = ({layout.theory.fluents[i] for i in state} for state in layout.unpack(states))
    return ["".join(symbol(square, held) for square in squares) for held in holding]
