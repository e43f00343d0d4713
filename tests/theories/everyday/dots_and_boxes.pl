% Dots and Boxes on 3 x 3 boxes. Whoever draws the fourth side of a box scores it and moves again.
role(first).
role(second).

other(first, second).
other(second, first).

size(3).

% h(Row, Col) is the top side of box(Row, Col), and v(Row, Col) is its left side.
line(h(R, C)) :- size(N), Last is N + 1, between(1, Last, R), between(1, N, C).
line(v(R, C)) :- size(N), Last is N + 1, between(1, N, R), between(1, Last, C).

box(box(R, C)) :- size(N), between(1, N, R), between(1, N, C).

sides(box(R, C), [h(R, C), h(Below, C), v(R, C), v(R, Right)]) :-
    Below is R + 1,
    Right is C + 1.

fluent(drawn(Line)) :- line(Line).
fluent(score(Player, N)) :- role(Player), size(S), Max is S * S, between(0, Max, N).
fluent(to_move(Player)) :- role(Player).

initially(score(Player, 0)) :- role(Player).
initially(to_move(first)).

missing_sides(Box, Missing) :-
    sides(Box, Sides),
    setof(Side, (member(Side, Sides), \+ drawn(Side)), Missing).

% Drawing Line completes Count boxes: none, one or two.
completes(Line, Count) :-
    findall(Box, (box(Box), missing_sides(Box, [Line])), Boxes),
    length(Boxes, Count).

legal(Player, draw(Player, Line)) :-
    line(Line),
    \+ drawn(Line).

adds(draw(_, Line), drawn(Line)).
adds(draw(Player, Line), score(Player, New)) :-
    completes(Line, Count),
    score(Player, Old),
    New is Old + Count.
adds(draw(Player, Line), to_move(Next)) :-
    completes(Line, Count),
    (   Count > 0
    ->  Next = Player
    ;   other(Player, Next)
    ).

deletes(draw(Player, _), score(Player, Old)) :- score(Player, Old).
deletes(draw(Player, _), to_move(Player)).

final :-
    bagof(N, Player^score(Player, N), Scores),
    sum_list(Scores, Total),
    size(S),
    Total =:= S * S.

goal(Player) :-
    final,
    other(Player, Opponent),
    score(Player, Mine),
    score(Opponent, Theirs),
    Mine > Theirs.
