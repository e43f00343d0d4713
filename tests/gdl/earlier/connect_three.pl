% Translated from the Game Description Language.

%% Roles

role(red).
role(black).

%% States

fluent(disc(X, X2, X3)) :-
    member(X, [a, b, c]),
    between(1, 4, X2),
    member(X3, [red, black]).
fluent(turn(X)) :-
    member(X, [red, black]).
initially(turn(red)).

%% Operators

acts(Role) :-
    role(Role),
    allowed(Role, Action),
    Action \== wait.
to_move(black) :-
    acts(black).
to_move(red) :-
    \+ acts(black).
legal(Role, does(Role, drop(X))) :-
    turn(Role),
    lowest(X, _Y).
legal(red, does(red, wait)) :-
    turn(black).
legal(black, does(black, wait)) :-
    turn(red).
adds(does(Role, drop(X)), disc(X, Y, Role)) :-
    lowest(X, Y).
adds(_Move, disc(X, Y, Role)) :-
    disc(X, Y, Role).
adds(_Move, turn(red)) :-
    turn(black).
adds(_Move, turn(black)) :-
    turn(red).
deletes(_, _).

%% The goal

goal(red) :-
    reward(red, 100).
goal(black) :-
    reward(black, 100).
final :-
    terminal.
outcome(X, X2) :-
    reward(X, X2).

%% The game's own relations

column(a).
column(b).
column(c).

above(1, 2).
above(2, 3).
above(3, 4).

filled(X, Y) :-
    disc(X, Y, _Role).

lowest(X, 1) :-
    column(X),
    \+ filled(X, 1).
lowest(X, Y) :-
    filled(X, Below),
    above(Below, Y),
    \+ filled(X, Y).

allowed(Role, drop(X)) :-
    turn(Role),
    lowest(X, _Y).
allowed(red, wait) :-
    turn(black).
allowed(black, wait) :-
    turn(red).

won(Role) :-
    disc(X, Y, Role),
    above(Y, Y2),
    above(Y2, Y3),
    disc(X, Y2, Role),
    disc(X, Y3, Role).

open :-
    lowest(_X, _Y).

terminal :-
    won(_Role).
terminal :-
    \+ open.

reward(Role, 100) :-
    won(Role).
reward(Role, 0) :-
    role(Role),
    \+ won(Role).

