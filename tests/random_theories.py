"""Random theories in everyday Prolog, for comparing the compiler with Prolog.

Each adds predicates p1/1, p2/1, ... over cells to the game of pairs: plain, tabled, recursive, or
tabled with a mode. They count proofs, take extremes, and recurse over lists.
"""

from typing import NamedTuple

from hypothesis import strategies as st

from tests.support import pairs_with
from zenith.theory.source import Source

_EXTREMES = ("max", "min")
_HELPERS = """
line([C, D]) :- next(C, D).
line([C, D, E]) :- next(C, D), next(D, E).
all_free([]).
all_free([C|Cs]) :- free(C), all_free(Cs).
some_owned(P, [C|_]) :- owns(P, C).
some_owned(P, [_|Cs]) :- some_owned(P, Cs).
owned([], 0).
owned([C|Cs], N) :- owned(Cs, M), ( owns(_, C) -> N is M + 1 ; N = M ).
before_free(C) :- ( next(C, D) *-> true ; D = 1 ), free(D).
run(_, z).
run(C, s(N)) :- next(C, D), owns(_, D), run(D, N).
"""


class RandomTheory(NamedTuple):
    source: Source
    formulas: list[str]


class _Writer:
    def __init__(self, draw):
        self.draw = draw
        self.serial = 0
        self.plain, self.moded = [], []

    def pick(self, options):
        return self.draw(st.sampled_from(options))

    def fresh(self):
        self.serial += 1
        return f"V{self.serial}"

    def generator(self, cell):
        """Goals that bind the cell, often with several proofs of one answer."""
        other, role = self.fresh(), self.pick(["a", "b", "_"])
        own = [f"{name}({cell})" for name in self.plain[-2:]]
        own += [f"{name}({other}), {cell} = {other}" for name in self.moded[-2:]]
        return self.pick(
            [
                *own * 2,
                f"owns({role}, {cell})",
                f"free({cell})",
                f"owns({role}, {other}), ( next({other}, {cell}) ; next({cell}, {other}) )",
                f"line({other}), all_free({other}), member({cell}, {other})",
                f"line({other}), {other} = [{cell}|_], some_owned({role}, {other})",
            ]
        )

    def aggregate(self, result):
        cell, outer = self.fresh(), self.pick(["", " + 1"])
        how = self.pick(
            ["count", "count", f"sum({cell})", *(f"{x}({cell}{outer})" for x in _EXTREMES)]
        )
        return f"aggregate_all({how}, ({self.generator(cell)}), {result})"

    def test(self, cell):
        other, number = self.fresh(), self.pick([1, 2, 3, 6])
        return self.pick(
            [
                lambda: f"{cell} >= {number}",
                lambda: f"\\+ ({self.generator(other)}, {other} = {cell})",
                lambda: self.aggregate(self.pick([cell, number])),
                lambda: f"{self.aggregate(other)}, {other} >= {cell}",
                lambda: f"owned([1, {cell}, 6], {other}), {other} > 0",
                lambda: f"all_free([{cell}, {number}])",
                lambda: f"\\+ run({cell}, s(z))",
                lambda: f"before_free({cell})",
            ]
        )()

    def predicate(self, name):
        kind = self.pick(["plain", "tabled", "tabled", "closure", *_EXTREMES])
        clauses = []
        for _ in range(self.pick([1, 2])):
            test = f", {self.test('C')}" if self.draw(st.booleans()) else ""
            clauses.append(f"{name}(C) :- {self.generator('C')}{test}.")
        if kind == "closure":
            clauses.append(f"{name}(C) :- {name}(D), ( next(D, C) ; next(C, D) ), owns(_, C).")
        (self.moded if kind in _EXTREMES else self.plain).append(name)
        declared = f"{name}({kind})" if kind in _EXTREMES else f"{name}/1"
        return [f":- table {declared}."] * (kind != "plain") + clauses


@st.composite
def pairs_theories(draw):
    writer = _Writer(draw)
    count = draw(st.integers(1, 3))
    clauses = [clause for n in range(count) for clause in writer.predicate(f"p{n + 1}")]
    clauses += [
        f"legal(P, put(P, C)) :- free(C), ( C < 3 ; {writer.test('C')} ).",
        f"goal(P) :- owns(P, C), {writer.generator('D')}, next(C, D).",
    ]
    formulas = [
        f"[C] {writer.generator('C')}, {writer.test('C')}",
        f"[K] {writer.aggregate('N')}, between(1, N, K)",
        f"[K] aggregate_all(count, p{count}(_), N), between(1, N, K)",
    ]
    return RandomTheory(pairs_with("\n".join(clauses) + _HELPERS), formulas)
