"""Random theories in everyday idioms: cuts, conditions, closures, loops and lists of answers.

Each adds predicates p1/2, p2/2, ... over integers to the game of pairs. They are sound with any of
their arguments bound, but seldom steadfast, and they often prove one answer several times.
"""

import random
from functools import partial

from tests.support import pairs_with

PREDICATES = ("p1", "p2")
_HELPERS = """
line([C, D]) :- next(C, D).
line([C, D, E]) :- next(C, D), next(D, E).
triple([C, D, E]) :- next(C, D), next(D, E).
all_free([]).
all_free([C|Cs]) :- free(C), all_free(Cs).
first_free([C|_], C) :- free(C), !.
first_free([_|Cs], C) :- first_free(Cs, C).
held(P, Cs) :- findall(C, owns(P, C), Cs).
held_or_first(P, Cs) :- findall(C, owns(P, C), Cs), Cs \\== [], !.
held_or_first(_, [1]).
few(Cs) :- length(Cs, N), N < 3.
each(G, Cs) :- maplist(G, Cs).
beside(C, D) :- next(C, D) ; next(D, C).
mirrored(C, D) :- D is 7 - C.
worth(C, N) :- ( owns(a, C) -> N = 2 ; N = 1 ).
tally(C, N0, N) :- owns(_, C), !, N is N0 + 1.
tally(_, N, N).
size([], 0).
size([_|Cs], N) :- size(Cs, M), N is M + 1.
high([], N, N).
high([C|Cs], N0, N) :- C > 3, !, N1 is N0 + C, high(Cs, N1, N).
high([_|Cs], N0, N) :- high(Cs, N0, N).
frees([], 1).
frees([C|Cs], N) :- free(C), !, frees(Cs, M), N is C + M.
frees([C|Cs], N) :- C < 6, frees(Cs, N).
doubled([], 1).
doubled([C|Cs], N) :- doubled(Cs, M), N is M + M + C.
among(C, [C|_]).
among(C, [_|Cs]) :- among(C, Cs).
until_free([]).
until_free([C|Cs]) :- ( free(C) -> true ; C > 1, until_free(Cs) ).
"""
_FLUENTS = """
fluent(purse(P, N)) :- role(P), between(0, 12, N).
fluent(spot(X, Y)) :- member(Y, [3, 1, 2]), between(1, 3, X).
initially(purse(P, 5)) :- role(P).
"""
"""A counter for each role, and a family that is not listed in the order of its cells."""


class Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.serial = 0
        self.defined = []

    def pick(self, *options):
        """One of the options. A function stands for the text that it returns."""
        option = self.random.choice(options)
        return option() if callable(option) else option

    def fresh(self):
        self.serial += 1
        return f"V{self.serial}"

    def role(self):
        return self.pick("a", "b", "_")

    def number(self):
        return self.pick(1, 2, 3, 4, 6)

    def simple(self, x):
        y = self.fresh()
        calls = [f"{name}({x}, {y})" for name in self.defined]
        calls += [f"{name}({self.pick(y, self.number)}, {x})" for name in self.defined]
        return self.pick(
            *calls,
            f"owns({self.role()}, {x})",
            f"free({x})",
            f"purse({self.role()}, {y}), {x} is {y} // 2 + 1",
            f"spot({self.pick(y, '_')}, {x}), \\+ owns(a, {x})",
            f"owns({self.role()}, {y}), beside({y}, {x})",
            f"member({x}, [4, 2, 4, 5]), \\+ owns(b, {x})",
        )

    def generator(self, x, depth=2):
        """Goals that leave the variable bound to an integer, whether or not it was bound before."""
        if not depth:
            return self.simple(x)
        y, items = self.fresh(), self.fresh()

        def inner(variable=x):
            return self.generator(variable, depth - 1)

        return self.pick(
            inner,
            lambda: f"{inner()}, {self.test(x, depth - 1)}",
            lambda: f"( {inner()} ; {inner()} )",
            lambda: f"once(({inner()}, {self.test(x, depth - 1)}))",
            lambda: f"( {inner()} {self.pick('->', '*->')} true ; {x} = 1 )",
            lambda: f"( {inner(y)} -> {x} is {y} + 1 ; {inner()} )",
            lambda: f"ignore(({inner()})), cell({x})",
            lambda: f"call(({inner()}, !))",
            lambda: f"{self.listed(items, depth - 1)}, {self.element(items, x)}",
            lambda: f"{self.listed(items, depth - 1)}, {self.element(items, x)}",
            lambda: f"line({items}), {self.walk(items, x)}",
            lambda: f"{self.pick('bagof', 'setof')}({y}, (owns(a, {y}), beside({y}, {x})), _)",
            lambda: f"aggregate(count, {y}^(free({y}), beside({y}, {x})), 2)",
            lambda: f"aggregate({self.pick('count', f'sum({y})')}, {y}^owns(_, {y}), {x})",
            lambda: self.witness(x, y, depth - 1),
        )

    def witness(self, x, y, depth):
        best, value = self.pick("max", "min"), self.fresh()
        scored = f"{self.generator(y, depth)}, {value} is {y} mod 3"
        return f"aggregate_all({best}({value}, {y}), ({scored}), {best}(_, {x}))"

    def listed(self, items, depth):
        """Goals that make a list that depends on the state."""
        y, other = self.fresh(), self.fresh()
        test = self.pick("free", "owns(a)", f"[{y}]>>({y} > 2)", f"[{y}]>>beside({y}, _)")
        derived = (
            f"{self.pick('sort', 'msort')}({other}, {items})",
            f"sort(0, @>=, {other}, {items})",
            f"{self.pick('include', 'exclude')}({test}, {other}, {items})",
            f"partition({test}, {other}, _, {items})",
            f"maplist({self.pick('mirrored', 'worth', 'beside')}, {other}, {items})",
            f"{self.pick('append', 'union', 'intersection')}({other}, [3, 4], {items})",
            f"{self.pick('select', 'selectchk')}({self.pick(y, 3)}, {other}, {items})",
            f"delete({other}, 2, {items})",
            f"list_to_set({other}, {items})",
            f"subtract([1, 2, 2, 5], {other}, {items})",
            f"findall({y}, (member({y}, {other}), {y} < 6), {items})",
        )
        return self.pick(
            lambda: f"findall({y}, ({self.generator(y, depth)}), {items})",
            lambda: f"aggregate_all({self.pick('bag', 'set')}({y}), ({self.simple(y)}), {items})",
            lambda: f"setof({y}, {other}^(owns(_, {other}), beside({other}, {y})), {items})",
            lambda: f"bagof({y}, owns({self.role()}, {y}), {items})",
            lambda: f"{self.pick('held', 'held_or_first')}({self.role()}, {items})",
            lambda: f"triple({other}), include({test}, {other}, {items})",
            lambda: f"{self.listed(other, depth)}, {self.pick(*derived)}",
            lambda: f"{self.listed(other, depth)}, {self.pick(*derived)}",
        )

    def element(self, items, x):
        """Goals that get an integer from a list."""
        return self.pick(
            f"{self.pick('member', 'memberchk', 'max_member', 'min_member')}({x}, {items})",
            f"member({x}, {self.pick(items, f'[2|{items}]')})",
            f"{self.pick('length', 'sum_list', 'sumlist', 'max_list', 'min_list')}({items}, {x})",
            self.pick(
                f"{self.pick('size', 'frees', 'doubled', 'first_free')}({items}, {x})",
                f"high({items}, 1, {x})",
                f"among({x}, {items})",
                f"foldl({self.pick('tally', 'plus', '[C, A, B]>>(B is A * C)')}, {items}, 1, {x})",
            ),
            f"{items} = [{x}{self.pick('', '|_', ', _|_')}]",
            f"( {items} == [] -> {x} = 1 ; member({x}, {items}) )",
            f"cell({x}), {self.check(items, x)}",
            f"{self.check(items, 2)}, length({items}, {x})",
        )

    def check(self, items, x):
        y, sign = self.fresh(), self.pick("", "\\")
        return self.pick(
            f"{items} {sign}{self.pick('==', '=')} []",
            f"{items} {sign}= [_{self.pick('', '|_', ', _')}]",
            self.pick("", "\\+ ") + f"memberchk({x}, {items})",
            f"{self.pick('maplist', 'each')}({self.pick('free', 'beside(3)')}, {items})",
            f"forall(member({y}, {items}), {y} >= {x})",
            f"{self.pick('few', 'all_free', 'until_free')}({items})",
            f"maplist([{y}]>>memberchk({y}, {items}), [{x}, 4])",
            f"subset([{x}, 3], {items})",
        )

    def walk(self, items, x):
        """Goals that walk a list that a static goal has supplied."""
        y, other = self.fresh(), self.fresh()
        return self.pick(
            f"first_free({items}, {x})",
            f"foldl(tally, {items}, 0, {x})",
            f"all_free({items}), last({items}, {x})",
            f"maplist(owns({self.pick('a', y)}), {items}), {items} = [{x}|_]",
            f"maplist([{y}]>>owns(_, {y}), {items}), member({x}, {items})",
            f"maplist({{{other}}}/[{y}]>>owns({other}, {y}), {items}), member({x}, {items})",
            f"maplist(worth, {items}, {other}), sum_list({other}, {x})",
            f"exclude(free, {items}, {other}), nth1(1, {other}, {x})",
            f"forall(member({y}, {items}), free({y})), member({x}, {items})",
        )

    def test(self, x, depth):
        y, items = self.fresh(), self.fresh()
        return self.pick(
            f"{x} >= {self.number()}",
            lambda: self.generator(x, depth),
            lambda: f"\\+ ({self.generator(y, depth)}, {self.pick('!, ', '')}{y} = {x})",
            lambda: f"{self.listed(items, depth)}, {self.check(items, x)}",
            f"maplist([{y}]>>(free({y}) ; {y} = {x}), [2, {x}])",
        )

    def body(self, x, y):
        first, second = self.random.sample([self.simple, partial(self.generator, depth=1)], 2)
        first, second = first(x), second(y)
        return self.pick(
            lambda: f"{first}, {self.generator(y)}",
            f"{first}, !, {second}",
            f"{first}, {second}, !",
            f"!, {first}, {second}",
            f"{first}, !, {second}, !",
            lambda: f"{first}, {self.test(x, 0)}, !, fail",
            lambda: f"( {first}, ! ; {self.simple(x)} ), {second}",
            lambda: f"( {first} -> {second}, ! ; {self.simple(x)}, {y} = 2 )",
            lambda: f"{first}, ( {self.test(x, 0)}, !, {y} = 1 ; {second}, ! )",
            lambda: f"{first}, ( {self.test(x, 0)} -> !, {y} = 1 ; {second} )",
        )

    def clause(self, name):
        x, y = self.pick(("X", "Y"), ("X", "Y"), ("X", "X"), ("X", 2), (3, "Y"))
        return f"{name}({x}, {y}) :- {self.body(x, y)}."

    def rules(self, name):
        """Rules written with `=>`. The last matches every call."""
        guard = f"{self.generator('Z', 1)}, Z > 2"
        return [
            f"{name}(2, Y) => {self.generator('Y', 1)}.",
            f"{name}(X, X) => cell(X).",
            f"{name}(X, Y), {guard} => X = Z, {self.simple('Y')}.",
            f"{name}(X, Y) => {self.simple('X')}, Y = 1.",
        ]

    def predicate(self, name):
        is_committed = self.random.random() < 0.1
        count = self.pick(1, 2, 3)
        clauses = self.rules(name) if is_committed else [self.clause(name) for _ in range(count)]
        self.defined = self.defined or [name]
        return clauses

    def operators(self):
        """Moves and effects that mean something else if their second argument is bound."""
        self.defined = []
        guard, cut = self.generator("D", 1), self.pick(", !", ", !", "")
        return [
            f"legal(P, put(P, C)) :- {self.generator('C', 1)}, free(C){self.pick(', !', '')}.",
            f"legal(a, pass(a)) :- {self.simple('_')}{cut}.",
            "legal(P, put(P, C)) :- free(C).",
            "adds(pass(_), to_move(b)).",
            f"adds(put(P, C), owns(P, D)) :- C > 4, once(({guard}, free(D))).",
            f"deletes(put(_, 1), owns(b, D)) :- {guard}, owns(b, D){cut}.",
            "deletes(pass(P), Fluent) :- lost(P, Fluent).",
            "lost(P, to_move(P)) :- !.\nlost(P, owns(P, _)).",
        ]


def idiomatic_theory(seed):
    writer = Writer(seed)
    clauses = [clause for name in PREDICATES for clause in writer.predicate(name)]
    game = pairs_with("\n".join([*clauses, *writer.operators()]) + _HELPERS)
    return game._replace(text=game.text + _FLUENTS)
