"""Theories in everyday Prolog, written with no regard for the compiler, against plain Prolog."""

import json

import pytest

from tests.support import THEORIES, game
from zenith.play.perft import perft

FOLDER = THEORIES / "everyday"
PERFT = json.loads((FOLDER / "perft.json").read_text())
"""The values from depth 1, as SWI-Prolog gives them without Zenith."""
MOST_POSITIONS = 30_000


def test_every_theory_has_perft_values():
    assert {path.stem for path in FOLDER.glob("*.pl")} == PERFT.keys()


@pytest.mark.long
@pytest.mark.parametrize("name", PERFT)
def test_has_the_perft_values_of_plain_prolog(name):
    played = game(f"everyday/{name}")
    known = [count for count in PERFT[name] if count <= MOST_POSITIONS or not played.in_prolog]
    assert [perft(played, depth) for depth, _ in enumerate(known, 1)] == known
