% Hex on a 5 x 5 rhombus, without the swap rule. Red joins the top to the bottom, and Blue the left to the right.
:- table reached/2, touches/2.

role(red).
role(blue).

next_player(red, blue).
next_player(blue, red).

cell(X-Y) :- between(1, 5, X), between(1, 5, Y).

offset( 1,  0).
offset(-1,  0).
offset( 0,  1).
offset( 0, -1).
offset( 1, -1).
offset(-1,  1).

neighbour(X-Y, X1-Y1) :-
    offset(DX, DY),
    X1 is X + DX,
    Y1 is Y + DY,
    cell(X1-Y1).

near_edge(red, _-1).
near_edge(blue, 1-_).

far_edge(red, _-5).
far_edge(blue, 5-_).

fluent(stone(Cell, Colour)) :- cell(Cell), role(Colour).
fluent(to_move(Colour)) :- role(Colour).

initially(to_move(red)).

% A chain of Colour's stones runs from its near edge to the stone on Cell.
reached(Colour, Cell) :-
    touches(Colour, Cell),
    stone(Cell, Colour).

% Cell lies on Colour's near edge, or beside such a chain.
touches(Colour, Cell) :-
    near_edge(Colour, Cell),
    cell(Cell).
touches(Colour, Cell) :-
    reached(Colour, Previous),
    neighbour(Previous, Cell).

legal(_, place(Cell)) :- cell(Cell), not(stone(Cell, _)).

adds(place(Cell), stone(Cell, Colour)) :- to_move(Colour).
adds(place(_), to_move(Next)) :- to_move(Colour), next_player(Colour, Next).

deletes(place(_), to_move(Colour)) :- to_move(Colour).

goal(Colour) :-
    role(Colour),
    once((reached(Colour, Cell), far_edge(Colour, Cell))).

final :- goal(_).
