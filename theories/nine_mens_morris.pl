% Nine Men's Morris. Each player places nine men, and then slides them along the lines, or flies
% them anywhere when only three are left. Closing a mill, which is three men in a line, earns a
% second move in the same turn, which takes an enemy man. A player who has two men, or no move,
% loses. The game is a draw after 150 turns.

%% Roles

role(white).
role(black).

opponent(white, black).
opponent(black, white).

%% The board

% Only the 24 cells that lie on the lines are points. The others fill out the grid.
board([[a7, b7, c7, d7, e7, f7, g7],
       [a6, b6, c6, d6, e6, f6, g6],
       [a5, b5, c5, d5, e5, f5, g5],
       [a4, b4, c4, d4, e4, f4, g4],
       [a3, b3, c3, d3, e3, f3, g3],
       [a2, b2, c2, d2, e2, f2, g2],
       [a1, b1, c1, d1, e1, f1, g1]]).

line(Line) :-
    member(Line, [[a7, d7, g7], [b6, d6, f6], [c5, d5, e5], [a4, b4, c4],
                  [e4, f4, g4], [c3, d3, e3], [b2, d2, f2], [a1, d1, g1],
                  [a1, a4, a7], [b2, b4, b6], [c3, c4, c5], [d5, d6, d7],
                  [d1, d2, d3], [e3, e4, e5], [f2, f4, f6], [g1, g4, g7]]).

% These are worked out once, as the file loads. mill/3 has each line's points in every order.
:- dynamic point/1, adjacent/2, mill/3.
:- forall(distinct(Point, ( line(Line), member(Point, Line) )), assertz(point(Point))).
:- forall(( line(Line), ( nextto(A, B, Line) ; nextto(B, A, Line) ) ), assertz(adjacent(A, B))).
:- forall(( line(Line), permutation(Line, [A, B, C]) ), assertz(mill(A, B, C))).

%% States

:- dynamic owns/2, in_hand/2, turns/1, to_move/1, to_take/1.

fluent(owns(Player, Point)) :- role(Player), point(Point).
fluent(in_hand(Player, N)) :- role(Player), between(0, 9, N).
fluent(turns(N)) :- between(0, 150, N).
fluent(to_move(Player)) :- role(Player).
fluent(to_take(Player)) :- role(Player).  % Player has just closed a mill.

initially(in_hand(Player, 9)) :- role(Player).
initially(turns(0)).
initially(to_move(white)).

blank(Point) :-
    point(Point),
    \+ owns(_, Point).

% A player's men, on the board and in hand.
men(Player, N) :-
    in_hand(Player, Held),
    aggregate_all(count, owns(Player, _Man), Placed),
    N is Held + Placed.

% Player has men on both of the other points of a line through Point.
backed(Player, Point) :-
    mill(Point, Man, Man2),
    owns(Player, Man),
    owns(Player, Man2).

% The same is still true once the man on From has left it.
backed_without(Player, From, Point) :-
    mill(Point, Man, Man2),
    owns(Player, Man),
    owns(Player, Man2),
    From \== Man,
    From \== Man2.

loose(Player, Man) :-
    owns(Player, Man),
    \+ backed(Player, Man).

% A man in a mill may be taken only if all of its side's men are in mills.
exposed(Player, Man) :-
    loose(Player, Man).
exposed(Player, Man) :-
    owns(Player, Man),
    \+ loose(Player, _Man2).

can_place(Player, Point) :-
    in_hand(Player, N),
    N > 0,
    blank(Point).

can_move(Player, From, To) :-
    in_hand(Player, 0),
    owns(Player, From),
    adjacent(From, To),
    blank(To).
can_move(Player, From, To) :-
    in_hand(Player, 0),
    men(Player, 3),
    owns(Player, From),
    blank(To).

%% Operators

legal(Player, place(Player, To)) :- \+ to_take(Player), can_place(Player, To).
legal(Player, move(Player, From, To)) :- \+ to_take(Player), can_move(Player, From, To).
legal(Player, take(Player, Man)) :-
    to_take(Player),
    opponent(Player, Opponent),
    exposed(Opponent, Man).

adds(place(Player, To), owns(Player, To)).
adds(place(Player, _), in_hand(Player, N)) :- in_hand(Player, M), N is M - 1.
adds(place(_, _), turns(N)) :- turns(M), N is M + 1.
adds(place(Player, To), to_take(Player)) :- backed(Player, To).
adds(place(Player, To), to_move(Player)) :- backed(Player, To).
adds(place(Player, To), to_move(Opponent)) :- opponent(Player, Opponent), \+ backed(Player, To).

adds(move(Player, _, To), owns(Player, To)).
adds(move(_, _, _), turns(N)) :- turns(M), N is M + 1.
adds(move(Player, From, To), to_take(Player)) :- backed_without(Player, From, To).
adds(move(Player, From, To), to_move(Player)) :- backed_without(Player, From, To).
adds(move(Player, From, To), to_move(Opponent)) :-
    opponent(Player, Opponent),
    \+ backed_without(Player, From, To).

adds(take(Player, _), to_move(Opponent)) :- opponent(Player, Opponent).

deletes(place(Player, _), in_hand(Player, _)).
deletes(place(_, _), turns(_)).
deletes(move(Player, From, _), owns(Player, From)).
deletes(move(_, _, _), turns(_)).
deletes(take(Player, Man), owns(Opponent, Man)) :- opponent(Player, Opponent).
deletes(take(Player, _), to_take(Player)).
deletes(_, to_move(_)).

%% The goal

win(Player) :-
    opponent(Player, Opponent),
    men(Opponent, N),
    N < 3.
win(Player) :-
    opponent(Player, Opponent),
    to_move(Opponent),
    \+ to_take(Opponent),
    \+ can_place(Opponent, _Point),
    \+ can_move(Opponent, _Man, _Point2).

goal(Player) :- win(Player).

final :- win(_).
final :- turns(150), \+ to_take(_).

%% Declarations

operational(blank/1).

determinate(opponent(+, -)).
determinate(mill(+, +, -)).
determinate(mill(+, -, +)).
determinate(mill(-, +, +)).
determinate(in_hand(+, -)).
determinate(men(+, -)).

% The game is the same with the colours exchanged.
role_swap(owns(Player, Point), owns(Opponent, Point)) :- opponent(Player, Opponent).
role_swap(in_hand(Player, N), in_hand(Opponent, N)) :- opponent(Player, Opponent).
role_swap(to_move(Player), to_move(Opponent)) :- opponent(Player, Opponent).
role_swap(to_take(Player), to_take(Opponent)) :- opponent(Player, Opponent).

%% Notation: a symbol for each point, the side to move, each side's men in hand, and the turns begun

cell_symbol('W', Point, [owns(white, Point)]) :- point(Point).
cell_symbol('B', Point, [owns(black, Point)]) :- point(Point).
cell_symbol('-', Point, []) :- point(Point).

turn_symbol('W', [to_move(white)]).
turn_symbol('B', [to_move(black)]).
turn_symbol('X', [to_move(white), to_take(white)]).
turn_symbol('Y', [to_move(black), to_take(black)]).

number_field(in_hand(white, _)).
number_field(in_hand(black, _)).
number_field(turns(_)).

% Such as d2, d2-d3 and xa7.
move_name(place(_, To), To).
move_name(move(_, From, To), Name) :- atomic_list_concat([From, -, To], Name).
move_name(take(_, Man), Name) :- atom_concat(x, Man, Name).

%% Phrases: how formulas read in English, and what their variables are called

reads_as(owns(white, Piece), [Piece, 'is white']).
reads_as(owns(black, Piece), [Piece, 'is black']).
reads_as(owns(Player, Piece), [Piece, 'belongs to', Player]).
reads_as(blank(Point), [Point, 'is empty']).
reads_as(point(Point), [Point, 'is on the board']).
reads_as(to_move(Player), [Player, 'is to move']).
reads_as(to_take(Player), [Player, 'is about to take a piece']).
reads_as(opponent(Player, Player2), [Player2, 'is the opponent of', Player]).
reads_as(in_hand(Player, N), [Player, has, N, 'pieces in hand']).
reads_as(men(Player, N), [Player, has, N, 'pieces left']).
reads_as(turns(N), ['the game', 'has lasted', N, turns]).
reads_as(adjacent(Point, Point2), [Point, 'is next to', Point2]).
reads_as(adjacent(Point, Point2), [Point2, 'is next to', Point]).
reads_as(mill(Point, Point2, Point3), [Point, 'is in line with', Point2, and, Point3]).
reads_as(mill(Point, Point2, Point3), [Point2, 'is in line with', Point, and, Point3]).
reads_as(mill(Point, Point2, Point3), [Point3, 'is in line with', Point, and, Point2]).
reads_as(backed(Player, Point), [Point, 'is in line with two', Player, pieces]).
reads_as(backed_without(Player, Piece, Point),
         [Point, 'is in line with two', Player, 'pieces other than', Piece]).
reads_as(loose(Player, Piece), [Piece, 'is a', Player, 'piece outside any mill']).
reads_as(exposed(Player, Piece), [Piece, 'can be taken from', Player]).
reads_as(can_place(Player, Point), [Point, 'can take a new', Player, piece]).
reads_as(can_move(Player, Piece, Point), [Piece, 'can be moved by', Player, to, Point]).
reads_as(can_move(Player, Piece, Point), [Point, 'can be reached by', Player, from, Piece]).
reads_as(win(Player), [Player, 'has won']).
reads_as(place(Player, Point), [Player, 'places a piece on', Point]).
reads_as(move(Player, Piece, Point), [Player, moves, Piece, to, Point]).
reads_as(take(Player, Piece), [Player, takes, Piece]).
