"""Random specifications, in C and in Prolog, against an interpreter that tries every binding."""

import itertools
import random
from typing import NamedTuple

import pytest

from tests import support
from tests.methods.compilation.specifications import compiled, counts, values
from zenith.engine.states.notation import Notation
from zenith.methods.compilation.lifting import lifted

DOMAINS = {"a": range(4), "b": range(4), "c": range(4), "d": range(1, 3), "e": range(3)}
SET = "abc"
PRELUDE = "Define: a, b, c = 0..3; Define: d = {1, 2}; Define: e = 0..2; Set: b->a; Set: c->b;\n"
HEADS = {"F": "ab", "G": "eca", "H": "d", "TOP": "b"}
COMPARISONS = {"=": "==", "!=": "!=", "<": "<", ">=": ">="}


class Written(NamedTuple):
    """A formula as the specification has it, and as Python that reads the string `board`."""

    text: str
    python: str


def in_order(scope):
    members = [name for name in SET if name in scope]
    return " < ".join(["-1", *members]) if members else "True"


def number(rng, scope, domain):
    """An expression whose value is in the domain."""
    one, other = rng.choice(scope), rng.choice([*scope, "1"])
    mixed = f"({one} {rng.choice('+-*')} {other}) % {len(domain)} + {domain[0]}"
    plain = [name for name in scope if set(DOMAINS[name]) <= set(domain)]
    return rng.choice([*plain, *plain, mixed, str(rng.choice(domain))])


def atom(rng, scope, sentences):
    kind = rng.choice(["compare", "cell", "cell", *sentences])
    if kind == "compare":
        left, right = (number(rng, scope, range(4)) for _ in "lr")
        operator = rng.choice(list(COMPARISONS))
        return Written(f"{left} {operator} {right}", f"{left} {COMPARISONS[operator]} {right}")
    if kind == "cell":
        cell, symbol = number(rng, scope, range(9)), number(rng, scope, range(3))
        return Written(f"S({cell}, {symbol})", f"board[{cell}] == 'XO-'[{symbol}]")
    arguments = ", ".join(number(rng, scope, DOMAINS[name]) for name in HEADS[kind])
    return Written(f"{kind}({arguments})", f"{kind}(board, {arguments})")


def formula(rng, scope, sentences, depth):
    unbound = [name for name in DOMAINS if name not in scope]
    kind = rng.choice(["&", "|", "!", *["EXISTS", "FORALL"] * bool(unbound)]) if depth else None
    if kind in ("&", "|"):
        parts = [formula(rng, scope, sentences, rng.randrange(depth)) for _ in range(3)]
        texts, pythons = zip(*parts, strict=True)
        joined = (" and " if kind == "&" else " or ").join(pythons)
        return Written(f"{kind}({', '.join(texts)})", f"({joined})")
    if kind == "!":
        text, python = formula(rng, scope, sentences, depth - 1)
        return Written(f"!({text})", f"(not {python})")
    if kind is None:
        return atom(rng, scope, sentences)
    new = rng.sample(unbound, min(len(unbound), rng.randint(1, 2)))
    text, python = formula(rng, [*scope, *new], sentences, depth - 1)
    loops = " ".join(f"for {name} in {DOMAINS[name]}" for name in new)
    python = f"({python} {loops} if {in_order([*scope, *new])})"
    return Written(
        f"{kind}({', '.join(new)})[{text}]", ("any" if kind == "EXISTS" else "all") + python
    )


def specification(seed):
    """A random specification, and its last sentence as a Python function."""
    rng, text, functions = random.Random(seed), PRELUDE, {}
    for position, (name, head) in enumerate(HEADS.items()):
        body = formula(rng, list(head), list(HEADS)[:position], 3 if name == "TOP" else 2)
        text += f"Sentence: {name}({', '.join(head)}) if {body.text};\n"
        members = ", ".join(each for each in SET if each in head)
        source = f"def {name}(board, {', '.join(head)}):\n [{members}] = sorted([{members}])\n"
        exec(f"{source} return {in_order(head)} and {body.python}", functions)
    return text + "Feature: TOP;", functions["TOP"]


@pytest.fixture(scope="module")
def boards():
    """Every way to fill the cells that the variables reach most."""
    boards = ["".join(cells) + "XO-XO" for cells in itertools.product("XO-", repeat=4)]
    notation = Notation(support.game("tic_tac_toe").layout)
    return boards, notation.parse([f"{board} X" for board in boards])


@pytest.mark.parametrize("seed", range(50))
def test_the_graph_has_the_values_of_a_naive_interpreter(seed, boards):
    (text, top), (drawn, states) = specification(seed), boards
    found = values(compiled(text), "tic_tac_toe", states)
    for b in DOMAINS["b"]:
        assert found.get(f"TOP({b})", [0] * len(drawn)) == [top(board, b) for board in drawn], text


@pytest.mark.parametrize("seed", range(10))
def test_prolog_counts_the_instances_that_hold(seed, boards):
    (text, top), (drawn, states) = specification(seed), boards
    game = support.game("tic_tac_toe")
    feature, *_ = lifted(compiled(text), game.layout, pytest.fail)
    expected = [sum(top(board, b) for b in DOMAINS["b"]) for board in drawn]
    assert counts(feature, "tic_tac_toe", states) == expected, text
