"""What each transformation and each kind of weight adds in Othello, and what cost and size buy.

python -m experiments.ablation LEAGUE_FOLDER

Each variant takes one more cycle from a finished default run, with no new features. It selects
among the candidates that it is allowed, on games of the run's model, and then practises on its own.
Two variants start from runs of their own: one draws random formulas in place of generating them,
and one has a theory without pre-images.
"""

import argparse
import re
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import chain, islice
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib import pyplot as plt

from experiments import common
from experiments.preimages import without_preimages
from experiments.random_features import random_features, random_search
from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.context import RunContext
from zenith.discovery.cycle import run_cycle
from zenith.discovery.generate.population import FormulaCache, Population
from zenith.discovery.generate.transformations import TRANSFORMATIONS
from zenith.discovery.patterns.contents import find_contents
from zenith.discovery.select.costs import MOST_FORMULAS
from zenith.engine.evaluator import Evaluator
from zenith.engine.states.perspective import Perspective
from zenith.learning.models import value_function
from zenith.logic.canonical import canonical_form
from zenith.logic.feature import Feature
from zenith.play.game import Game, make_game
from zenith.play.games import survey
from zenith.play.match import play_match
from zenith.play.players import Player, greedy_player
from zenith.play.symmetry import find_symmetries
from zenith.runs.kinds import RUN_FILE
from zenith.runs.presets import config_for
from zenith.runs.running import discover
from zenith.runs.settings import Settings
from zenith.runs.stored_run import StoredRun, load, save
from zenith.theory.theory import Theory

ORDER = """unfold split-conjunction split-arith-comp split-arith-calc remove-negation
expose-variables regress-formula remove-variable remove-LC-term expand-to-base-case remove-disjunct
variable-specialize split-disjunction extract-fluent look-ahead usually-specialize
configuration-specialize number-specialize measure-counter make-permanent conjoin conjoin-neighbor
reorder-terms
""".split()  # noqa: SIM905 - a list would take a line for each
BUDGETS = (100, 200, 400, 800, 1600, 3000, 6000)
SIZES = (1, 2, 4, 8, 16, 24)
CANDIDATES, GAMES, OPENING = 200, 400, 6
RANDOM_SEARCH, NO_PREIMAGES = "random-search", "no-preimages"


class Variant(NamedTuple):
    features: str = "discovered"
    transformations: int = len(ORDER)
    """How many of them, in order, the derivations may use."""
    maps: bool = True
    phases: bool = True
    preset: str = "default"
    tables: bool = False
    budget: int = 3000
    formulas: int = MOST_FORMULAS


STEPS = {f"`{name}`": Variant(transformations=n) for n, name in enumerate(ORDER, 1)}
WEIGHTS = {
    "One weight a formula": Variant(maps=False, phases=False),
    "By phase": Variant(maps=False),
    "By cell": Variant(phases=False),
    "By cell and phase": Variant(),
    "The same, with a cycle of `strong`'s refit batches": Variant(preset="strong"),
    "The same, with tables": Variant(preset="strong", tables=True),
}
BASELINES = {
    "The bare board": Variant("board"),
    "Random formulas, drawn until they fill the budget": Variant("drawn"),
    "Random formulas, with discovery's draws and rounds": Variant(RANDOM_SEARCH),
}
FEATURES = BASELINES | {
    "Discovered formulas": Variant(),
    "Discovered formulas, without the theory's pre-images": Variant(NO_PREIMAGES),
}
CURVES = {
    "cost": [Variant(budget=budget) for budget in BUDGETS],
    "formulas": [Variant(formulas=size) for size in SIZES],
}


def derivable(checkpoint: Checkpoint, count: int) -> list[str]:
    """The features that so many of the transformations reach: the pool's best, then the oldest."""
    allowed: dict[str | None, None] = {None: None}
    for record in checkpoint.features:
        if record.parent in allowed and record.transformation in (None, *ORDER[:count]):
            allowed[record.name] = None
    by_rank: dict[int, str] = {}
    for name in filter(allowed.__contains__, checkpoint.pool):
        by_rank.setdefault(checkpoint.pool[name], name)
    others = (name for name in allowed if name and name not in checkpoint.pool)
    return [*by_rank.values(), *others][:CANDIDATES]


def baseline(game: Game, variant: Variant, seed: int) -> Iterator[tuple[Feature, int]]:
    """The features of a baseline that is not selected, with their costs."""
    evaluator, together = Evaluator(game.layout), {}
    features = random_features(evaluator, np.random.default_rng(seed))
    if variant.features == "board":
        features = (game.theory.feature(f"owns({role}, S)", ["S"]) for role in game.theory.roles)
    for feature in islice(features, CANDIDATES):
        footprint = evaluator.footprint(feature, game.initial)
        if sum((together | footprint).values()) <= variant.budget:
            together |= footprint
            yield feature, sum(footprint.values())


def trained(game: Game, start: Checkpoint, variant: Variant, seed: int) -> Checkpoint:
    """One more cycle, which generates nothing and selects among the variant's candidates."""
    checkpoint, teacher, symmetries = (
        with_candidates(game, start, variant, seed),
        player(game, start),
        find_symmetries(game),
    )
    function = checkpoint.function
    if not variant.phases:
        function = replace(function, progress=None, model=None, features=())
    if variant.tables:
        contents = find_contents(game.layout, survey(game).states[::6])
        function = replace(function, contents=tuple(contents))
    checkpoint = replace(checkpoint, function=function)
    settings = Settings.of(preset=variant.preset, budget=variant.budget)
    config = config_for(game, settings, checkpoint, symmetries)
    config = replace(
        config,
        teacher=lambda _, *rest, teach=config.teacher: teach(teacher, *rest),
        control=lambda *_: None,
        orbits=config.orbits if variant.maps else (),
        gating_games=0,
        most_formulas=variant.formulas,
    )
    return run_cycle(RunContext(game, config, checkpoint.role_swap), checkpoint, seed)


def with_candidates(game: Game, start: Checkpoint, variant: Variant, seed: int) -> Checkpoint:
    population = Population(FormulaCache(game.theory), start.features, 0)
    if variant.features in ("board", "drawn"):
        drawn = baseline(game, variant, seed)
        names = [population.add(f, canonical_form(f), cost).name for f, cost in drawn][
            : variant.formulas
        ]
    else:
        names = derivable(start, variant.transformations)
    pool = {name: rank for rank, name in enumerate(names)}
    return replace(start, features=tuple(population.records.values()), pool=pool)


def player(game: Game, checkpoint: Checkpoint) -> Player:
    function, perspective = checkpoint.function, Perspective(game.layout, checkpoint.role_swap)
    evaluate = function.compiled(Evaluator(game.layout))
    return greedy_player(game, value_function(function.model, evaluate, perspective))


def measure(options: argparse.Namespace, variant: Variant, seed: int) -> dict[str, float]:
    def figures() -> dict[str, float]:
        run = starting_run(options.out, variant, seed)
        game = make_game(Theory(run.theory))
        checkpoint = trained(game, run.checkpoint, variant, seed)
        ours, rng = player(game, checkpoint), np.random.default_rng(seed)
        rivals = common.league(game, options.league).values()
        scores = [play_match(game, (ours, each), GAMES, OPENING, rng).score for each in rivals]
        last = checkpoint.cycles[-1]
        return {"score": 100 * np.mean(scores), "cost": last.cost, "formulas": last.active}

    name = re.sub(r"\W+", "-", f"{seed} {tuple(variant)}").strip("-")
    return common.remembered(options.out / "ablation" / f"{name}.json", figures)


def origin(out: Path, seed: int) -> Path:
    return out / f"default-self-play-{seed}"


def starting_run(out: Path, variant: Variant, seed: int) -> StoredRun:
    """The finished run from which a variant takes its extra cycle, made if need be."""
    default, folder = load(origin(out, seed)), out / f"{variant.features}-{seed}"
    is_begun = (folder / RUN_FILE).exists()
    if variant.features == NO_PREIMAGES:
        discover(without_preimages(default.theory), folder, {"seed": seed}, resume=is_begun)
    elif variant.features != RANDOM_SEARCH:
        return default
    elif not is_begun:
        folder.mkdir(exist_ok=True)
        save(folder, random_search(default))
    return load(folder)


def simplest(variant: Variant, checkpoint: Checkpoint) -> Variant:
    """The variant without those last transformations that add no candidate."""
    if variant.features == NO_PREIMAGES:
        return variant  # Its candidates come from another run.
    count = variant.transformations
    while count > 1 and derivable(checkpoint, count - 1) == derivable(checkpoint, count):
        count -= 1
    return variant._replace(transformations=count)


def plot(results: dict[Variant, list[dict[str, float]]], path: Path) -> None:
    figure, panels = plt.subplots(1, 2, figsize=(9, 4), sharey=True, layout="constrained")
    labels = {"cost": "Operations a checkpoint", "formulas": "Formulas"}
    for panel, (key, variants) in zip(panels, CURVES.items(), strict=True):
        xs, ys = (np.array([[r[k] for r in results[v]] for v in variants]) for k in (key, "score"))
        panel.plot(xs, ys, ".", color="C0", alpha=0.4)
        panel.plot(xs.mean(axis=1), ys.mean(axis=1), "-o", color="C0", label="Discovered formulas")
        for colour, (name, variant) in enumerate(BASELINES.items(), 1):
            x, y = (np.mean([r[k] for r in results[variant]]) for k in (key, "score"))
            panel.plot(x, y, "s", color=f"C{colour}", label=name)
        panel.set(xlabel=labels[key], xscale="log" if key == "cost" else "linear")
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("Score against the League (%)")
    panels[1].set_xticks(SIZES)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = common.arguments(__doc__, "league")
    parser.add_argument("--seeds", type=int, default=3, help="how many runs to start from")
    parser.add_argument("--figure", type=Path, default=Path("docs/ablation.png"))
    options = parser.parse_args()
    assert set(ORDER) == set(TRANSFORMATIONS), "ORDER must name every transformation"
    states = [
        common.finished_run(origin(options.out, n), seed=n).checkpoint for n in range(options.seeds)
    ]
    tables = {"Transformation": STEPS, "Weights": WEIGHTS, "Features": FEATURES}
    variants = chain(*(table.values() for table in tables.values()), *CURVES.values())
    cases = {v: [(simplest(v, s), seed) for seed, s in enumerate(states)] for v in variants}
    with ProcessPoolExecutor(options.jobs, get_context("spawn")) as pool:
        distinct = dict.fromkeys(case for each in cases.values() for case in each)
        futures = {case: pool.submit(measure, options, *case) for case in distinct}
    results = {v: [futures[case].result() for case in each] for v, each in cases.items()}
    for title, table in tables.items():
        rows = ([name, *row(results[variant])] for name, variant in table.items())
        common.print_table(title, [title, "Formulas", "Cost", "Score", "By seed"], rows)
    plot(results, options.figure)


def row(seeds: list[dict[str, float]]) -> list[str]:
    means = (np.mean([each[key] for each in seeds]) for key in ("formulas", "cost", "score"))
    return [*(f"{mean:.0f}" for mean in means), ", ".join(f"{s['score']:.0f}" for s in seeds)]


if __name__ == "__main__":
    main()
