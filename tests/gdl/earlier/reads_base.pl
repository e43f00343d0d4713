% Translated from the Game Description Language.

%% Roles

role(p).

%% States

fluent(go).
fluent(on(X)) :-
    between(1, 3, X).
initially(go).

%% Operators

to_move(p).
legal(p, does(p, press(I))) :-
    idx(I),
    \+ on(I).
adds(does(p, press(I)), on(I)).
adds(_Move, on(I)) :-
    on(I).
deletes(_, _).

%% The goal

goal(p) :-
    reward(p, 100).
final :-
    terminal.
outcome(X, X2) :-
    reward(X, X2).

%% The game's own relations

idx(1).
idx(2).
idx(3).

allowed(p, press(I)) :-
    idx(I),
    \+ on(I).

missing :-
    base(on(I)),
    \+ on(I).

:- dynamic base / 1.

terminal :-
    on(3).

reward(p, 100) :-
    \+ missing.
reward(p, 0) :-
    missing.

