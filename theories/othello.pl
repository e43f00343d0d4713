% Othello: the rules, and nothing else.

%% Roles

role(black).
role(white).

opponent(black, white).
opponent(white, black).

%% The board

board([[a1, b1, c1, d1, e1, f1, g1, h1],
       [a2, b2, c2, d2, e2, f2, g2, h2],
       [a3, b3, c3, d3, e3, f3, g3, h3],
       [a4, b4, c4, d4, e4, f4, g4, h4],
       [a5, b5, c5, d5, e5, f5, g5, h5],
       [a6, b6, c6, d6, e6, f6, g6, h6],
       [a7, b7, c7, d7, e7, f7, g7, h7],
       [a8, b8, c8, d8, e8, f8, g8, h8]]).

heading(n,  0, -1).
heading(ne, 1, -1).
heading(e,  1,  0).
heading(se, 1,  1).
heading(s,  0,  1).
heading(sw, -1, 1).
heading(w,  -1, 0).
heading(nw, -1, -1).

direction(Direction) :- heading(Direction, _, _).

located(Square, Column, Row) :-
    board(Rows),
    nth1(Row, Rows, Squares),
    nth1(Column, Squares, Square).

% square/1 and neighbor/3 are worked out once, as the file loads.
:- dynamic square/1, neighbor/3.
:- forall(located(Square, _, _), assertz(square(Square))).
:- forall(( located(From, Column, Row),
            heading(Direction, Right, Down),
            ToColumn is Column + Right,
            ToRow is Row + Down,
            located(To, ToColumn, ToRow)
          ),
          assertz(neighbor(From, Direction, To))).

% To lies one or more steps from From.
line(From, Direction, To) :-
    neighbor(From, Direction, To).
line(From, Direction, To) :-
    neighbor(From, Direction, Next),
    line(Next, Direction, To).

%% States

:- dynamic owns/2, to_move/1.

fluent(owns(Player, Square)) :- role(Player), square(Square).
fluent(to_move(Player)) :- role(Player).

initially(owns(white, d4)).
initially(owns(black, e4)).
initially(owns(black, d5)).
initially(owns(white, e5)).
initially(to_move(black)).

blank(Square) :-
    square(Square),
    \+ owns(_, Square).

% There are squares between From and To, and Owner has a disc on each.
span(Owner, From, Direction, To) :-
    neighbor(From, Direction, Disc),
    owns(Owner, Disc),
    neighbor(Disc, Direction, To).
span(Owner, From, Direction, To) :-
    neighbor(From, Direction, Disc),
    owns(Owner, Disc),
    span(Owner, Disc, Direction, To).

% From Square, a span of the opponent's discs ends in one of Player's.
brackets(Player, Square, Direction, End) :-
    opponent(Player, Opponent),
    span(Opponent, Square, Direction, End),
    owns(Player, End).

legal_move(Player, Square) :-
    blank(Square),
    brackets(Player, Square, _Direction, _End).

% A disc that Player puts on Square turns Disc over.
flips(Player, Square, Disc) :-
    brackets(Player, Square, Direction, End),
    line(Square, Direction, Disc),
    line(Disc, Direction, End).

%% Operators

legal(Player, move(Player, Move)) :-
    to_move(Player),
    legal_move(Player, Move).
legal(Player, pass(Player)) :-
    to_move(Player),
    \+ legal_move(Player, _Move).

adds(move(Player, Move), owns(Player, Move)).
adds(move(Player, Move), owns(Player, Disc)) :- flips(Player, Move, Disc).
adds(move(Player, _), to_move(Opponent)) :- opponent(Player, Opponent).
adds(pass(Player), to_move(Opponent)) :- opponent(Player, Opponent).

deletes(move(Player, Move), owns(Opponent, Disc)) :-
    opponent(Player, Opponent),
    flips(Player, Move, Disc).
deletes(move(Player, _), to_move(Player)).
deletes(pass(Player), to_move(Player)).

% preimage(Move, Goal): Goal will hold after the legal Move. Each clause is one way.

preimage(move(Player, _), owns(Player, Square)) :-
    owns(Player, Square).
preimage(move(Player, Move), owns(Player, Move)).
preimage(move(Player, Move), owns(Player, Square)) :-
    flips(Player, Move, Square).
preimage(move(Player, Move), owns(Opponent, Square)) :-
    opponent(Player, Opponent),
    owns(Opponent, Square),
    \+ flips(Player, Move, Square).
preimage(pass(_), owns(Player, Square)) :-
    owns(Player, Square).

preimage(move(_, Move), blank(Square)) :-
    blank(Square),
    Square \== Move.
preimage(pass(_), blank(Square)) :-
    blank(Square).

%% The goal

end_of_game :-
    \+ legal_move(black, _Move),
    \+ legal_move(white, _Move2).

score(Player, Discs) :-
    role(Player),
    aggregate_all(count, owns(Player, _Square), Discs).

win(Player) :-
    end_of_game,
    opponent(Player, Opponent),
    score(Player, Discs),
    score(Opponent, Others),
    Discs > Others.

goal(Player) :- win(Player).

final :- end_of_game.

outcome(Player, Discs) :- score(Player, Discs).

%% Declarations

mode(neighbor(?, ?, ?)).
mode(line(?, ?, ?)).
mode(owns(?, ?)).
mode(blank(?)).
mode(span(?, ?, ?, ?)).
mode(brackets(?, ?, ?, ?)).
mode(legal_move(?, ?)).
mode(flips(?, ?, ?)).
mode(score(?, -)).
mode(win(?)).

determinate(neighbor(+, +, -)).
determinate(neighbor(+, -, +)).
determinate(neighbor(-, +, +)).
determinate(line(+, -, +)).
determinate(span(?, +, -, +)).
determinate(brackets(+, +, +, -)).
determinate(brackets(?, +, -, +)).
determinate(opponent(+, -)).
determinate(owns(-, +)).
determinate(score(+, -)).

operational(blank/1).

% The game is the same with the colours exchanged.
role_swap(owns(Player, Square), owns(Opponent, Square)) :- opponent(Player, Opponent).
role_swap(to_move(Player), to_move(Opponent)) :- opponent(Player, Opponent).

%% Notation: a symbol for each square of the board, a space, and the side to move

cell_symbol('X', Square, [owns(black, Square)]).
cell_symbol('O', Square, [owns(white, Square)]).
cell_symbol('-', _, []).

turn_symbol('X', [to_move(black)]).
turn_symbol('O', [to_move(white)]).

move_name(move(_, Square), Square).
move_name(pass(_), pass).
