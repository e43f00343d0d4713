"""Positions, contests and minds for Hoyle's tests, in the theories' own notation."""

from functools import cache

from tests.support import game
from zenith.engine.states.notation import Notation
from zenith.methods.hoyle.board import read_board
from zenith.methods.hoyle.contest import Contest
from zenith.methods.hoyle.knowledge import Knowledge
from zenith.methods.hoyle.learner import Hoyle
from zenith.methods.hoyle.patterns import Pattern
from zenith.methods.hoyle.plans import Planner, winning_lines
from zenith.methods.hoyle.rules import HoyleRules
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
    """A mind that has learned nothing."""
    board = rules(name).board
    return DecisionContext(rules(name), Planner(board, lines(name)), Knowledge(board, {}))


@cache
def trained(name, contests):
    """Tests must not change it."""
    hoyle = Hoyle.new(game(name), {"contests": contests}, print)
    list(hoyle.lessons(game(name), print))
    return hoyle


def position(mind, text):
    """Slashes may part the rows."""
    notation = Notation(mind.rules.game.layout)
    return mind.rules.positions(notation.parse([text.replace("/", "")]))[0]


def facing(mind, text):
    return mind.facing(position(mind, text))


def names(mind, moves):
    return {mind.rules.game.move_names[move] for move in moves}


def strengths(mind, comments):
    return {mind.rules.game.move_names[move]: strength for move, strength in comments.items()}


def contest(mind, moves, hoyle):
    positions = mind.rules.positions(mind.rules.game.initial)
    for name in moves.split():
        options = mind.rules.options(positions[-1].state)
        positions += [after for move, after in options.items() if names(mind, [move]) == {name}]
    assert len(positions) == len(moves.split()) + 1
    return Contest(positions, hoyle, positions[-1].winner)


def pattern(text):
    """The mover, a space, and the rows."""
    return Pattern(*text.replace("/", "").split())


@cache
def minimax_winner(name, position):
    if not position.mobility:
        return position.winner
    winners = {minimax_winner(name, each) for each in rules(name).options(position.state).values()}
    return next(each for each in (position.mover, None, 1 - position.mover) if each in winners)
