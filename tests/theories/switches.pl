% A puzzle whose goal is a conjunction, and which blind search is slow to solve.

role(solver).
to_move(solver).
switch(N) :- between(1, 20, N).
fluent(on(N)) :- switch(N).
initially(on(20)).
legal(solver, flip(N)) :- switch(N).
adds(flip(N), on(N)) :- \+ on(N).
deletes(flip(N), on(N)).
lit :- on(2), on(3), on(5), on(7), on(11).
goal(solver) :- lit, \+ on(20).
final :- goal(solver).
