"""Each Advisor of the paper's Table 1 in a position where it must speak, and FORR's two tiers."""

import numpy as np
import pytest

from tests.methods.hoyle.situations import (
    EMPTY,
    LOSE,
    WIN,
    O,
    X,
    contest,
    facing,
    names,
    novice,
    pattern,
    position,
    strengths,
)
from zenith import limits
from zenith.methods.hoyle.contest import Outcome
from zenith.methods.hoyle.forr import GENERAL, SecondTier, Voter, decide, hoyle_player, shortlist
from zenith.methods.hoyle.knowledge import PERSISTENCE
from zenith.methods.hoyle.learning import study
from zenith.methods.hoyle.tier_1 import RESIGN, TIER_1
from zenith.methods.hoyle.tier_2 import SpatialAdvisor

CORNERS, SIDES = ("a1", "a3", "c1", "c3"), ("a2", "b1", "b3", "c2")
FORKED = "a3 b3 b2 c1 a1 a2 c3"
"""O answers a corner with a side, and X's third mark makes two threats."""


def race(white, black):
    """A position of Breakthrough, with White to move."""
    pieces = dict.fromkeys(white.split(), "W") | dict.fromkeys(black.split(), "B")
    return "".join(pieces.get(f + r, "-") for r in "87654321" for f in "abcdefgh") + " W"


def kept(advisor, context, board):
    return names(context, TIER_1[advisor](facing(context, board)))


def said(advisor, context, board):
    return strengths(context, GENERAL.get(advisor, advisor)(facing(context, board)))


def remember(context, board, winner):
    context.knowledge.significant[position(context, board).state,] = winner


def having_studied(moves, hoyle):
    context = novice()
    study(
        context, SecondTier.new(patterns=False), contest(context, moves, hoyle), 1, patterns=False
    )
    return context


def test_the_tiers_are_those_of_table_1():
    first = "Victory, Enough Rope, Wiser, Sadder, Don't Lose, Panic, Shortsight"
    second = (
        "Candide, Challenge, Coverage, Freedom, Greedy, Material, Vulnerable, Worried,"
        " Anthropomorph, Cyber, Leery, Not Again, Open, Pitchfork, Patsy"
    )
    assert (set(TIER_1), set(GENERAL)) == (set(first.split(", ")), set(second.split(", ")))


@pytest.mark.parametrize(
    ("advisor", "name", "board", "moves"),
    [
        ("Victory", WIN, "XX-/OO-/--- X", "c3"),
        ("Victory", LOSE, "XX-/OO-/--- X", ""),
        ("Don't Lose", LOSE, "XX-/OO-/--- X", "c2 a1 b1 c1"),
        ("Panic", WIN, "XX-/-O-/--- O", "c3"),
        ("Panic", WIN, "X--/-O-/--X O", ""),
        ("Shortsight", LOSE, "XX-/OOX/XO- O", "c1"),
        ("Shortsight", WIN, "XX-/-O-/--- O", "c3"),
        ("Enough Rope", LOSE, "XX-/-O-/--- O", "a2 c2 a1 b1 c1"),
        ("Enough Rope", WIN, "XX-/-O-/--- O", ""),
    ],
)
def test_the_first_tier_infers_from_the_rules(advisor, name, board, moves):
    assert kept(advisor, novice(name), board) == set(moves.split())


def test_wiser_makes_the_move_that_it_remembers_to_win():
    context = novice()
    assert kept("Wiser", context, "XO-/---/--- X") == set()
    remember(context, "XO-/---/--- X", X)
    remember(context, "XO-/-X-/--- O", X)
    assert kept("Wiser", context, "XO-/---/--- X") == {"b2"}


def test_sadder_resigns_only_the_losing_side():
    context = novice()
    remember(context, "XO-/---/--- X", X)
    remember(context, "XO-/-X-/--- O", X)
    assert TIER_1["Sadder"](facing(context, "XO-/---/--- X")) == []
    assert shortlist(facing(context, "XO-/-X-/--- O")) == [RESIGN]


def test_dont_lose_and_shortsight_see_significant_states_as_ends():
    context = novice()
    remember(context, "XO-/---/--- X", X)
    assert kept("Don't Lose", context, "X--/---/--- O") == {"c3", "b2", "c2", "a1", "b1", "c1"}
    remember(context, "X-O/---/--X O", X)
    assert kept("Shortsight", context, "X--/---/--- O") == {"b3", "a2", "b2", "c2", "b1", "c1"}


def test_panic_blocks_a_move_to_a_significant_state():
    context = novice()
    remember(context, "X-X/-O-/O-X O", X)
    assert kept("Panic", context, "X--/-O-/--X O") == set()
    remember(context, "X-X/-O-/--X O", X)
    assert kept("Panic", context, "X--/-O-/--X O") == set(SIDES)


@pytest.mark.parametrize(
    ("advisor", "name", "board", "best", "worst"),
    [
        ("Candide", WIN, "X--/-O-/--- X", "c3 a1", "c2 b1"),
        ("Worried", WIN, "XX-/-O-/--- O", "c3", "c2 b1 c1"),
        ("Challenge", WIN, EMPTY, "b2", "a2 b1 b3 c2"),
        ("Challenge", LOSE, EMPTY, "a2 b1 b3 c2", "b2"),
        ("Coverage", WIN, "X--/-O-/--- X", "c2 b1 c1", "b3 c3 a2 a1"),
        ("Greedy", WIN, "X--/-O-/--- X", "c3 a1 c1", ""),
        ("Freedom", "breakthrough", race("b2", "h8"), "b2b3 b2c3", "b2a3"),
        ("Material", "breakthrough", race("d4", "e5 h8"), "d4e5", "d4c5 d4d5"),
        ("Vulnerable", "breakthrough", race("d4", "d6"), "d4d5", "d4c5 d4e5"),
    ],
    ids=lambda text: text[:16],
)
def test_a_naive_advisor_supports_and_opposes(advisor, name, board, best, worst):
    comments = said(advisor, novice(name), board)
    extremes = [{move for move in comments if comments[move] == each} for each in (10, 0)]
    assert extremes == [set(best.split()), set(worst.split())]


@pytest.mark.parametrize("advisor", ["Freedom", "Material", "Vulnerable"])
def test_an_irrelevant_advisor_is_silent(advisor):
    assert said(advisor, novice(), "X--/-O-/--- X") == {}


@pytest.mark.parametrize(
    ("advisor", "hoyle", "board", "comments"),
    [
        ("Anthropomorph", O, "---/---/-OX X", {"b2": 10}),
        ("Cyber", X, "---/---/-OX X", {"b2": 10}),
        ("Not Again", O, "---/---/--X O", {"b1": 0, "c2": 0}),
        ("Open", O, EMPTY, dict.fromkeys(CORNERS, 10)),
    ],
)
def test_an_advisor_recalls_a_contest_in_any_of_its_symmetries(advisor, hoyle, board, comments):
    assert said(advisor, novice(), board) == {}
    assert said(advisor, having_studied(FORKED, hoyle), board) == comments
    assert said(advisor, having_studied(FORKED, 1 - hoyle), board) == {}


def test_leery_avoids_a_state_that_search_could_not_condemn():
    assert said("Leery", novice(), "X--/---/--- O") == {}
    context = having_studied("b2 a3 c1 c3 b1 b3", X)  # X fails to block, in a drawn position.
    assert said("Leery", context, "O--/-X-/--- X") == {"c1": 0}


def test_pitchfork_makes_forks_and_prevents_them():
    context, attack, defence = having_studied(FORKED, O), "X--/OX-/--O X", "X--/-O-/--X O"
    assert said("Pitchfork", novice(), attack) == said("Pitchfork", novice(), defence) == {}
    comments = said("Pitchfork", context, attack)
    assert {move for move in comments if comments[move] == 10} == {"b3", "c3"}
    comments = said("Pitchfork", context, defence)
    assert {move for move in comments if comments[move] == 0} == {"a1", "c3"}


def test_patsy_judges_by_the_cache_and_not_the_queue():
    context = novice()
    normal, store = context.knowledge.matcher.normal, context.knowledge.patterns
    for number in range(PERSISTENCE):
        assert said("Patsy", context, EMPTY) == {}
        store.associate([normal(pattern("X -../.X./..-"))], Outcome.DRAW, number)
        store.associate([normal(pattern("X -X-/.../..."))], Outcome.LOSS, number)
    comments = said("Patsy", context, EMPTY)
    assert [comments[move] for move in ("b2", *SIDES)] == [10, 0, 0, 0, 0]


@pytest.mark.parametrize(
    ("concept", "outcome", "board", "comments"),
    [
        ("* .*./.../.~.", Outcome.DRAW, "---/-X-/-O- X", {"b3": 10}),  # The paper's Figure 6.
        ("* .*./.../.~.", Outcome.WIN, "---/X--/--- O", {"c2": 10}),
        ("O OX./.../...", Outcome.LOSS, "-X-/---/--- O", {"a3": 0, "c3": 0}),
        ("X XO./.../...", Outcome.LOSS, "-X-/---/--- O", {}),
    ],
)
def test_a_spatial_advisor_speaks_of_moves_that_make_its_concept(concept, outcome, board, comments):
    assert said(SpatialAdvisor(pattern(concept), outcome), novice(LOSE), board) == comments


def test_a_spatial_advisor_opposes_the_destruction_of_its_concept():
    pair = pattern("X " + race("d4 e4", "")[:-2].replace("W", "X").replace("-", "."))
    comments = said(
        SpatialAdvisor(pair, Outcome.WIN), novice("breakthrough"), race("a2 d4 e4", "h8")
    )
    assert comments == dict.fromkeys(["d4c5", "d4d5", "d4e5", "e4d5", "e4e5", "e4f5"], 0)


def fond_of(context, move, strength=10):
    return lambda now: {each: strength for each in now.options if names(context, [each]) == {move}}


def test_the_second_tier_votes_only_on_what_the_first_leaves():
    context = novice(LOSE)
    members = [(fond_of(context, "c3"), Voter(9)), (fond_of(context, "b1"), Voter(1))]
    assert names(context, decide(facing(context, "XX-/OO-/--- X"), members)) == {"b1"}


def test_a_vote_is_strength_times_weight():
    context = novice()

    def choice(weight):
        members = [
            (fond_of(context, "a1"), Voter(1)),
            (fond_of(context, "b2", 6), Voter(weight)),
        ]
        return names(context, decide(facing(context, EMPTY), members))

    assert [choice(4), choice(5), choice(6)] == [{"a1"}, {"a1", "b2"}, {"b2"}]


def test_light_advisors_can_be_left_out_and_ties_go_by_lot():
    context = novice()
    game, tier = context.rules.game, SecondTier({"Challenge": Voter(1.5)}, {})
    states = game.initial.repeat(100, axis=0)

    def openings(least):
        player = hoyle_player(context, tier, least)
        return names(context, player(states, game.moves(states), np.random.default_rng(0)))

    assert (openings(1), openings(2)) == ({"b2"}, {"b2", *CORNERS, *SIDES})


def test_lookahead_is_given_up_beyond_its_limit(monkeypatch):
    monkeypatch.setattr(limits, "LOOKAHEAD_STATES", 10)
    assert len(shortlist(facing(novice(), "XX-/-O-/--- O"))) == 6
