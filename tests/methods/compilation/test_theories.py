"""Primitives tied to theories, and features lifted into formulas."""

import numpy as np
import pytest

from tests import support
from tests.methods.compilation.specifications import (
    PRELUDE,
    THREE_IN_A_ROW,
    bundled,
    compiled,
    counts,
    values,
)
from zenith.errors import InputError
from zenith.logic.terms import split_list
from zenith.methods.compilation.grounding import Grounding
from zenith.methods.compilation.lifting import formulas_of, lifted


@pytest.mark.parametrize(
    ("theory", "text", "formula"),
    [
        ("tic_tac_toe", "Sentence: F if S(1, 0) & !S(8, 2);", "owns(x, b3), \\+ blank(c1)"),
        (
            "tic_tac_toe",
            "Define: Empty = 0; Define: X = 1; Define: O = -1;"
            "Sentence: F if S(4, X) | S(0, O) & S(1, Empty);",
            "owns(x, b2) ; owns(o, a3), blank(b3)",
        ),
        ("othello", "Define: WHITE = 0; Sentence: F if S(27, WHITE);", "owns(white, d4)"),
        (
            "connect_four",
            "Define: p = 0..41; Define: v = 0..2; Primitive: AT(p, v); Sentence: F if AT(38, 1);",
            "owns(yellow, d1)",
        ),
        (
            "othello",
            """Define: who = 0..1; Define: p = 0..63;
            Primitive: DISC(p, who) is owns(who, p); Primitive: TURN is to_move(white);
            Sentence: F if TURN & EXISTS(p)[p < 2 & DISC(p, 0)];""",
            "to_move(white), (owns(black, a1) ; owns(black, b1))",
        ),
    ],
)
def test_primitives_mean_what_prolog_says(theory, text, formula):
    states, specification = support.played_states(theory), compiled(text)
    expected = counts(support.feature(theory, formula), theory, states)
    (feature,) = lifted(specification, support.game(theory).layout, pytest.fail)
    assert values(specification, theory, states) == {"F": expected}
    assert counts(feature, theory, states) == expected
    assert 0 < sum(expected) < len(states)


@pytest.mark.parametrize(
    ("theory", "text", "cause"),
    [
        (
            "tic_tac_toe",
            "Sentence: F if S(9, X);",
            r"in S\(9, X\), 9 stands for nothing .* 8 is c1",
        ),
        ("tic_tac_toe", "Sentence: F if S(0, 3);", "3 stands for nothing"),
        ("tic_tac_toe", "Define: EMPTY = 7; Sentence: F if S(0, 7) | S(0, 2);", "both stand for"),
        ("tic_tac_toe", "Primitive: P is halt; Sentence: F if P;", "has no fluent halt/0"),
        ("tic_tac_toe", "Primitive: P(a) is owns(y, a); Feature: P(a);", "y is neither"),
        ("tic_tac_toe", "Primitive: P(a); Feature: P(a);", "needs a Primitive with `is FLUENT`"),
        ("heaps", "Sentence: F if S(0, X);", "needs a Primitive with `is FLUENT`"),
    ],
)
def test_a_primitive_that_the_theory_lacks_gets_its_line_and_cause(theory, text, cause):
    with pytest.raises(InputError, match=rf"^test\.spec:2: .*{cause}"):
        Grounding(compiled(PRELUDE + text), support.game(theory).theory)


def test_cases_that_differ_only_in_constraints_become_one_table(tmp_path):
    (path := tmp_path / "row.spec").write_text(THREE_IN_A_ROW)
    won, lines = formulas_of(path, support.game("tic_tac_toe"), pytest.fail)
    table, *marks = won.goals
    assert (won.variables, len(lines.variables), len(marks)) == ((), 3, 3)
    assert (table.name, len(split_list(table.args[1])[0])) == ("member", 8)
    assert support.children("tic_tac_toe", "remove-LC-term", lines)


def test_the_tic_tac_toe_features_have_the_same_values_in_prolog():
    game, specification = support.game("tic_tac_toe"), bundled("tic_tac_toe")
    states = support.played_states("tic_tac_toe", 100)
    in_c = values(specification, "tic_tac_toe", states)
    features = lifted(specification, game.layout, pytest.fail)[:6]
    assert [counts(each, "tic_tac_toe", states) for each in features] == list(in_c.values())
    assert np.any(list(in_c.values()), axis=1).all()


def test_a_feature_too_large_for_a_formula_is_left_out_with_a_warning():
    text = """Define: p, q = 0..63;
        Sentence: SMALL if S(0, 0);
        Sentence: LARGE if EXISTS(p, q)[&((p + q) % 2 = 0, S(p, 0), S(q, 1))];"""
    warnings = []
    features = lifted(compiled(text), support.game("othello").layout, warnings.append)
    assert list(map(str, features)) == ["[] owns(black, a1)"]
    assert warnings == [
        "test.spec:3: LARGE is left out: a table of its constraints has over 400 rows"
    ]
