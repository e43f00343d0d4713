% Konane (Hawaiian checkers) on a 6 x 6 board, starting with two central stones removed.
% A stone jumps over enemy stones in one straight line, as many as its owner likes, and captures them.
% A move is the list of squares on which the stone stands. A player who cannot jump loses.

role(black).
role(white).

rival(black, white).
rival(white, black).

square(Col/Row) :- between(1, 6, Col), between(1, 6, Row).

direction(north, 0, 1).
direction(south, 0, -1).
direction(east, 1, 0).
direction(west, -1, 0).

step(Dir, C0/R0, C/R) :-
    direction(Dir, DC, DR),
    plus(C0, DC, C),
    plus(R0, DR, R),
    square(C/R).

fluent(at(Square, Player)) :- square(Square), role(Player).
fluent(to_move(Player)) :- role(Player).

initially(to_move(black)).
initially(at(C/R, Player)) :-
    square(C/R),
    \+ member(C/R, [3/3, 4/3]),
    (   (C + R) mod 2 =:= 0 -> Player = black ; Player = white ).

% The landing squares of one or more jumps.
jumps(Player, Dir, From) -->
    jump(Player, Dir, From, To),
    ( [] | jumps(Player, Dir, To) ).

jump(Player, Dir, From, To) -->
    { rival(Player, Rival),
      step(Dir, From, Over), at(Over, Rival),
      step(Dir, Over, To), \+ at(To, _)
    },
    [To].

% The squares that a path passes over.
jumped([_]) --> [].
jumped([C0/R0, C1/R1|Path]) -->
    { C is (C0 + C1) // 2, R is (R0 + R1) // 2 },
    [C/R],
    jumped([C1/R1|Path]).

legal(Player, [From|Landings]) :-
    at(From, Player),
    direction(Dir, _, _),
    phrase(jumps(Player, Dir, From), Landings).

adds(Path, at(To, Player)) :- to_move(Player), last(Path, To).
adds(_, to_move(Rival)) :- to_move(Player), rival(Player, Rival).

deletes([From|_], at(From, _)).
deletes(Path, at(Square, _)) :- phrase(jumped(Path), Squares), member(Square, Squares).
deletes(_, to_move(_)).

final :- to_move(Player), \+ legal(Player, _).

goal(Player) :- final, to_move(Loser), rival(Loser, Player).
