% Ataxx on a 5 x 5 board. A piece is cloned to a neighbouring square, or jumps two squares away, and then
% converts the enemy pieces around it. The game ends when the board is full or a side has no pieces, and
% the side with more pieces wins. Jumps can go on for ever.
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(yall)).

role(red).
role(blue).

foe(Side, Foe) :- role(Side), role(Foe), Side \== Foe.

% Squares are numbered from 0 to 24, row by row.
squares(Squares) :- numlist(0, 24, Squares).

distance(A, B, Distance) :-
    Distance is max(abs(A // 5 - B // 5), abs(A mod 5 - B mod 5)).

ring(Centre, Radius, Ring) :-
    squares(Squares),
    include({Centre, Radius}/[Square]>>distance(Centre, Square, Radius), Squares, Ring).

fluent(piece(Side, Square)) :- role(Side), squares(Squares), member(Square, Squares).
fluent(to_move(Side)) :- role(Side).

initially(Fluent) :-
    maplist([Side, Square, piece(Side, Square)]>>true, [red, blue, blue, red], [0, 4, 20, 24], Pieces),
    member(Fluent, [to_move(red)|Pieces]).

occupied(Square) :- piece(_, Square).

empties(Empties) :- squares(Squares), exclude(occupied, Squares, Empties).

own_within(Side, Centre, Radius, Own) :-
    ring(Centre, Radius, Ring),
    include(piece(Side), Ring, Own).

can_play(Side, Move) :-
    empties(Empties),
    member(To, Empties),
    (   own_within(Side, To, 1, [_|_]),
        Move = clone(To)
    ;   own_within(Side, To, 2, Jumpers),
        member(From, Jumpers),
        Move = jump(From, To)
    ).

legal(Side, Move) :- can_play(Side, _), !, can_play(Side, Move).
legal(_, pass).

target(clone(To), To).
target(jump(_, To), To).

converted(Move, Squares) :-
    target(Move, To),
    to_move(Side),
    foe(Side, Foe),
    own_within(Foe, To, 1, Squares).

adds(Move, piece(Side, Square)) :-
    to_move(Side),
    target(Move, To),
    converted(Move, Squares),
    member(Square, [To|Squares]).
adds(_, to_move(Foe)) :- to_move(Side), foe(Side, Foe).

deletes(jump(From, _), piece(Side, From)) :- to_move(Side).
deletes(Move, piece(Foe, Square)) :-
    to_move(Side),
    foe(Side, Foe),
    converted(Move, Squares),
    member(Square, Squares).
deletes(_, to_move(Side)) :- to_move(Side).

population(Side, Count) :-
    squares(Squares),
    foldl({Side}/[Square, N0, N]>>(piece(Side, Square) -> N is N0 + 1 ; N = N0), Squares, 0, Count).

final :- squares(Squares), maplist(occupied, Squares).
final :- role(Side), population(Side, 0).

goal(Side) :-
    final,
    foe(Side, Foe),
    maplist(population, [Side, Foe], [Mine, Theirs]),
    Mine > Theirs.

outcome(Side, Count) :- role(Side), population(Side, Count).
