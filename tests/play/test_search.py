import numpy as np
import pytest

from tests.support import source
from zenith.discovery.generate.transformations.unfolding import goal_parts
from zenith.engine.evaluator import Evaluator
from zenith.gdl.loading import load_source
from zenith.play.best_first import best_first
from zenith.play.game import make_game
from zenith.play.games import replay
from zenith.theory.source import Source
from zenith.theory.theory import Theory

SWITCHES = source("switches").text


def search(game, limit, guided=True):
    goal = game.theory.goal(game.theory.roles[0])
    parts = goal_parts(game.theory, goal) if guided else [goal]
    return best_first(game, Evaluator(game.layout).batch(parts), limit)


def test_the_goals_parts_lead_straight_to_what_blind_search_misses():
    game = make_game(Theory(Source("switches.pl", SWITCHES)))
    moves, _ = search(game, 2000)
    assert {game.move_terms[move].args[0] for move in moves} == {2, 3, 5, 7, 11, 20}
    assert len(moves) == 6
    assert search(game, 2000, guided=False).moves is None


@pytest.mark.parametrize(("goal", "moves"), [("on(20)", []), ("on(21)", None)])
def test_a_search_ends_where_there_is_nothing_to_do(goal, moves):
    text = SWITCHES.replace("between(1, 20", "between(18, 20").replace("lit, \\+ on(20)", goal)
    assert search(make_game(Theory(Source("switches.pl", text))), 2000).moves == moves


def test_the_eight_puzzle_is_solved_for_full_marks(public_data):
    game = make_game(Theory(load_source(public_data / "gdl" / "eightPuzzle.kif")))
    moves, _ = search(game, 2_000_000)
    assert game.outcomes(replay(game, np.array([moves])).finals).tolist() == [[100]]
