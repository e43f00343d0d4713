% Translated from the Game Description Language.

%% Roles

role(p).

%% States

fluent(fallen).
fluent(step(X)) :-
    between(0, 3, X).
initially(step(0)).

%% Operators

to_move(p).
legal(p, does(p, walk)).
legal(p, does(p, slip)).
adds(_Move, step(M)) :-
    step(N),
    after(N, M).
adds(does(p, slip), fallen).
adds(_Move, fallen) :-
    fallen.
deletes(_, _).

%% The goal

goal(p) :-
    reward(p, 100).
final :-
    terminal.
outcome(X, X2) :-
    reward(X, X2).

%% The game's own relations

after(0, 1).
after(1, 2).
after(2, 3).

allowed(p, walk).
allowed(p, slip).

terminal :-
    step(3).

reward(p, 100) :-
    \+ fallen.
reward(p, 0) :-
    fallen.

