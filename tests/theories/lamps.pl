% Three roles and no board. Each lights a lamp in turn, and whoever completes the pair wins.

role(ann).
role(bob).
role(cy).

follows(ann, bob).
follows(bob, cy).
follows(cy, ann).

lamp(Lamp) :- member(Lamp, [red, green, blue, white, amber]).

fluent(lit(Lamp)) :- lamp(Lamp).
fluent(to_move(Role)) :- role(Role).

initially(to_move(ann)).

legal(Role, light(Role, Lamp)) :- lamp(Lamp), \+ lit(Lamp).

adds(light(_, Lamp), lit(Lamp)).
adds(light(Role, _), to_move(Next)) :- follows(Role, Next).

deletes(light(Role, _), to_move(Role)).

final :- lit(red), lit(green).

goal(Role) :- final, follows(Role, Next), to_move(Next).
