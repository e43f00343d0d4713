import pytest

from tests.support import game
from zenith.play.game import prolog_game
from zenith.play.perft import perft

OTHELLO = [1, 4, 12, 56, 244, 1396, 8200, 55092, 390216, 3005288]


def test_othello_has_the_published_counts(othello):
    assert [perft(othello, depth) for depth in range(10)] == OTHELLO


@pytest.mark.parametrize(("name", "depth"), [("othello", 5), ("heaps", 5), ("bridges", 1)])
def test_equals_prologs_own(name, depth):
    assert perft(game(name), depth) == perft(prolog_game(game(name).theory), depth)
