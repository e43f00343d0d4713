"""Templates, patterns, their store, and the concepts that become Advisors."""

import numpy as np
import pytest

from tests.methods.hoyle.situations import (
    LOSE,
    WIN,
    O,
    X,
    novice,
    pattern,
    position,
    rules,
    trained,
)
from zenith import limits
from zenith.methods.hoyle.board import members
from zenith.methods.hoyle.contest import Outcome
from zenith.methods.hoyle.forr import SecondTier
from zenith.methods.hoyle.geometry import templates
from zenith.methods.hoyle.knowledge import PATIENCE, PERSISTENCE, PatternStore
from zenith.methods.hoyle.patterns import (
    PatternEvidence,
    PatternMatcher,
    SpatialPattern,
    concepts,
    subsumes,
)
from zenith.methods.hoyle.tier_2 import SpatialAdvisor

WON, DRAWN, LOST = Outcome
ROW, COLUMN = pattern("X XO-/.../..."), pattern("X .X./.O./.-.")


@pytest.fixture
def matcher():
    return PatternMatcher(rules(WIN).board)


def symbols(board, state):
    own, others = (board.pieces(state, role) for role in (X, O))
    return "".join(
        "X" if own >> i & 1 else "O" if others >> i & 1 else "-" for i in range(board.size)
    )


def turned(cells):
    """By NumPy, and not by the symmetries that Hoyle finds. Connect Four can only be mirrored."""
    grid = np.array(list(cells)).reshape((3, 3) if len(cells) == 9 else (6, 7))
    grids = [np.rot90(grid, turns) for turns in range(4)] if len(cells) == 9 else [grid]
    return {"".join(image.flat) for each in grids for image in (each, np.fliplr(each))}


def some_moves(name):
    samples = rules(name).samples
    for before in samples[:: len(samples) // 12]:
        yield before, list(rules(name).options(before.state).values())[-1]


def test_the_five_shapes_are_fitted_in_every_way():
    fitted = {frozenset(members(each)) for each in templates(rules(WIN).board)}
    shapes = [{0, 1, 2}, {0, 4, 8}, {0, 1, 3}, {0, 2, 6}, {1, 3, 5}, {1, 6, 8}, {0, 1, 3, 4}]
    assert set(map(frozenset, shapes)) < fitted
    lines, diagonals, ls, triangles, squares = 6, 2, 16 + 4, 8 + 4, 4 + 1
    assert len(fitted) == lines + diagonals + ls + triangles + squares


@pytest.mark.parametrize("name", [WIN, "connect_four"])
def test_the_patterns_of_a_move_equal_those_read_off_the_board(name):
    board = rules(name).board
    matcher, fitted = PatternMatcher(board), [set(members(each)) for each in templates(board)]
    for before, after in some_moves(name):
        old, new = symbols(board, before.state), symbols(board, after.state)
        touched = (cells for cells in fitted if any(old[i] != new[i] for i in cells))
        seen = ("".join(s if i in cells else "." for i, s in enumerate(new)) for cells in touched)
        expected = [SpatialPattern("XO"[before.mover], max(turned(cells))) for cells in seen]
        assert matcher.created(before.state, after.state, before.mover) == expected


def test_matching_by_bits_equals_matching_by_symbols(matcher):
    board, found = rules(LOSE).board, set()
    for advisor in trained(LOSE, 60).tier.spatial:
        for before, after in some_moves(LOSE):
            mover, cells = advisor.concept.played_by(before.mover)
            shown = symbols(board, after.state)
            expected = mover == "XO"[before.mover] and any(
                all(own in (".", symbol) for own, symbol in zip(image, shown, strict=True))
                for image in turned(cells)
            )
            instances = matcher.instances(advisor.concept, before.mover)
            assert any(each.is_in(after.state) for each in instances) == expected
            found.add(expected)
    assert found == {False, True}


def test_symmetric_moves_create_the_same_patterns(matcher):
    def created(*boards):
        return sorted(matcher.created(*(position(novice(), each).state for each in boards), O))

    side = created("X--/---/--- O", "XO-/---/--- X")
    assert side == created("---/---/--X O", "---/--O/--X X")
    assert side != created("X--/---/--- O", "X--/--O/--- X")


def store_after(*outcomes):
    store = PatternStore(rules(WIN).board, {})
    for number, outcome in enumerate(outcomes, 1):
        store.associate([ROW, ROW], outcome, number)
    return store


@pytest.mark.parametrize(
    ("outcomes", "is_cached"),
    [
        ([WON, WON], False),
        ([WON, WON, WON], True),
        ([WON, LOST, WON], False),
        ([WON, WON, WON, DRAWN], False),
        ([LOST, DRAWN, DRAWN, DRAWN, DRAWN], True),
    ],
)
def test_a_pattern_is_cached_while_it_persists_with_one_outcome(outcomes, is_cached):
    store = store_after(*outcomes)
    assert (ROW in store.cache, ROW in store.queue) == (is_cached, not is_cached)


def test_only_the_queue_forgets_what_does_not_recur():
    store = store_after(WON, WON, WON)
    store.associate([COLUMN], WON, 4)
    store.associate([], WON, 4 + PATIENCE)
    assert list(store.queue) == [COLUMN]
    store.associate([], WON, 5 + PATIENCE)
    assert (list(store.queue), list(store.cache)) == ([], [ROW])


def test_a_value_has_the_sign_of_its_outcome_and_grows_with_evidence():
    runs = [LOST] * 3, [DRAWN] * 3, [WON] * 9
    assert [store_after(*each).cache[ROW].value for each in runs] == [-0.5, 0.5, 0.75]


def generalised(matcher, cached):
    known = {
        matcher.normal(pattern(text)): PatternEvidence(outcome, 3)
        for text, outcome in cached.items()
    }
    return {concept: evidence.outcome for concept, evidence in concepts(matcher, known).items()}


@pytest.mark.parametrize(
    ("one", "another", "concept"),
    [
        ("X XO-/.../...", "X XOO/.../...", "X XO./.../..."),
        ("X XO-/.../...", "O OX-/.../...", "* *~-/.../..."),
        ("X XO-/.../...", "O OO-/.../...", "* *O-/.../..."),
        ("X XO-/.../...", "O ..-/..X/..O", "* *~-/.../..."),
    ],
    ids=["drop a position", "mover and pieces", "mover and position", "through a symmetry"],
)
def test_patterns_generalise_only_if_their_outcomes_agree(matcher, one, another, concept):
    assert generalised(matcher, {one: WON, another: WON}) == {matcher.normal(pattern(concept)): WON}
    assert generalised(matcher, {one: WON, another: LOST}) == {}


def test_a_contrary_case_keeps_a_position_from_being_dropped(matcher):
    cached = {"X XO-/.../...": WON, "X XOO/.../...": WON, "X XOX/.../...": LOST}
    assert generalised(matcher, cached) == {}


def test_patterns_of_different_templates_do_not_combine(matcher):
    assert generalised(matcher, {"X XO-/.../...": WON, "X XO./O../...": WON}) == {}


@pytest.mark.parametrize(
    ("general", "specific"),
    [
        ("X XO./.../...", "X XO-/.../..."),
        ("X XO./.../...", "X ..-/..O/..X"),
        ("* *~./.../...", "O OX-/.../..."),
        ("* *O./.../...", "X XO./.../..."),
    ],
)
def test_subsumption_runs_one_way(matcher, general, specific):
    assert subsumes(matcher, pattern(general), pattern(specific))
    assert not subsumes(matcher, pattern(specific), pattern(general))


def swept(knowledge, tier, *texts):
    for number in range(PERSISTENCE):
        knowledge.patterns.associate(
            map(knowledge.matcher.normal, map(pattern, texts)), WON, number
        )
    tier.adopt_concepts(knowledge, 10)
    return list(tier.spatial)


def winning(matcher, text):
    return SpatialAdvisor(matcher.normal(pattern(text)), WON)


def test_a_new_concept_displaces_those_that_it_subsumes(matcher):
    knowledge, tier = novice().knowledge, SecondTier.new(patterns=True)
    for_x, for_o = ("X XO-/.../...", "X XOO/.../..."), ("O OX-/.../...", "O OXX/.../...")
    assert swept(knowledge, tier, *for_x) == [winning(matcher, "X XO./.../...")]
    assert swept(knowledge, tier, *for_o) == [winning(matcher, "* *~./.../...")]


def test_a_sweep_leaves_an_advisor_the_weight_that_it_has_earned():
    knowledge, tier = novice().knowledge, SecondTier.new(patterns=True)
    (advisor,) = swept(knowledge, tier, "X XO-/.../...", "X XOO/.../...")
    tier.spatial[advisor].weight = 7
    assert swept(knowledge, tier) == [advisor]
    assert tier.spatial[advisor].weight == 7


def test_the_lightest_gives_way_in_a_full_second_tier(matcher, monkeypatch):
    monkeypatch.setattr(limits, "SPATIAL_ADVISORS", 2)
    tier = SecondTier.new(patterns=True)
    (heavy,) = swept(novice().knowledge, tier, "X XO-/.../...", "X XOO/.../...")
    _, light = swept(novice().knowledge, tier, "X .X./.O./.-.", "X .X./.O./.O.")
    tier.spatial[light].weight = 0.5
    newest = swept(novice().knowledge, tier, "X X../.O./..-", "X X../.O./..O")
    assert newest == [heavy, winning(matcher, "X X../.O./...")]
