"""Moves that name several cells: their patterns, their codes, and the order of their joins."""

import numpy as np
import pytest

from tests.support import pairs_with
from zenith.engine.frontend.compiler import Compiler
from zenith.engine.frontend.move_patterns import move_patterns
from zenith.engine.frontend.operators import Operators
from zenith.logic.printing import write
from zenith.logic.terms import variant
from zenith.play.game import make_game
from zenith.play.games import random_games
from zenith.theory.reference import Reference
from zenith.theory.source import Source
from zenith.theory.theory import Theory

ARCHERS = """
role(a). role(b). rival(a, b). rival(b, a).
square(X-Y) :- between(1, 4, X), between(1, 3, Y).
fluent(archer(P, S)) :- role(P), square(S).
fluent(hole(S)) :- square(S).
fluent(to_move(P)) :- role(P).
initially(archer(a, 1-1)). initially(archer(b, 4-3)). initially(to_move(a)).
free(S) :- square(S), \\+ hole(S), \\+ archer(_, S).
in_line(X-Y, U-V) :- ( X = U ; Y = V ), X-Y \\== U-V.
near(X-Y, U-V) :- abs(X - U) + abs(Y - V) < 2.
safe(From, To, Foe) :- in_line(From, To), \\+ near(To, Foe).

legal(P, Move) :- turn(P, Move).
turn(P, shoot(P, From, To, Hit)) :-
    archer(P, From), rival(P, O), archer(O, Foe), free(To), safe(From, To, Foe), free(Hit),
    Hit \\== To.
adds(shoot(P, _, To, _), archer(P, To)).
adds(shoot(_, _, _, Hit), hole(Hit)).
adds(shoot(_, From, _, Hit), hole(S)) :- hole(S), S \\== From, \\+ near(S, Hit).
adds(shoot(P, _, _, _), to_move(O)) :- rival(P, O).
deletes(shoot(P, _, _, _), archer(P, _)).
deletes(_, hole(_)). deletes(_, to_move(_)).
goal(P) :- rival(P, O), to_move(O), \\+ legal(O, _).
final :- goal(_).
"""


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("legal(P, put(P, 1)).\nlegal(P, put(P, 2)).", ["put(a, V0)"]),
        ("legal(P, M) :- free(C), M = put(P, C).", ["put(a, V0)"]),
        (
            "legal(P, do(M)) :- may(P, M).\nmay(_, put(C)) :- free(C).\nmay(_, up).\nmay(_, down).",
            ["do(down)", "do(put(V0))", "do(up)"],
        ),
        ("legal(_, M) :- \\+ M = put(1), may(M).\nmay(put(C)) :- free(C).", ["V0"]),
    ],
)
def test_a_pattern_shows_as_much_of_a_move_as_is_safe(rules, expected):
    patterns = move_patterns(Theory(pairs_with(rules)), "a")
    assert sorted(write(variant(each)) for each in patterns) == expected


def test_a_move_over_three_cells_equals_prolog_and_has_a_short_code():
    game = make_game(Theory(Source("archers.pl", ARCHERS)))
    states = random_games(game, 3, np.random.default_rng(0), 8).states[::3]
    moves, found = game.moves(states), [{} for _ in states]
    after = game.layout.unpack(game.successors(states, moves))
    for parent, move, successor in zip(*moves, after, strict=True):
        found[parent][game.move_terms[move]] = successor
    assert not game.in_prolog
    assert found == list(map(Reference(game.theory).successors, game.layout.unpack(states)))
    operators = Operators(Compiler(game.layout))
    assert operators.codes.words == 6
    assert 64 * operators.words < 2 * len(game.move_terms)
