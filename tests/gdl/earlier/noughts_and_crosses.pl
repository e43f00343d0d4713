% Translated from the Game Description Language.

%% Roles

role(x).
role(o).

%% States

fluent(cell(X, X2, X3)) :-
    between(1, 3, X),
    between(1, 3, X2),
    member(X3, [o, x, blank]).
fluent(to_move(X)) :-
    member(X, [o, x]).
initially(cell(Column, Row, blank)) :-
    line(Column),
    line(Row).
initially(to_move(x)).

%% Operators

legal(Role, does(Role, mark(Column, Row))) :-
    cell(Column, Row, blank),
    to_move(Role).
legal(Role, does(Role, noop)) :-
    role(Role),
    \+ to_move(Role).
adds(does(Role, mark(Column, Row)), cell(Column, Row, Role)).
adds(_Move, cell(Column, Row, Mark)) :-
    cell(Column, Row, Mark),
    Mark \== blank.
adds(does(_Role, mark(C, _R)), cell(Column, Row, blank)) :-
    cell(Column, Row, blank),
    Column \== C.
adds(does(_Role, mark(_C, R)), cell(Column, Row, blank)) :-
    cell(Column, Row, blank),
    Row \== R.
adds(does(Role, noop), to_move(Role)).
adds(does(Mover, _Action), to_move(Role)) :-
    role(Role),
    Role \== Mover.
deletes(_, _).

%% The goal

goal(x) :-
    reward(x, 100).
goal(o) :-
    reward(o, 100).
final :-
    terminal.
outcome(X, X2) :-
    reward(X, X2).

%% The game's own relations

line(1).
line(2).
line(3).

allowed(Role, mark(Column, Row)) :-
    cell(Column, Row, blank),
    to_move(Role).
allowed(Role, noop) :-
    role(Role),
    \+ to_move(Role).

three(M) :-
    cell(1, Row, M),
    cell(2, Row, M),
    cell(3, Row, M).
three(M) :-
    cell(Column, 1, M),
    cell(Column, 2, M),
    cell(Column, 3, M).
three(M) :-
    cell(1, 1, M),
    cell(2, 2, M),
    cell(3, 3, M).
three(M) :-
    cell(1, 3, M),
    cell(2, 2, M),
    cell(3, 1, M).

open :-
    cell(_Column, _Row, blank).

terminal :-
    role(Role),
    three(Role).
terminal :-
    \+ open.

reward(Role, 100) :-
    role(Role),
    three(Role).
reward(Role, 50) :-
    \+ three(x),
    \+ three(o),
    role(Role).
reward(Role, 0) :-
    role(Role),
    role(Other),
    Role \== Other,
    three(Other).

