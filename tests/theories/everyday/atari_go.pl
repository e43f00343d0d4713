/*  Atari Go, or Capture Go, on a 5 x 5 board.

    The first player to capture a stone wins. There is no passing and no
    suicide, and a player who has no legal move loses.
*/
role(black).
role(white).

opposite(black, white).
opposite(white, black).

on_board(p(X, Y)) :-
    member(X, [1, 2, 3, 4, 5]),
    member(Y, [1, 2, 3, 4, 5]).

adjacent(p(X, Y), p(X1, Y)) :- X > 1, X1 is X - 1.
adjacent(p(X, Y), p(X1, Y)) :- X < 5, X1 is X + 1.
adjacent(p(X, Y), p(X, Y1)) :- Y > 1, Y1 is Y - 1.
adjacent(p(X, Y), p(X, Y1)) :- Y < 5, Y1 is Y + 1.

fluent(stone(Colour, Point)) :- role(Colour), on_board(Point).
fluent(has_captured(Colour)) :- role(Colour).
fluent(to_move(Colour)) :- role(Colour).

initially(to_move(black)).

vacant(Point) :- stone(_, Point), !, fail.
vacant(_).

%!  group(+Colour, +Point, -Group) is det.
%
%   Group is Point and all the stones of Colour that are connected to it.
group(Colour, Point, Group) :-
    search([Point], Colour, [], Group).

search([], _, Visited, Visited).
search([Point|Stack], Colour, Visited, Group) :-
    memberchk(Point, Visited),
    !,
    search(Stack, Colour, Visited, Group).
search([Point|Stack], Colour, Visited, Group) :-
    findall(Next, (adjacent(Point, Next), stone(Colour, Next)), Friends),
    append(Friends, Stack, Stack1),
    search(Stack1, Colour, [Point|Visited], Group).

%!  breathes(+Group, +Played) is semidet.
%
%   Group still has a liberty once a stone is put on Played.
breathes(Group, Played) :-
    member(Point, Group),
    adjacent(Point, Liberty),
    Liberty \== Played,
    vacant(Liberty),
    !.

%!  captures(+Colour, +Point, -Group) is nondet.
captures(Colour, Point, Group) :-
    opposite(Colour, Enemy),
    adjacent(Point, Next),
    stone(Enemy, Next),
    group(Enemy, Next, Group),
    \+ breathes(Group, Point).

suicide(Colour, Point) :- captures(Colour, Point, _), !, fail.
suicide(Colour, Point) :- group(Colour, Point, Group), \+ breathes(Group, Point).

legal(Colour, play(Colour, Point)) :-
    on_board(Point),
    vacant(Point),
    \+ suicide(Colour, Point).

adds(play(Colour, Point), stone(Colour, Point)).
adds(play(Colour, _), to_move(Enemy)) :- opposite(Colour, Enemy).
adds(play(Colour, Point), has_captured(Colour)) :- captures(Colour, Point, _), !.

deletes(play(Colour, _), to_move(Colour)).
deletes(play(Colour, Point), stone(Enemy, Dead)) :-
    opposite(Colour, Enemy),
    captures(Colour, Point, Group),
    member(Dead, Group).

goal(Colour) :- has_captured(Colour).
goal(Colour) :-
    \+ has_captured(_),
    opposite(Colour, Enemy),
    to_move(Enemy),
    \+ legal(Enemy, _).

final :- goal(_), !.
