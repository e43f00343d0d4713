import json
from itertools import islice
from pathlib import Path

import numpy as np
import pytest

from tests.methods.greene import reference
from tests.methods.greene.positions import discs, levels, policy
from zenith.methods.greene import _greene
from zenith.methods.greene.heuristics import SHAPE, Heuristics
from zenith.methods.greene.learner import Greene, othello_board
from zenith.methods.training import learner as folder
from zenith.othello.board import PASS, SQUARES
from zenith.othello.formats.record import GameRecord
from zenith.othello.records import replayed
from zenith.play.games import play_alone, replay
from zenith.play.match import play_match

STORED = Path(__file__).with_name("stored") / "1-half-done"


def trained(game, **asked):
    learner = Greene.new(game, asked, lambda message: None)
    list(learner.training_steps(game, pytest.fail))
    return learner


def under_the_theory(game, squares):
    """The discs, the mover and the square of each turn, and Black's final lead."""
    board = othello_board(game)
    transcripts, faults = replayed(game, board, [GameRecord(squares)])
    games = replay(game, transcripts)
    assert (faults, len(game.moves(games.finals).ids)) == ({}, 0)
    black, white = (int(board.discs(games.finals, np.array([side]))[0]) for side in (0, 1))
    columns = discs(games.states), game.movers(games.moves), board.squares(games.moves)
    turns = [turn for turn in zip(*columns, strict=True) if turn[2] != PASS]
    return turns, black.bit_count() - white.bit_count()


def rewards(turns, blacks_lead, colours):
    """What the sides that learn should add to the WinMeasures, and to the uses."""
    tallies = np.zeros((2, *SHAPE), np.int64)
    for turn, (board, mover, square) in enumerate(turns, 1):
        if mover in colours and 12 < turn <= 52:
            heuristic = (
                (turn > 25) + (turn > 38),
                *levels(dict(_greene.rated_moves(*board))[square]),
            )
            tallies[:, *heuristic] += -blacks_lead if mover else blacks_lead, 1
    return tallies


@pytest.mark.parametrize("self_taught", [True, False])
def test_games_are_legal_and_each_use_earns_the_final_disc_difference(othello, self_taught):
    heuristics, expected = Heuristics.initial(pre_weighted=False), 0
    for number in range(12):
        lead, squares = policy(heuristics).practise(1, number, self_taught)
        turns, blacks_lead = under_the_theory(othello, squares)
        colours = (0, 1) if self_taught else (number % 2,)
        assert lead == (blacks_lead if 0 in colours else -blacks_lead)
        expected += rewards(turns, blacks_lead, colours)
    assert np.array_equal([heuristics.win_measures, heuristics.uses], expected)


def test_the_rote_teacher_plays_on_a_square_of_best_weight_to_the_end(othello):
    quadrant = [[9, -2, 5, 4], [-2, -5, 0, 0], [5, 0, 3, 2], [4, 0, 2, 2]]
    weights = np.pad(quadrant, (0, 4), "symmetric")
    for number in range(4):
        turns, _ = under_the_theory(othello, policy().practise(1, number, False)[1])
        for board, _, square in (turn for turn in turns if turn[1] != number % 2):
            legal = reference.legal(reference.board_of(*board))
            assert weights.flat[square] == max(weights[each] for each in legal)


def test_pre_weights_are_the_papers():
    measures = Heuristics.initial(pre_weighted=True).win_measures
    assert (measures.size, measures.min(), measures.max()) == (46_875, -3000, 3000)
    assert measures[:, 0, 1, 2, 3, 4, 3].tolist() == [-500 - 100 + 0 + 100 + 500 + 100] * 3


def test_recorded_games_reward_both_sides_unless_they_are_unfinished(othello, tmp_path):
    games = [policy().practise(2, number, True)[1] for number in range(12)]
    lines = ("".join(SQUARES[square] for square in game) for game in [*games, games[0][:40]])
    (path := tmp_path / "games.txt").write_text("\n".join(lines))
    warnings = []
    learner = Greene.new(othello, {"records": [str(path)]}, warnings.append)
    expected = sum(rewards(*under_the_theory(othello, game), (0, 1)) for game in games)
    assert np.array_equal([learner.heuristics.win_measures, learner.heuristics.uses], expected)
    assert learner.experience.studied == 12
    assert warnings == ["passed over 1 of 13 recorded games as unfinished"]


def test_what_is_not_a_whole_legal_game_earns_nothing():
    heuristics, (_, game) = Heuristics.initial(pre_weighted=False), policy().practise(2, 0, True)
    for squares in (b"", game[:-1], game + b"\0", game[:30] + b"\xff" + game[31:], game[::-1]):
        assert not policy(heuristics).study(squares)
    assert not heuristics.uses.any()


def test_the_trained_player_beats_the_untrained(othello):
    learners = trained(othello, games=1000), Greene.untrained()
    players, before = tuple(each.player(othello) for each in learners), learners[0].to_data()
    assert play_match(othello, players, 200, 0, np.random.default_rng(0)).interval[0] > 0.6
    assert learners[0].to_data() == before


@pytest.mark.parametrize(
    "asked", [{}, {"start": "pre-weighted", "teacher": "weighted-squares", "lookahead": 10}]
)
def test_stopping_storing_and_raising_the_games_change_nothing(othello, asked):
    learner = trained(othello, games=13, burst=25, **asked)
    learner.resume({"games": 60})
    while learner.experience.played < 60:
        learner = Greene.from_data(json.loads(json.dumps(learner.to_data())))
        list(islice(learner.training_steps(othello, pytest.fail), 2))
    whole = trained(othello, games=60, burst=25, **asked)
    assert learner.to_data() == whole.to_data()
    assert np.array_equal(learner.heuristics.win_measures, whole.heuristics.win_measures)


@pytest.mark.parametrize(
    "change",
    [
        {"seed": 1},
        {"teacher": "weighted-squares"},
        {"start": "pre-weighted"},
        {"lookahead": 10},
        {"corner_front_end": True},
    ],
)
def test_each_setting_changes_what_is_learned(othello, change):
    usual, changed = (Greene.new(othello, asked, pytest.fail) for asked in ({}, change))
    for learner in (usual, changed):
        list(islice(learner.training_steps(othello, pytest.fail), 2))
    assert not np.array_equal(usual.heuristics.uses, changed.heuristics.uses)


def stored_choices(learner):
    """A game against itself, with a fixed lot for each move."""
    chooser, board, squares = learner.policy(), reference.drawn(". . . ...OX ...XO"), []
    while reference.legal(board) or reference.legal(board := reference.swapped(board)):
        allowed = reference.bits(reference.legal(board))
        squares.append(chooser.choose(*reference.bitboards(board), allowed, len(squares)))
        board = reference.swapped(reference.after(board, divmod(squares[-1], 8)))
    return "".join(SQUARES[square] for square in squares)


def test_a_stored_player_goes_on_choosing_and_learning_as_it_did(othello):
    """It was stored half done. Never make it again: add one for each new format."""
    expected = json.loads(STORED.with_suffix(".json").read_text())
    learner = folder.load(STORED).learner
    assert stored_choices(learner) == expected["game"]
    list(learner.training_steps(othello, pytest.fail))
    assert stored_choices(learner) == expected["game once trained"]
    assert learner.summary(0)["experience"] == expected["experience once trained"]


def test_the_player_passes_when_it_must_and_makes_only_legal_moves(othello):
    starts, rng = othello.initial.repeat(30, axis=0), np.random.default_rng(0)
    games = play_alone(othello, starts, Greene.untrained().player(othello), rng)
    parents, ids = othello.moves(games.states)
    assert np.array_equal(parents[ids == games.moves[parents]], np.arange(len(games.moves)))
    assert "pass" in {othello.move_names[move] for move in games.moves.tolist()}
