% A race with no board: integer fluents, arithmetic, no role symmetry and no written pre-images.
% A move takes one or two counters from a heap. Second scores double, and the higher score wins.

role(first).
role(second).
rival(first, second).
rival(second, first).
worth(first, 1).
worth(second, 2).

start(left, 3).
start(middle, 4).
start(right, 6).

fluent(heap(Heap, Size)) :- start(Heap, Most), between(0, Most, Size).
fluent(taken(Player, Count)) :- role(Player), between(0, 13, Count).
fluent(to_move(Player)) :- role(Player).

initially(heap(Heap, Size)) :- start(Heap, Size).
initially(taken(Player, 0)) :- role(Player).
initially(to_move(first)).

legal(Player, take(Player, Heap, Count)) :-
    heap(Heap, Size),
    between(1, 2, Count),
    Count =< Size,
    ( Player == second -> Heap \== right ; true ).
legal(Player, wait(Player)) :- Player == second.

adds(take(_, Heap, Count), heap(Heap, Left)) :- heap(Heap, Size), Left is Size - Count.
adds(take(Player, _, Count), taken(Player, Total)) :- taken(Player, Before), Total is Before + Count.
adds(take(Player, _, _), to_move(Rival)) :- rival(Player, Rival).
adds(wait(Player), to_move(Rival)) :- rival(Player, Rival).

deletes(take(_, Heap, _), heap(Heap, _)).
deletes(take(Player, _, _), taken(Player, _)).
deletes(_, to_move(_)).

points(Player, Points) :- taken(Player, Count), worth(Player, Worth), Points is Count * Worth.

final :- \+ ( heap(_, Size), Size > 0 ).

goal(Player) :-
    final,
    rival(Player, Rival),
    points(Player, Mine),
    points(Rival, Theirs),
    Mine > Theirs.
