"""The game of pairs, in many everyday spellings. Each passes the checks and runs wholly in C."""

import pytest

from tests.support import pairs_with
from zenith.checking.bindings import binding_faults
from zenith.play.game import make_game
from zenith.play.perft import perft
from zenith.theory.theory import Theory

PAIR = "pair([C, D]) :- next(C, D).\n"
HELD = "held(P, Cs) :- findall(C, owns(P, C), Cs).\n"
SPELLINGS = [
    "goal(P) :- role(P), owns(P, C), next(C, D), owns(P, D), !.",
    "free(C) :- owns(_, C), !, fail.\nfree(_).\nlegal(P, put(P, C)) :- cell(C), free(C).\n"
    "final :- goal(_), !.\nfinal :- forall(cell(C), owns(_, C)).",
    "content(C, P) :- owns(P, C), !.\ncontent(_, none).\n"
    "free(C) :- cell(C), content(C, X), X == none.",
    "content(C, X), owns(P, C) => X = P.\ncontent(_, X) => X = none.\n"
    "free(C) :- cell(C), content(C, none).",
    "free(C) :- cell(C), ( owns(_, C) *-> fail ; true ).",
    "free(C) :- cell(C), ignore(owns(P, C)), var(P).",
    "free(C) :- cell(C), G = owns(_), \\+ call(G, C).",
    "free(C) :- findall(X, cell(X), All), findall(X, owns(_, X), Used),"
    " subtract(All, Used, Left), member(C, Left).",
    "free(C) :- numlist(1, 6, All), exclude([X]>>owns(_, X), All, Left), member(C, Left).",
    "free(C) :- numlist(1, 6, All), partition([X]>>owns(_, X), All, _, Left), member(C, Left).",
    HELD
    + "free(C) :- held(a, As), held(b, Bs), append(As, Bs, Cs), cell(C), \\+ memberchk(C, Cs).",
    HELD + "goal(P) :- role(P), held(P, Cs), member(C, Cs), succ(C, D), memberchk(D, Cs).",
    HELD + PAIR + "goal(P) :- role(P), held(P, Cs), pair(L), subset(L, Cs).",
    HELD + PAIR + "goal(P) :- role(P), held(P, Cs), pair(L), intersection(L, Cs, [_, _]).",
    HELD + "goal(P) :- role(P), held(P, Cs), select(C, Cs, Others), next(C, D), member(D, Others).",
    HELD + "goal(P) :- role(P), held(P, Cs), list_to_set(Cs, S), member(C, S), next(C, D),"
    " member(D, S).",
    HELD
    + "all_in([], _).\nall_in([X|Xs], Cs) :- memberchk(X, Cs), all_in(Xs, Cs).\n"
    + PAIR
    + "goal(P) :- role(P), held(P, Cs), pair(L), all_in(L, Cs).",
    HELD
    + PAIR
    + "goal(P) :- role(P), held(P, Cs), pair(L), include([C]>>memberchk(C, Cs), L, [_, _]).",
    "goal(P) :- setof(C, D^(owns(P, C), next(C, D), owns(P, D)), [_|_]).",
    "goal(P) :- bagof(C, owns(P, C), Cs), member(C, Cs), next(C, D), member(D, Cs).",
    "goal(P) :- aggregate(count, C^D^(owns(P, C), next(C, D), owns(P, D)), N), N > 0.",
    PAIR + "goal(P) :- role(P), pair(L), maplist(owns(P), L).",
    PAIR + "goal(P) :- pair(L), maplist(owns, [P, P], L).",
    PAIR + "goal(P) :- role(P), pair(L), include(owns(P), L, Mine), length(Mine, 2).",
    PAIR + "goal(P) :- role(P), pair(L), include(owns(P), L, L).",
    PAIR + "goal(P) :- role(P), pair(L), foldl([C, A, B]>>(owns(P, C) -> B is A + 1 ; B = A),"
    " L, 0, 2).",
    PAIR + "mine([], _, 0).\nmine([C|Cs], P, N) :- owns(P, C), !, mine(Cs, P, M), N is M + 1.\n"
    "mine([_|Cs], P, N) :- mine(Cs, P, N).\ngoal(P) :- role(P), pair(L), mine(L, P, N), N =:= 2.",
    PAIR + "every(_, []).\nevery(G, [X|Xs]) :- call(G, X), every(G, Xs).\n"
    "goal(P) :- role(P), pair(L), every(owns(P), L).",
    "content(C, X) :- ( owns(P, C) -> X = P ; X = none ).\n"
    "goal(P) :- role(P), numlist(1, 6, Cs), maplist(content, Cs, Row), nextto(P, P, Row).",
    "run(P, C, N) :- owns(P, C), !, D is C + 1, run(P, D, M), N is M + 1.\nrun(_, _, 0).\n"
    "goal(P) :- role(P), cell(C), run(P, C, N), N >= 2.",
    "two(P) --> [C], { owns(P, C) }, [D], { owns(P, D) }.\n"
    + PAIR
    + "goal(P) :- pair(L), phrase(two(P), L).",
    ":- table odd/2, even/2.\nodd(P, C) :- owns(P, C).\nodd(P, D) :- even(P, C), next(C, D),"
    " owns(P, D).\neven(P, D) :- odd(P, C), next(C, D), owns(P, D).\ngoal(P) :- even(P, _).",
    "final :- goal(_).\nfinal :- findall(C, owns(_, C), Cs), sum_list(Cs, 21).",
    "final :- goal(_).\nfinal :- findall(M, (to_move(P), legal(P, M)), []).",
    "final :- goal(_).\nfinal :- findall(P-C, owns(P, C), Pairs), pairs_values(Pairs, Cs),"
    " length(Cs, 6).",
    "final :- goal(_).\nfinal :- \\+ ( aggregate_all(max(C, P), (free(C), role(P)), max(_, a)) ).",
    "move_of(P, C, put(P, C)).\nlegal(P, M) :- move_of(P, C, M), free(C).",
    "legal(P, put(P, C)) :- length(L, 1), maplist(free, L), L = [C].",
    "legal(P, put(P, C)) :- cell(C), G =.. [free, C], call(G).",
    "legal(P, put(P, C)) :- ( role(P) -> free(C) ; throw(unknown(P)) ).",
    "goal(P) :- role(P), aggregate_all(count, owns(P, C), N), N > 1, owns(P, C), next(C, D),"
    " owns(P, D).",
    "legal(_, _) :- goal(_), !, fail.\nlegal(P, put(P, C)) :- free(C).",
    "legal(P, M), free(_) => M = put(P, C), free(C).\nlegal(_, _) => fail.",
    "legal(P, put(P, C)) :- ( setof(X, free(X), Cs) -> member(C, Cs) ; C = 1 ).",
    "legal(P, M) :- findall(put(P, C), free(C), Ms), Ms \\== [], !, member(M, Ms).\n"
    "legal(P, put(P, 1)).",
    "legal(P, put(P, C)) :- opp(P, Q), ( goal(Q) -> !, fail ; free(C) ).",
    "adds(put(P, C), F) :- effect(P, C, F).\neffect(P, C, owns(P, C)) :- !.\n"
    "effect(_, _, to_move(a)).",
]


@pytest.mark.parametrize("extra", SPELLINGS, ids=lambda text: text[-40:])
def test_an_idiom_is_sound_and_compiles(extra):
    theory = Theory(pairs_with(extra))
    game = make_game(theory)
    assert (binding_faults(theory), game.in_prolog, perft(game, 4)) == ([], {}, 280)
