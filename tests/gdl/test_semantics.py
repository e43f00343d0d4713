"""The less common parts of GDL mean what the language says."""

from pathlib import Path

import numpy as np
import pytest

from zenith.checking.check import checked_game
from zenith.discovery.generate.transformations.unfolding import goal_parts
from zenith.engine.evaluator import Evaluator
from zenith.errors import TheoryError
from zenith.gdl.loading import load_source, translate
from zenith.play.best_first import best_first
from zenith.play.game import prolog_game
from zenith.play.games import random_games, replay
from zenith.play.perft import perft
from zenith.theory.source import Source

GAMES = Path(__file__).with_name("games")
CHOICE = """(role p) (legal p left) (legal p middle) (legal p right)
    (<= (next (went ?way)) (does p ?way)) (<= terminal (true (went ?way)))"""
LEFT_WINS = "(<= (goal p 100) (true (went left)))"
WON = "(<= (goal p 100) won) (<= (goal p 0) (not won))"


def from_file(name):
    return checked_game(load_source(GAMES / f"{name}.kif"))


def from_text(text):
    return checked_game(translate(Source("game.kif", text)))


def solution(game):
    parts = goal_parts(game.theory, game.theory.goal("p"))
    moves, _ = best_first(game, Evaluator(game.layout).batch(parts), 1000)
    return [game.move_terms[move].args[1] for move in moves]


def rewards(game):
    """The outcome of each first move, in a game that it ends."""
    moves = game.moves(game.initial).ids
    outcomes = game.outcomes(replay(game, moves[:, None]).finals)[:, 0].tolist()
    return dict(zip((game.move_terms[move].args[1] for move in moves), outcomes, strict=True))


@pytest.mark.parametrize("name", ["no_init", "goal_by_value"])
def test_a_game_of_one_choice_is_played_and_scored(name):
    game = from_file(name)
    assert perft(game, 1) == perft(prolog_game(game.theory), 1) == 2
    assert rewards(game) == {"left": 100, "right": 0}


def test_two_roles_take_turns_from_an_empty_state():
    game = from_text("""(role p) (role q) (side heads) (side tails)
        (<= (legal p (call ?s)) (side ?s) (not called)) (<= (legal p noop) called)
        (<= (legal q (show ?s)) (side ?s) called) (<= (legal q noop) (not called))
        (<= called (true (said ?s))) (<= (next (said ?s)) (does p (call ?s)))
        (<= (next over) called) (<= (next (won q)) (does q (show ?s)) (true (said ?s)))
        (<= terminal (true over)) (<= (goal q 100) (true (won q)))
        (<= (goal p 100) (not (goal q 100))) (<= (goal ?r 0) (role ?r) (not (goal ?r 100)))""")
    assert game.theory.initial == []
    assert [perft(game, depth) for depth in (1, 2)] == [2, 4]
    finals = random_games(game, 20, np.random.default_rng(0)).finals
    assert set(map(tuple, game.outcomes(finals).tolist())) == {(100, 0), (0, 100)}


def test_a_game_in_which_no_fluent_ever_holds_is_refused():
    with pytest.raises(TheoryError, match=r"^game\.kif: no `init` or `next` sentence"):
        from_text("(role p) (legal p go) (<= (next a) (true b)) terminal (goal p 100)")


def test_a_goal_counts_only_in_a_terminal_state():
    game = from_file("early_goal")
    assert solution(game) == ["walk"] * 3
    assert len(goal_parts(game.theory, game.theory.goal("p"))) == 2


@pytest.mark.parametrize(
    ("body", "goal"),
    [
        ("(true (went left))", "[] reward(p, 100)"),
        ("terminal (not (true (went right)))", "[] reward(p, 100)"),
        ("(not (true (went right)))", "[] reward(p, 100), final"),
        ("(or (true (went left)) (not (true (went right))))", "[] reward(p, 100), final"),
    ],
)
def test_a_goal_asks_for_a_final_state_unless_it_implies_one(body, goal):
    game = from_text(f"{CHOICE} (<= won {body}) (<= (goal p 100) {body}) (<= (goal p 0) (not won))")
    assert str(game.theory.goal("p")) == goal


def test_a_rule_may_read_base():
    presses = [press.args[0] for press in solution(from_file("reads_base"))]
    assert presses in ([1, 2, 3], [2, 1, 3])


@pytest.mark.parametrize(
    "rules",
    [
        "(input p left) (<= won (input p ?way) (true (went ?way)))",
        "(input p left) (<= (base (went ?w)) (input p ?w)) (<= won (base ?f) (true ?f))",
        "(base (went left)) (<= lacking (base ?f) (not (true ?f))) (<= won (not lacking))",
        "(init (best left)) (<= won (init (best ?way)) (true (went ?way)))",
        "(init (best left)) (<= (base ?f) (init ?f)) (<= won (base (best ?w)) (true (went ?w)))",
        "(init (best left)) (initial 1) (<= won (init (best ?w)) (true (went ?w)) (initial 1))",
        "(likes p left) (likes q right) (<= won (role ?r) (likes ?r ?way) (true (went ?way)))",
        "(<= (base ?unsafe) (input p)) (<= won (true (went left)))",
    ],
)
def test_rules_may_read_base_input_init_and_role(rules):
    assert rewards(from_text(f"{CHOICE} {WON} {rules}")) == {"left": 100, "middle": 0, "right": 0}


def test_a_variable_may_stand_for_a_denied_fluent_that_can_never_hold():
    game = from_file("unnamed_fluents")
    assert rewards(game) == {"go": 100}
    assert "    fail" not in game.theory.source.text


def test_an_unused_relation_is_not_taken_for_a_misspelt_declaration():
    assert perft(from_text(f"{CHOICE} (goal p 100) (board 1) (modes 2)"), 1) == 3


def test_a_rule_that_needs_an_impossible_fluent_leaves_no_unbound_variable():
    dead = "(<= terminal (true (never ?x ?y)) (distinct ?x ?y))"
    assert perft(from_text(f"{CHOICE} (goal p 100) {dead}"), 1) == 3


@pytest.mark.parametrize(
    "rules",
    [
        """(<= (goal p 50) (not (goal p 100)) (true (went middle)))
           (<= (goal ?r 0) (role ?r) (not (goal ?r 100)) (not (goal ?r 50)))""",
        """(<= (goal p 50) (true (went middle))) (<= (has ?r ?v) (goal ?r ?v))
           (<= (goal p 0) (not (has p 100)) (not (has p 50)))""",
        """(worth middle 50) (worth right 0) (<= (goal p ?v)
           (true (went ?w)) (worth ?w ?v) (distinct ?v 100) (not (goal p 100)))""",
        """(<= (rank (high ?w)) (true (went ?w)) (distinct ?w right)) (rank_high 1)
           (<= (rank low) (not (rank (high left))) (not (rank (high middle))) (rank_high 1))
           (<= (goal p 50) (rank (high middle))) (<= (goal p 0) (rank low))""",
    ],
    ids=["chain", "helper", "distinct", "function"],
)
def test_a_relation_may_be_stratified_by_its_arguments(rules):
    game = from_text(f"{CHOICE} {LEFT_WINS} {rules}")
    assert rewards(game) == {"left": 100, "middle": 50, "right": 0}
