"""Each way of bounding the fluents covers play, and a recursion is tabled where it must be."""

import pytest

from tests.gdl.support import agreed
from zenith import limits
from zenith.errors import TheoryError, TooLargeError
from zenith.gdl import bounds
from zenith.gdl.description import Description
from zenith.gdl.domains import Domains, members
from zenith.gdl.loading import translate
from zenith.gdl.recursion import needs_table
from zenith.gdl.relaxation import Relaxation
from zenith.logic.printing import write
from zenith.logic.terms import struct
from zenith.theory.source import Source

CHAIN = " ".join(f"(succ {n} {n + 1})" for n in range(9))
DIAGONAL = f"""(role p) {CHAIN} (init (at 0 0)) (legal p go) (small 0) (small 1)
    (<= (inside ?x) (small ?x)) (<= (free ?x) (true (at ?x ?y)) (inside ?x))
    (<= (next (at ?u ?v)) (true (at ?x ?y)) (succ ?x ?u) (succ ?y ?v) (small ?x))
    (<= (next (seen ?u)) (true (at ?x ?y)) (succ ?x ?u) (free ?x))
    (<= terminal (true (at 2 2))) (goal p 100)"""
TALLY = """(role p) (init (count z)) (legal p go) (<= (next (count (s ?n))) (true (count ?n)))
    (<= terminal (true (count (s (s z))))) (goal p 100)"""


def described(text):
    return Description(Source("game.kif", text))


def domains(text):
    description = described(text)
    return Domains(description.rules, description.facts)


def relaxed(text, coarse=None, seeds=()):
    return set(map(write, Relaxation(described(text), 10**5, coarse).fluents(seeds)))


def test_the_bounds_loosen_from_the_relaxed_rules_to_the_coarse_ones_and_the_domains():
    diagonal = {"at(0, 0)", "at(1, 1)", "at(2, 2)"}
    assert relaxed(DIAGONAL) == {*diagonal, "seen(1)", "seen(2)"}
    assert relaxed(DIAGONAL, domains(DIAGONAL)) == {*diagonal, "seen(1)", "seen(2)", "seen(3)"}
    found = set(map(write, members(domains(DIAGONAL).fluents)))
    assert found == {"seen(1)", "seen(2)", *(f"at({x}, {y})" for x in range(3) for y in range(10))}


@pytest.mark.parametrize(("extra", "count"), [("", 3), ("(<= (next (wall 8)) (true (at 1)))", 12)])
def test_a_wall_bounds_the_fluents_if_no_move_changes_the_walls(extra, count):
    text = f"""(role p) {CHAIN} (init (at 0)) (init (wall 2)) (legal p go) terminal (goal p 0)
        (<= (next (wall ?x)) (true (wall ?x))) (<= (shut ?x) (true (wall ?x))) {extra}
        (<= (next (at ?y)) (true (at ?x)) (succ ?x ?y) (not (shut ?y)))"""
    seeds = [] if extra else [struct("wall", 1)]
    assert len(relaxed(text, domains(text), seeds)) == count


def test_relaxation_stops_at_its_limit():
    with pytest.raises(TooLargeError):
        Relaxation(described(TALLY), 10_000).fluents([])


@pytest.mark.parametrize("rows", [limits.GDL_DOMAIN_ROWS, 0], ids=["exact", "widened"])
def test_the_domains_suffice_where_relaxation_does_not_end(monkeypatch, rows):
    monkeypatch.setattr(limits, "GDL_DOMAIN_ROWS", rows)
    monkeypatch.setattr(bounds, "_relaxed", lambda *_, **__: None)
    assert len(agreed(f"{DIAGONAL} (uncached {rows})").theory.fluents) > 30


def test_base_bounds_what_the_rules_do_not(monkeypatch):
    monkeypatch.setattr(limits, "GDL_INFERENCES", 2000)
    listed = "(base (count z)) (base (count (s z)))"
    assert len(agreed(f"{TALLY} {listed} (base (count (s (s z))))").theory.fluents) == 3
    for wrong in ("", listed):
        with pytest.raises(TheoryError, match="list those that can hold with `base`"):
            translate(Source("game.kif", f"{TALLY} {wrong}"))


@pytest.mark.parametrize(
    ("rules", "is_tabled"),
    [
        ("(<= (r ?x ?z) (succ ?x ?y) (r ?y ?z))", False),
        ("(<= (r ?x ?z) (succ ?y ?z) (r ?x ?y))", False),
        ("(<= (r ?x ?z) (r ?x ?y) (succ ?y ?z))", True),
        ("(<= (r ?x ?z) (succ ?x ?y) (r ?y ?z)) (succ 9 0)", True),
        ("(<= (r ?x ?z) (succ ?x ?y) (r ?y ?z)) (succ 0 2)", True),
        ("(<= (r ?x ?z) (succ ?x ?y) (r ?y ?z)) (<= (r ?x ?z) (succ ?y ?x) (r ?y ?z))", True),
        ("(<= (r ?x ?z) (succ ?x ?y) (r ?y ?w) (small ?z))", True),
        ("(<= (r ?x ?z) (succ ?x ?y) (s ?y ?z)) (<= (s ?x ?y) (r ?y ?x))", True),
    ],
    ids=["up", "down", "left", "cycle", "fork", "both ways", "many proofs", "mutual"],
)
def test_only_a_walk_along_a_chain_goes_without_a_table(rules, is_tabled):
    description = described(f"{DIAGONAL} (<= (r ?x ?y) (succ ?x ?y)) {rules}")
    assert needs_table(description, ("r", 2)) == is_tabled
