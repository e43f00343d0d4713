% A connection game on 9 by 8 cells: more than one word, a cell in two arguments, and recursion
% that goes round in circles. Each player joins the first column to the third.

role(red).
role(blue).
rival(red, blue).
rival(blue, red).

cell(X, Y) :- between(1, 9, X), between(1, 8, Y).

beside(X, Y, X2, Y2) :-
    cell(X, Y),
    member(DX-DY, [1-0, 0-1, (-1)-0, 0-(-1)]),
    X2 is X + DX,
    Y2 is Y + DY,
    cell(X2, Y2).

fluent(stone(X, Y, Player)) :- cell(X, Y), role(Player).
fluent(to_move(Player)) :- role(Player).

initially(to_move(red)).

free(X, Y) :- cell(X, Y), \+ stone(X, Y, _).

:- table joined/3.
joined(Player, 1, Y) :- stone(1, Y, Player).
joined(Player, X, Y) :- joined(Player, X0, Y0), beside(X0, Y0, X, Y), stone(X, Y, Player).

% Mutual recursion: stones an odd, or an even, number of steps from the first row.
:- table odd/2, even/2.
even(X, 1) :- stone(X, 1, _).
even(X, Y) :- odd(X0, Y0), beside(X0, Y0, X, Y), stone(X, Y, _).
even(X, Y) :- even(X0, Y), X is X0 + 2, stone(X, Y, red).
odd(X, Y) :- even(X0, Y0), beside(X0, Y0, X, Y), stone(X, Y, blue).
odd(X, Y) :- odd(X, Y0), Y is Y0 - 2, stone(X, Y, red).

% Recursion that needs its inputs: how far a row of stones runs to the right.
run(Player, X, Y, 1) :- stone(X, Y, Player).
run(Player, X, Y, Length) :-
    Next is X + 1,
    stone(X, Y, Player),
    run(Player, Next, Y, Rest),
    Length is Rest + 1.

legal(Player, place(Player, X, Y)) :- free(X, Y).

adds(place(Player, X, Y), stone(X, Y, Player)).
adds(place(Player, _, _), to_move(Rival)) :- rival(Player, Rival).
deletes(place(Player, _, _), to_move(Player)).

goal(Player) :- joined(Player, 3, _).

final :- goal(_).
final :- \+ free(_, _).

role_swap(stone(X, Y, Player), stone(X, Y, Rival)) :- rival(Player, Rival).
role_swap(to_move(Player), to_move(Rival)) :- rival(Player, Rival).
