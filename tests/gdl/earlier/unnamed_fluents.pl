% Translated from the Game Description Language.

%% Roles

role(p).

%% States

fluent(step(X)) :-
    between(0, 1, X).
initially(step(0)).

%% Operators

to_move(p).
legal(p, does(p, go)).
adds(does(p, go), step(1)).
deletes(_, _).

%% The goal

goal(p) :-
    reward(p, 100).
final :-
    terminal.
outcome(X, X2) :-
    reward(X, X2).

%% The game's own relations

wanted(step(1)).
wanted(ghost).

allowed(p, go).

terminal :-
    step(1).
terminal :-
    fail,
    \+ wanted(X),
    \+ allowed(p, X).

lacking :-
    wanted(step(X)),
    \+ step(X).
lacking :-
    wanted(never(_X)),
    \+ fail.

reward(p, 100) :-
    lacking.
reward(p, 0) :-
    \+ lacking.

