"""Every command works on a theory whose rules Prolog plays."""

import json
from pathlib import Path

import pytest

from tests.support import pairs_with, source
from zenith.discovery.train.effort import effort
from zenith.play.game import make_game, prolog_game
from zenith.runs.stored_run import load
from zenith.theory.source import Source
from zenith.theory.theory import Theory

LEGAL = "legal(Player, mark(Player, Cell)) :- blank(Cell)."


def opaque(name, *goals):
    """A bundled theory's text, with some goals where the compiler cannot look."""
    text = source(name).text
    for goal in goals:
        assert goal in text
        text = text.replace(goal, f" call_cleanup({goal.strip(' .')}, true).")
    return text


def slowed(inferences):
    slow = (
        f"blank(Cell), call_cleanup((blank(Cell), \\+ (between(1, {inferences}, _), fail)), true)."
    )
    return source("tic_tac_toe").text.replace(LEGAL, LEGAL.replace("blank(Cell).", slow))


@pytest.fixture
def succeeds(zenith):
    Path("game.pl").write_text(opaque("tic_tac_toe", " blank(Cell)."))

    def command(*words, typed=b""):
        status, output, errors = zenith(*words, typed=typed)
        assert status == 0, (words, errors)
        return output + errors

    return command


@pytest.mark.long
def test_a_run_says_what_prolog_plays_and_learns_all_the_same(succeeds):
    said = succeeds("run", "game.pl", "--out", "run", "--cycles", 1, "--instances", 3000)
    assert "Prolog plays the legal moves and the successors" in said
    assert "too slow" not in said
    assert json.loads(succeeds("match", "game.pl", "run", "random", "--json"))["score"] > 0.7


def test_play_is_scaled_to_the_cost_of_the_rules():
    games = [make_game(Theory(Source("game.pl", slowed(n)))) for n in (1000, 4000)]
    cheap, expensive = (effort(each, 54_000) for each in games)
    assert 3 * expensive.games < cheap.games < 4 * expensive.games
    assert cheap.gating_games > expensive.gating_games
    assert effort(games[0], 108_000).games == pytest.approx(2 * cheap.games, abs=1)


def test_moves_are_sampled_where_their_successors_are_most_of_the_cost():
    played = prolog_game(Theory(source("qubic")))
    assert 4 <= effort(played, 54_000).breadth < played.profile.branching


def test_rules_too_slow_to_learn_from_are_called_so_before_any_cycle(succeeds):
    Path("slow.pl").write_text(slowed(1000))
    said = succeeds("run", "slow.pl", "--out", "run", "--cycles", 1, "--instances", 100)
    assert "these rules are too slow to learn from" in said


@pytest.mark.long
def test_two_jobs_give_the_same_run_and_every_view_of_it_works(succeeds):
    for jobs in (1, 2):
        options = "--cycles", 2, "--instances", 1000, "--jobs", jobs
        succeeds("run", "game.pl", "--out", f"run{jobs}", *options)
    assert Path("run1/run.json").read_bytes() == Path("run2/run.json").read_bytes()
    Path("states").write_text("X---O---- X\n")
    assert "f1" in succeeds("show", "run1", "f1")
    assert "b1" in succeeds("explain", "run1", "--moves", "a1b2")
    assert float(succeeds("score", "run1", "--states", "states")) != 0
    assert "plays" in succeeds("play", "game.pl", "run1@2", typed=b"b2\nhint\nundo\nquit\n")
    assert "unfold" in succeeds("transform", "game.pl", "goal(x)")
    succeeds("report", "run1", "--out", "page.html")
    succeeds("export", "run1", "--to", "prolog", "--out", "model.pl")
    succeeds("export", "run1", "--to", "c", "--out", "model.c")


@pytest.mark.long
def test_searches_and_the_other_methods_work(succeeds):
    for player in ("perfect", "mcts:30", "alphabeta:3"):
        result = json.loads(succeeds("match", "game.pl", player, "random", "--games", 20, "--json"))
        assert result["wins"] > result["losses"]
    succeeds("mine", "game.pl", "--out", "mined", "--self-play", 300, "--top", 3, "--jobs", 2)
    succeeds("train", "hoyle", "game.pl", "--out", "hoyle", "--contests", 3)


@pytest.mark.long
def test_othellos_own_commands_work(succeeds):
    Path("othello.pl").write_text(opaque("othello", " legal_move(Player, Move)."))
    Path("games.txt").write_text("F5 D6 C3 D3\n")
    assert "legal moves" in succeeds("check", "othello.pl")
    assert succeeds("games", "othello.pl", "games.txt") == "f5d6c3d3\n"
    assert "2 games" in succeeds("match", "othello.pl", "weighted-squares", "random", "--games", 2)
    succeeds("train", "greene", "--out", "greene", "--games", 10)
    assert "2 games" in succeeds("match", "othello.pl", "greene", "random", "--games", 2)
    answer = succeeds("play", "othello.pl", "greene", "--gtp", typed=b"genmove b\n")
    assert answer.split()[1] in ("D3", "C4", "F5", "E6")


def test_a_goal_that_prolog_must_count_gets_room_unless_the_budget_is_given(succeeds):
    rule = "goal(P) :- call_cleanup((owns(P, C), next(C, D), owns(P, D)), true)."
    Path("pairs.pl").write_text(pairs_with(rule).text)
    formulas = {}
    for name, options in (("raised", ()), ("given", ("--budget", 3000))):
        said = succeeds(
            "run", "pairs.pl", "--out", name, "--cycles", 1, "--instances", 3000, *options
        )
        assert ("operations for the goals" in said) == (name == "raised")
        run = load(Path(name))
        assert run.checkpoint.cycles[-1].cost <= run.settings.budget
        formulas[name] = [record.formula for record in run.checkpoint.function.features]
    assert ("goal(a)" in formulas["raised"], "goal(a)" in formulas["given"]) == (True, False)
