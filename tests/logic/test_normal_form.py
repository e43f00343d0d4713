"""The normal form never changes an answer, whether Prolog or the compiler runs it."""

from contextlib import suppress
from itertools import product

import pytest

from tests.logic.idioms import PREDICATES, idiomatic_theory
from tests.support import both_values
from zenith.checking.bindings import binding_faults
from zenith.discovery.generate.transformations.unfolding import unfolded
from zenith.engine.states.layout import Layout
from zenith.errors import CompileError
from zenith.logic.feature import Feature
from zenith.logic.formulas import disjoin
from zenith.logic.printing import write
from zenith.logic.terms import struct, variables
from zenith.play.game import make_game, prolog_game
from zenith.play.perft import perft
from zenith.theory.reading import parse
from zenith.theory.theory import Theory

BOARDS = list(product("-ab", repeat=6))[::37]
CALLS = [
    f"{name}({pattern})" for name in PREDICATES for pattern in ("X, Y", "3, Y", "X, 2", "X, X")
]
USES = [
    "[X, Y] {}(X, Y)",
    "[X, Y] cell(X), {}(X, Y)",
    "[X, Y] cell(Y), once({}(X, Y))",
    "[K] aggregate_all(count, {}(_, _), N), between(1, N, K)",
]


def sample(theory):
    owned = ([struct("owns", p, c) for c, p in enumerate(b, 1) if p != "-"] for b in BOARDS)
    return [theory.state([*each, struct("to_move", "a")]) for each in owned]


def require_same_proofs(theory):
    """Each predicate's clauses in normal form have its proofs, in its order, in every mode."""
    for goal in map(parse, CALLS):
        normal, own = disjoin(theory.rules.as_called(goal)), variables(goal)
        found, expected = (theory.prolog.solve_in(g, own, sample(theory)) for g in (normal, goal))
        assert found == expected, write(goal)


def require_same_values(theory):
    """Unfolding into normal form keeps a feature's value, and leaves a formula."""

    def values(counted):
        return [value for value, _ in theory.prolog.count(counted, sample(theory))]

    for goal in map(parse, CALLS):
        counted = Feature(goal, variables(goal))
        opened = counted._replace(formula=unfolded(counted, theory))
        assert values(opened) == values(counted), str(opened.named())
        if theory.modes.is_legal(opened):
            simple = theory.simplify(opened).named()
            assert values(simple) == values(counted), f"{opened.named()}\n{simple}"


def compiled_share(theory):
    """The share of some formulas that compile. Each of them gives Prolog's value."""
    layout, compiled = Layout(theory), 0
    formulas = [use.format(name) for use in USES for name in PREDICATES]
    for formula in formulas:
        counted = theory.typed(formula)
        with suppress(CompileError):
            native, prolog = both_values(layout, counted, layout.pack(sample(theory)))
            assert native == prolog, formula
            compiled += 1
    return compiled / len(formulas)


def check(seed):
    theory = Theory(idiomatic_theory(seed))
    print(theory.source.text)
    assert binding_faults(theory) == []
    require_same_proofs(theory)
    require_same_values(theory)
    assert perft(make_game(theory), 3) == perft(prolog_game(theory), 3)
    return compiled_share(theory)


def test_the_normal_form_keeps_every_answer():
    shares = [check(seed) for seed in range(3)]
    assert sum(shares) > len(shares) / 2


@pytest.mark.long
def test_the_normal_form_keeps_every_answer_in_many_theories():
    shares = [check(seed) for seed in range(3, 25)]
    assert sum(shares) > len(shares) / 2
