"""Othello formulas drawn by lot from the theory's predicates: a baseline for discovery."""

from collections.abc import Iterator

import numpy as np

from zenith import limits
from zenith.engine.evaluator import Evaluator
from zenith.errors import ZenithError
from zenith.logic.feature import Feature

# The arguments are players, squares and directions.
SIGNATURES = {
    "owns": "PS",
    "blank": "S",
    "neighbor": "SDS",
    "line": "SDS",
    "span": "PSDS",
    "brackets": "PSDS",
    "legal_move": "PS",
    "flips": "PSS",
}


def random_features(evaluator: Evaluator, rng: np.random.Generator) -> Iterator[Feature]:
    """Connected conjunctions of up to four terms, which read the state and compile."""
    theory = evaluator.layout.theory
    while True:
        bound: list[str] = []
        formula = ", ".join(_term(bound, rng) for _ in range(rng.integers(1, 5)))
        try:
            feature = theory.feature(formula, [name for name in bound if rng.random() < 0.5])
            if not theory.rules.is_static(feature.formula) and evaluator.compile(
                feature, limits.CHILD_WORK
            ):
                yield feature
        except ZenithError:
            continue


def _term(bound: list[str], rng: np.random.Generator) -> str:
    """A term that shares a square with those before it. It adds its own variables to `bound`."""
    name = rng.choice(list(SIGNATURES))
    kinds, is_negated = SIGNATURES[name], bool(bound) and rng.random() < 0.2
    shared = rng.choice([i for i, kind in enumerate(kinds) if kind == "S"])
    before, arguments = list(bound), []
    for position, kind in enumerate(kinds):
        known = [each for each in before if each[0] == kind and each not in arguments]
        if kind == "P":
            arguments.append(rng.choice(["black", "white"]))
        elif known and (position == shared or rng.random() < 0.3):
            arguments.append(rng.choice(known))
        elif is_negated:
            arguments.append("_")
        else:
            bound.append(f"{kind}{len(bound)}")
            arguments.append(bound[-1])
    return "\\+ " * is_negated + f"{name}({', '.join(arguments)})"
