from tests.support import source
from zenith.play.game import make_game
from zenith.play.move_parser import MoveParser
from zenith.theory.source import Source
from zenith.theory.theory import Theory

PASSING = """
legal(Role, pass(Role)) :- Role \\== ann.
adds(pass(Role), to_move(Next)) :- follows(Role, Next).
deletes(pass(Role), to_move(Role)).
"""


def test_several_forced_passes_in_a_row_may_be_left_out():
    text = source("lamps").text.replace("legal(Role, light(Role,", "legal(ann, light(ann,")
    game = make_game(Theory(Source("game.pl", text + PASSING)))
    short, full = (
        MoveParser(game).follow(game.initial, f"light(ann,red) {passes} light(ann,blue)").tolist()
        for passes in ("", "pass(bob) pass(cy)")
    )
    assert short == full
