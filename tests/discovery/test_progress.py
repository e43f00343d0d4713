import pytest

from tests.support import game
from zenith.discovery.records import ProgressMeasure
from zenith.discovery.train.progress import find_progress
from zenith.play.games import survey


@pytest.mark.parametrize(
    ("name", "piece", "rises"), [("othello", "Disc", True), ("breakthrough", "Pawn", False)]
)
def test_the_pieces_on_the_board_tell_how_far_play_has_gone(name, piece, rises):
    found = find_progress(game(name).layout, survey(game(name)), 300)
    assert found == ProgressMeasure(f"owns(Player, {piece})", ["Player", piece], rises)


def test_a_counter_tells_it_by_its_value():
    network = game("network_management")
    assert "between(1, N, Unit)" in find_progress(network.layout, survey(network), 300).formula


def test_there_is_no_measure_if_none_is_cheap_enough(othello):
    assert find_progress(othello.layout, survey(othello), 0) is None
