"""What the tests of GDL share."""

from functools import cache
from pathlib import Path

from experiments.gdl_reference import Interpreter, disagreement
from zenith.gdl.loading import load_source, translate
from zenith.play.game import make_game, prolog_game
from zenith.theory.source import Source
from zenith.theory.theory import Theory

GAMES = Path(__file__).with_name("games")


@cache
def game_of(name):
    return make_game(Theory(load_source(GAMES / f"{name}.kif")))


def agreed(text, back_end=prolog_game):
    """A description's game, once it has played as the interpreter of GDL does."""
    kif = Source("game.kif", text)
    game = back_end(Theory(translate(kif)))
    for plies in Interpreter(kif).games(4, 12, 10**6):
        assert disagreement(game, plies) is None, f"{text}\n{game.theory.source.text}"
    return game
