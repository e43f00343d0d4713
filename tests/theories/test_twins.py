"""Bundled theories against their twins in everyday Prolog, which give the rules another way."""

import random
import re

import pytest

from tests.support import THEORIES
from zenith.logic.printing import write
from zenith.theory.reference import Reference
from zenith.theory.theory import Theory


def spelt(theory, state):
    """A state's fluents, in the words of the bundled theories."""
    texts = (write(theory.fluents[number]) for number in state)
    texts = (text.replace("man(", "owns(").replace("plies(", "turns(") for text in texts)
    return frozenset(re.sub(r"seeds\(([sn])[a-z]+, ", r"seeds(\1", text) for text in texts)


def successors(theory, state):
    """The next states. A capture in Morris counts as part of the move that closes the mill."""
    found = {}
    for after in Reference(theory).successors(state).values():
        fluents = spelt(theory, after)
        is_midway = any(text.startswith("to_take") for text in fluents)
        found |= successors(theory, after) if is_midway else {fluents: after}
    return found


@pytest.mark.parametrize(
    ("name", "twin", "games"), [("kalah", "kalah", 5), ("nine_mens_morris", "morris", 2)]
)
def test_random_games_have_the_same_successors(name, twin, games):
    ours, theirs = Theory.load(name), Theory.load(THEORIES / "everyday" / f"{twin}.pl")
    rng = random.Random(0)
    for _ in range(games):
        found, expected = successors(ours, ours.initial), successors(theirs, theirs.initial)
        while found or expected:
            assert found.keys() == expected.keys()
            chosen = rng.choice(list(found))
            found, expected = successors(ours, found[chosen]), successors(theirs, expected[chosen])
