"""One cycle of discovery: play, generate features, select among them, fit weights, and measure."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

from zenith.discovery.checkpoint import Checkpoint
from zenith.discovery.context import RunContext
from zenith.discovery.generate.generation import Generation, generate
from zenith.discovery.patterns.screening import screen_tables
from zenith.discovery.records import CycleReport
from zenith.discovery.select.selection import Selection, select
from zenith.discovery.train.fitting import Fit, fit
from zenith.discovery.train.gating import Verdict, gate
from zenith.learning.accuracy import accuracy
from zenith.learning.instances import Pairs
from zenith.parallel.interpreter import tuned_interpreter


def run_cycle(
    context: RunContext,
    before: Checkpoint,
    seed: int,
    announce: Callable[[str], object] = lambda step: None,
) -> Checkpoint:
    """The checkpoint after one more cycle. It depends only on the last one and the seed."""
    rng = np.random.default_rng([seed, len(before.cycles) + 1])
    context.evaluator.age()
    with threadpool_limits(1), tuned_interpreter():
        announce("playing")
        incumbent = context.player(before.function)
        data = context.config.teacher(incumbent, before.games, rng)

        announce("generating")
        generation, tables = generate(context, before, data, incumbent), None
        if context.config.proposer:
            announce("trying tables")
            tables, data = screen_tables(context, before, data, incumbent, rng)

        announce("selecting")
        selection = select(context, before, generation.candidates, tables, data.training)

        announce("fitting")
        fitted = fit(context, selection.function, tables, data, rng)

        announce("measuring")
        verdict = gate(context, before, fitted.function, rng)
        accuracies = _accuracies(context, verdict, fitted, data.held_out, rng)
    report = _report(context, before, generation, selection, fitted, verdict, accuracies)
    return replace(
        before,
        features=generation.features,
        function=verdict.function,
        pool=selection.pool,
        cycles=(*before.cycles, report),
        games=data.games,
    )


def _accuracies(
    context: RunContext, verdict: Verdict, fitted: Fit, held_out: Pairs, rng: np.random.Generator
) -> tuple[float, float]:
    """The accuracy of the function that was kept, on training and on held-out instances."""
    model, seen = verdict.function.model, fitted.instances
    assert model is not None, "a function is fitted before it is measured"
    evaluate = verdict.function.compiled(context.evaluator)
    own = context.config.learner.accuracy(model, evaluate(seen.states), seen, rng)
    return own, accuracy(model, evaluate(held_out.states), held_out)


def _report(
    context: RunContext,
    before: Checkpoint,
    generation: Generation,
    selection: Selection,
    fitted: Fit,
    verdict: Verdict,
    accuracies: tuple[float, float],
) -> CycleReport:
    return CycleReport(
        cycle=len(before.cycles) + 1,
        instances=len(fitted.instances),
        generated=len(generation.features),
        active=len(verdict.function.features),
        cost=before.cycles[-1].cost if verdict.retained else selection.cost,
        accuracy=accuracies[0],
        held_out_accuracy=accuracies[1],
        opponent=context.config.benchmark.name,
        wins=verdict.benchmark.wins,
        draws=verdict.benchmark.draws,
        losses=verdict.benchmark.losses,
        varied=len(fitted.instances.pairs()) > 0,
        retained=verdict.retained,
        tables=len(verdict.function.tables),
    )
