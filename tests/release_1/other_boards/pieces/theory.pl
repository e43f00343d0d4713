% The kinds of piece are so many that release 1 made them an axis of the board.
role(a). role(b).
opp(a, b). opp(b, a).
cell(X, Y) :- between(1, 3, X), between(1, 3, Y).
fluent(owns(P, X, Y)) :- role(P), cell(X, Y).
fluent(at(K, X, Y)) :- member(K, [pawn, rook, king, queen, bishop, knight]), cell(X, Y).
fluent(step(N)) :- between(0, 9, N).
fluent(to_move(P)) :- role(P).
initially(to_move(a)). initially(step(0)).
legal(P, put(P, X, Y)) :- cell(X, Y), \+ owns(_, X, Y).
adds(put(P, X, Y), owns(P, X, Y)).
adds(put(P, _, _), to_move(Q)) :- opp(P, Q).
adds(_, step(M)) :- step(N), M is N + 1.
adds(put(a, X, Y), at(pawn, X, Y)).
adds(put(b, X, Y), at(rook, X, Y)).
deletes(put(P, _, _), to_move(P)).
deletes(_, step(N)) :- step(N).
goal(P) :- owns(P, X, Y), X2 is X + 1, owns(P, X2, Y), Y2 is Y + 1, owns(P, X, Y2).
final :- goal(_) ; step(9).
