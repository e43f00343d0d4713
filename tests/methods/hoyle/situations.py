"""Positions, contests and contexts for Hoyle's tests, in the theories' own notation."""

from functools import cache

from tests.support import game
from zenith.engine.states.notation import Notation
from zenith.methods.hoyle.board import HoyleRules, read_board
from zenith.methods.hoyle.contest import Contest
from zenith.methods.hoyle.knowledge import Knowledge
from zenith.methods.hoyle.learner import Hoyle
from zenith.methods.hoyle.patterns import SpatialPattern
from zenith.methods.hoyle.plans import Planner, winning_lines
from zenith.methods.hoyle.situation import DecisionContext

WIN, LOSE = "tic_tac_toe", "lose_tic_tac_toe"
X, O = 0, 1  # noqa: E741 - the roles' names
EMPTY = "---/---/--- X"


@cache
def rules(name):
    return HoyleRules(game(name), read_board(game(name)))


@cache
def lines(name):
    return winning_lines(rules(name))


def novice(name=WIN):
    """A context that has learned nothing."""
    board = rules(name).board
    return DecisionContext(rules(name), Planner(board, lines(name)), Knowledge(board, {}))


@cache
def trained(name, contests):
    """Tests must not change it."""
    hoyle = Hoyle.new(game(name), {"contests": contests}, print)
    list(hoyle.training_steps(game(name), print))
    return hoyle


def position(context, text):
    """Slashes may part the rows."""
    notation = Notation(context.rules.game.layout)
    return context.rules.positions(notation.parse([text.replace("/", "")]))[0]


def facing(context, text):
    return context.situation(position(context, text))


def names(context, moves):
    return {context.rules.game.move_names[move] for move in moves}


def strengths(context, comments):
    return {context.rules.game.move_names[move]: strength for move, strength in comments.items()}


def contest(context, moves, hoyle):
    positions = context.rules.positions(context.rules.game.initial)
    for name in moves.split():
        options = context.rules.options(positions[-1].state)
        positions += [after for move, after in options.items() if names(context, [move]) == {name}]
    assert len(positions) == len(moves.split()) + 1
    return Contest(positions, hoyle, positions[-1].winner)


def pattern(text):
    """The mover, a space, and the rows."""
    return SpatialPattern(*text.replace("/", "").split())


@cache
def minimax_winner(name, position):
    if not position.mobility:
        return position.winner
    winners = {minimax_winner(name, each) for each in rules(name).options(position.state).values()}
    return next(each for each in (position.mover, None, 1 - position.mover) if each in winners)
