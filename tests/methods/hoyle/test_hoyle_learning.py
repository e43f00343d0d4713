"""What Hoyle reads from a theory, and what it learns from contests."""

from itertools import pairwise

import numpy as np
import pytest

from tests.methods.hoyle.situations import (
    LOSE,
    WIN,
    O,
    X,
    contest,
    lines,
    minimax_winner,
    novice,
    pattern,
    position,
    rules,
    trained,
)
from tests.support import game
from zenith import limits
from zenith.methods.hoyle import learning as awl
from zenith.methods.hoyle.contest import Outcome, play_contest
from zenith.methods.hoyle.forr import PROBATION, SecondTier, Voter
from zenith.methods.hoyle.knowledge import Memory
from zenith.methods.hoyle.learner import Hoyle
from zenith.methods.hoyle.learning import PostMortem
from zenith.methods.hoyle.tier_2 import SpatialAdvisor
from zenith.play.games import NO_MOVE, random_games
from zenith.play.match import play_match
from zenith.play.minimax import perfect_player
from zenith.play.players import random_player

DRAWN = "b2 a3 c1 c3 b3 b1 a2 c2 a1"


@pytest.mark.parametrize(
    ("name", "count", "length", "symmetries"),
    [(WIN, 8, 3, 8), (LOSE, 8, 3, 8), ("connect_four", 69, 4, 2), ("breakthrough", 8, 1, 2)],
)
def test_lines_and_symmetries_are_found_from_the_rules(name, count, length, symmetries):
    kinds = sorted((line.owner, line.winner, line.cells.bit_count()) for line in lines(name))
    winners = (O, X) if name == LOSE else (X, O)
    assert kinds == [(X, winners[X], length)] * count + [(O, winners[O], length)] * count
    assert len(rules(name).board.symmetries) == symmetries


@pytest.mark.parametrize("name", [LOSE, "connect_four", "breakthrough"])
def test_hoyles_view_of_a_game_follows_the_engine(name):
    played = random_games(game(name), 1, np.random.default_rng(5))
    positions = rules(name).positions(np.vstack([played.states, played.finals]))
    for (before, after), move in zip(pairwise(positions), played.moves, strict=True):
        options = rules(name).options(before.state)
        assert (options[move], len(options)) == (after, before.mobility)
        assert rules(name).passed(before.state).mover == 1 - before.mover
    assert (positions[-1].mobility, positions[-1].winner) == (
        0,
        game(name).outcomes(played.finals).argmax(),
    )


@pytest.mark.parametrize(
    ("comments", "agreement"),
    [
        ({0: 9}, 3),
        ({1: 1}, 1),
        ({}, 0),
        (dict.fromkeys(range(4), 10), 0),
        ({1: 9}, -1),
        ({0: 1}, -3),
    ],
)
def test_awl_tells_support_from_opposition_for_the_experts_move_and_others(comments, agreement):
    assert awl.agreement(comments, chosen=0, moves=4) == agreement


def test_weights_settle_in_proportion_to_agreement_and_never_below_zero():
    voters = {agreed: Voter() for agreed in (2, 1, 0, -1)}
    for agreed, voter in list(voters.items()) * 3000:
        awl.adjust(voter, agreed)
    assert [voter.weight for voter in voters.values()] == pytest.approx([8, 4, 0, 0], abs=1e-4)


def test_awl_heeds_only_the_experts_moves():
    def weight(hoyle):
        context, tier = novice(), SecondTier.new(patterns=False)
        awl.learn_weights(context, tier, contest(context, "b2 b3", hoyle))
        return tier.general["Challenge"].weight

    assert weight(X) < 1 < weight(O)


def test_a_learned_advisor_is_discounted_until_it_has_been_right_ten_times():
    context, voter = novice(), Voter(probation=PROBATION)
    tier = SecondTier({}, {SpatialAdvisor(pattern("X .../.X./.-."), Outcome.DRAW): voter})
    discounts = []
    for opening in ["a1"] + ["b2"] * 11:
        awl.learn_weights(context, tier, contest(context, opening, O))
        discounts.append(voter.discounted / voter.weight)
    assert discounts == pytest.approx([*np.linspace(0.1, 1, 11), 1])


@pytest.mark.parametrize("name", [WIN, LOSE])
def test_every_significant_state_is_won_as_minimax_says(name):
    remembered = trained(name, 60).knowledge.significant.to_data()
    positions = rules(name).at([int(state, 16) for state in remembered])
    assert len(positions) > 5
    assert [str(minimax_winner(name, each)) for each in positions] == list(remembered.values())


def test_the_postmortem_works_back_from_the_end_as_far_as_it_may(monkeypatch):
    def verdict():
        context = novice()
        PostMortem(context).examine(contest(context, "a3 b3 b2 c1 a1 a2 c3", O))
        return context.knowledge.winner(position(context, "XO-/---/--- X"))

    assert verdict() == X
    monkeypatch.setattr(limits, "POSTMORTEM_STATES", 20)
    assert verdict() is None


def test_a_dangerous_state_is_cleared_by_a_contest_that_is_not_lost():
    context = novice()
    suspect = position(context, "O--/-X-/--X O").state
    PostMortem(context).examine(contest(context, "b2 a3 c1 c3 b1 b3", X))
    assert context.knowledge.dangerous.get(suspect) == X
    PostMortem(context).examine(contest(context, DRAWN, X))
    assert context.knowledge.dangerous.get(suspect) is None


def test_a_full_memory_forgets_the_oldest_with_its_images(monkeypatch):
    monkeypatch.setattr(limits, "REMEMBERED", 2)
    memory, (corner, side, centre, far_corner) = Memory(rules(WIN).board, {}, int), (1, 2, 16, 256)
    for value, state in enumerate([corner, side, far_corner, centre]):
        memory[state,] = value
    assert [memory.get(state) for state in (corner, side, 8, centre)] == [2, None, None, 3]


def test_resigning_loses_a_contest_and_an_overlong_one_is_drawn(monkeypatch):
    def winner(hoyle):
        return play_contest(rules(WIN), hoyle, random_player, O, np.random.default_rng(0)).winner

    assert winner(lambda *_: np.array([NO_MOVE])) == X
    monkeypatch.setattr(limits, "CONTEST_PLIES", 3)
    assert winner(random_player) is None


def test_advisors_join_only_after_every_tenth_contest():
    joined = {voter.since for voter in trained(LOSE, 60).tier.spatial.values()}
    assert {10, 20} <= joined <= set(range(10, 61, 10))


@pytest.mark.parametrize("name", [WIN, LOSE])
def test_training_teaches_it_to_hold_the_perfect_player(name):
    def losses(hoyle):
        players = hoyle.player(game(name)), perfect_player(game(name))
        return play_match(game(name), players, 200, 0, np.random.default_rng(0)).losses

    before = trained(name, 60).to_data()
    assert losses(trained(name, 60)) <= 4 < losses(Hoyle.new(game(name), {}, print))
    assert trained(name, 60).to_data() == before
