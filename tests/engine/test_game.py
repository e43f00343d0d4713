import numpy as np
import pytest

from tests.support import game, played_states, theory_with
from zenith.engine.states.perspective import Perspective
from zenith.errors import TheoryError
from zenith.logic.terms import Var, struct
from zenith.play.game import make_game
from zenith.theory.reference import Reference
from zenith.theory.source import bundled

NAMES = [*bundled(), "heaps", "bridges"]


@pytest.mark.parametrize("name", NAMES)
def test_moves_and_successors_equal_prolog(name):
    compiled, states = game(name), played_states(name)
    moves = compiled.moves(states)
    after = compiled.layout.unpack(compiled.play(states[moves.parents], moves.ids))
    found = [{} for _ in states]
    for parent, move, state in zip(moves.parents, moves.ids, after, strict=True):
        found[parent][compiled.move_terms[move]] = state
    assert found == list(map(Reference(compiled.theory).successors, compiled.layout.unpack(states)))


@pytest.mark.parametrize("name", NAMES)
def test_outcomes_and_turns_equal_prolog(name):
    compiled, states = game(name), played_states(name)
    prolog, listed, answer = compiled.theory.prolog, compiled.layout.unpack(states), Var("X")
    for column, role in enumerate(compiled.theory.roles):
        expected = prolog.solve_in(struct("outcome", role, answer), [answer], listed)
        assert compiled.outcomes(states)[:, column].tolist() == [rows[0][0] for rows in expected]
    turns = [rows[0][0] for rows in prolog.solve_in(struct("to_move", answer), [answer], listed)]
    assert [compiled.theory.roles[role] for role in compiled.to_move(states)] == turns


@pytest.mark.parametrize("name", NAMES)
def test_states_survive_packing(name):
    layout, states = game(name).layout, played_states(name)
    assert np.array_equal(layout.pack(layout.unpack(states)), states)


def test_a_permutation_takes_each_fluent_to_its_image():
    layout = game("lamps").layout
    images = np.roll(range(len(layout.theory.fluents)), -1).tolist()
    assert layout.unpack(layout.permuted(layout.pack([[0, 3]]), images)) == [[1, 4]]


def test_the_second_role_sees_the_colours_exchanged(othello):
    states = played_states("othello")
    roles = np.arange(len(states)) % 2
    seen, views = Perspective(othello.layout, othello.theory.role_swap()).seen_by(states, roles)
    assert np.array_equal(seen[::2], states[::2])
    assert np.array_equal(othello.outcomes(seen[1::2]), othello.outcomes(states[1::2])[:, ::-1])
    assert np.array_equal(othello.to_move(seen[1::2]), 1 - othello.to_move(states[1::2]))
    assert not views.any()


def test_roles_that_cannot_be_swapped_have_views_of_their_own():
    perspective, states = Perspective(game("heaps").layout, None), played_states("heaps")[:2]
    seen, views = perspective.seen_by(states, np.array([0, 1]))
    assert np.array_equal(seen, states)
    assert (perspective.views, views.tolist()) == (2, [0, 1])


def test_a_move_cannot_add_an_undeclared_fluent():
    compiled = make_game(theory_with("adds(take(_, right, 2), heap(right, 99))."))
    moves = compiled.moves(compiled.initial)
    with pytest.raises(TheoryError, match=r"take\(first, right, 2\) adds a fluent"):
        compiled.play(compiled.initial[moves.parents], moves.ids)
    with pytest.raises(TheoryError, match=r"adds heap\(right,99\)"):
        Reference(compiled.theory).successors(compiled.theory.initial)
