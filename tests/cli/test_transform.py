import json

from tests.support import game
from zenith.discovery.generate.preview import Preview
from zenith.discovery.generate.transformations import TRANSFORMATIONS

GOAL = "line(A, B, C), owns(x, A), \\+ owns(o, B)"


def test_every_transformation_gives_children_with_costs_or_a_reason(zenith):
    shown = json.loads(zenith("transform", "tic_tac_toe", GOAL, "--vars", "A", "--json")[1])
    results = {each["name"]: each for each in shown["transformations"]}
    assert set(results) == set(TRANSFORMATIONS)
    assert all(bool(each["children"]) != bool(each["reason"]) for each in results.values())
    (child,) = results["remove-negation"]["children"]
    assert child["formula"] == "line(Mark, Mark2, _Cell), owns(x, Mark), owns(o, Mark2)"
    assert 0 < child["cost"] < 200
    assert results["remove-disjunct"]["reason"] == "it needs a disjunction among the terms"


def test_one_transformation_is_applied_with_a_partner(zenith):
    command = "transform", "tic_tac_toe", "[C] blank(C)", "--transformation", "CONJOIN"
    assert "conjoin does not apply: it needs" in zenith(*command)[1]
    text = zenith(*command, "--partner", "[C] line(C, B, _), owns(x, B)")[1]
    assert "[Cell] blank(Cell), line(Cell, Mark, _Cell2), owns(x, Mark)" in text
    assert "unfold" not in text


def test_a_child_that_is_thrown_away_is_accounted_for():
    played = game("tic_tac_toe")
    (children,) = Preview(played).children(
        played.theory.typed("[C] owns(x, C)"), ["remove-LC-term"]
    )
    assert children.obstacle == "what it makes has the same value in every state"
