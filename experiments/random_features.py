"""Othello formulas drawn at random from the theory's predicates: a baseline for discovery."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from zenith import limits
from zenith.discovery.context import RunContext
from zenith.discovery.cycle import run_cycle
from zenith.discovery.generate.control import PoolMember
from zenith.discovery.generate.expander import Expander
from zenith.engine.evaluator import Evaluator
from zenith.errors import ZenithError
from zenith.logic.canonical import canonical_form
from zenith.logic.feature import Feature
from zenith.play.game import make_game
from zenith.play.symmetry import find_symmetries
from zenith.runs.presets import config_for, first_checkpoint
from zenith.runs.stored_run import StoredRun
from zenith.theory.theory import Theory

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


def random_search(original: StoredRun) -> StoredRun:
    """Repeat a run of self-play with random formulas in place of those that it generated.

    Each cycle draws as many new, distinct formulas as the original's did. The play, the selection,
    the reserve and the fitting are the same.
    """
    game, settings = make_game(Theory(original.theory)), original.settings
    quotas = Counter(record.cycle for record in original.checkpoint.features)

    def draw(expander: Expander, _pool: list[PoolMember]) -> None:
        population = expander.population
        drawn = random_features(
            context.evaluator, np.random.default_rng([settings.seed, population.cycle, 1])
        )
        new = (each for each in drawn if canonical_form(each) not in population.forms)
        for feature in islice(new, quotas[population.cycle]):
            expander.add_root(feature)

    symmetries = find_symmetries(game)
    checkpoint = first_checkpoint(game, settings, symmetries)
    config = replace(config_for(game, settings, checkpoint, symmetries), control=draw)
    context = RunContext(game, config, checkpoint.role_swap)
    for _ in original.checkpoint.cycles:
        checkpoint = run_cycle(context, checkpoint, settings.seed)
    return replace(original, checkpoint=checkpoint)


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
