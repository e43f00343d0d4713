import pytest

from tests.support import game, source
from zenith.play.game import make_game
from zenith.play.symmetry import find_symmetries
from zenith.theory.source import Source
from zenith.theory.theory import Theory


def edited(name, old="", new=""):
    """A game with its text changed, and without its declaration that the roles can be swapped."""
    text = source(name).text.replace("role_swap(", "unused(").replace(old, new)
    return make_game(Theory(Source("edited.pl", text)))


@pytest.mark.parametrize(
    ("name", "order", "orbits"),
    [
        ("othello", 8, 10),
        ("tic_tac_toe", 8, 3),
        ("connect_four", 2, 24),
        ("breakthrough", 2, 32),
        ("qubic", 48, 4),
    ],
)
def test_the_board_and_role_symmetries_are_found_from_the_rules(name, order, orbits):
    found = find_symmetries(edited(name))
    assert (found.order, len(found.orbits)) == (order, orbits)
    fluents, (first, second) = game(name).theory.fluents, game(name).theory.roles
    owners = {(fluents[i].args[0], fluents[j].args[0]) for i, j in enumerate(found.role_swap)}
    assert owners == {(first, second), (second, first)}


def test_roles_that_move_in_opposite_directions_swap_with_the_board():
    fluents = game("breakthrough").theory.fluents
    images = find_symmetries(edited("breakthrough")).role_swap
    swaps = {fluents[i].args: fluents[image].args for i, image in enumerate(images)}
    assert swaps["white", "b2"] in {("black", "b7"), ("black", "g7")}


def test_a_rule_that_singles_out_a_cell_or_a_role_breaks_the_symmetry():
    corner = edited("tic_tac_toe", "final :- three", "final :- owns(_, a1).\nfinal :- three")
    assert find_symmetries(corner).order == 2
    unfair = edited("tic_tac_toe", "final :- three", "final :- owns(x, b2).\nfinal :- three")
    assert (find_symmetries(unfair).order, find_symmetries(unfair).role_swap) == (8, None)


def test_a_lone_role_has_no_swap():
    assert find_symmetries(game("network_management")).role_swap is None
