% Gobblet Gobblers: tic-tac-toe with two small, two medium and two large pieces a side.
% A turn brings a piece in, or moves one that is showing, to an empty cell or over a smaller piece.
% Three showing in a row win. If a move leaves both sides with a row, the mover loses.
% Nothing stops the players from moving to and fro for ever.
:- use_module(library(assoc)).

role(orange).
role(blue).

switch(orange, blue) :- !.
switch(blue, orange).

cell(C) :- member(C, [a1, a2, a3, b1, b2, b3, c1, c2, c3]).

row([a1, a2, a3]).  row([b1, b2, b3]).  row([c1, c2, c3]).
row([a1, b1, c1]).  row([a2, b2, c2]).  row([a3, b3, c3]).
row([a1, b2, c3]).  row([a3, b2, c1]).

% A pile is a list of Colour-Size, with the largest piece, which is the one that shows, first.
pile([], []).
pile([Size|Sizes], [Colour-Size|Pile]) :- role(Colour), pile(Sizes, Pile).
pile([_|Sizes], Pile) :- pile(Sizes, Pile).

% A reserve is a sorted list of sizes.
part_of([], []).
part_of([X|Xs], [X|Ys]) :- part_of(Xs, Ys).
part_of([_|Xs], Ys) :- part_of(Xs, Ys).

full_set([1, 1, 2, 2, 3, 3]).

fluent(stack(Cell, Pile)) :- cell(Cell), pile([3, 2, 1], Pile).
fluent(reserve(Colour, Sizes)) :-
    role(Colour),
    full_set(All),
    setof(Part, part_of(All, Part), Parts),
    member(Sizes, Parts).
fluent(to_move(Colour)) :- role(Colour).

initially(stack(Cell, [])) :- cell(Cell).
initially(reserve(Colour, All)) :- role(Colour), full_set(All).
initially(to_move(orange)).

covers(_, []) :- !.
covers(Size, [_-Top|_]) :- Size > Top.

legal(Colour, enter(Size, To)) :-
    reserve(Colour, Sizes),
    sort(Sizes, Distinct),
    member(Size, Distinct),
    stack(To, Pile),
    covers(Size, Pile).
legal(Colour, shift(From, To)) :-
    stack(From, [Colour-Size|_]),
    stack(To, Pile),
    dif(From, To),
    covers(Size, Pile).

% effect(+Move, -Old, -New): the move replaces the fluent Old by New.
effect(_, to_move(Colour), to_move(Other)) :-
    to_move(Colour),
    switch(Colour, Other).
effect(enter(Size, _), reserve(Colour, Sizes), reserve(Colour, Rest)) :-
    to_move(Colour),
    reserve(Colour, Sizes),
    selectchk(Size, Sizes, Rest).
effect(enter(Size, To), stack(To, Pile), stack(To, [Colour-Size|Pile])) :-
    !,
    to_move(Colour),
    stack(To, Pile).
effect(shift(From, _), stack(From, [Piece|Below]), stack(From, Below)) :-
    stack(From, [Piece|Below]).
effect(shift(From, To), stack(To, Pile), stack(To, [Piece|Pile])) :-
    stack(From, [Piece|_]),
    stack(To, Pile).

adds(Move, Fluent) :- effect(Move, _, Fluent).
deletes(Move, Fluent) :- effect(Move, Fluent, _).

% View maps each occupied cell to the colour that shows there.
view(View) :-
    findall(Cell-Colour, stack(Cell, [Colour-_|_]), Pairs),
    list_to_assoc(Pairs, View).

all_show([], _, _).
all_show([Cell|Cells], View, Colour) :-
    get_assoc(Cell, View, Colour),
    all_show(Cells, View, Colour).

has_row(Colour) :- view(View), row(Row), all_show(Row, View, Colour), !.

winner(Colour) :- to_move(Colour), has_row(Colour), !.
winner(Colour) :- to_move(Other), switch(Other, Colour), has_row(Colour).

goal(Colour) :- winner(Winner), Colour = Winner.

final :- winner(_).
